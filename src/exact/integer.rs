//! Integers of any size, as fast as a machine word while they fit in one.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::str::FromStr;

use dashu_int::ops::{BitTest, DivRemEuclid, Gcd, UnsignedAbs};
use dashu_int::{DoubleWord, IBig, UBig, Word};

use crate::Error;

/// An integer of any size.
///
/// The operators take values or references, and on the right an `i64` too. As with Rust's own
/// integers, `/` rounds towards 0, `%` has the sign of the dividend, and both panic for the divisor 0.
///
/// ```
/// use loshu::Integer;
/// let large: Integer = "100000000000000000000".parse()?;
/// assert_eq!((&large * &large / 7 % 1000).to_string(), "428");
/// let factorial: Integer = (1..=25).map(Integer::from).product();
/// assert!(factorial > large && u64::try_from(&factorial).is_err());
/// assert_eq!(factorial.gcd(&large), Integer::from(2).pow(20) * 15625);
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
    /// The number 0.
    pub const ZERO: Self = Self(Small(0));
    /// The number 1.
    pub const ONE: Self = Self(Small(1));

    /// The value as a machine integer, if it fits.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(2).pow(62).to_i64(), Some(1 << 62));
    /// assert_eq!(Integer::from(2).pow(63).to_i64(), None);
    /// ```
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

    /// The nearest float, or an infinity.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(10).pow(30).to_f64(), 1e30);
    /// ```
    pub fn to_f64(&self) -> f64 {
        self.approximate()
    }

    /// For estimates of work.
    pub(crate) fn approximate(&self) -> f64 {
        match &self.0 {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().value(),
        }
    }

    /// The absolute value in words, the lowest first, if so many hold it.
    pub(super) fn words<const N: usize>(&self) -> Option<[u64; N]> {
        let mut words = [0; N];
        self.with_big(self, |value, _| {
            for (place, &digit) in value.as_sign_words().1.iter().enumerate() {
                let bit = place * Word::BITS as usize;
                *words.get_mut(bit / 64)? |= (digit as DoubleWord as u64) << (bit % 64);
            }
            Some(words)
        })
    }

    pub(super) fn from_words<const N: usize>(is_negative: bool, words: &[u64; N]) -> Self {
        let size = IBig::from(UBig::from_le_bytes(words.map(u64::to_le_bytes).as_flattened()));
        Self::from_big(if is_negative { -size } else { size })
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

    /// Whether it is 0.
    ///
    /// ```
    /// # use loshu::*;
    /// assert!(Integer::from(0).is_zero());
    /// ```
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether it is below 0.
    ///
    /// ```
    /// # use loshu::*;
    /// assert!(Integer::from(-1).is_negative());
    /// ```
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(value) => *value < 0,
            Big(value) => **value < IBig::ZERO,
        }
    }

    /// Whether it is above 0.
    ///
    /// ```
    /// # use loshu::*;
    /// assert!(!Integer::from(0).is_positive());
    /// ```
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// The absolute value.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(-3).abs(), 3.into());
    /// ```
    #[inline]
    pub fn abs(&self) -> Self {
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

    /// Appends the digits of the absolute value to the base 2^`bits`, lowest first. `bits` is
    /// below 64.
    pub(crate) fn push_digits(&self, bits: u32, digits: &mut Vec<u64>) {
        let bytes = match &self.0 {
            Small(value) => value.unsigned_abs().to_le_bytes().into(),
            Big(value) => (&**value).unsigned_abs().to_le_bytes(),
        };
        let (mut rest, mut held) = (0_u128, 0);
        for byte in bytes {
            (rest, held) = (rest | u128::from(byte) << held, held + 8);
            while held >= bits {
                digits.push(rest as u64 & ((1 << bits) - 1));
                (rest, held) = (rest >> bits, held - bits);
            }
        }
        digits.push(rest as u64);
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

    /// The q and r with `self` = q `divisor` + r and 0 <= r < |`divisor`|, unless the divisor is 0.
    ///
    /// ```
    /// use loshu::Integer;
    /// assert_eq!(Integer::from(-7).div_rem_euclid(&3.into()), Some(((-3).into(), 2.into())));
    /// ```
    pub fn div_rem_euclid(&self, divisor: &Self) -> Option<(Self, Self)> {
        (!divisor.is_zero()).then(|| self.div_rem(divisor))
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

    /// The greatest common divisor, which is not negative.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(-12).gcd(&18.into()), 6.into());
    /// ```
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => Self::from(super::gcd(a.unsigned_abs(), b.unsigned_abs())),
            _ => Self::from_big(self.with_big(other, |a, b| a.gcd(b)).into()),
        }
    }

    /// The least common multiple, which is not negative.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(-12).lcm(&18.into()), 36.into());
    /// ```
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self.over(&self.gcd(other)) * other).abs() }
    }

    /// The power, with 0^0 = 1.
    ///
    /// ```
    /// # use loshu::*;
    /// assert_eq!(Integer::from(2).pow(70).to_string(), "1180591620717411303424");
    /// ```
    pub fn pow(&self, exponent: usize) -> Self {
        Self::from_big(self.with_big(self, |base, _| base.pow(exponent)))
    }
}

macro_rules! machine_integers {
    ($($machine:ty)*) => {$(
        impl From<$machine> for Integer {
            #[inline]
            fn from(value: $machine) -> Self {
                i64::try_from(value)
                    .map_or_else(|_| Self::from_big(value.into()), |small| Self(Small(small)))
            }
        }

        impl TryFrom<&Integer> for $machine {
            type Error = Error;
            fn try_from(value: &Integer) -> Result<Self, Error> {
                let fitting = value.with_big(value, |big, _| Self::try_from(big).ok());
                fitting.ok_or_else(|| Error::limit(format!("{value} is no {}", stringify!($machine))))
            }
        }

        impl TryFrom<Integer> for $machine {
            type Error = Error;
            fn try_from(value: Integer) -> Result<Self, Error> {
                Self::try_from(&value)
            }
        }
    )*};
}
machine_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! operator {
    ($name:ident $method:ident $checked:ident) => {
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
    };
}
operator!(Add add checked_add);
operator!(Sub sub checked_sub);
operator!(Mul mul checked_mul);
operator!(Div div checked_div);
operator!(Rem rem checked_rem);

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        Integer::ZERO - self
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
                assert_eq!(u64::try_from(&x).ok(), u64::try_from(a).ok());
                assert_eq!(x.lcm(&y) * x.gcd(&y), Integer::from((a * b).abs()));
                assert_eq!(x.div_rem_euclid(&y).is_some(), b != 0);
                if b != 0 {
                    assert_eq!([&x / &y, &x % &y], [a / b, a % b].map(Integer::from));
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
