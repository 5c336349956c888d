//! A corner's term in integers of any size, and its limit where a prime divides the cost of an edge.

use crate::exact::Integer;
use crate::exact::primes::{inverse, power};

pub(super) struct Corner {
    pub determinant: Integer,
    /// The objective's gain along each edge, and then its value at the vertex.
    pub costs: Vec<Integer>,
    /// The same for a second objective.
    pub secondary_costs: Vec<Integer>,
}

impl Corner {
    /// The determinant times the losses along the edges.
    pub fn divisor(&self) -> Integer {
        let edges = &self.costs[..self.costs.len() - 1];
        let product = edges.iter().fold(self.determinant.clone(), |product, cost| product * cost);
        if edges.len() % 2 == 1 { -product } else { product }
    }

    /// Add e times the second objective to the first. The volume does not depend on e, so it is the
    /// sum of the corners' constant terms in e. This is that term, unless the prime divides the
    /// determinant or both costs of an edge.
    pub fn limit(&self, prime: u64) -> Option<u64> {
        let residue = |number: &Integer| number.residue(prime as usize) as u64;
        let pairs = self.costs.iter().zip(&self.secondary_costs);
        let mut edges = Vec::from_iter(pairs.map(|(a, b)| (residue(a), residue(b))));
        let value = edges.pop().expect("the value");
        let order = edges.iter().filter(|edge| edge.0 == 0).count();
        // Power series up to e^order, with that power taken out of the lower one.
        let (mut above, mut below) = (vec![0; order + 1], vec![0; order + 1]);
        (above[0], below[0]) =
            (power(prime - 1, edges.len() as u64, prime), residue(&self.determinant));
        let multiply = |series: &mut [u64], (constant, slope): (u64, u64)| {
            let mut lower = 0;
            for term in series {
                (*term, lower) = ((*term * constant + lower * slope) % prime, *term);
            }
        };
        for &(cost, secondary) in &edges {
            multiply(&mut above, value);
            multiply(&mut below, if cost == 0 { (secondary, 0) } else { (cost, secondary) });
        }
        let scale = (below[0] != 0).then(|| inverse(below[0], prime))?;
        for n in 0..=order {
            let rest = |rest, i: usize| (rest + above[i] * (prime - below[n - i])) % prime;
            above[n] = (0..n).fold(above[n], rest) * scale % prime;
        }
        Some(above[order])
    }
}
