//! A proof that no ray is missing, without the neighbours of the hardest ones.
//!
//! The known rays generate an inner cone. At a ray whose neighbours are all known it agrees with the
//! true cone, so a facet that is not a true one holds only unexplored rays, and is a facet of the cone
//! that those generate. A linear program beyond each such facet gives a ray. If that is known, the
//! facet is none of the inner cone; otherwise it is a new ray.

use rustc_hash::{FxHashMap, FxHashSet};

use super::orders::Contest;
use crate::exact::{Integer, Matrix, Table, make_primitive, negate};
use crate::group::{Group, Permutation};
use crate::lattice::primitive_product;
use crate::program::{Dictionary, Frame};
use crate::{Control, Error};

/// The linear programs on a cone.
#[derive(Clone)]
pub(super) struct Programs(Dictionary);

impl Programs {
    /// The forms span the space.
    pub fn new(forms: &Matrix, first: &[usize], control: &Control) -> Result<Self, Error> {
        Frame::new(forms, first.iter().copied(), control)?.dictionary(forms, control).map(Self)
    }

    /// The values on a ray at which a combination of the forms is positive, if there is one.
    pub fn ray(
        &mut self,
        weight: impl Fn(usize) -> Integer,
        control: &Control,
    ) -> Result<Option<Vec<Integer>>, Error> {
        Ok(self.0.find_edge(weight, |_| true, control)?.map(|column| {
            let mut ray = self.0.edge(column);
            make_primitive(&mut ray);
            ray
        }))
    }
}

/// One ray beyond each orbit of the hyperplanes that may bound the inner cone. The `unexplored` rays
/// are whole orbits, in the values of all forms, and the `first` forms are a basis.
pub(super) fn rays_beyond(
    (unexplored, is_any_explored): (&Table, bool),
    (first, programs): (&[usize], &mut Programs),
    group: &Group,
    control: &Control,
) -> Result<Matrix, Error> {
    let points = unexplored.select_columns(first.iter().copied()).widen();
    let mut normals = Frame::new(&points, 0..points.height(), control)?.normals();
    match normals.height() {
        0 => normals = doubtful_facets(unexplored, &points, group, control)?,
        2.. if is_any_explored => normals.truncate(0),
        _ => {
            normals.truncate(1);
            normals.append(&normals.clone());
            negate(&mut normals[1]);
        }
    }
    let mut rays = Matrix::new(unexplored.width());
    for normal in normals.rows() {
        let place = |form| first.iter().position(|&other| other == form);
        let weight = |form| place(form).map_or(Integer::ZERO, |place| -&normal[place]);
        programs.ray(weight, control)?.inspect(|ray| rays.push(ray));
    }
    Ok(rays)
}

/// One facet of the cone of some rays from each orbit, but for those that are among the forms.
fn doubtful_facets(
    rays: &Table,
    points: &Matrix,
    group: &Group,
    control: &Control,
) -> Result<Matrix, Error> {
    let outcome = Contest::new(points).run_until(f64::INFINITY, &control.no_slot(), control)?;
    let facets = outcome.expect("there is no limit").rays();
    let values = primitive_product(&facets, &points.transposed(), control)?;
    control.spend(20.0 * (values.height() * values.width() * group.generators().len()) as f64)?;
    let mut forms = rays.widen().transposed();
    (0..forms.height()).for_each(|form| drop(make_primitive(&mut forms[form])));
    let forms = FxHashSet::from_iter(forms.rows());
    let on_rays = group.on_rows(rays, 0, control)?;
    let zeros = |facet| Vec::from_iter((0..values.width()).map(|j| values.get(facet, j).is_zero()));
    let sets = Vec::from_iter((0..values.height()).map(zeros));
    let places: FxHashMap<&[bool], usize> = sets.iter().map(|set| &set[..]).zip(0..).collect();
    let induced =
        |g: &Permutation| Permutation::new(sets.iter().map(|set| places[&g.pull(set)[..]]));
    let orbits = crate::group::orbits(sets.len(), &Vec::from_iter(on_rays.iter().map(induced)));
    let doubtful =
        orbits.iter().map(|orbit| orbit[0]).filter(|&f| !forms.contains(&values.row(f)[..]));
    Ok(facets.select_rows(&Vec::from_iter(doubtful)).widen())
}
