//! Conditions, classes and samples for a general cone or polyhedron, by way of a figure with rules.

use super::{Conditions, Outcome, Solution};
use crate::cone::points::Slice;
use crate::exact::{Integer, Matrix, add_multiple};
use crate::figure::{General, Relation, Rule, Shape, Source};
use crate::{Control, Error, Figure, Options, Rational};

/// A question about a figure with rules.
type Restated = (Figure, Conditions);

impl Figure {
    /// The same question about a figure with rules, if this one is a general cone or polyhedron
    /// and more than a sum is asked of it.
    pub(super) fn restated(
        &self,
        conditions: &Conditions,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Restated>, Error> {
        let is_plain = conditions.are_plain() && options.up_to.is_none();
        let Some(general) = self.general().filter(|_| !is_plain) else { return Ok(None) };
        self.try_to_restate(general, conditions, control)?.map(Some).map_err(|cause| {
            Error::input(format!(
                "--up-to and conditions other than --sum are for entries >= 0 under equations and \
                 inequalities, and {} {cause}",
                self.name()
            ))
        })
    }

    fn try_to_restate(
        &self,
        general: &General,
        conditions: &Conditions,
        control: &Control,
    ) -> Result<Result<Restated, String>, Error> {
        let (given, mut conditions) = (&general.polyhedron, conditions.clone());
        if !given.is_cone() {
            conditions.sum.get_or_insert(Integer::ONE);
        } else if conditions.sum.is_some() && given.grading.given().is_none() {
            return Ok(Err("does not state the grading that gives the sum".into()));
        }
        let figure = self.with_rules(general, conditions.numbers.is_some(), control)?;
        Ok(figure.map(|figure| (figure, conditions)))
    }

    /// Lattice points of one degree, which `sample` draws from a figure that has the same points.
    pub(super) fn sample_points(
        &self,
        general: &General,
        conditions: &Conditions,
        control: &Control,
        sample: impl Fn(&Figure, &Conditions) -> Result<Outcome<Vec<Solution>>, Error>,
    ) -> Result<Outcome<Vec<Solution>>, Error> {
        let none = || Outcome::Impossible("there is no such lattice point".into());
        let Some(slice) = general.slice(conditions.sum.as_ref(), control)? else {
            return Ok(none());
        };
        // The user's own rules give tighter bodies for rejection than a box does.
        if slice.basis.height() > 0
            && let Ok((figure, conditions)) = self.try_to_restate(general, conditions, control)?
        {
            return sample(&figure, &conditions);
        }
        let (figure, moves) = in_a_box(self.name(), &slice);
        let point = |steps: Solution| {
            let mut point = vec![Integer::ZERO; moves.width()];
            let steps = steps.entries().iter().zip(moves.rows());
            steps.for_each(|(times, row)| add_multiple(&mut point, times, row));
            Solution { values: point.split_off(slice.coordinates) }
        };
        let drawn = sample(&figure, &Conditions::default().with_sum(1))?.found();
        Ok(drawn.map_or_else(none, |all| Outcome::Found(all.into_iter().map(point).collect())))
    }
}

/// A figure whose entries at the sum 1 are the weights with which the rows of a matrix add up to
/// the points of a slice. The first row is the low corner of its box, and has the weight 1.
fn in_a_box(name: &str, slice: &Slice) -> (Figure, Matrix) {
    let mut moves = Matrix::from_rows(slice.origin.len(), [&slice.origin]);
    moves.append(&slice.basis);
    let rule = |terms, relation, share| Rule::new(String::new(), terms, relation, share);
    let mut rules = vec![rule(vec![(0, Integer::ONE)], Relation::Equal, Rational::ONE)];
    for (level, (low, high)) in slice.ranges.iter().enumerate() {
        add_multiple(&mut moves[0], low, &slice.basis[level]);
        rules.push(rule(vec![(1 + level, Integer::ONE)], Relation::AtMost, (high - low).into()));
    }
    for coordinate in 0..slice.coordinates {
        let terms = moves.column(coordinate).into_iter().enumerate().collect();
        rules.push(rule(terms, Relation::AtLeast, Rational::ZERO));
    }
    let names = (0..moves.height()).map(|cell| format!("y{cell}")).collect();
    (Figure::new(name, Shape::Plain(names), Source::Rules(rules.into())), moves)
}
