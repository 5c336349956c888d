//! The permutations of a list of vectors that linear maps bring about.
//!
//! They are those that keep the orthogonal projector onto the span of the columns (Bremner, Dutour
//! Sikirić and Schürmann). Its residues modulo a prime colour a graph, and only guide the search:
//! every generator is tested on the vectors themselves.

use super::{Coloured, Group, Permutation};
use crate::control::Threshold;
use crate::exact::{Integer, Matrix, Table, primes};
use crate::lattice::product;
use crate::program::Frame;
use crate::{Control, Error};

/// Refinements for each point, after which an engine makes do with a subgroup.
pub(crate) const EFFORT: Threshold<u64> = Threshold::new("a subgroup", 200, 1);

/// The projector onto the span of some independent rows, modulo a prime.
pub(crate) struct Projector {
    prime: u64,
    /// Orthogonal vectors as columns, and the same over their squared lengths.
    columns: Matrix<u32>,
    scaled: Matrix<u32>,
}

fn dot(a: &[u32], b: &[u32], prime: u64) -> u64 {
    let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a) * u64::from(b));
    let (high, low) =
        products.fold((0, 0), |(high, low), x| (high + (x >> 30), low + x % (1 << 30)));
    (((high % prime) << 30) + low) % prime
}

impl Projector {
    pub fn new(basis: &Matrix, control: &Control) -> Result<Self, Error> {
        let mut tries = primes::with_roots_of_unity(2).map(|p| Self::modulo(basis, p, control));
        tries.find_map(Result::transpose).expect("few primes divide a length")
    }

    /// Gram-Schmidt, unless the prime divides a length on the way.
    fn modulo(basis: &Matrix, prime: u64, control: &Control) -> Result<Option<Self>, Error> {
        let (rank, size) = (basis.height(), basis.width());
        let (mut columns, mut scaled) = (Matrix::zeros(size, rank), Matrix::<u32>::new(size));
        for (k, row) in basis.rows().enumerate() {
            control.check()?;
            let mut vector = Vec::from_iter(row.iter().map(|x| x.residue(prime as usize) as u32));
            let along = Vec::from_iter(scaled.rows().map(|row| dot(row, &vector, prime) as u32));
            for (u, entry) in vector.iter_mut().enumerate() {
                let rest = u64::from(*entry) + prime - dot(&along, &columns[u], prime);
                *entry = (rest % prime) as u32;
                columns[u][k] = *entry;
            }
            let length = dot(&vector, &vector, prime);
            if length == 0 {
                return Ok(None);
            }
            let inverse = primes::inverse(length, prime);
            vector.iter_mut().for_each(|x| *x = (u64::from(*x) * inverse % prime) as u32);
            scaled.push(&vector);
        }
        Ok(Some(Self { prime, columns, scaled: scaled.transposed() }))
    }

    fn entry(&self, u: usize, v: usize) -> u64 {
        dot(&self.columns[u], &self.scaled[v], self.prime)
    }

    pub fn entries(&self, control: &Control) -> Result<Matrix<u64>, Error> {
        let size = self.columns.height();
        Coloured::check_size(size)?;
        let mut entries = Matrix::zeros(size, size);
        for u in 0..size {
            control.check()?;
            for v in 0..=u {
                entries[u][v] = self.entry(u, v);
                entries[v][u] = entries[u][v];
            }
        }
        Ok(entries)
    }
}

/// Vectors that span the space, with what it takes to tell a linear map by their images.
pub(crate) struct Configuration<'a> {
    vectors: &'a Matrix,
    pub frame: Frame,
    /// Each vector in terms of those of the frame, times its determinant.
    in_frame: Table,
}

impl<'a> Configuration<'a> {
    pub fn new(vectors: &'a Matrix, control: &Control) -> Result<Self, Error> {
        let frame = Frame::new(vectors, 0..vectors.height(), control)?;
        let in_frame = product(&vectors.clone().into(), &frame.inverse, control)?;
        Ok(Self { vectors, frame, in_frame })
    }

    /// About the nanoseconds of a search for the symmetries.
    pub fn search_work(vectors: &Matrix) -> f64 {
        2e5 + (vectors.height() as f64).powi(2) * (60.0 + 2.0 * vectors.width() as f64)
    }

    fn images(&self, permutation: &Permutation) -> Matrix {
        self.vectors
            .select_rows(&Vec::from_iter(self.frame.chosen().iter().map(|&i| permutation[i])))
    }

    fn is_linear(&self, permutation: &Permutation, control: &Control) -> Result<bool, Error> {
        let found = product(&self.in_frame, &self.images(permutation), control)?;
        Ok((0..found.height()).all(|i| {
            let mut expected = self.vectors[permutation[i]].iter().enumerate();
            expected.all(|(j, entry)| found.get(i, j) == entry * &self.frame.determinant)
        }))
    }

    /// The matrix by which a symmetry multiplies the vectors from the right, if it is integral.
    pub fn matrix(
        &self,
        symmetry: &Permutation,
        control: &Control,
    ) -> Result<Option<Matrix>, Error> {
        let scaled = product(&self.frame.inverse.clone().into(), &self.images(symmetry), control)?;
        let exactly = |entry: &Integer| match entry.div_rem(&self.frame.determinant) {
            (quotient, rest) if rest.is_zero() => Ok(quotient),
            _ => Err(()),
        };
        Ok(scaled.widen().try_map(exactly).ok())
    }

    /// The symmetries that keep the kind of each vector and, if they must be `integral`, the lattice.
    /// Where the search is unusually hard or the vectors are very many, this is a subgroup.
    pub fn symmetries(
        &self,
        kinds: &[u64],
        integral: bool,
        control: &Control,
    ) -> Result<Group, Error> {
        let (size, projector) = (kinds.len(), Projector::new(&self.vectors.transposed(), control)?);
        let mut diagonal = Vec::from_iter((0..size).map(|u| projector.entry(u, u)));
        diagonal.sort_unstable();
        if diagonal.is_sorted_by(|a, b| a < b) || size > Coloured::MAX_VERTICES {
            return Ok(Group::trivial(size));
        }
        let colours = projector.entries(control)?;
        let graph = Coloured::new(size, |u, v| colours[u][v] ^ kinds[u].rotate_left(32))?;
        // A test that is interrupted says no, and the look after the search reports it.
        let accept = |g: &Permutation| {
            g.pull(kinds) == kinds
                && (!integral || matches!(self.matrix(g, control), Ok(Some(_))))
                && self.is_linear(g, control) == Ok(true)
        };
        let group = graph.some_automorphisms(&accept, EFFORT.get() * size as u64, control)?;
        control.check().map(|()| group)
    }
}
