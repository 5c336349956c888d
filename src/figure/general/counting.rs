//! The lattice points of a general cone or polyhedron, by degree.

use super::{General, cached};
use crate::cone::points::{Points, Slice};
use crate::cone::{Cone, Grading, Presolved, Reduced};
use crate::exact::{Integer, Matrix, dot};
use crate::{Control, Error, Options, series};

/// Inclusion and exclusion takes a term for each subset of the excluded faces.
const MOST_EXCLUDED: usize = 16;

impl General {
    /// The pointed cone, if each degree has finitely many points for all that is known so far. A
    /// grading of mixed signs is left for the engines to find.
    pub fn slices(&self, control: &Control) -> Result<&Reduced, Error> {
        let reduced = self.graded(control)?;
        let cause = match (self.polyhedron.is_cone(), &self.polyhedron.grading) {
            (false, _) if self.quotient_if_unbounded(control)?.is_none() => return Ok(reduced),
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
            let origin = reduced.section(&Matrix::identity(excluded.width()), control)?;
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

    /// The cones of [`General::for_each_term`], each after its sign.
    pub fn signed_cones(&self, control: &Control) -> Result<Vec<(Integer, Cone)>, Error> {
        let mut terms = Vec::new();
        self.for_each_term(self.slices(control)?, control, |sign, presolved| {
            terms.push((sign, presolved.cone.clone()));
            Ok(())
        })?;
        Ok(terms)
    }

    /// The number of lattice points of one degree, or of all if none is given. A polyhedron has
    /// the degree 1. `None` stands for infinitely many.
    pub fn count(
        &self,
        sum: Option<&Integer>,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Integer>, Error> {
        let Some(sum) = self.degree(sum)? else {
            let Reduced { span, lines, .. } = self.reduced(control)?;
            let points = span.points();
            let is_zero = |form| points.rows().all(|point| dot(form, point).is_zero());
            return Ok(match self.polyhedron.excluded.rows().any(is_zero) {
                true => Some(Integer::ZERO),
                false => (span.dimension() + lines.height() == 0).then_some(Integer::ONE),
            });
        };
        if let Some(quotient) = self.quotient_if_unbounded(control)? {
            return Ok(self.misses_the_lattice(quotient, &sum, control)?.then_some(Integer::ZERO));
        }
        let mut total = Integer::ZERO;
        self.for_each_term(self.slices(control)?, control, |sign, presolved| {
            total += &(sign * series::count_or_walk(presolved, &sum, options, control)?);
            Ok(())
        })?;
        Ok(Some(total))
    }

    /// The points that [`General::count`] counts, each followed by its degree.
    pub fn points(&self, sum: Option<&Integer>, control: &Control) -> Result<Points, Error> {
        Ok(self.slice(sum, control)?.map_or_else(Points::none, |slice| Points::of(&slice, &[])))
    }

    /// The polytope that holds those points, unless it is plain that there are none.
    pub fn slice(&self, sum: Option<&Integer>, control: &Control) -> Result<Option<Slice>, Error> {
        self.polyhedron.require_whole_points()?;
        if self.polyhedron.excluded.height() > 0 {
            return Err(Error::input(
                "points off excluded faces can be counted, but not listed or drawn",
            ));
        }
        let infinite =
            || Error::input("there are infinitely many lattice points; `basis` generates them all");
        let Some(sum) = self.degree(sum)? else {
            self.count(None, &Options::default(), control)?.ok_or_else(infinite)?;
            return Slice::new(&self.reduced(control)?.presolved, &Integer::ZERO, control);
        };
        match self.quotient_if_unbounded(control)? {
            Some(quotient) if self.misses_the_lattice(quotient, &sum, control)? => Ok(None),
            Some(_) => Err(infinite()),
            None => {
                let mut slice = None;
                self.for_each_term(self.slices(control)?, control, |_, presolved| {
                    Slice::new(presolved, &sum, control).map(|found| slice = found)
                })?;
                Ok(slice)
            }
        }
    }

    /// The degree that is asked about. A cone whose file names a grading needs one.
    fn degree(&self, sum: Option<&Integer>) -> Result<Option<Integer>, Error> {
        match (sum, self.polyhedron.is_cone()) {
            (Some(sum), _) => Ok(Some(sum.clone())),
            (None, false) => Ok(Some(Integer::ONE)),
            (None, true) if self.polyhedron.grading == Grading::Implicit => Ok(None),
            (None, true) => Err(Error::input("the points of a graded cone need a sum: give --sum")),
        }
    }

    /// See [`Reduced::bounded_quotient`].
    pub(super) fn quotient_if_unbounded(
        &self,
        control: &Control,
    ) -> Result<Option<&Presolved>, Error> {
        let reduced = self.reduced(control)?;
        if self.polyhedron.is_cone() || reduced.is_empty() {
            return Ok(None);
        }
        cached(&self.quotient, || reduced.bounded_quotient(control)).map(Option::as_ref)
    }

    /// Whether a dilation of an unbounded polyhedron has no lattice point, and so not infinitely many.
    fn misses_the_lattice(
        &self,
        quotient: &Presolved,
        sum: &Integer,
        control: &Control,
    ) -> Result<bool, Error> {
        if self.polyhedron.excluded.height() > 0 || sum.is_zero() {
            return Err(Error::input(
                "the polyhedron is unbounded, so it has no count with excluded faces or at sum 0",
            ));
        }
        Ok(Points::new(quotient, sum, control)?.next(control)?.is_none())
    }
}
