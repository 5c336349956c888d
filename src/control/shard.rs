//! One of several even shares of a computation.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::store::stored_fields;

/// Each shard's start-up takes time and memory in proportion to the number of shards.
const MOST_SHARDS: usize = 10_000;

/// Share I of N of a computation, written `I/N`. Shards need no contact with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}
stored_fields!(Shard { index, count });

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };

    /// The index runs from 1 to `count`, which is at most 10,000.
    pub fn new(index: usize, count: usize) -> Result<Self, Error> {
        if (1..=count).contains(&index) && count <= MOST_SHARDS {
            return Ok(Self { index, count });
        }
        Err(Error::input(format!(
            "there is no shard {index}/{count}: I/N needs 1 <= I <= N <= {MOST_SHARDS}"
        )))
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    pub(crate) fn count(self) -> usize {
        self.count
    }

    /// Jobs are dealt out in turn.
    pub(crate) fn owns(self, job: u64) -> bool {
        job % self.count as u64 + 1 == self.index as u64
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        let wrong = || Error::input(format!("`{text}` is not a shard such as 3/64"));
        numbers.ok_or_else(wrong).and_then(|(index, count)| Self::new(index, count))
    }
}
