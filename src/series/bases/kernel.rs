//! The constant terms of corners, modulo as many primes at once as a vector has lanes.
//!
//! A character g of a corner contributes the constant term in t of
//! exp(t v k) w^(g_k k) / prod_j (1 - w^g_j exp(t c_j)). The logarithm of the product is a sum of
//! powers of the costs c_j with coefficients from a table, so one series exponential gives it.

use std::collections::BTreeMap;

use super::corner::Corner;
use super::pole;
use super::tally::Residues;
use crate::exact::{Integer, add_multiple, primes};
use crate::simd::{Field, Lanes, MAX_LANES};

/// What is kept for the e-th roots of unity w^0, w^1, ...
struct Roots<V> {
    powers: Vec<V>,
    /// 1 / (w - 1), but for w = 1.
    factors: Vec<V>,
    /// For each root, the coefficients of the derivative of -log(1 - w exp(x)), less those for w = 1.
    logarithms: Vec<V>,
    /// For each root w, the polynomial in k that multiplies w^k.
    sums: Vec<V>,
}

/// Polynomials here have the coefficient of k^i multiplied by i!.
pub(super) struct Kernel<L: Lanes> {
    lanes: L,
    field: Field<L>,
    primes: Vec<u64>,
    dimension: usize,
    /// The one k that is wanted, or all.
    only: Option<Integer>,
    /// 1/n for n from 1 on, after a 1.
    inverses: Vec<L::Vector>,
    /// The coefficients of the derivative of log(x / (exp(x) - 1)).
    todd: Vec<L::Vector>,
    roots: Vec<Option<Roots<L::Vector>>>,
    /// For each period, a polynomial for each residue.
    classes: BTreeMap<usize, Vec<L::Vector>>,
    /// 0 in the lanes whose prime divided a cost and its tilt.
    alive: L::Vector,
    room: Room<L::Vector>,
}

/// The working room for one corner.
struct Room<V> {
    /// Row n has the costs to the power n + 1.
    powers: Vec<V>,
    known_powers: usize,
    /// The derivative of the logarithm, for the trivial character and the current one.
    trivial: Vec<V>,
    logarithm: Vec<V>,
    exponential: Vec<V>,
    slope: Vec<V>,
    /// The places where the current character is not 1, each with the start of its root's row.
    moved: Vec<(usize, usize)>,
}

impl<L: Lanes> Kernel<L> {
    pub fn new(lanes: L, primes: &[u64], dimension: usize, only: Option<Integer>) -> Self {
        let field = Field::new(lanes, primes);
        let mut inverses: Vec<_> =
            (0..dimension + 4).map(|n| field.element(&n.max(1).into())).collect();
        field.invert_all(&mut inverses);
        let first = field.sub(field.zero, inverses[2]);
        let row = || vec![field.zero; dimension + 1];
        let room = Room {
            powers: vec![field.zero; (dimension + 1) * dimension],
            known_powers: 0,
            trivial: row(),
            logarithm: row(),
            exponential: row(),
            slope: row(),
            moved: Vec::new(),
        };
        Self {
            lanes,
            field,
            primes: primes.to_vec(),
            dimension,
            only,
            todd: riccati(&field, first, &inverses[3..], dimension),
            inverses,
            roots: Vec::new(),
            classes: BTreeMap::new(),
            alive: field.one,
            room,
        }
    }

    fn roots_of_order(&self, order: usize) -> Roots<L::Vector> {
        let field = &self.field;
        let root = field.with_residues(|prime| primes::root_of_unity(order as u64, prime));
        let powers = std::iter::successors(Some(field.one), |&power| Some(field.mul(power, root)));
        let powers: Vec<_> = powers.take(order).collect();
        let mut factors: Vec<_> = powers.iter().map(|&power| field.sub(power, field.one)).collect();
        factors[0] = field.one;
        field.invert_all(&mut factors);
        let mut logarithms = vec![field.zero; self.dimension];
        for (&power, &factor) in powers.iter().zip(&factors).skip(1) {
            let first = field.sub(field.zero, field.mul(power, factor));
            let series = riccati(field, first, &self.inverses[1..], self.dimension);
            logarithms.extend(series.iter().zip(&self.todd).map(|(&u, &r)| field.sub(u, r)));
        }
        Roots { powers, factors, logarithms, sums: vec![field.zero; order * (self.dimension + 1)] }
    }

    pub fn add(&mut self, corners: &[Corner]) {
        if !self.add_scaled(corners, None) {
            for corner in corners.chunks(1) {
                if !self.add_scaled(corner, None) {
                    self.add_tilted(&corner[0]);
                }
            }
        }
    }

    /// Each corner is a polynomial in its costs times a scale, which is one over their product unless
    /// it is given. If that cannot be taken in some lane, nothing is added and the answer is false.
    fn add_scaled(&mut self, corners: &[Corner], scales: Option<Vec<L::Vector>>) -> bool {
        self.lanes.run(
            #[inline(always)]
            || {
                let mut costs = Vec::with_capacity(corners.len() * self.dimension);
                for corner in corners {
                    self.push_residues(corner, &corner.costs, &mut costs);
                }
                let scales = scales.or_else(
                    #[inline(always)]
                    || self.scales(corners, &costs),
                );
                let Some(scales) = scales else { return false };
                self.add_all(corners, &costs, scales);
                true
            },
        )
    }

    #[inline(always)]
    fn push_residues(&self, corner: &Corner, costs: &[Integer], residues: &mut Vec<L::Vector>) {
        for cost in &costs[..self.dimension] {
            // The apex of a piece is a fraction, which scaling the objective clears.
            residues.push(if corner.apex.is_empty() {
                self.field.scaled(cost)
            } else {
                self.field.scaled(&(cost * &corner.period))
            });
        }
    }

    #[inline(always)]
    fn signed_weight(&self, corner: &Corner) -> L::Vector {
        self.field
            .element(&if self.dimension % 2 == 1 { -corner.weight } else { corner.weight }.into())
    }

    #[inline(always)]
    fn scales(&self, corners: &[Corner], costs: &[L::Vector]) -> Option<Vec<L::Vector>> {
        let (field, mut scales) = (self.field, Vec::with_capacity(corners.len()));
        for (i, corner) in corners.iter().enumerate() {
            let mut products = [self.signed_weight(corner), field.one, field.one, field.one];
            let (fours, rest) = costs[i * self.dimension..][..self.dimension].as_chunks::<4>();
            for four in fours {
                for lane in 0..4 {
                    products[lane] = field.mul(products[lane], four[lane]);
                }
            }
            let [a, b, c, d] = products;
            let mut product = field.mul(field.mul(a, b), field.mul(c, d));
            for &cost in rest {
                product = field.mul(product, cost);
            }
            scales.push(product);
        }
        field.invert_all(&mut scales);
        let Some(&first) = scales.first() else { return Some(scales) };
        (!field.residues(first)[..L::COUNT].contains(&0)).then_some(scales)
    }

    /// Adds a corner with a cost that is 0 in some lane, as [`pole`] explains.
    #[cold]
    fn add_tilted(&mut self, corner: &Corner) {
        let field = self.field;
        let [costs, tilts] = [&corner.costs, &corner.tilts].map(|objective| {
            let mut elements = Vec::new();
            self.push_residues(corner, objective, &mut elements);
            Vec::from_iter(elements.into_iter().map(|element| field.residues(element)))
        });
        let in_lane = |(lane, &prime): (usize, &u64)| {
            let column =
                |rows: &[[u64; MAX_LANES]]| Vec::from_iter(rows.iter().map(|row| row[lane]));
            (prime, pole::weights(&column(&costs), &column(&tilts), prime))
        };
        let weights: BTreeMap<u64, _> = self.primes.iter().enumerate().map(in_lane).collect();
        self.alive = field.mul(self.alive, field.with_residues(|p| weights[&p].is_some().into()));
        let mut share = [self.signed_weight(corner)];
        field.invert_all(&mut share);
        let at_node = |node: usize| {
            let mut tilted = corner.clone();
            add_multiple(&mut tilted.costs, &node.into(), &corner.tilts);
            let weight = field.with_residues(|p| weights[&p].as_ref().map_or(0, |all| all[node]));
            (tilted, field.mul(weight, share[0]))
        };
        let (tilted, scales): (Vec<_>, _) = (0..=self.dimension).map(at_node).unzip();
        self.add_scaled(&tilted, Some(scales));
    }

    #[inline(always)]
    fn add_all(&mut self, corners: &[Corner], costs: &[L::Vector], scales: Vec<L::Vector>) {
        let dimension = self.dimension;
        for (i, (corner, scale)) in corners.iter().zip(scales).enumerate() {
            if self.roots.len() <= corner.exponent {
                self.roots.resize_with(corner.exponent + 1, || None);
            }
            let known = self.roots[corner.exponent].take();
            let mut roots = known.unwrap_or_else(|| self.roots_of_order(corner.exponent));
            self.prepare(&costs[i * dimension..][..dimension]);
            if corner.apex.is_empty() && self.only.is_none() {
                self.add_by_root(corner, scale, &mut roots);
            } else {
                self.add_by_class(corner, scale, &roots);
            }
            self.roots[corner.exponent] = Some(roots);
        }
    }

    /// The logarithm for the trivial character. Past the first it has only even powers, whose sums
    /// are sums of squares.
    #[inline(always)]
    fn prepare(&mut self, costs: &[L::Vector]) {
        let (field, dimension) = (self.field, self.dimension);
        self.room.powers[..dimension].copy_from_slice(costs);
        self.room.known_powers = 1;
        self.raise_costs(dimension / 2);
        let Room { powers, trivial, .. } = &mut self.room;
        if dimension > 0 {
            let sum = costs.iter().fold(field.zero, |sum, &cost| field.add(sum, cost));
            trivial[0] = field.mul(self.todd[0], sum);
        }
        for half in 0..dimension / 2 {
            let row = &powers[half * dimension..][..dimension];
            let squares = field.dot(dimension, |j| (row[j], row[j]));
            trivial[2 * half + 1] = field.mul(self.todd[2 * half + 1], squares);
        }
    }

    #[inline(always)]
    fn raise_costs(&mut self, highest: usize) {
        let (dimension, room) = (self.dimension, &mut self.room);
        while room.known_powers < highest {
            let (known, next) = room.powers.split_at_mut(room.known_powers * dimension);
            let last = &known[known.len() - dimension..];
            for ((power, &lower), &cost) in next.iter_mut().zip(last).zip(&*known) {
                *power = self.field.mul(lower, cost);
            }
            room.known_powers += 1;
        }
    }

    /// Expands the product for one character into `room.exponential`, from its lowest power of t up
    /// to t^0, and returns the order of its pole.
    #[inline(always)]
    fn expand(
        &mut self,
        character: &[u8],
        mut scale: L::Vector,
        roots: &Roots<L::Vector>,
    ) -> usize {
        let (field, dimension) = (self.field, self.dimension);
        self.room.moved.clear();
        for (j, &root) in character[..dimension].iter().enumerate().filter(|(_, root)| **root != 0)
        {
            self.room.moved.push((j, usize::from(root) * dimension));
            let factor = field.mul(self.room.powers[j], roots.factors[usize::from(root)]);
            scale = field.mul(scale, factor);
        }
        let poles = dimension - self.room.moved.len();
        if poles < dimension {
            self.raise_costs(poles);
        }
        let Room { powers, trivial, logarithm, exponential, moved, .. } = &mut self.room;
        exponential[0] = scale;
        if moved.is_empty() {
            for n in 1..=poles {
                let even = field.dot(n / 2, |i| (trivial[2 * i + 1], exponential[n - 2 - 2 * i]));
                let sum = field.add(even, field.mul(trivial[0], exponential[n - 1]));
                exponential[n] = field.mul(sum, self.inverses[n]);
            }
            return poles;
        }
        for n in 0..poles {
            let (row, table) = (&powers[n * dimension..], &roots.logarithms[n..]);
            let change = field.dot(moved.len(), |i| (row[moved[i].0], table[moved[i].1]));
            logarithm[n] = field.add(trivial[n], change);
        }
        for n in 1..=poles {
            let sum = field.dot(n, |i| (logarithm[n - 1 - i], exponential[i]));
            exponential[n] = field.mul(sum, self.inverses[n]);
        }
        poles
    }

    #[inline(always)]
    fn raise_slope(&mut self, slope: &Integer) {
        let (field, powers) = (self.field, &mut self.room.slope);
        powers[0] = field.one;
        for n in 1..powers.len() {
            powers[n] = if n == 1 {
                field.scaled(slope)
            } else {
                field.mul(powers[n / 2], powers[n - n / 2])
            };
        }
    }

    #[inline(always)]
    fn add_by_root(&mut self, corner: &Corner, scale: L::Vector, roots: &mut Roots<L::Vector>) {
        let (field, dimension) = (self.field, self.dimension);
        self.raise_slope(&corner.costs[dimension]);
        for character in corner.characters.chunks_exact(dimension + 1) {
            let poles = self.expand(character, scale, roots);
            let sums = &mut roots.sums[usize::from(character[dimension]) * (dimension + 1)..];
            let terms = self.room.exponential[..=poles].iter().rev().zip(&self.room.slope);
            for (sum, (&term, &power)) in sums.iter_mut().zip(terms) {
                *sum = field.add(*sum, field.mul(term, power));
            }
        }
    }

    /// The corner's first points depend on k by rounding, so each class of k is taken by itself.
    #[inline(always)]
    fn add_by_class(&mut self, corner: &Corner, scale: L::Vector, roots: &Roots<L::Vector>) {
        let (field, width) = (self.field, self.dimension + 1);
        let mut expansions = Vec::with_capacity(corner.characters.len());
        for character in corner.characters.chunks_exact(width) {
            let poles = self.expand(character, scale, roots);
            expansions.extend(self.room.exponential[..=poles].iter().rev());
            expansions.resize(expansions.len() + self.dimension - poles, field.zero);
        }
        let period = if corner.apex.is_empty() { &Integer::ONE } else { &corner.period };
        let slope =
            crate::exact::dot(&corner.costs, &corner.apex) + &corner.costs[self.dimension] * period;
        self.raise_slope(&slope);
        let (classes, degrees) = match self.only {
            Some(_) => (1, 1),
            None => (period.to_usize().expect("the period was checked"), width),
        };
        let sums = self.classes.entry(classes).or_insert_with(|| vec![field.zero; classes * width]);
        let Room { logarithm: laurent, exponential: shift, slope: slopes, .. } = &mut self.room;
        let (mut first, mut phases) = (vec![0; width], Vec::new());
        for (class, sums) in sums.chunks_exact_mut(width).enumerate() {
            let k = self.only.clone().unwrap_or_else(|| class.into());
            let mut offset = if self.only.is_some() { &slope * &k } else { Integer::ZERO };
            for ((apex, cost), first) in corner.apex.iter().zip(&corner.costs).zip(&mut first) {
                let (negated_ceiling, gap) = (-(apex * &k)).div_rem(period);
                offset += &(cost * &gap);
                *first = (-negated_ceiling).residue(corner.exponent) as u32;
            }
            first[width - 1] = k.residue(corner.exponent) as u32;
            phases.clear();
            phases.extend(corner.characters.chunks_exact(width).map(|character| {
                let power: u32 = character.iter().zip(&first).map(|(&g, y)| u32::from(g) * y).sum();
                roots.powers[(power % corner.exponent as u32) as usize]
            }));
            let offset = field.scaled(&offset);
            shift[0] = field.one;
            for n in 0..width {
                laurent[n] = field.dot(phases.len(), |g| (phases[g], expansions[g * width + n]));
                if n > 0 {
                    shift[n] = field.mul(shift[n - 1], field.mul(offset, self.inverses[n]));
                }
            }
            for n in 0..degrees {
                let term = field.dot(width - n, |i| (laurent[n + i], shift[i]));
                sums[n] = field.add(sums[n], field.mul(term, slopes[n]));
            }
        }
    }

    /// The sums so far, for each prime that is still of use.
    pub fn finish(mut self) -> Vec<Residues> {
        let (field, width) = (self.field, self.dimension + 1);
        let by_root = self.roots.iter().flatten().filter(|_| self.only.is_none());
        for Roots { powers, sums, .. } in by_root {
            let order = powers.len();
            let classes = self.classes.entry(order).or_insert_with(|| vec![field.zero; sums.len()]);
            for (place, total) in classes.iter_mut().enumerate() {
                let (class, n) = (place / width, place % width);
                let term = |root: usize| (powers[root * class % order], sums[root * width + n]);
                *total = field.add(*total, field.dot(order, term));
            }
        }
        let mut factorials = self.inverses;
        (1..width).for_each(|n| factorials[n] = field.mul(factorials[n], factorials[n - 1]));
        let mut found: Vec<Residues> = self.primes.iter().map(|&p| Residues::new(p)).collect();
        for (period, sums) in self.classes {
            let mut lanes = vec![Vec::with_capacity(sums.len()); found.len()];
            for (&sum, &factor) in sums.iter().zip(factorials[..width].iter().cycle()) {
                let residues = field.residues(field.mul(sum, factor));
                lanes.iter_mut().zip(residues).for_each(|(lane, x)| lane.push(x as u32));
            }
            for (residues, lane) in found.iter_mut().zip(lanes) {
                residues.classes.insert(period, lane);
            }
        }
        let alive = found.into_iter().zip(field.residues(self.alive));
        alive.filter(|(_, product)| *product != 0).map(|(residues, _)| residues).collect()
    }
}

/// The first coefficients of u with u_(n+1) = `factors[n]` (u_n + sum of u_i u_(n-i)). Both
/// derivatives of logarithms come from the equation u' = u + u^2.
fn riccati<L: Lanes>(
    field: &Field<L>,
    first: L::Vector,
    factors: &[L::Vector],
    length: usize,
) -> Vec<L::Vector> {
    let mut series = vec![first];
    for n in 0..length.saturating_sub(1) {
        let square = field.dot(n + 1, |i| (series[i], series[n - i]));
        series.push(field.mul(field.add(series[n], square), factors[n]));
    }
    series.truncate(length);
    series
}
