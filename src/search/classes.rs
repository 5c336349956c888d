//! The groups that act on the solutions of a problem, and the choice of one figure from each orbit.

use super::Conditions;
use super::lattice::Lattice;
use super::problem::Problem;
use crate::exact::Integer;
use crate::group::{Group, Permutation, ranks};
use crate::{Control, Error, Figure, Options, UpTo};

/// Symmetries are looked for, to shorten a search, in figures of at most this many cells.
const SYMMETRY_CELLS: usize = 400;

/// The classes that a question asks about.
pub(super) struct Classes {
    /// The elements of the group that was asked for that keep the clues.
    pub group: Group,
    basic_orbits: Vec<Vec<usize>>,
    whole: Group,
    /// The least images under `whole` of the figures to leave out.
    unlike: Vec<Vec<Integer>>,
}

impl Classes {
    /// `None` unless the options name a group.
    pub fn new(
        figure: &Figure,
        problem: &Problem,
        conditions: &Conditions,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        let Some(up_to) = options.up_to else { return Ok(None) };
        let whole = figure.group_within(up_to, control)?;
        let group = keeping_clues(&whole, conditions, control)?;
        if !acts(&group, figure, problem, control)? {
            let name = figure.name();
            return Err(Error::input(format!(
                "the group `{up_to}` is known to keep the rules of {name} only for entries >= 0"
            )));
        }
        let unlike = conditions.unlike.iter().map(|entries| least(&whole, entries, control));
        let unlike = unlike.collect::<Result<_, _>>()?;
        Ok(Some(Self { basic_orbits: group.basic_orbits(), group, whole, unlike }))
    }

    /// Whether these entries are the least of their class, and it is not one to leave out.
    pub fn represents(&self, entries: &[Integer], control: &Control) -> Result<bool, Error> {
        // As long as each base cell is the one least of its orbit, only its stabiliser can do better.
        for orbit in &self.basic_orbits {
            let (base, others) =
                (&entries[orbit[0]], orbit[1..].iter().map(|&cell| &entries[cell]));
            match others.min().map(|least| base.cmp(least)) {
                Some(std::cmp::Ordering::Greater) => return Ok(false),
                Some(std::cmp::Ordering::Equal)
                    if least(&self.group, entries, control)? != entries =>
                {
                    return Ok(false);
                }
                Some(std::cmp::Ordering::Equal) => break,
                _ => {}
            }
        }
        Ok(self.unlike.is_empty() || !self.unlike.contains(&least(&self.whole, entries, control)?))
    }
}

/// The lexicographically least image.
pub(super) fn least(
    group: &Group,
    entries: &[Integer],
    control: &Control,
) -> Result<Vec<Integer>, Error> {
    let mut values = entries.to_vec();
    values.sort_unstable();
    values.dedup();
    let (image, _) = group.least_image(&ranks(entries), control)?;
    Ok(image.into_iter().map(|rank| values[rank as usize].clone()).collect())
}

/// Permutations of the cells that move every solution to another, or none if entries may repeat.
pub(super) fn symmetries(
    figure: &Figure,
    problem: &Problem,
    conditions: &Conditions,
    control: &Control,
) -> Result<Group, Error> {
    if problem.is_distinct() && problem.cells <= SYMMETRY_CELLS {
        let group = keeping_clues(&figure.group(UpTo::Symmetry, control)?, conditions, control)?;
        if acts(&group, figure, problem, control)? {
            return Ok(group);
        }
    }
    Ok(Group::trivial(problem.cells))
}

fn keeping_clues(
    group: &Group,
    conditions: &Conditions,
    control: &Control,
) -> Result<Group, Error> {
    conditions
        .given
        .as_ref()
        .map_or_else(|| Ok(group.clone()), |clues| group.stabiliser(clues, control))
}

/// Whether a group of the figure takes solutions to solutions. With negative entries that is in
/// doubt, since the group was found for the cone, in which some cells may always be 0.
fn acts(
    group: &Group,
    figure: &Figure,
    problem: &Problem,
    control: &Control,
) -> Result<bool, Error> {
    let signed = |cell: usize| problem.stated[cell].low.as_ref().is_some_and(Integer::is_negative);
    if !(0..problem.cells).any(signed) {
        return Ok(true);
    }
    let Some(lattice) = super::problem::unless_refuted(Lattice::new(problem, figure, control))?
    else {
        return Ok(true);
    };
    let keeps = |g: &Permutation, x: &[Integer]| {
        let moved = [g.pull(x), vec![x[problem.cells].clone()]].concat();
        problem.rows.iter().all(|row| row.equal && row.linear(&moved).is_zero())
    };
    let mut points = lattice.basis.rows().chain([&lattice.origin[..]]);
    Ok(points.all(|x| group.generators().iter().all(|g| keeps(g, x))))
}
