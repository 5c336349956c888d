//! One shard's share of a volume. Shares add up without the cone that they came from.

use super::bases::CornerSum;
use super::measure::Volume;
use crate::exact::{Integer, Rational};
use crate::store::{Stored, stored_fields};
use crate::{Control, Error, series};

/// A share of d! times the volume at the least sum.
#[derive(Clone, Debug)]
pub(super) enum Summand {
    Corners(CornerSum),
    /// With the name of its method, whose shares alone fit it.
    Exact(String, Rational),
    /// Of the series of a lattice polytope, whose numerator adds up to that number.
    Series(series::Share),
}

#[derive(Clone, Debug)]
pub(crate) struct Share {
    /// What the summand counts.
    pub(super) unit: Volume,
    pub(super) summand: Summand,
}
stored_fields!(Share { unit, summand });

impl Summand {
    pub fn total(&self, control: &Control) -> Result<Rational, Error> {
        match self {
            Self::Corners(corners) => corners.total(control),
            Self::Exact(_, number) => Ok(number.clone()),
            Self::Series(share) => {
                Ok(share.series(control)?.numerator().iter().cloned().sum::<Integer>().into())
            }
        }
    }
}

impl Share {
    /// A share of a volume that needs no method.
    pub fn known(volume: Volume, is_first: bool) -> Self {
        Self { unit: volume, summand: Summand::Exact(String::new(), u32::from(is_first).into()) }
    }

    /// Adds another shard's share, if it is of the same computation.
    pub fn add(&mut self, other: &Self) -> Option<()> {
        (self.unit == other.unit).then_some(())?;
        match (&mut self.summand, &other.summand) {
            (Summand::Corners(own), Summand::Corners(other)) => own.add(other),
            (Summand::Series(own), Summand::Series(other)) => own.add(other),
            (Summand::Exact(method, own), Summand::Exact(other_method, other)) => {
                (method == other_method).then(|| *own = own.plus(other))
            }
            _ => None,
        }
    }

    /// How many further primes a top-up has to bring, once all shares are added.
    pub fn missing_primes(&self) -> usize {
        if let Summand::Corners(corners) = &self.summand { corners.missing_primes() } else { 0 }
    }

    /// Takes in the sum of all shares of a top-up, if it is of the same computation.
    pub fn top_up(&mut self, other: &Self) -> Option<()> {
        match (&mut self.summand, &other.summand) {
            (Summand::Corners(own), Summand::Corners(more)) => own.top_up(more),
            (Summand::Corners(_), _) => None,
            _ => Some(()),
        }
    }

    /// The answer, once all shares are added and no prime is missing.
    pub fn volume(&self, control: &Control) -> Result<Volume, Error> {
        Ok(self.unit.times(&self.summand.total(control)?))
    }
}

impl Stored for Summand {
    fn put(&self, bytes: &mut Vec<u8>) {
        let (kind, contents): (u32, _) = match self {
            Self::Corners(corners) => (0, corners.to_bytes()),
            Self::Exact(method, number) => (1, [method.to_bytes(), number.to_bytes()].concat()),
            Self::Series(share) => (2, share.to_bytes()),
        };
        kind.put(bytes);
        bytes.extend(contents);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        match u32::take(bytes)? {
            0 => Stored::take(bytes).map(Self::Corners),
            1 => Some(Self::Exact(Stored::take(bytes)?, Stored::take(bytes)?)),
            2 => Stored::take(bytes).map(Self::Series),
            _ => None,
        }
    }
}
