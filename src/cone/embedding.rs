//! The way back from a cone's coordinates to the user's.

use rustc_hash::FxHashMap;

use crate::exact::{Halt, Int, Integer, Matrix, Table, make_primitive, widen};
use crate::program::Dictionary;
use crate::{Control, Error};

/// Points that are mapped together.
const BATCH: usize = 32;

/// A linear map that is integral on the lattice.
#[derive(Clone, Debug)]
pub(crate) struct Embedding {
    outputs: Vec<Output<Integer>>,
}

/// A sum of multiples of coordinates, divided by a positive number.
#[derive(Clone, Debug)]
struct Output<T> {
    terms: Vec<(usize, T)>,
    denominator: T,
}

impl Embedding {
    /// The map from the first `coordinates` columns of a basis, which is in Hermite form, to the rest.
    pub fn new(basis: &Matrix, coordinates: usize, pivots: &[usize]) -> Self {
        let columns = basis.transposed();
        let known: FxHashMap<&[Integer], usize> = columns.rows().zip(0..coordinates).collect();
        let dictionary = Dictionary::new(basis, pivots);
        let forms = dictionary.basic.iter().zip(dictionary.rows.rows());
        let outputs = forms.filter(|(form, _)| **form >= coordinates).map(|(&form, row)| {
            if let Some(&coordinate) = known.get(&columns[form]) {
                return Output {
                    terms: vec![(coordinate, Integer::ONE)],
                    denominator: Integer::ONE,
                };
            }
            let mut row = [row, std::slice::from_ref(&dictionary.determinant)].concat();
            make_primitive(&mut row);
            let denominator = row.pop().expect("the determinant");
            let terms = pivots.iter().copied().zip(row).filter(|(_, factor)| !factor.is_zero());
            Output { terms: terms.collect(), denominator }
        });
        Self { outputs: outputs.collect() }
    }

    /// One output as weights of so many coordinates, and their denominator.
    pub fn form(&self, output: usize, coordinates: usize) -> (Vec<Integer>, Integer) {
        let (Output { terms, denominator }, mut weights) =
            (&self.outputs[output], vec![Integer::ZERO; coordinates]);
        terms.iter().for_each(|(coordinate, factor)| weights[*coordinate] = factor.clone());
        (weights, denominator.clone())
    }

    /// The images of lattice points.
    pub fn apply(&self, points: &Table, control: &Control) -> Result<Table, Error> {
        let weight = |output: &Output<Integer>| {
            output.terms.iter().map(|(_, factor)| factor.abs()).sum::<Integer>().bits()
        };
        let bits = self.outputs.iter().map(weight).max().unwrap_or(0) + points.largest_bits();
        widen!(T in i16, i64 => match points {
            _ if !T::holds(bits) => Err(Halt::Overflow),
            Table::Narrow(points) => self.apply_in::<_, T>(points, |&x| T::from_i64(x.into()), control),
            Table::Wide(points) => points.convert::<T>().and_then(|points| {
                self.apply_in(&points, T::clone, control)
            }),
        })
    }

    fn apply_in<S: Int, T: Int>(
        &self,
        points: &Matrix<S>,
        convert: impl Fn(&S) -> T,
        control: &Control,
    ) -> Result<Table, Halt> {
        let mut outputs = Vec::new();
        for Output { terms, denominator } in &self.outputs {
            let terms =
                terms.iter().map(|(coordinate, factor)| Ok((*coordinate, T::narrow(factor)?)));
            let terms: Vec<(usize, T)> = terms.collect::<Result<_, Halt>>()?;
            outputs.push((terms, T::narrow(denominator)?.as_divisor()));
        }
        control.check()?;
        // Each term is added for many points at once, which runs in vectors.
        let (mut images, width) = (Matrix::zeros(points.height(), outputs.len()), points.width());
        let mut columns = vec![<[T; BATCH]>::default(); width];
        let mut used =
            Vec::from_iter(outputs.iter().flat_map(|(terms, _)| terms.iter().map(|term| term.0)));
        used.sort_unstable();
        used.dedup();
        for first in (0..points.height()).step_by(BATCH) {
            control.check()?;
            let rows = first..points.height().min(first + BATCH);
            for (lane, row) in rows.clone().enumerate() {
                let point = &points[row];
                used.iter().for_each(|&k| columns[k][lane] = convert(&point[k]));
            }
            for (j, (terms, denominator)) in outputs.iter().enumerate() {
                let mut sums = <[T; BATCH]>::default();
                for (k, factor) in terms {
                    for (sum, entry) in sums[..rows.len()].iter_mut().zip(&columns[*k]) {
                        *sum = sum.plus(&entry.times(factor));
                    }
                }
                rows.clone()
                    .zip(&sums)
                    .for_each(|(row, sum)| images[row][j] = sum.divide_exactly(denominator));
            }
        }
        Ok(images.into())
    }
}
