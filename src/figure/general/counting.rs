//! The lattice points of a general cone or polyhedron, by degree.

use super::General;
use crate::cone::{Grading, Presolved, Reduced};
use crate::exact::Integer;
use crate::{Control, Error, Options, Series, series};

/// Inclusion and exclusion takes a term for each subset of the excluded faces.
const MOST_EXCLUDED: usize = 16;

impl General {
    /// The pointed cone, if each degree has finitely many points for all that is known so far. A
    /// grading of mixed signs is left for the engines to find.
    pub fn slices(&self, control: &Control) -> Result<&Reduced, Error> {
        let reduced = self.graded(control)?;
        let cause = match (self.polyhedron.is_cone(), &self.polyhedron.grading) {
            (false, _) if reduced.is_empty() || reduced.bounded_quotient(control)?.is_none() => {
                return Ok(reduced);
            }
            (false, _) => {
                "the polyhedron is unbounded, so its points cannot be counted by dilation"
            }
            (true, _) if reduced.lines.height() > 0 => {
                "the cone holds a line, so no grading is positive on it"
            }
            (true, Grading::Implicit) if !reduced.is_graded => {
                "the cone has no grading, and no integral form is 1 on all its primitive rays"
            }
            (true, _) => return Ok(reduced),
        };
        Err(Error::input(cause))
    }

    /// Cones with signs, whose points add up to those that lie on no excluded face.
    fn for_each_term(
        &self,
        reduced: &Reduced,
        control: &Control,
        mut visit: impl FnMut(Integer, &Presolved) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let excluded = &self.polyhedron.excluded;
        if excluded.height() > MOST_EXCLUDED {
            return Err(Error::limit(format!("more than {MOST_EXCLUDED} faces are excluded")));
        }
        if reduced.is_empty() && !self.polyhedron.is_cone() {
            let origin =
                reduced.section(&crate::exact::Matrix::identity(excluded.width()), control)?;
            return visit(Integer::ONE, &origin);
        }
        visit(Integer::ONE, &reduced.presolved)?;
        for subset in 1..1_usize << excluded.height() {
            let rows: Vec<usize> =
                (0..excluded.height()).filter(|i| subset >> i & 1 == 1).collect();
            let sign = if rows.len().is_multiple_of(2) { 1 } else { -1 };
            visit(sign.into(), &reduced.section(&excluded.select_rows(&rows), control)?)?;
        }
        Ok(())
    }

    pub fn series(&self, options: &Options, control: &Control) -> Result<Series, Error> {
        let mut terms = Vec::new();
        self.for_each_term(self.slices(control)?, control, |sign, presolved| {
            terms.push((sign, series::series(&presolved.cone, options, control)?));
            Ok(())
        })?;
        match terms.len() {
            1 => Ok(terms.remove(0).1),
            _ => Ok(Series::combination(&terms, &Integer::ONE)),
        }
    }
}
