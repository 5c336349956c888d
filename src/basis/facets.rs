//! The Hilbert basis from those of a few facets.
//!
//! Let y be a point with entries 0 and 1. Any other irreducible point is not above y, so it is 0
//! somewhere in the support of y. One facet is enough for each orbit that meets that support.

use super::orbits::{Orbits, few_generators};
use crate::cone::Cone;
use crate::exact::{Halt, Int, Integer, Matrix, Table, widen};
use crate::group::{Group, Permutation};
use crate::{Control, Error, Options};

/// The work on a facet is about the square of its share of the rays, times this power of the size
/// of its orbit, for the symmetry that it lacks. Fitted to the figures of the benchmark.
const SYMMETRY_LOSS: f64 = 0.15;

pub(super) struct Cover {
    group: Group,
    point: Vec<Integer>,
    pub facets: Vec<usize>,
    /// The estimated work, as a share of that on the whole cone.
    pub work: f64,
}

fn is_zero_one(points: &Table, row: usize) -> bool {
    (0..points.width()).all(|column| points.get(row, column).bits() <= 1)
}

impl Cover {
    /// The best one, if the cone has a 0/1 ray or the point (1, ..., 1).
    pub fn new(cone: &Cone, control: &Control) -> Result<Option<Self>, Error> {
        let rays = cone.rays(control)?;
        let ones = Some(vec![Integer::ONE; rays.width()]).filter(|ones| cone.lattice_holds(ones));
        let zero_one = (0..rays.height()).filter(|&ray| is_zero_one(rays, ray));
        let mut points = zero_one.map(|ray| rays.row(ray)).chain(ones).peekable();
        if points.peek().is_none() {
            return Ok(None);
        }
        let group = cone.symmetries(control)?;
        let weighted = |orbit: Vec<usize>| {
            let inside = (0..rays.height()).filter(|&ray| rays.get(ray, orbit[0]).is_zero());
            let share = inside.count() as f64 / rays.height() as f64;
            (share * share * (orbit.len() as f64).powf(SYMMETRY_LOSS), orbit)
        };
        let orbits = Vec::from_iter(group.orbits().into_iter().map(weighted));
        let cover = |point: Vec<Integer>| {
            let met = orbits.iter().filter(|(_, orbit)| orbit.iter().any(|&j| point[j].is_one()));
            let work: f64 = met.clone().map(|(work, _)| work).sum();
            (work, met.map(|(_, orbit)| orbit[0]).collect(), point)
        };
        let best = points.map(cover).min_by(|a, b| a.0.total_cmp(&b.0));
        Ok(best.map(|(work, facets, point)| Self { group, point, facets, work }))
    }

    pub fn basis(&self, cone: &Cone, control: &Control) -> Result<Table, Error> {
        let solve = |places: std::ops::Range<usize>| {
            let of = |&coordinate: &usize| {
                let facet = cone.facet(coordinate, control)?;
                let elements = super::basis(&facet.cone, &Options::default(), &control.untraced())?;
                let elements = facet.embedding.apply(&elements, control)?;
                Ok(elements.select_columns(1..elements.width()))
            };
            self.facets[places].iter().map(of).collect::<Result<Vec<_>, Error>>()
        };
        // A small facet keeps few threads busy. A checkpoint saves one state at a time.
        let chunk = if control.has_checkpoint() { self.facets.len().max(1) } else { 1 };
        let mut parts = control.map_chunks(self.facets.len(), chunk, solve)?.concat();
        // The point is a ray, or all ones and then irreducible unless another element is 0/1.
        let has_zero_one = |part: &Table| (0..part.height()).any(|row| is_zero_one(part, row));
        if self.point.contains(&Integer::ZERO) || !parts.iter().any(has_zero_one) {
            parts.push(Matrix::from_rows(self.point.len(), [&self.point]).into());
        }
        widen!(T in i16 => self.orbits::<T>(&parts, control))
    }

    fn orbits<T: Int>(&self, parts: &[Table], control: &Control) -> Result<Table, Halt> {
        let identity = [Permutation::identity(self.point.len())];
        let (mut all, expected) =
            (Matrix::new(self.point.len()), parts.iter().map(Table::height).sum());
        let generators = few_generators(self.group.generators(), expected, control)?;
        let mut orbits = Orbits::new(
            if generators.is_empty() { &identity } else { &generators },
            &all,
            expected,
        );
        for part in parts {
            for row in part.convert::<T>()?.rows() {
                orbits.push(row, &mut all, control)?;
            }
        }
        Ok(all.into())
    }
}
