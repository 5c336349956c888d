//! Figures by classical rules, each checked against the figure's lines before it is returned.

mod cubes;
mod derived;
mod recipe;
mod rectangle;
mod squares;
#[cfg(test)]
mod tests;

use recipe::Recipe;

use super::lattice::common_difference;
use super::problem::{Entries, Problem, Row, Stop};
use super::{Conditions, Outcome, Solution};
use crate::exact::{Integer, Random};
use crate::method::Method;
use crate::{Control, Error, Figure, Options};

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
            return self.solve(&natural, 0, &options.without_method(), control);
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

    /// The entries with their sum, which an equation must fix, if they keep the rules. These are
    /// drawn one at a time.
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
        let sides = self.shape().axes();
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
