//! The volume as a sum over the simplices of a placing triangulation, which needs no facet. Each adds
//! its determinant over the product of its degrees.

use rustc_hash::FxHashMap;

use super::periods::Periods;
use super::vertices::Vertices;
use crate::cone::Generated;
use crate::control::Threshold;
use crate::exact::{Int, Integer, Matrix, Rational};
use crate::lattice::hermite;
use crate::placed::{Estimate, Placement, Tableau, Visitor};
use crate::{Control, Error, Shard};

/// The most products of degrees that a thread keeps a sum for.
const MOST_PRODUCTS: usize = 1 << 14;
/// Above this mean determinant, a coarser lattice may allow narrower integers.
const WIDE: Threshold<f64> = Threshold::new("the lattice of the generators", 1e6, 1.0);

struct Determinants<'a> {
    /// `None` if all are 1.
    degrees: Option<&'a [Integer]>,
    /// A multiple of every product of degrees.
    denominator: &'a Integer,
    by_product: FxHashMap<Integer, Integer>,
    numerator: Integer,
}

impl Determinants<'_> {
    fn gather(&mut self) {
        for (product, sum) in self.by_product.drain() {
            self.numerator += &(self.denominator.over(&product) * sum);
        }
    }

    #[inline(never)]
    fn add_over(&mut self, determinant: &Integer, product: Integer) {
        *self.by_product.entry(product).or_default() += determinant;
        if self.by_product.len() == MOST_PRODUCTS {
            self.gather();
        }
    }
}

impl Visitor for Determinants<'_> {
    #[inline(always)]
    fn visit<T: Int>(&mut self, simplex: &Tableau<T>) -> Result<(), Error> {
        let determinant = simplex.determinant.widen();
        match self.degrees {
            None => self.numerator += &determinant,
            Some(degrees) => {
                let own = simplex.vertices.iter().map(|&vertex| &degrees[vertex as usize]);
                self.add_over(
                    &determinant,
                    own.fold(Integer::ONE, |product, degree| product * degree),
                );
            }
        }
        Ok(())
    }
}

/// About the nanoseconds of an [`estimate`].
pub(super) fn sample_work(vertices: &Vertices<'_>) -> f64 {
    let generators = &vertices.cone().generators;
    let per_entry = if Integer::largest_bits(generators.entries()) <= 3 { 2.0 } else { 200.0 };
    per_entry * generators.height() as f64 * generators.entries().len() as f64
}

/// The cone in the lattice that its generators generate, where determinants are smaller by the index.
fn in_own_lattice(cone: &Generated, control: &Control) -> Result<(Generated, Integer), Error> {
    let mut lattice = cone.generators.clone();
    let pivots = hermite::reduce(&mut lattice, 0..cone.dimension(), control)?;
    lattice.truncate(pivots.len());
    let coefficients = |row| hermite::coefficients(&lattice, &pivots, row).expect("a generator");
    let generators = Matrix::from_rows(cone.dimension(), cone.generators.rows().map(coefficients));
    let basis =
        Matrix::from_rows(cone.basis.width(), lattice.rows().map(|row| cone.basis.combine(row)));
    let index = lattice.rows().zip(&pivots).map(|(row, &pivot)| row[pivot].clone()).product();
    Ok((Generated::new(generators, basis), index))
}

pub(super) fn estimate(vertices: &Vertices<'_>, control: &Control) -> Result<Estimate, Error> {
    let work = if vertices.degrees.iter().all(Integer::is_one) {
        0
    } else {
        5 * vertices.cone().dimension()
    };
    Placement::whole(vertices.cone(), false).estimate(&|_| work as f64, f64::MAX, control)
}

/// A shard's share of d! times the volume.
pub(super) fn volume(
    vertices: &Vertices<'_>,
    (expected, shard): (&Estimate, Shard),
    control: &Control,
) -> Result<Rational, Error> {
    let mut periods = Periods::new(vertices.cone().dimension());
    for degree in &vertices.degrees {
        control.check()?;
        periods.include(degree, 1);
    }
    let denominator = periods.denominator();
    let new_visitor = || Determinants {
        degrees: (!denominator.is_one()).then_some(&vertices.degrees),
        denominator: &denominator,
        by_product: FxHashMap::default(),
        numerator: Integer::ZERO,
    };
    let gather = |sum: &mut Integer, threads: Vec<Determinants<'_>>| {
        for mut thread in threads {
            thread.gather();
            *sum += &thread.numerator;
        }
    };
    let is_wide = WIDE.is_exceeded_by(expected.points / expected.simplices);
    let own = is_wide.then(|| in_own_lattice(vertices.cone(), control)).transpose()?;
    let (cone, index) =
        own.as_ref().map_or((vertices.cone(), &Integer::ONE), |(cone, index)| (cone, index));
    let name = format!("determinants of {shard}");
    let share = (&name[..], expected.simplices, shard);
    let numerator = Placement::whole(cone, false).fold_share(
        share,
        Integer::ZERO,
        new_visitor,
        gather,
        control,
    )?;
    Ok(Rational::new(numerator * index, denominator))
}
