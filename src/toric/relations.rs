//! The relations among the elements of a Hilbert basis, by each method.

use super::covers::Covers;
use super::generators::by_elimination;
use super::minimal::minimal;
use super::monomial::Binomial;
use super::monomial::Monomial;
use super::{Generation, LatticeIdeal};
use crate::exact::{Integer, Matrix, Table};
use crate::method::Method;
use crate::store::stored_fields;
use crate::{Control, Error};

stored_fields!(Monomial { 0 });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RelationMethod {
    Covers,
    Lattice(Generation),
    Elimination,
}

impl Method for RelationMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Covers, "covers"),
        (Self::Lattice(Generation::Lifting), "lifting"),
        (Self::Lattice(Generation::Saturation), "saturation"),
        (Self::Elimination, "elimination"),
    ];
}

impl RelationMethod {
    /// Covers are found one factor at a time, so they need small entries.
    pub fn choose(basis: &Table) -> Self {
        if Covers::suit(basis) { Self::Covers } else { Self::Lattice(Generation::Lifting) }
    }

    /// The quickest of the other methods.
    pub fn other(self, basis: &Table) -> Self {
        let in_turn = [Self::choose(basis), Self::Lattice(Generation::Lifting)];
        let other = in_turn.into_iter().find(|&method| method != self);
        other.unwrap_or(Self::Lattice(Generation::Saturation))
    }

    /// The reduced Groebner basis of the toric ideal of a cone's whole Hilbert basis, in the order
    /// in which the lead has less of the first variable that differs. With `only_minimal`, those of
    /// its binomials that join the least monomial of a fibre to the least of another component.
    pub fn relations(
        self,
        basis: &Table,
        only_minimal: bool,
        control: &Control,
    ) -> Result<Vec<Binomial>, Error> {
        let mut binomials = match self {
            Self::Covers => return Covers::new(basis)?.relations(only_minimal, control),
            Self::Elimination => by_elimination(&basis.widen(), control)?,
            Self::Lattice(method) => {
                let ideal = LatticeIdeal::of_relations(&basis.widen(), control)?;
                let order = ideal.order(&Matrix::new(basis.height()), control)?;
                ideal.groebner(&order, method, control)?
            }
        };
        if only_minimal {
            let sizes: Vec<Integer> = basis.rows().map(|row| row.into_iter().sum()).collect();
            binomials = minimal(&binomials, sizes.len(), &sizes, control)?;
        }
        let relation = |row: Vec<Integer>| Binomial {
            tail: Monomial::positive_part(row.iter().map(|entry| -entry)),
            lead: Monomial::positive_part(row.into_iter()),
        };
        Ok(binomials.rows().map(relation).collect())
    }
}
