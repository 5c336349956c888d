//! The orbits of rays that a search has met, and the way from one ray to its neighbours.

use rustc_hash::FxHashSet;

use super::tableau::Tableau;
use crate::Control;
use crate::exact::{Halt, Int, Integer, Matrix, Table, make_primitive};
use crate::group::{Scratch, SetAction};
use crate::simd::{combine, zeros_of};

/// One ray of each orbit. A ray is told by the set of the forms that are 0 on it.
pub(super) struct Known<'a, T> {
    pub tableau: &'a Tableau<T>,
    action: &'a SetAction<'a>,
    order: Integer,
    pub rays: Matrix<T>,
    pub sizes: Vec<Integer>,
    /// The number of forms that are 0 on each ray.
    pub incidences: Vec<usize>,
    /// The canonical set of each orbit, and the others by which it has been looked for.
    sets: FxHashSet<Box<[u64]>>,
}

/// Rays that may be new, each with an image of its set, and whether that is canonical.
pub(super) struct Met<T> {
    pub rays: Matrix<T>,
    images: Vec<(Box<[u64]>, bool)>,
}

impl<'a, T: Int> Known<'a, T> {
    pub fn new(tableau: &'a Tableau<T>, action: &'a SetAction<'a>, order: Integer) -> Self {
        let (rays, (sizes, incidences, sets)) =
            (Matrix::new(tableau.edges.width()), <_>::default());
        Self { tableau, action, order, rays, sizes, incidences, sets }
    }

    pub fn tight(&self, orbit: usize) -> Vec<usize> {
        (0..self.tableau.forms).filter(|&form| self.rays[orbit][form].is_zero()).collect()
    }

    pub fn values(&self, orbits: &[usize]) -> Table {
        self.rays.select_rows(orbits).select_columns(0..self.tableau.forms).into()
    }

    /// Those of `count` rays that are not seen to be known. `ray` writes each of them.
    #[inline(always)]
    fn meet(
        &self,
        count: usize,
        mut ray: impl FnMut(usize, &mut [T]) -> Result<(), Halt>,
    ) -> Result<Met<T>, Halt> {
        let (forms, width) = (self.tableau.forms, self.rays.width());
        let mut met = Met { rays: Matrix::new(width), images: Vec::new() };
        let (mut point, mut scratch) = (vec![T::default(); width], Scratch::default());
        let (mut set, mut image) = (vec![0; forms.div_ceil(64)], vec![0; forms.div_ceil(64)]);
        for index in 0..count {
            ray(index, &mut point)?;
            zeros_of(&point, &mut set);
            set[(forms - 1) / 64] &= u64::MAX >> (63 - (forms - 1) % 64);
            let is_canonical = self.action.likely_image(&set, &mut image, &mut scratch);
            if !self.sets.contains(&image[..]) {
                make_primitive(&mut point);
                self.tableau.require_room(&point)?;
                met.rays.push(&point);
                met.images.push((image[..].into(), is_canonical));
            }
        }
        Ok(met)
    }

    /// The neighbours of an orbit's ray in some directions, which are combinations of the edges of
    /// the tableau `at` the ray.
    pub fn neighbours(
        &self,
        orbit: usize,
        (at, directions): (&Tableau<T>, &Matrix<T>),
        control: &Control,
    ) -> Result<Met<T>, Halt> {
        let ray = &self.rays[orbit];
        let each = 150 + ray.len() * (at.dimension() + 2 * self.incidences[orbit]) / 16;
        control.spend((directions.height() * each) as f64)?;
        self.tableau.require_room(directions.entries())?;
        let mut direction = ray.to_vec();
        let start = ray.iter().position(T::is_positive).expect("a ray is not 0");
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                self.meet(
                    directions.height(),
                    #[inline(always)]
                    |index, point| {
                        combine(&mut direction, &directions[index], &at.edges);
                        self.tableau.require_room(&direction)?;
                        leave(ray, &direction, start, point);
                        Ok(())
                    },
                )
            },
        )
    }

    /// Adds the orbits of some rays, which are given by their values.
    pub fn add_rays(&mut self, rays: &Table, control: &Control) -> Result<(), Halt> {
        let rays = crate::simd::padded(&rays.convert::<T>()?);
        self.tableau.require_room(rays.entries())?;
        let copy = |index: usize, point: &mut [T]| {
            point.clone_from_slice(&rays[index]);
            Ok(())
        };
        self.add(&self.meet(rays.height(), copy)?, control)
    }

    pub fn add(&mut self, met: &Met<T>, control: &Control) -> Result<(), Halt> {
        for (ray, (image, is_canonical)) in met.rays.rows().zip(&met.images) {
            if self.sets.contains(image) {
                continue;
            }
            let (canonical, size) = match is_canonical {
                true => (image.to_vec(), self.order.clone()),
                false => self.action.canonical(image, control)?,
            };
            control.spend(if *is_canonical { 200.0 } else { 60.0 * ray.len() as f64 })?;
            if self.sets.insert(canonical.into()) {
                self.rays.push(ray);
                self.sizes.push(size);
                self.incidences.push(crate::exact::bit_set::size(image));
            }
            self.sets.insert(image.clone());
        }
        Ok(())
    }
}

/// Writes the direction plus the least multiple of the ray that brings it into the cone. Each try
/// makes the lowest value 0, which is Newton's method for the largest ratio.
#[inline(always)]
fn leave<T: Int>(ray: &[T], direction: &[T], mut form: usize, point: &mut [T]) {
    loop {
        let (kept, taken, mut lowest) = (&ray[form], &direction[form], T::default());
        for ((entry, x), y) in point.iter_mut().zip(direction).zip(ray) {
            *entry = x.times(kept).minus(&y.times(taken));
            lowest = lowest.min(entry.clone());
        }
        if lowest.is_zero() {
            return;
        }
        let places = point.iter().zip(0_u32..);
        form = places.fold(0, |last, (x, j)| last.max(if *x == lowest { j } else { 0 })) as usize;
    }
}
