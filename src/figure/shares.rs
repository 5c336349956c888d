//! The shares of all questions that have shards, and their sums.

use crate::model::Terms;
use crate::series::Share;
use crate::{Error, volume};

impl Terms<Share> {
    /// Joins each share with its counterpart, if the weights are the same.
    fn join(&mut self, other: &Self, join: fn(&mut Share, &Share) -> Option<()>) -> Option<()> {
        (self.terms.len() == other.terms.len()).then_some(())?;
        let mut pairs = self.terms.iter_mut().zip(&other.terms);
        pairs.try_for_each(|(own, other)| join(&mut own.1, &other.1).filter(|()| own.0 == other.0))
    }
}

/// What a shard adds to the answer.
#[derive(Clone, Debug)]
pub(crate) enum Shares {
    Counts(Terms<Share>),
    Volume(Box<volume::Share>),
}

impl From<Terms<Share>> for Shares {
    fn from(shares: Terms<Share>) -> Self {
        Self::Counts(shares)
    }
}

impl From<volume::Share> for Shares {
    fn from(share: volume::Share) -> Self {
        Self::Volume(Box::new(share))
    }
}

impl Shares {
    pub fn add(&mut self, other: &Self) -> Option<()> {
        match (self, other) {
            (Self::Counts(own), Self::Counts(other)) => own.join(other, Share::add),
            (Self::Volume(own), Self::Volume(other)) => own.add(other),
            _ => None,
        }
    }

    pub fn top_up(&mut self, other: &Self) -> Option<()> {
        match (self, other) {
            (Self::Counts(own), Self::Counts(other)) => own.join(other, Share::top_up),
            (Self::Volume(own), Self::Volume(other)) => own.top_up(other),
            _ => None,
        }
    }

    pub fn missing_primes(&self) -> Result<usize, Error> {
        let most = |most: usize, (_, share): &(_, Share)| Ok(most.max(share.missing_primes()?));
        match self {
            Self::Counts(shares) => shares.terms.iter().try_fold(0, most),
            Self::Volume(share) => Ok(share.missing_primes()),
        }
    }

    /// Whether two of the cones have the same sum over a triangulation.
    pub fn repeat(&self) -> bool {
        let Self::Counts(Terms { terms, .. }) = self else { return false };
        (0..terms.len()).any(|i| terms[..i].iter().any(|(_, share)| share.repeats(&terms[i].1)))
    }
}
