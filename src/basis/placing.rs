//! The Hilbert basis of a cone by its generators, from placing triangulations of pieces of it.
//!
//! A point is written in the values of a few facets, which an index compares, and in coordinates, by
//! which the other facets are tested where that leaves a doubt.

use rustc_hash::FxHashSet;

use super::candidates::{self, Candidates, DETERMINANT_BITS, Rays};
use super::parallelepiped::effective_points;
use super::reducers::{Order, Reducers};
use crate::cone::Generated;
use crate::cone::triangulation::{LARGE_DETERMINANT, Simplex, Visitor as _, listable};
use crate::control::Threshold;
use crate::exact::bit_set::size;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::look::look_at_step;
use crate::exact::{Halt, Int, Integer, Matrix, Random, Table, make_primitive, widen};
use crate::group::Configuration;
use crate::lattice::product;
use crate::placed::{Estimate, Piece, Placement, Tableau, Visitor};
use crate::simd::{combine, padded};
use crate::store::Stored;
use crate::{Control, Error};

/// A point is written in the values of so many facets, or of all if they are at most a third more.
const KEYS: Threshold<usize> = Threshold::new("facets beyond the index", 48, 3);
/// Up to so many nanoseconds, the whole cone is triangulated without a look for smaller pieces.
const QUICK: Threshold<f64> = Threshold::new("pieces of a cone", 3e6, 0.0);

pub(crate) struct Plan<'a> {
    placement: Placement<'a>,
    /// Whether the pieces stand for their images, or leave out pyramids of height 1.
    is_symmetric: bool,
    is_partial: bool,
    pub estimate: Estimate,
}

struct Lister<'a, T> {
    candidates: Candidates<'a, T>,
    points: FiniteGroup<i64>,
    open: Vec<bool>,
}

impl<S: Int> Visitor for Lister<'_, S> {
    #[inline(always)]
    fn visit<T: Int>(&mut self, simplex: &Tableau<T>) -> Result<(), Error> {
        if simplex.determinant.saturate() == 1 { Ok(()) } else { self.list(simplex) }
    }
}

impl<S: Int> Lister<'_, S> {
    #[inline(never)]
    fn list<T: Int>(&mut self, simplex: &Tableau<T>) -> Result<(), Error> {
        let (rays, dimension) = (&simplex.vertices[..], simplex.dimension());
        if LARGE_DETERMINANT.is_exceeded_by(simplex.determinant.saturate()) {
            let mut group = FiniteGroup::new(dimension);
            group.generate(
                simplex.determinant.widen(),
                simplex.columns().map(|c| c.iter().map(T::widen)),
            );
            if self.candidates.take_large(rays, group.basis(), simplex.determinant.widen())? {
                return Ok(());
            }
        }
        let determinant = listable(&simplex.determinant, self.candidates.control)?;
        let residue = |entry: &T| {
            if T::BITS < 64 {
                entry.saturate()
            } else {
                entry.modulo(&simplex.determinant).saturate()
            }
        };
        self.points
            .generate(determinant, simplex.columns().map(|column| column.iter().map(residue)));
        self.open.clear();
        self.open.extend((0..dimension).map(|vertex| simplex.is_open(vertex)));
        self.candidates.visit(Simplex {
            rays,
            determinant,
            open: &self.open,
            points: &mut self.points,
        })
    }
}

impl<'a> Plan<'a> {
    /// The quickest of the whole cone, one pyramid for each orbit, and the pyramids of height above 1.
    pub fn new(cone: &'a Generated, control: &Control) -> Result<Self, Error> {
        let per_point = candidates::point_work(KEYS.get(), cone.dimension());
        let work = |determinant: f64| match determinant {
            ..1.5 => 0.0,
            _ => 300.0 + per_point * effective_points(determinant, cone.dimension()),
        };
        let of = |pieces, (is_symmetric, is_partial), enough| {
            let placement = Placement { cone, pieces, has_points: true };
            let estimate = placement.estimate(&work, enough, control)?;
            Ok::<_, Error>(Self { placement, is_symmetric, is_partial, estimate })
        };
        let is_slow = |plan: &Self| QUICK.is_exceeded_by(plan.estimate.time);
        let quicker = |a: Self, b: Self| if b.estimate.time < a.estimate.time { b } else { a };
        let has_pyramids = cone.facets_and_pyramids(control)?.pyramids.is_some();
        let high = || of(Piece::of_height_above_one(cone, control)?, (false, true), f64::MAX);
        let partial = has_pyramids.then(high).transpose()?;
        // A sample of the whole has a tableau of all generators for each of them.
        let sample_work = 60.0 * (cone.generators.height().pow(2) * cone.dimension()) as f64;
        let partial = match partial {
            Some(partial) if partial.estimate.time < sample_work => return Ok(partial),
            other => other,
        };
        let whole = of(vec![Piece::whole(cone)], (false, false), f64::MAX)?;
        let (whole, mut best) = (whole.estimate.time, partial.into_iter().fold(whole, quicker));
        if is_slow(&best) && !cone.symmetries(control)?.generators().is_empty() {
            let time = best.estimate.time;
            if let Some(pieces) =
                control.within(time, |control| Piece::up_to_symmetry(cone, whole, control))?
            {
                best = quicker(best, of(pieces, (true, false), time)?);
            }
        }
        let time = best.estimate.time;
        if is_slow(&best)
            && !has_pyramids
            && let Some(pieces) =
                control.within(time / 4.0, |control| Piece::of_height_above_one(cone, control))?
        {
            best = quicker(best, of(pieces, (false, true), time)?);
        }
        Ok(best)
    }

    /// What is triangulated, in words.
    pub fn pieces(&self) -> String {
        match (self.is_symmetric, self.is_partial, self.placement.pieces.len()) {
            (true, _, count) => format!("{count} pyramids up to symmetry"),
            (_, true, count) => format!("{count} pyramids of height above 1"),
            _ => "the whole cone".into(),
        }
    }

    /// The elements in no particular order, on the basis of the lattice. With `max_sum`, for which no
    /// degree may be negative, those of larger degree are not to be trusted.
    pub fn basis(&self, max_sum: Option<&Integer>, control: &Control) -> Result<Table, Error> {
        let (cone, dimension) = (self.placement.cone, self.placement.cone.dimension());
        let (forms, order) = &forms_and_order(cone, control)?;
        let exact = &product(&Table::of(&cone.generators), forms, control)?.into_wide();
        let bits = Integer::largest_bits(exact.entries()) + 2 * dimension.ilog2() + 3;
        let degrees = &cone.degrees();
        widen!(T in i64 => exact.convert::<T>().and_then(|narrow| {
            if !T::holds(bits + DETERMINANT_BITS) {
                return Err(Halt::Overflow);
            }
            // The half-open simplices of a piece cover all of it, its boundary too.
            let rays = Rays { exact, narrow: &narrow, degrees, order, max_sum, are_closed: false };
            let all = self.candidates(&rays, control)?;
            let kept = match self.is_symmetric {
                true => with_orbits(&all, (cone, forms, order), control)?,
                false => Reducers::minimal(&all, order, control)?,
            };
            Ok(Table::from(kept.select_columns(forms.width() - dimension..forms.width())))
        }))
    }

    fn candidates<T: Int + Stored>(
        &self,
        rays: &Rays<'_, T>,
        control: &Control,
    ) -> Result<Matrix<T>, Error> {
        let new_visitor = || Lister {
            candidates: Candidates::new(rays, control),
            points: FiniteGroup::new(self.placement.cone.dimension()),
            open: Vec::new(),
        };
        let gather = |all: &mut Matrix<T>, threads: Vec<Lister<'_, T>>| {
            let threads = threads.into_iter().map(|lister| lister.candidates);
            rays.gather(all, threads.collect(), control);
        };
        let name = format!("placed candidates of {} bits up to {:?}", T::BITS, rays.max_sum);
        let (size, start) = (self.estimate.simplices, rays.narrow.clone());
        self.placement.fold((&name, size), start, new_visitor, gather, control)
    }
}

/// The forms that a point is written in, as columns, and the order on such rows. The facets with the
/// most generators come first. The norm is the sum of all facets, which every symmetry keeps.
fn forms_and_order(cone: &Generated, control: &Control) -> Result<(Matrix, Order), Error> {
    let ((facets, incidence), dimension) = (cone.incidence(control)?, cone.dimension());
    // The order of the list depends on the method that found it, and a saved state must not.
    let key = |facet: usize| {
        let mixed = incidence[facet].iter().fold(0, |mixed, word| Random::new(mixed ^ word).word());
        (std::cmp::Reverse(size(&incidence[facet])), mixed)
    };
    let mut places = Vec::from_iter(0..facets.height());
    places.sort_by_cached_key(|&facet| key(facet));
    let keys = if KEYS.is_exceeded_by(places.len() * 3 / 4) { KEYS.get() } else { places.len() };
    let (mut forms, rest) =
        (facets.select_rows(&places[..keys]).into_wide(), facets.select_rows(&places[keys..]));
    let mut norm = vec![Integer::ZERO; dimension];
    for facet in 0..facets.height() {
        norm.iter_mut().enumerate().for_each(|(j, sum)| *sum += &facets.get(facet, j));
    }
    make_primitive(&mut norm);
    forms.push(&norm);
    forms.append(&Matrix::identity(dimension));
    // A point is a sum of at most d generators with factors up to 1.
    let bound = |j: usize| {
        let column = cone.generators.column(j).into_iter().chain([Integer::ZERO]);
        (column.clone().max().unwrap_or_default() - column.min().unwrap_or_default())
            * Integer::from(dimension)
    };
    Ok((
        forms.transposed(),
        Order::with_rest(keys, &rest, &Vec::from_iter((0..dimension).map(bound))),
    ))
}

/// The irreducible points, from candidates among which each orbit of them has one.
fn with_orbits<T: Int>(
    candidates: &Matrix<T>,
    (cone, forms, order): (&Generated, &Matrix, &Order),
    control: &Control,
) -> Result<Matrix<T>, Halt> {
    let (all, dimension) = (Configuration::new(&cone.generators, control)?, cone.dimension());
    let mut maps = Vec::new();
    for symmetry in cone.symmetries(control)?.generators() {
        maps.push(all.matrix(symmetry, control)?.expect("it keeps the lattice"));
    }
    let largest = maps
        .iter()
        .chain([forms])
        .map(|map| Integer::largest_bits(map.entries()))
        .max()
        .unwrap_or(0);
    if !T::holds(
        largest + Integer::largest_bits(cone.generators.entries()) + 2 * dimension.ilog2() + 2,
    ) {
        return Err(Halt::Overflow);
    }
    let maps: Vec<Matrix<T>> =
        maps.iter().map(|map| padded(map).convert()).collect::<Result<_, _>>()?;
    let (width, forms) = (forms.width(), padded(forms).convert::<T>()?);
    let (mut seen, mut row) = (FxHashSet::<Box<[T]>>::default(), vec![T::default(); forms.width()]);
    let mut image = vec![T::default(); maps[0].width()];
    let mut push_orbit = |point: &[T], points: &mut Matrix<T>| {
        let mut done = points.height();
        if seen.insert(point[width - dimension..].into()) {
            points.push(point);
        }
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                while done < points.height() {
                    for map in &maps {
                        combine(&mut image, &points[done][width - dimension..], map);
                        if !seen.contains(&image[..dimension]) {
                            seen.insert(image[..dimension].into());
                            combine(&mut row, &image[..dimension], &forms);
                            points.push(&row[..width]);
                        }
                    }
                    done += 1;
                    look_at_step(done, &|| control.check())?;
                }
                Ok(())
            },
        )
    };
    Ok(Reducers::with_images(candidates, order, &mut push_orbit, control)?.points)
}
