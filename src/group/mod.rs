//! Permutation groups. Nothing here lists a group's elements unless asked to.

mod chain;
mod classes;
mod coloured;
mod images;
mod linear;
mod permutation;
mod search;
mod sets;
#[cfg(test)]
mod tests;

use chain::Chain;
pub(crate) use coloured::{Coloured, mix};
pub(crate) use images::ranks;
pub(crate) use linear::{Configuration, EFFORT, Projector};
use permutation::Accept;
pub(crate) use permutation::{Permutation, orbits};
pub(crate) use sets::{Scratch, SetAction};

use crate::exact::{Integer, Matrix, Random};
use crate::{Control, Error};

/// A group of permutations of the points 0, 1, ..., n - 1, and so of the entries of vectors.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    generators: Vec<Permutation>,
    chain: Chain,
}

impl Group {
    pub fn trivial(degree: usize) -> Self {
        Self { generators: Vec::new(), chain: Chain::from_strong(degree, &[]) }
    }

    /// The group that some permutations generate. It is found much sooner with a `bound`, the order
    /// of a group that maps onto it, if the two are equal.
    pub fn generated(
        degree: usize,
        mut generators: Vec<Permutation>,
        bound: Option<&Integer>,
        control: &Control,
    ) -> Result<Self, Error> {
        generators.retain(|generator| generator.first_moved().is_some());
        let mut chain = Chain::from_strong(degree, &[]);
        chain.extend(&generators, bound, control)?;
        Ok(Self { generators, chain })
    }

    /// The action on the first `degree` points, which the group must keep among themselves.
    pub fn on_first(&self, degree: usize) -> Self {
        let cut = |g: &Permutation| Permutation::new(g.images()[..degree].iter().copied());
        let moving = |g: &Permutation| g.first_moved().is_some();
        let strong = Vec::from_iter(self.chain.strong_generators().map(cut));
        let generators = self.generators.iter().map(cut).filter(moving).collect();
        Self { generators, chain: Chain::from_strong(degree, &strong) }
    }

    /// The action on some points, in increasing order, which the group must keep among themselves.
    pub fn on_points(&self, points: &[usize], control: &Control) -> Result<Self, Error> {
        let place = |point: usize| points.partition_point(|&other| other < point);
        let cut = |g: &Permutation| Permutation::new(points.iter().map(|&point| place(g[point])));
        let generators = self.generators.iter().map(cut).collect();
        Self::generated(points.len(), generators, Some(&self.order()), control)
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.chain.degree
    }

    /// None of them is the identity.
    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    pub fn order(&self) -> Integer {
        self.chain.order()
    }

    pub fn contains(&self, element: &Permutation) -> bool {
        self.chain.sift(element.clone()).first_moved().is_none()
    }

    /// The orbits on points, each from its least point and in the order of those.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        orbits(self.degree(), &self.generators)
    }

    /// The places of some of these elements that generate as much as all of them do. An element is
    /// passed over when it is seen to be a product of earlier ones.
    pub fn needed_among(
        &self,
        elements: &[Permutation],
        control: &Control,
    ) -> Result<Vec<usize>, Error> {
        let (mut chain, order) = (Chain::from_strong(self.degree(), &[]), self.order());
        let mut needed = Vec::new();
        for place in 0..elements.len() {
            if chain.grow(&elements[place..=place], Some(&order), control)? {
                needed.push(place);
            }
        }
        Ok(needed)
    }

    /// All elements, the identity first, unless there are more than `limit`.
    pub fn elements(&self, limit: usize) -> Option<Vec<Permutation>> {
        self.order().to_usize().filter(|&order| order <= limit)?;
        let mut elements = vec![Permutation::identity(self.degree())];
        for level in self.chain.levels.iter().rev() {
            let coset = |last| elements.iter().map(move |element| element.then(last));
            elements = self.chain.transversal(level).iter().flat_map(coset).collect();
        }
        Some(elements)
    }

    /// For each point that the stabiliser of all earlier points moves, its orbit, from itself.
    pub fn basic_orbits(&self) -> Vec<Vec<usize>> {
        self.chain.levels.iter().map(|level| level.orbit.clone()).collect()
    }

    pub fn random_element(&self, random: &mut Random) -> Permutation {
        self.chain.levels.iter().fold(Permutation::identity(self.degree()), |element, level| {
            self.chain.reaching(level, level.orbit[random.below(level.orbit.len())]).then(&element)
        })
    }

    /// Numbers the orbits on ordered pairs. Few permutations outside the group keep these colours,
    /// so a search for graph automorphisms can stand in for a search of the group.
    pub fn orbitals(&self, control: &Control) -> Result<Matrix<u64>, Error> {
        let degree = self.degree();
        Coloured::check_size(degree)?;
        let (mut colours, mut count) = (Matrix::zeros(degree, degree), 0);
        let mut pending = Vec::new();
        for first in (0..degree).flat_map(|u| (0..degree).map(move |v| (u, v))) {
            if colours[first.0][first.1] != 0 {
                continue;
            }
            control.check()?;
            count += 1;
            colours[first.0][first.1] = count;
            pending.push(first);
            while let Some((u, v)) = pending.pop() {
                for g in &self.generators {
                    if std::mem::replace(&mut colours[g[u]][g[v]], count) == 0 {
                        pending.push((g[u], g[v]));
                    }
                }
            }
        }
        Ok(colours)
    }

    /// The subgroup of the elements that pass `accept`. They must all keep `colour`, which only
    /// guides the search.
    pub fn subgroup(
        &self,
        colour: &dyn Fn(usize, usize) -> u64,
        accept: Accept,
        control: &Control,
    ) -> Result<Self, Error> {
        if self.generators.iter().all(accept) {
            return Ok(self.clone());
        }
        let orbitals = self.orbitals(control)?;
        let graph = Coloured::new(self.degree(), |u, v| mix(orbitals[u][v], colour(u, v)))?;
        graph.automorphisms(&|g| self.contains(g) && accept(g), control)
    }

    /// The elements that leave a vector as it is.
    pub fn stabiliser<T: Ord>(&self, vector: &[T], control: &Control) -> Result<Self, Error> {
        let ranks = ranks(vector);
        self.subgroup(&|u, _| ranks[u].into(), &|g| g.pull(&ranks) == ranks, control)
    }

    /// An element g with `to[g[i]] == from[i]` for all i.
    pub fn transporter<T: Ord>(
        &self,
        from: &[T],
        to: &[T],
        control: &Control,
    ) -> Result<Option<Permutation>, Error> {
        let ranks = ranks(&Vec::from_iter(from.iter().chain(to)));
        let (from, to) = ranks.split_at(self.degree());
        let orbitals = self.orbitals(control)?;
        let graph = Coloured::new(self.degree(), |u, v| orbitals[u][v])?;
        let (target, is_member) = (graph.painted(to), |g: &Permutation| self.contains(g));
        let stabiliser = target.automorphisms(&is_member, control)?;
        graph.painted(from).isomorphism(&target, &stabiliser, &is_member, control)
    }
}
