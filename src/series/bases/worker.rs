//! One thread's share of the sum over bases.

use super::corner::{self, Corner, Orders};
use super::kernel::Kernel;
use super::search::{Basis, Search};
use super::tally::{PoleBounds, Tally};
use crate::cone::Polytope;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::primes::{divisors, with_roots_of_unity};
use crate::exact::{Halt, Int, Integer, Matrix, Rational, gcd};
use crate::series::{MAX_DEGREE, too_long};
use crate::simd::{Lanes, with_lanes};
use crate::{Control, Error};

/// Corners that share one modular inversion.
const BATCH: usize = 32;

/// What is summed, and modulo what.
#[derive(Clone, Debug)]
pub(super) struct Task {
    /// The one k that is wanted, or all.
    pub only: Option<Integer>,
    /// The degree r of the vector whose coordinates are all 1, if the span has it and all k are wanted.
    /// A multiple of k is then added to the objective that makes it 0 there, so at each basis its
    /// slope is -1/r times the sum of its costs.
    pub centre: Option<Rational>,
    pub orders: Orders,
    pub primes: Vec<u64>,
}

impl Task {
    /// With the largest primes below a bound.
    pub fn new(
        only: Option<&Integer>,
        polytope: &Polytope,
        orders: Orders,
        below: u64,
        wanted: usize,
    ) -> Result<Self, Error> {
        let primes = with_roots_of_unity(orders.0).filter(|&prime| prime < below).take(wanted);
        let (only, centre) = (only.cloned(), centre(polytope).filter(|_| only.is_none()));
        match Vec::from_iter(primes) {
            primes if primes.len() == wanted => Ok(Self { only, centre, orders, primes }),
            _ => Err(Error::limit("the counts have more digits than there are primes for")),
        }
    }
}

fn centre(polytope: &Polytope) -> Option<Rational> {
    let (dictionary, dimension) = (&polytope.dictionary, polytope.dimension());
    let rows = dictionary.basic.iter().zip(dictionary.rows.rows());
    // Each inequality says that the first number is r times the second.
    let mut equations = rows.filter(|(x, _)| **x < polytope.coordinates).map(|(_, row)| {
        let known: Integer = row[..dimension].iter().cloned().sum();
        (&dictionary.determinant - &known, &row[dimension])
    });
    let (value, factor) = equations.clone().find(|(_, factor)| factor.is_positive())?;
    let holds = equations.all(|(other, other_factor)| other * factor == &value * other_factor);
    let centre = Rational::new(value, factor.clone());
    // No prime may divide it.
    (holds && centre.numerator().bits() < 24).then_some(centre)
}

/// The kernels for all primes, whatever their instruction set.
trait Kernels: Send {
    fn add(&mut self, corners: &[Corner]);
    fn finish(self: Box<Self>, bounds: PoleBounds) -> Tally;
}

impl<L: Lanes> Kernels for Vec<Kernel<L>> {
    fn add(&mut self, corners: &[Corner]) {
        self.iter_mut().for_each(|kernel| kernel.add(corners));
    }

    fn finish(self: Box<Self>, bounds: PoleBounds) -> Tally {
        Tally { residues: self.into_iter().flat_map(Kernel::finish).collect(), bounds }
    }
}

fn kernels<L: Lanes>(lanes: L, task: &Task, dimension: usize) -> Box<dyn Kernels> {
    let kernel = |primes| Kernel::new(lanes, primes, dimension, task);
    Box::new(task.primes.chunks(L::COUNT).map(kernel).collect::<Vec<_>>())
}

/// Corners that wait for the kernels.
struct Batch {
    corners: Vec<Corner>,
    waiting: usize,
    kernels: Box<dyn Kernels>,
}

impl Batch {
    #[inline(always)]
    fn next(&mut self) -> &mut Corner {
        if self.waiting == BATCH {
            self.kernels.add(&self.corners);
            self.waiting = 0;
        }
        self.waiting += 1;
        &mut self.corners[self.waiting - 1]
    }
}

pub(super) struct Worker<'a, T> {
    search: &'a Search,
    task: &'a Task,
    control: &'a Control,
    group: FiniteGroup<T>,
    batch: Batch,
    /// For each exponent and root of unity, the highest pole of a corner that was not split.
    highest: Vec<Vec<usize>>,
    bounds: PoleBounds,
    spare: Vec<Basis<T>>,
}

impl<'a, T: Int> Worker<'a, T> {
    pub fn new(search: &'a Search, task: &'a Task, control: &'a Control) -> Self {
        let kernels =
            with_lanes!(control.instructions, lanes => kernels(lanes, task, search.dimension));
        Self {
            search,
            task,
            control,
            group: FiniteGroup::new(search.dimension + 1),
            batch: Batch { corners: vec![Corner::default(); BATCH], waiting: 0, kernels },
            highest: vec![Vec::new(); 256],
            bounds: PoleBounds::default(),
            spare: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn visit(&mut self, basis: Basis<T>, children: &mut Vec<Basis<T>>) -> Result<(), Halt> {
        self.search.children(&basis, &mut self.spare, children)?;
        self.add(&basis)?;
        if self.spare.len() < BATCH {
            self.spare.push(basis);
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, basis: &Basis<T>) -> Result<(), Halt> {
        let dimension = self.search.dimension;
        corner::find_characters(self.search, basis, &mut self.group);
        let period = corner::vertex_period(&basis.determinant, &self.group);
        if self.task.only.is_none() {
            let period = period.to_usize().filter(|&k| k <= MAX_DEGREE).ok_or_else(too_long)?;
            *self.bounds.corners.entry(period).or_default() += 1;
        }
        let Some(exponent) = corner::whole_exponent(basis, &self.group, self.task.orders) else {
            return self.add_pieces(basis, period);
        };
        let corner = self.batch.next();
        corner.apex.clear();
        let objectives = [self.search.objective(basis), self.search.tilt(basis)];
        corner.fill(basis.determinant.saturate(), objectives, &mut self.group, exponent);
        let highest = &mut self.highest[exponent];
        highest.resize(exponent, 0);
        for character in corner.characters.chunks_exact(dimension + 1) {
            let poles = character[..dimension].iter().filter(|&&root| root == 0).count() + 1;
            let known = &mut highest[usize::from(character[dimension])];
            *known = poles.max(*known);
        }
        Ok(())
    }

    #[cold]
    fn add_pieces(&mut self, basis: &Basis<T>, period: Integer) -> Result<(), Halt> {
        if let (None, Some(period)) = (&self.task.only, period.to_usize()) {
            for order in divisors(period) {
                self.bounds.highest.include(order, self.search.dimension + 1);
            }
            if self.bounds.corners.keys().sum::<usize>() > 4 * MAX_DEGREE {
                return Err(too_long().into());
            }
        }
        let objectives = [self.search.objective(basis), self.search.tilt(basis)];
        let mut objectives = Matrix::from_rows(self.search.dimension + 1, objectives).widen();
        for (row, centre) in (0..2).zip(self.task.centre.iter().cycle()) {
            let (slope, costs) = objectives[row].split_last_mut().expect("k has a column");
            *slope = -(costs.iter().cloned().sum::<Integer>() * centre.denominator());
            costs.iter_mut().for_each(|cost| *cost *= centre.numerator());
        }
        let (sizes, forms) = ((basis.determinant.widen(), period), self.group.basis().widen());
        let emit = |piece| *self.batch.next() = piece;
        Ok(corner::split(sizes, forms, &objectives, self.task.orders, self.control, emit)?)
    }

    pub fn finish(mut self) -> Tally {
        self.batch.kernels.add(&self.batch.corners[..self.batch.waiting]);
        for (exponent, highest) in self.highest.iter().enumerate() {
            for (root, &poles) in highest.iter().enumerate().filter(|(_, poles)| **poles > 0) {
                let order = exponent / gcd(exponent as u64, root as u64) as usize;
                self.bounds.highest.include(order, poles);
            }
        }
        self.batch.kernels.finish(self.bounds)
    }
}
