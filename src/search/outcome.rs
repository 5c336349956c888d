//! What a count or a search ends with.

use crate::Integer;

/// One filled-in figure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// The cells, and then the sum.
    pub(super) values: Vec<Integer>,
}

impl Solution {
    /// The entry of each cell.
    pub fn entries(&self) -> &[Integer] {
        &self.values[..self.values.len() - 1]
    }

    /// The magic sum.
    pub fn sum(&self) -> &Integer {
        &self.values[self.values.len() - 1]
    }
}

/// How many figures there are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    /// This many.
    Finite(Integer),
    /// Only a general cone or polyhedron can have infinitely many lattice points.
    Infinite,
}

impl Count {
    /// The number, if it is finite.
    pub fn finite(self) -> Option<Integer> {
        if let Self::Finite(number) = self { Some(number) } else { None }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Finite(number) => number.fmt(formatter),
            Self::Infinite => formatter.pad("infinite"),
        }
    }
}

/// What a search ends with, if it ends before its limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome<T = Solution> {
    /// What was asked for.
    Found(T),
    /// There is no such figure. The text gives the proof in a sentence.
    Impossible(String),
}

impl<T> Outcome<T> {
    /// What was asked for, if it exists.
    pub fn found(self) -> Option<T> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }
}
