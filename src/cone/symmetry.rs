//! The permutations of coordinates that keep a lattice.
//!
//! Such a permutation keeps the orthogonal projector onto the lattice's span, and so is an
//! automorphism of that matrix as a coloured graph. The colours are residues modulo a prime and
//! only guide the search: every generator is tested on the lattice itself.

use super::{Cone, Presolved, System};
use crate::exact::{Integer, Matrix, add_multiple, dot};
use crate::group::{Coloured, EFFORT, Group, Permutation, Projector, mix};
use crate::lattice::hermite;
use crate::{Control, Error};

/// About the nanoseconds of a search for the symmetries of so many coordinates.
pub(crate) fn search_work(coordinates: usize) -> f64 {
    2e5 + 4.0 * (coordinates as f64).powi(3)
}

/// A lattice in Z^n, by a basis in Hermite form.
pub(crate) struct Lattice {
    basis: Matrix,
    pivots: Vec<usize>,
}

impl Lattice {
    /// The lattice that the rows generate.
    pub fn new(mut basis: Matrix, control: &Control) -> Result<Self, Error> {
        let columns = 0..basis.width();
        let pivots = hermite::reduce(&mut basis, columns, control)?;
        basis.truncate(pivots.len());
        Ok(Self { basis, pivots })
    }

    pub fn is_kept_by(&self, permutation: &Permutation) -> bool {
        self.basis.rows().all(|row| {
            let mut rest = permutation.pull(row);
            for (row, &pivot) in self.basis.rows().zip(&self.pivots) {
                if !rest[pivot].is_zero() {
                    let factor = -rest[pivot].over(&row[pivot]);
                    add_multiple(&mut rest, &factor, row);
                }
            }
            rest.iter().all(Integer::is_zero)
        })
    }

    /// A colour for each pair of coordinates, kept by whatever keeps the lattice.
    pub fn colours(&self, control: &Control) -> Result<Matrix<u64>, Error> {
        let size = self.basis.width();
        Coloured::check_size(size)?;
        let mut colours = Projector::new(&self.basis, control)?.entries(control)?;
        if self.has_congruences(control)? {
            let (residues, modulus) = self.unit_vectors_modulo_lattice(control)?;
            for u in 0..size {
                control.check()?;
                for v in 0..size {
                    colours[u][v] ^= relations(&residues[u], &residues[v], &modulus);
                }
            }
        }
        Ok(colours)
    }

    /// Whether its span has integer points that it lacks: then the columns do not generate Z^d.
    fn has_congruences(&self, control: &Control) -> Result<bool, Error> {
        if self.has_unit_pivots() {
            return Ok(false);
        }
        Ok(!Self::new(self.basis.transposed(), control)?.has_unit_pivots())
    }

    fn has_unit_pivots(&self) -> bool {
        self.basis.rows().zip(&self.pivots).all(|(row, &pivot)| row[pivot].is_one())
    }

    /// The projector is blind to congruences. They show in the projections of the unit vectors
    /// modulo the lattice: their coefficients on the basis B are the columns of (B B^T)^-1 B,
    /// returned here as rows of numerators, with the denominator.
    fn unit_vectors_modulo_lattice(&self, control: &Control) -> Result<(Matrix, Integer), Error> {
        let (rank, size) = (self.basis.height(), self.basis.width());
        let gram = Matrix::from_fn(rank, rank, |i, j| dot(&self.basis[i], &self.basis[j]));
        let (mut rows, mut determinant) = (gram.beside(&self.basis), Integer::ONE);
        for i in 0..rank {
            control.check()?;
            crate::program::pivot(&mut rows, &mut determinant, i, i);
        }
        let residues = Matrix::from_fn(size, rank, |u, i| rows[i][rank + u].modulo(&determinant));
        Ok((residues, determinant))
    }

    /// The symmetries that keep the kind of each coordinate, or a subgroup if finding them takes
    /// more than `effort` refinements.
    pub fn symmetries(
        &self,
        kinds: &[u64],
        effort: u64,
        control: &Control,
    ) -> Result<Group, Error> {
        let colours = self.colours(control)?;
        let graph = Coloured::new(kinds.len(), |u, v| mix(colours[u][v], kinds[u]))?;
        graph.some_automorphisms(&|g| g.pull(kinds) == kinds && self.is_kept_by(g), effort, control)
    }
}

/// A digest of the relations x a + y b = 0 between two vectors of residues: the Hermite form of the
/// plane lattice that the pairs of their entries generate with the multiples of the modulus.
fn relations(a: &[Integer], b: &[Integer], modulus: &Integer) -> u64 {
    let (mut top, mut corner) = ((modulus.clone(), Integer::ZERO), modulus.clone());
    for mut pair in a.iter().cloned().zip(b.iter().cloned()) {
        while !pair.0.is_zero() {
            let (quotient, remainder) = top.0.div_rem(&pair.0);
            let next = (remainder, (&top.1 - &(&quotient * &pair.1)).modulo(&corner));
            top = std::mem::replace(&mut pair, next);
        }
        corner = corner.gcd(&pair.1);
    }
    let entries = [top.0, top.1.modulo(&corner), corner];
    entries.iter().fold(0, |digest, entry| mix(digest, entry.residue(u32::MAX as usize) as u64))
}

impl Cone {
    /// The permutations of the coordinates that keep the lattice, and so the rays and the Hilbert
    /// basis. Where the search for them is unusually hard, this is a subgroup.
    pub fn symmetries(&self, control: &Control) -> Result<Group, Error> {
        let lattice = Lattice { basis: self.lattice.clone(), pivots: self.pivots.clone() };
        lattice.symmetries(&vec![0; self.coordinates()], self.effort(), control)
    }

    /// As [`Cone::symmetries`], but they also keep the degree.
    pub fn graded_symmetries(&self, control: &Control) -> Result<Group, Error> {
        let size = self.coordinates();
        let lattice = Lattice { basis: self.with_degrees(), pivots: self.pivots.clone() };
        let kinds = Vec::from_iter((0..=size).map(|column| u64::from(column == size)));
        Ok(lattice.symmetries(&kinds, self.effort(), control)?.on_first(size))
    }

    fn effort(&self) -> u64 {
        EFFORT.get() * self.coordinates() as u64
    }

    /// The points at which some forms vanish, each given by its values on the rows of
    /// [`Cone::lattice`]. The variables of the result are the coefficients on those rows.
    pub fn section(&self, equations: Matrix, control: &Control) -> Result<Presolved, Error> {
        let (inequalities, grading) = (self.lattice.transposed(), self.grading.clone());
        System { equations, inequalities, grading }.span(control)?.presolve(control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cone::oracle::Sample;
    use crate::exact::Random;

    fn all_permutations(size: usize) -> Vec<Permutation> {
        let swaps = (1..size).map(|point| Permutation::swap(size, 0, point)).collect();
        Group::generated(size, swaps, None, &Control::unlimited()).unwrap().elements(5040).unwrap()
    }

    /// Adding the permuted rows must not enlarge the lattice.
    fn keeps(lattice: &Lattice, permutation: &Permutation) -> bool {
        let mut rows = lattice.basis.clone();
        lattice.basis.rows().for_each(|row| rows.push(&permutation.pull(row)));
        let larger = Lattice::new(rows, &Control::unlimited()).unwrap();
        let is_member = |row| hermite::coefficients(&lattice.basis, &lattice.pivots, row).is_some();
        larger.pivots.len() == lattice.pivots.len() && larger.basis.rows().all(is_member)
    }

    #[test]
    fn symmetries_of_lattices_are_those_found_by_trying_all() {
        let control = Control::unlimited();
        for seed in 0..300 {
            let mut random = Random::new(seed);
            let (size, modulus) = (1 + random.below(5), [0, 0, 2, 3, 4, 5][random.below(6)]);
            let all = all_permutations(size);
            let mut rows = Matrix::from_fn(size, size, |i, j| i64::from(i == j) * modulus);
            let (row, turn) = (
                Vec::from_iter((0..size).map(|_| random.between(-1, 2))),
                &all[random.below(all.len())],
            );
            std::iter::successors(Some(row), |row| Some(turn.pull(row)))
                .take(3)
                .for_each(|row| rows.push(&row));
            let lattice = Lattice::new(rows.widen(), &control).unwrap();
            let group = lattice.symmetries(&vec![0; size], u64::MAX, &control).unwrap();
            assert!(all.iter().all(|g| group.contains(g) == keeps(&lattice, g)), "seed {seed}");
        }
    }

    #[test]
    fn one_congruence_breaks_the_symmetry_of_a_large_orthant() {
        let control = Control::unlimited();
        // The sum of (i + 1) x_i is a multiple of 23, so only the 22 units modulo 23 act.
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => 23,
            (_, 0) => -1 - i as i64,
            _ => i64::from(i == j),
        };
        let lattice = Lattice::new(Matrix::from_fn(22, 22, entry).widen(), &control).unwrap();
        assert_eq!(lattice.symmetries(&[0; 22], 1000, &control).unwrap().order(), 22.into());
    }

    #[test]
    fn graded_symmetries_are_the_symmetries_that_keep_the_degrees() {
        let control = Control::unlimited();
        for seed in 0..200 {
            let cone = Sample::new(seed).cone();
            let (all, graded) = (cone.symmetries(&control), cone.graded_symmetries(&control));
            let degree = |point: &[Integer]| dot(&cone.coefficients(point), cone.grading());
            let mut expected = all.unwrap().elements(720).unwrap();
            expected.retain(|g| cone.lattice.rows().all(|row| degree(&g.pull(row)) == degree(row)));
            let graded = graded.unwrap();
            assert_eq!(graded.order(), expected.len().into(), "seed {seed}");
            assert!(expected.iter().all(|g| graded.contains(g)), "seed {seed}");
        }
    }
}
