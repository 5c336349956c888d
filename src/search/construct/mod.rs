//! Figures by classical rules, each checked against the figure's lines before it is returned.

mod cubes;
mod rectangle;
mod squares;
#[cfg(test)]
mod tests;

use super::lattice::common_difference;
use super::problem::{Entries, Problem, Row, Stop};
use super::{Conditions, Outcome, Solution};
use crate::exact::{Integer, Random};
use crate::figure::{Family, Shape};
use crate::method::Method;
use crate::{Control, Error, Figure, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recipe {
    Siamese,
    Terraces,
    Complement,
    Lux,
    Composite,
    Borders,
    Knight,
    MostPerfect,
    Franklin,
    Linear,
    Octants,
    Exchanges,
    Search,
}

impl Method for Recipe {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Siamese, "siamese"),
        (Self::Terraces, "terraces"),
        (Self::Complement, "complement"),
        (Self::Lux, "lux"),
        (Self::Composite, "composite"),
        (Self::Borders, "borders"),
        (Self::Knight, "knight"),
        (Self::MostPerfect, "most-perfect"),
        (Self::Franklin, "franklin"),
        (Self::Linear, "linear"),
        (Self::Octants, "octants"),
        (Self::Exchanges, "exchanges"),
        (Self::Search, "search"),
    ];
}

/// The side and the number of dimensions of a square, cube or hypercube.
fn cube(shape: &Shape) -> Option<(usize, usize)> {
    match *shape {
        Shape::Grid { rows, columns } if rows == columns => Some((rows, 2)),
        Shape::Cube { side, dimensions } => Some((side, dimensions)),
        _ => None,
    }
}

/// A natural magic square, from 0, of any order but 2.
fn magic(n: usize) -> Vec<usize> {
    match n % 4 {
        0 => cubes::complement(n, 2),
        2 => squares::lux(n),
        _ => squares::siamese(n),
    }
}

impl Recipe {
    /// The recipe for a figure, or the proof that it has no natural filling.
    fn of(figure: &Figure) -> Result<Self, Stop> {
        let refute = |reason: &str| Err(Stop::Refuted(reason.into()));
        let Some(family) = figure.family() else { return Ok(Self::Search) };
        let Some((n, dimensions)) = cube(figure.shape()) else {
            return match *figure.shape() {
                _ if family != Family::Rectangle => Ok(Self::Search),
                Shape::Grid { rows, columns } if (rows + columns) % 2 == 1 => refute(
                    "the numbers have a mean that is half an odd number, so a line of odd length \
                     has no whole sum",
                ),
                Shape::Grid { rows: 2.., columns: 2.. } => Ok(Self::Exchanges),
                _ => Ok(Self::Search),
            };
        };
        Ok(match (family, n % 4) {
            _ if n <= 2 => Self::Search,
            (Family::Pandiagonal, 2) => refute(
                "the cells in odd rows and odd columns add to ns/4, which for an order n = 4k + 2 \
                 and the odd sum s of the natural numbers is not whole",
            )?,
            (Family::Associative, 2) => refute(
                "the cells of one quarter add to ns/4, which for an order n = 4k + 2 and the odd \
                 sum s of the natural numbers is not whole",
            )?,
            (Family::Pandiagonal | Family::MostPerfect, 0) => Self::MostPerfect,
            (Family::Pandiagonal, _) if n > 3 => Self::Knight,
            (Family::Franklin | Family::PandiagonalFranklin, _) if n % 8 == 0 => Self::Franklin,
            (Family::Concentric, _) => Self::Borders,
            (Family::Pandiagonal | Family::Franklin | Family::PandiagonalFranklin, _)
            | (Family::Symmetric | Family::PandiagonalSymmetric, _) => Self::Search,
            (_, 0) => Self::Complement,
            (_, 2) => {
                [Self::Lux, Self::Octants].get(dimensions - 2).copied().unwrap_or(Self::Search)
            }
            _ if dimensions == 2 => Self::Siamese,
            _ => Self::Linear,
        })
    }

    /// The entries from 0, or `None` for a search. Fails if the recipe does not suit the shape.
    fn follow(self, figure: &Figure, control: &Control) -> Result<Option<Vec<usize>>, Error> {
        let (n, dimensions) = cube(figure.shape()).unwrap_or((0, 0));
        let (is_square, is_odd) = (dimensions == 2, n % 2 == 1);
        let factor = (3..=n / 3).find(|factor| n % factor == 0).filter(|_| is_square);
        let (entries, suits) = match self {
            Self::Siamese => {
                ((is_square && is_odd).then(|| squares::siamese(n)), "squares of odd order")
            }
            Self::Terraces => {
                ((is_square && is_odd).then(|| squares::terraces(n)), "squares of odd order")
            }
            Self::Complement => (
                (n > 0 && n % 4 == 0).then(|| cubes::complement(n, dimensions)),
                "squares and cubes whose order is a multiple of 4",
            ),
            Self::Lux => (
                (is_square && n > 2 && n % 4 == 2).then(|| squares::lux(n)),
                "squares of order 6, 10, 14, ...",
            ),
            Self::Composite => (
                factor.map(|factor| squares::composite(&magic(factor), &magic(n / factor))),
                "squares whose order is a product of two numbers from 3 up",
            ),
            Self::Borders => (
                (is_square && n != 2)
                    .then(|| squares::bordered(n, &magic(if is_odd { 1 } else { 4 }))),
                "squares of any order but 2",
            ),
            Self::Knight => (
                (is_square && is_odd && n > 3).then(|| squares::knight(n)),
                "squares of odd order from 5 up",
            ),
            Self::MostPerfect => (
                (is_square && n % 4 == 0).then(|| squares::alternating(n, n / 2)),
                "squares whose order is a multiple of 4",
            ),
            Self::Franklin => (
                (is_square && n % 8 == 0).then(|| squares::alternating(n, 2)),
                "squares whose order is a multiple of 8",
            ),
            Self::Linear => {
                (is_odd.then(|| cubes::linear(n, dimensions)), "squares and cubes of odd order")
            }
            Self::Octants => (
                (dimensions == 3 && n > 2 && n % 4 == 2).then(|| cubes::octants(n)),
                "cubes of order 6, 10, 14, ...",
            ),
            Self::Exchanges => match *figure.shape() {
                Shape::Grid { rows: rows @ 2.., columns: columns @ 2.. }
                    if (rows + columns) % 2 == 0 =>
                {
                    return rectangle::balanced(rows, columns, control);
                }
                _ => (None, "rectangles whose sides are both odd or both even, from 2 up"),
            },
            Self::Search => return Ok(None),
        };
        let (method, name) = (self.name(), figure.name());
        entries.map(Some).ok_or_else(|| {
            Error::input(format!("the method `{method}` is for {suits}, not {name}"))
        })
    }
}

impl Figure {
    /// A natural figure, by a classical construction where its kind has one and else by search.
    ///
    /// The methods are `siamese`, `terraces`, `complement`, `lux`, `composite`, `borders`, `knight`,
    /// `most-perfect`, `franklin`, `linear`, `octants`, `exchanges` and `search`.
    ///
    /// ```
    /// use loshu::{Control, Figure, Integer, Options};
    /// let options = Options::default().with_method("terraces");
    /// let square = Figure::named("magic:3")?.construct(&options, &Control::unlimited())?.found();
    /// assert_eq!(square.expect("it exists").entries(), [2, 7, 6, 9, 5, 1, 4, 3, 8].map(Integer::from));
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn construct(&self, options: &Options, control: &Control) -> Result<Outcome, Error> {
        self.require_rules("`construct`")?;
        options.refuse_max_sum("construct")?;
        options.refuse_up_to("`construct`")?;
        let natural = Conditions::default().with_natural(true);
        let asked = options.method.as_deref().map(Recipe::named).transpose()?;
        let recipe = match asked.map_or_else(|| Recipe::of(self), Ok) {
            Ok(recipe) => recipe,
            Err(stop) => return self.conclude(Err(stop), &natural, options, control),
        };
        let Some(entries) = recipe.follow(self, control)? else {
            return self.solve(&natural, 0, &Options { method: None, ..options.clone() }, control);
        };
        let mut unused = vec![true; self.cells()];
        let is_natural =
            entries.iter().all(|&entry| unused.get_mut(entry).is_some_and(std::mem::take));
        let subject = format!("the figure of the method `{}`", recipe.name());
        match self.checked(
            entries.into_iter().map(|entry| (entry + 1).into()).collect(),
            &subject,
            control,
        ) {
            Ok(_) if !is_natural => Err(Error::Disagreement(format!("{subject} is not natural"))),
            Err(Error::Input(cause)) if asked.is_none() => Err(Error::Disagreement(cause)),
            checked => checked.map(Outcome::Found),
        }
    }

    /// Repeats a small square across this one. A Franklin square so gives one of twice the order,
    /// and a square of few digits a magic carpet. Fails unless the result keeps the rules.
    ///
    /// ```
    /// use loshu::{Control, Figure, Integer};
    /// let tile = [0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0].map(Integer::from);
    /// assert_eq!(Figure::named("magic:8")?.tile(&tile, &Control::unlimited())?.sum(), &4.into());
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn tile(&self, square: &[Integer], control: &Control) -> Result<Solution, Error> {
        let (name, side) = (self.name(), square.len().isqrt());
        let Shape::Grid { rows, columns } = *self.shape() else {
            return Err(Error::input(format!(
                "{name} is not a square or rectangle, so it has no tiling"
            )));
        };
        if side == 0 || side * side != square.len() {
            return Err(Error::input(format!(
                "a tile is a square, and this has {} cells",
                square.len()
            )));
        }
        if rows % side != 0 || columns % side != 0 {
            return Err(Error::input(format!("tiles of order {side} do not fill {name}")));
        }
        let entry =
            |cell: usize| square[cell / columns % side * side + cell % columns % side].clone();
        self.checked((0..rows * columns).map(entry).collect(), "the tiling", control)
    }

    /// A magic triangle: three figures in which the entries of each cell are the legs and hypotenuse
    /// of a right triangle. They are multiples of the figure of [`Figure::construct`].
    pub fn pythagorean(
        &self,
        legs: [Integer; 2],
        options: &Options,
        control: &Control,
    ) -> Result<Outcome<[Solution; 3]>, Error> {
        let [a, b] = legs;
        let square = &a * &a + &b * &b;
        // Newton's method, which falls from above to the floor of the root.
        let mut c = a.abs() + b.abs();
        while &c * &c > square {
            c = (&c + &square.over(&c)).over(&2.into());
        }
        if !a.is_positive() || !b.is_positive() || &c * &c != square {
            let cause =
                format!("{a} and {b} are not the legs of a right triangle with whole sides");
            return Err(Error::input(format!("{cause}; 3 and 4 are, and so are 5 and 12")));
        }
        let natural = match self.construct(options, control)? {
            Outcome::Found(natural) => natural,
            Outcome::Impossible(reason) => return Ok(Outcome::Impossible(reason)),
        };
        let [a, b, c] = [a, b, c].map(|side| {
            self.checked(
                natural.entries().iter().map(|entry| entry * &side).collect(),
                "a side",
                control,
            )
        });
        Ok(Outcome::Found([a?, b?, c?]))
    }

    /// A sum of elements of the Hilbert basis, each given by its place from 0 and a weight >= 0.
    ///
    /// ```
    /// use loshu::{Control, Figure, Options};
    /// let weights = [(0, 5.into()), (1, 2.into())];
    /// let square = Figure::named("semimagic:2")?.combine(&weights, &Options::default(), &Control::unlimited())?;
    /// assert_eq!(square.entries(), [2, 5, 5, 2].map(loshu::Integer::from));
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn combine(
        &self,
        weights: &[(usize, Integer)],
        options: &Options,
        control: &Control,
    ) -> Result<Solution, Error> {
        self.require_rules("a combination")?;
        options.refuse_up_to("a combination")?;
        let (basis, mut entries) =
            (self.basis(options, control)?, vec![Integer::ZERO; self.cells()]);
        for (place, weight) in weights {
            let (number, size) = (place.saturating_add(1), basis.len());
            let Some(element) = basis.get(*place) else {
                return Err(Error::input(format!(
                    "there is no h{number}: the basis of {} has {size} elements",
                    self.name()
                )));
            };
            if weight.is_negative() {
                return Err(Error::input(format!("the weight {weight} of h{number} is negative")));
            }
            crate::exact::add_multiple(&mut entries, weight, &element);
        }
        self.checked(entries, "the combination", control)
    }

    /// The entries with their sum, if they keep the rules. These are drawn one at a time.
    fn checked(
        &self,
        mut values: Vec<Integer>,
        subject: &str,
        control: &Control,
    ) -> Result<Solution, Error> {
        let (name, cells) = (self.name(), self.cells());
        values.push(Integer::ZERO);
        let (mut has_sum, mut waiting, mut broken) = (false, Vec::new(), None);
        self.for_each_rule(|rule| {
            if broken.is_some() || control.check().is_err() {
                return;
            }
            let row = Row::of(rule, cells);
            if let Some(factor) = row.fixes_sum(cells).filter(|_| !has_sum) {
                (values[cells], has_sum) = (-row.linear(&values).over(factor), true);
            }
            waiting.push(row);
            if has_sum {
                broken = waiting.drain(..).find(|row| !row.holds(&values));
            }
        });
        control.check()?;
        match broken.or_else(|| waiting.into_iter().find(|row| !row.holds(&values))) {
            Some(row) => {
                Err(Error::input(format!("{subject} is not a {name}: it fails at {}", row.name)))
            }
            None => Ok(Solution { values }),
        }
    }

    /// A solution by construction, turned at random, where the numbers are a progression.
    pub(super) fn constructed(
        &self,
        problem: &Problem,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let Entries::Exactly(numbers) = &problem.entries else { return Ok(None) };
        let step = common_difference(numbers);
        if !numbers.windows(2).all(|pair| &pair[1] - &pair[0] == step) {
            return Ok(None);
        }
        let Some(entries) = Recipe::of(self)?.follow(self, control)? else { return Ok(None) };
        let sides = match *self.shape() {
            Shape::Grid { rows, columns } => vec![rows, columns],
            _ => cube(self.shape())
                .map(|(side, dimensions)| vec![side; dimensions])
                .unwrap_or_default(),
        };
        // A shift around the torus is dropped where it breaks a rule.
        for shifts in [true, false] {
            let mut turn = |&side: &usize| {
                (side, random.below(2) == 1, if shifts { random.below(side) } else { 0 })
            };
            let turns: Vec<_> = sides.iter().map(&mut turn).collect();
            let complement = random.below(2) == 1;
            let entry = |cell: usize| {
                let (source, _) =
                    turns.iter().rev().fold((0, 1), |(source, stride), &(side, mirror, shift)| {
                        let index = (cell / stride + shift) % side;
                        (
                            source + stride * if mirror { side - 1 - index } else { index },
                            stride * side,
                        )
                    });
                numbers
                    [if complement { numbers.len() - 1 - entries[source] } else { entries[source] }]
                .clone()
            };
            let values = problem.with_sum((0..entries.len()).map(entry).collect());
            if problem.admits(&values) {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }
}
