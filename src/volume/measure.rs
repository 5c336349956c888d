//! A volume in the measure of the lattice, and in Euclid's.

use crate::exact::{Integer, Matrix, Rational, dot};
use crate::lattice::hermite;
use crate::store::stored_fields;
use crate::{Control, Error};

/// The significant digits of a Euclidean volume.
const DIGITS: i64 = 15;

/// The volume of a polytope: the real points with s = 1, or a bounded polyhedron.
///
/// ```
/// use loshu::{Control, Figure, Options};
/// let volume = Figure::named("magic:4")?.volume(&Options::default(), &Control::unlimited())?;
/// assert_eq!((volume.dimension(), volume.relative().to_string()), (7, "1/480".into()));
/// # Ok::<(), loshu::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Volume {
    /// That of the cone.
    rank: usize,
    normalised: Rational,
    /// The square of the Euclidean volume of a cell of the lattice.
    cell: Rational,
}
stored_fields!(Volume { rank, normalised, cell });

impl Volume {
    pub(crate) const EMPTY: Self =
        Self { rank: 0, normalised: Rational::ZERO, cell: Rational::ONE };

    /// The volume at s = 1 of a simplex that is unimodular at the least sum of a lattice point. The
    /// rows are a basis of the lattice: `scale` times the cells, and the sum, which is not always 0.
    pub(crate) fn unit(
        mut basis: Matrix,
        scale: &Integer,
        control: &Control,
    ) -> Result<Self, Error> {
        let (rank, sums) = (basis.height(), basis.column(basis.width() - 1));
        let step = sums.iter().fold(Integer::ZERO, |step, sum| step.gcd(sum));
        hermite::restrict_until(&mut basis, sums, &|| control.check())?;
        Ok(Self {
            rank,
            normalised: Rational::new(Integer::ONE, step.pow(rank - 1)),
            cell: Rational::new(gram_determinant(&basis, control)?, scale.pow(2 * (rank - 1))),
        })
    }

    pub(crate) fn times(&self, factor: &Rational) -> Self {
        Self { normalised: self.normalised.times(factor), ..self.clone() }
    }

    /// The dimension of the polytope, which is -1 if it is empty.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.volume(&options, &control)?.dimension(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn dimension(&self) -> isize {
        self.rank as isize - 1
    }

    /// The volume in cells of the lattice of differences between figures of one sum. It is the
    /// [leading coefficient](crate::Formula::volume) of the count.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.volume(&options, &control)?.relative().to_string(), "2/9");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn relative(&self) -> Rational {
        self.normalised.over(&(1..self.rank).map(Integer::from).product::<Integer>().into())
    }

    /// The [relative](Volume::relative) volume times the factorial of the dimension, so that the
    /// smallest lattice simplex has 1.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("semimagic:4")?.volume(&options, &control)?.normalised(), 352.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn normalised(&self) -> Rational {
        self.normalised.clone()
    }

    /// The volume in the coordinates of the cells, rounded to 15 significant digits, and a tie to
    /// an even one. Below 0.00001 and from 10^15 on it has an exponent, as in `1.50000000000000e-7`.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::from_rules("a + b = s")?.volume(&options, &control)?.euclidean(), "1.41421356237310");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn euclidean(&self) -> String {
        let relative = self.relative();
        square_root(&relative.times(&relative).times(&self.cell))
    }
}

/// By Bareiss's elimination. The rows are independent, so no pivot is 0.
fn gram_determinant(basis: &Matrix, control: &Control) -> Result<Integer, Error> {
    let (mut lower, mut determinant) = (Vec::<Vec<Integer>>::new(), Integer::ONE);
    for row in basis.rows() {
        control.check()?;
        let mut own = Vec::new();
        for (j, other) in basis.rows().enumerate().take(lower.len() + 1) {
            let (mut entry, mut last) = (dot(row, other), &Integer::ONE);
            for k in 0..j {
                let shared = &own[k] * &lower.get(j).unwrap_or(&own)[k];
                entry = (&entry * &lower[k][k] - shared).over(last);
                last = &lower[k][k];
            }
            own.push(entry);
        }
        determinant = own[lower.len()].clone();
        lower.push(own);
    }
    Ok(determinant)
}

fn square_root(square: &Rational) -> String {
    if square.is_zero() {
        return "0".into();
    }
    let bits = i64::from(square.numerator().bits()) - i64::from(square.denominator().bits());
    let (mut exponent, least) = (bits * 150_515 / 1_000_000, 10_i128.pow(DIGITS as u32 - 1));
    let mut digits = loop {
        let shift = 2 * (DIGITS - 1 - exponent);
        let power = Rational::from(Integer::from(10).pow(shift.unsigned_abs() as usize));
        let scaled = if shift < 0 { square.over(&power) } else { square.times(&power) };
        let scaled = scaled.times(&4.into());
        let twice = scaled.floor().to_i128().unwrap_or(i128::MAX).isqrt();
        if (least..10 * least).contains(&(twice / 2)) {
            let rounds_down = twice % 4 == 1 && scaled == Integer::from(twice * twice).into();
            break (twice + i128::from(!rounds_down)) / 2;
        }
        exponent += if twice / 2 < least { -1 } else { 1 };
    };
    if digits == 10 * least {
        (digits, exponent) = (least, exponent + 1);
    }
    let digits = digits.to_string();
    match exponent {
        -5..0 => format!("0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
        0..DIGITS => {
            let (whole, fraction) = digits.split_at(exponent as usize + 1);
            format!("{whole}.{fraction}").trim_end_matches('.').into()
        }
        _ => format!("{}.{}e{exponent}", &digits[..1], &digits[1..]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn square_roots_are_rounded_correctly() {
        assert_eq!(square_root(&3.into()), "1.73205080756888");
        for (root, written) in [
            ("1/8", "0.125000000000000"),
            ("1/70000", "0.0000142857142857143"),
            ("1/700000", "1.42857142857143e-6"),
            ("1000000000000005", "1.00000000000000e15"),
            ("1000000000000015", "1.00000000000002e15"),
            ("10000000000000051", "1.00000000000001e16"),
            ("999999999999999", "999999999999999"),
            ("9999999999999996/10000000000000000", "1.00000000000000"),
        ] {
            let root: Rational = root.parse().unwrap();
            assert_eq!(square_root(&root.times(&root)), written);
        }
    }
}
