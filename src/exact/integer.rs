//! Integers of any size, as fast as a machine word while they fit in one.

use std::cmp::Ordering;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRemEuclid, Gcd, UnsignedAbs};

use crate::Error;

/// An integer of any size.
///
/// ```
/// use loshu::Integer;
/// let large: Integer = "100000000000000000000".parse()?;
/// assert_eq!((large + Integer::from(1)).to_string(), "100000000000000000001");
/// # Ok::<(), loshu::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Digits);

/// `Big` never holds a value that fits in `Small`, so equal numbers have equal forms.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Digits {
    Small(i64),
    Big(Box<IBig>),
}
use Digits::{Big, Small};

impl Integer {
    pub(crate) const ZERO: Self = Self(Small(0));
    pub(crate) const ONE: Self = Self(Small(1));

    /// The value as a machine integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i64().and_then(|value| usize::try_from(value).ok())
    }

    pub(crate) fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Small(value) => Some(i128::from(*value)),
            Big(value) => i128::try_from(&**value).ok(),
        }
    }

    /// The nearest double, for estimates of work.
    pub(crate) fn approximate(&self) -> f64 {
        match &self.0 {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().value(),
        }
    }

    fn from_big(value: IBig) -> Self {
        Self(i64::try_from(&value).map_or_else(|_| Big(Box::new(value)), Small))
    }

    /// Applies `operation` to both numbers as big integers.
    #[cold]
    fn with_big<R>(&self, other: &Self, operation: impl FnOnce(&IBig, &IBig) -> R) -> R {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => operation(&IBig::from(*a), &IBig::from(*b)),
            (Small(a), Big(b)) => operation(&IBig::from(*a), b),
            (Big(a), Small(b)) => operation(a, &IBig::from(*b)),
            (Big(a), Big(b)) => operation(a, b),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Small(value) => *value < 0,
            Big(value) => **value < IBig::ZERO,
        }
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    #[inline]
    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of binary digits of the absolute value.
    #[inline]
    pub(crate) fn bits(&self) -> u32 {
        match &self.0 {
            Small(value) => 64 - value.unsigned_abs().leading_zeros(),
            Big(value) => u32::try_from((&**value).unsigned_abs().bit_len()).unwrap_or(u32::MAX),
        }
    }

    /// The q and r with self = q * divisor + r and 0 <= r < |divisor|.
    #[inline]
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (&self.0, &divisor.0)
            && let Some(quotient) = a.checked_div_euclid(*b)
        {
            return (Self(Small(quotient)), Self(Small(a.rem_euclid(*b))));
        }
        let (quotient, remainder) = self.with_big(divisor, |a, b| a.div_rem_euclid(b));
        (Self::from_big(quotient), Self::from_big(remainder.into()))
    }

    /// The quotient, rounded down when the divisor is positive.
    #[inline]
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        if divisor.is_one() { self.clone() } else { self.div_rem(divisor).0 }
    }

    /// An integer nearest to the quotient.
    pub(crate) fn over_rounded(&self, divisor: &Self) -> Self {
        (self + &divisor.abs().over(&Self::from(2))).over(divisor)
    }

    #[inline]
    pub(crate) fn modulo(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    /// The least non-negative residue modulo a positive machine integer.
    #[inline]
    pub(crate) fn residue(&self, modulus: usize) -> usize {
        self.modulo(&Self::from(modulus)).to_usize().expect("a residue is below its modulus")
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => Self::from(super::gcd(a.unsigned_abs(), b.unsigned_abs())),
            _ => Self::from_big(self.with_big(other, |a, b| a.gcd(b)).into()),
        }
    }

    /// The least common multiple of two positive numbers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        self.over(&self.gcd(other)) * other
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        Self::from_big(self.with_big(self, |base, _| base.pow(exponent)))
    }
}

macro_rules! from_machine_integers {
    ($($source:ty)*) => {$(
        impl From<$source> for Integer {
            #[inline]
            fn from(value: $source) -> Self {
                i64::try_from(value)
                    .map_or_else(|_| Self::from_big(value.into()), |small| Self(Small(small)))
            }
        }
    )*};
}
from_machine_integers!(i16 i32 i64 i128 u32 u64 u128 usize);

macro_rules! operator {
    ($name:ident $method:ident $assign_name:ident $assign:ident $checked:ident) => {
        impl $name<&Integer> for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: &Integer) -> Integer {
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return Integer(Small(result));
                }
                self.with_big(other, |a, b| Integer::from_big(a.$method(b)))
            }
        }
        impl $name<&Integer> for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: &Integer) -> Integer {
                (&self).$method(other)
            }
        }
        impl $name for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Integer) -> Integer {
                (&self).$method(&other)
            }
        }
        impl $assign_name<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                *self = (&*self).$method(other);
            }
        }
    };
}
operator!(Add add AddAssign add_assign checked_add);
operator!(Sub sub SubAssign sub_assign checked_sub);
operator!(Mul mul MulAssign mul_assign checked_mul);

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        Integer::ZERO - self
    }
}

impl Neg for Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        -&self
    }
}

impl Sum for Integer {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Product for Integer {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

impl Default for Integer {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.with_big(other, IBig::cmp),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => value.fmt(out),
            Big(value) => value.fmt(out),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl FromStr for Integer {
    type Err = Error;

    /// Reads decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_decimal = digits.bytes().all(|byte| byte.is_ascii_digit());
        match IBig::from_str(text) {
            Ok(value) if is_decimal => Ok(Self::from_big(value)),
            _ => Err(Error::input(format!("`{text}` is not a whole number"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_i128_around_the_word_boundary() {
        let (low, high) = (i128::from(i64::MIN), i128::from(i64::MAX));
        let edges = [low - 1, low, low + 1, -7, -1, 0, 1, 2, 1 << 32, high, high + 1];
        for a in edges {
            for b in edges {
                let (x, y) = (Integer::from(a), Integer::from(b));
                assert_eq!(&x + &y, Integer::from(a + b));
                assert_eq!(&x - &y, Integer::from(a - b));
                assert_eq!(&x * &y, Integer::from(a * b));
                assert_eq!(x.cmp(&y), a.cmp(&b));
                if b != 0 {
                    assert_eq!(x.div_rem(&y), (a.div_euclid(b).into(), a.rem_euclid(b).into()));
                    assert!(x.modulo(&x.gcd(&y)).is_zero());
                    let error = &x - &(x.over_rounded(&y) * &y);
                    assert!(error.abs() * Integer::from(2) <= y.abs());
                }
            }
        }
    }

    #[test]
    fn reads_only_decimal_digits() {
        assert_eq!("-12".parse::<Integer>().unwrap(), Integer::from(-12));
        for text in ["", "-", "1_0", "0x1", "1.0", " 1"] {
            assert!(text.parse::<Integer>().is_err(), "{text}");
        }
    }
}
