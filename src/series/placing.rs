//! The series by a placing triangulation, which takes the generators alone.

use super::Series;
use super::numerators::{self, Classes, Numerators};
use crate::cone::Generated;
use crate::cone::triangulation::listable;
use crate::control::Tab;
use crate::exact::Int;
use crate::placed::{Estimate, Parallelepipeds, Placement, Tableau, Visitor};
use crate::{Control, Error};

struct Counter<'a> {
    numerators: Numerators<'a>,
    points: Parallelepipeds,
    tab: Tab<'a>,
    control: &'a Control,
}

impl Visitor for Counter<'_> {
    #[inline(always)]
    fn visit<T: Int>(&mut self, simplex: &Tableau<T>) -> Result<(), Error> {
        let (determinant, is_uniform) =
            (listable(&simplex.determinant, self.control)?, self.numerators.is_uniform);
        let (weights, counts) = self.numerators.of(&simplex.vertices)?;
        if determinant == 1 && is_uniform {
            counts[simplex.open_facets() * weights[0] as usize] += 1;
            return Ok(());
        }
        self.tab.spend(Parallelepipeds::work(determinant as f64, weights.len()))?;
        let (group, open) =
            ((&simplex.determinant, simplex.columns()), |vertex| simplex.is_open(vertex));
        self.points.count(group, (weights, open), counts, self.control)
    }
}

/// The sampling ends once the time is over `enough`.
pub(super) fn estimate(
    cone: &Generated,
    enough: f64,
    control: &Control,
) -> Result<Estimate, Error> {
    let work = |determinant| Parallelepipeds::work(determinant, cone.dimension());
    Placement::whole(cone, true).estimate(&work, enough, control)
}

/// The series in k = degree / [`Generated::degree_step`]. The grading must be positive.
pub(super) fn series(cone: &Generated, simplices: f64, control: &Control) -> Result<Series, Error> {
    let degrees = numerators::in_steps(&cone.degrees(), &cone.degree_step())?;
    let new_visitor = || Counter {
        numerators: Numerators::new(&degrees),
        points: Parallelepipeds::default(),
        tab: control.tab(),
        control,
    };
    let gather = |classes: &mut Classes, visitors: Vec<Counter<'_>>| {
        visitors.into_iter().for_each(|visitor| visitor.numerators.add_to(classes));
    };
    let (placement, name) = (Placement::whole(cone, true), ("numerators by placing", simplices));
    numerators::series(placement.fold(name, Classes::new(), new_visitor, gather, control)?, control)
}
