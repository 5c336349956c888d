//! Fractions in lowest terms.

use std::fmt;

use super::Integer;

/// A fraction in lowest terms with a positive denominator. It prints as `-7/240`, or as `3`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    pub(crate) const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    pub(crate) const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The denominator must not be 0.
    pub(crate) fn new(numerator: Integer, denominator: Integer) -> Self {
        let divisor = numerator.gcd(&denominator);
        let divisor = if denominator.is_negative() { -divisor } else { divisor };
        Self { numerator: numerator.over(&divisor), denominator: denominator.over(&divisor) }
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::new(
            &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            &self.denominator * &other.denominator,
        )
    }

    pub(crate) fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }

    /// The divisor must not be 0.
    pub(crate) fn over(&self, other: &Self) -> Self {
        Self::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }
}

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn clear_denominators(fractions: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = fractions.iter().fold(Integer::ONE, |lcm, q| lcm.lcm(&q.denominator));
    (fractions.iter().map(|q| common.over(&q.denominator) * &q.numerator).collect(), common)
}

impl From<Integer> for Rational {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: Integer::ONE }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            write!(out, "{}", self.numerator)
        } else {
            write!(out, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
