//! The volume as a sum over the simplices of a placing triangulation, which needs no facet. Each adds
//! its determinant over the product of its degrees.

use rustc_hash::FxHashMap;

use super::periods::Periods;
use super::vertices::Vertices;
use crate::exact::{Int, Integer, Rational};
use crate::placed::{Estimate, Placement, Tableau, Visitor};
use crate::{Control, Error, Shard};

/// The most products of degrees that a thread keeps a sum for.
const MOST_PRODUCTS: usize = 1 << 14;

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

pub(super) fn estimate(vertices: &Vertices<'_>, control: &Control) -> Result<Estimate, Error> {
    let work = if vertices.degrees.iter().all(Integer::is_one) {
        0
    } else {
        5 * vertices.cone().dimension()
    };
    Placement::whole(vertices.cone(), false).estimate(&|_| work as f64, f64::MAX, control)
}

/// A shard's share of d! times the volume. About so many `simplices` are expected.
pub(super) fn volume(
    vertices: &Vertices<'_>,
    (simplices, shard): (f64, Shard),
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
    let (placement, name) =
        (Placement::whole(vertices.cone(), false), format!("determinants of {shard}"));
    let numerator = placement.fold_share(
        (&name, simplices, shard),
        Integer::ZERO,
        new_visitor,
        gather,
        control,
    )?;
    Ok(Rational::new(numerator, denominator))
}
