//! The series by a pulling triangulation, which takes the facets and can be split into shards.

use super::Series;
use super::numerators::{self, Classes, Numerators};
use crate::cone::Cone;
use crate::cone::triangulation::{Simplex, Triangulation, Visitor};
use crate::control::Tab;
use crate::placed::Parallelepipeds;
use crate::{Control, Error, Shard};

/// Up to this determinant, points are listed one by one.
const LARGEST_PLAIN: i64 = 64;

struct Counter<'a> {
    numerators: Numerators<'a>,
    points: Parallelepipeds,
    tab: Tab<'a>,
    control: &'a Control,
}

/// The nanoseconds for each point of a parallelepiped that plans for shards reckon with. Parts of one
/// run must have one plan, whichever version made them.
pub(super) fn point_work(dimension: usize) -> f64 {
    5.0 + dimension as f64
}

/// The nanoseconds for the points of one parallelepiped.
pub(super) fn work(determinant: f64, dimension: usize) -> f64 {
    let one_by_one = determinant * point_work(dimension);
    one_by_one.min(Parallelepipeds::work(determinant.max(257.0), dimension))
}

impl Visitor for Counter<'_> {
    fn visit(&mut self, simplex: Simplex<'_>) -> Result<(), Error> {
        let Simplex { rays, determinant, open, points } = simplex;
        self.tab.spend(work(determinant as f64, rays.len()))?;
        let (weights, counts) = self.numerators.of(rays)?;
        if determinant > LARGEST_PLAIN {
            return self.points.count_group(points, (weights, open), counts, self.control);
        }
        points.for_each(|point| {
            let part = |i: usize| if point[i] == 0 && open[i] { determinant } else { point[i] };
            let degree: i64 = (0..point.len()).map(|i| part(i) * i64::from(weights[i])).sum();
            counts[(degree / determinant) as usize] += 1;
            Ok(())
        })
    }
}

/// A shard's share of the series in k = degree / [`Cone::degree_step`]. The grading must be positive.
pub(super) fn series(cone: &Cone, shard: Shard, control: &Control) -> Result<Series, Error> {
    let triangulation = Triangulation::new(cone, control)?;
    let degrees = numerators::in_steps(&triangulation.degrees, &cone.degree_step())?;
    let new_visitor = || Counter {
        numerators: Numerators::new(&degrees),
        points: Parallelepipeds::default(),
        tab: control.tab(),
        control,
    };
    let gather = |classes: &mut Classes, visitors: Vec<Counter<'_>>| {
        visitors.into_iter().for_each(|visitor| visitor.numerators.add_to(classes));
    };
    let name = ("numerators".into(), shard);
    numerators::series(
        triangulation.fold(name, Classes::new(), new_visitor, gather, control)?,
        control,
    )
}
