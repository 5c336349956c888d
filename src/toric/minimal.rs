//! Thins generators of a positively graded lattice ideal to minimal ones.
//!
//! Generators are taken by rising degree, and one is kept unless those kept before it already
//! connect its two terms.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::buchberger::{Completion, Generators, Ring, Stage};
use super::index::Probe;
use super::monomial::Monomial;
use super::moves::{Moves, require_room};
use crate::control::{Slot, Threshold};
use crate::exact::{Halt, Int, Integer, Matrix, Table, negate, widen};
use crate::store::{Input, Stored};
use crate::{Control, Error};

/// Fibres are searched until they have had this many monomials for each generator.
const MONOMIALS_PER_GENERATOR: Threshold<usize> = Threshold::new("thinning by reduction", 500, 0);

/// A minimal subset of the generators. `grading` is positive on the first `variables` columns.
///
/// From a reduced Groebner basis without costs, it is the binomials that join the least monomial of
/// a fibre to the least of each other component.
pub(super) fn minimal(
    generators: &Table,
    variables: usize,
    grading: &[Integer],
    control: &Control,
) -> Result<Table, Error> {
    let budget = MONOMIALS_PER_GENERATOR.get() * (generators.height() + 10);
    minimal_within(generators, variables, grading, budget, control)
}

pub(super) fn minimal_within(
    generators: &Table,
    variables: usize,
    grading: &[Integer],
    budget: usize,
    control: &Control,
) -> Result<Table, Error> {
    let ranked = |i: usize| {
        let lead = Monomial::positive_part((0..variables).map(|j| generators.get(i, j)));
        let degree = lead.degree(grading);
        (degree, Vec::from_iter(lead.0.into_iter().map(|(j, power)| (j, Reverse(power)))), i)
    };
    let mut order = Vec::from_iter((0..generators.height()).map(ranked));
    order.sort_unstable();
    let order = Vec::from_iter(order.into_iter().map(|(degree, _, i)| (degree, i)));
    let searched =
        widen!(T in i32 => by_fibres::<T>(generators, variables, &order, budget, control));
    let kept = match searched? {
        Some(kept) => kept,
        None => {
            let ring = Ring {
                variables: (0..variables).collect(),
                costs: Matrix::new(generators.width()),
                grading: grading.to_vec(),
                urgency: grading.to_vec(),
                saturated: true,
            };
            let input = Generators { ring: &ring, binomials: generators };
            let slot = control.slot(|| input.key("minimal generators"));
            widen!(T in i32, i64 => by_reduction(Completion::<T>::new(&ring, control), generators, &order, &slot))?
        }
    };
    Ok(generators.select_rows(&kept))
}

/// Decides by a Groebner basis of the kept generators, up to the degree in question.
fn by_reduction<T: Int>(
    mut kept_so_far: Completion<T>,
    generators: &Table,
    order: &[(Integer, usize)],
    slot: &Slot<'_>,
) -> Result<Vec<usize>, Halt> {
    let (mut is_kept, stage): (Vec<bool>, Option<Stage>) = slot.recall()?.unwrap_or_default();
    stage.map(|stage| kept_so_far.restore(stage)).transpose()?;
    while let Some((degree, i)) = order.get(is_kept.len()) {
        let mut step = || {
            if !kept_so_far.advance(degree.to_i128().unwrap_or(i128::MAX))? {
                let rows = kept_so_far.encode(&generators.select_rows(&[*i]))?;
                is_kept.push(kept_so_far.add(rows, 0)? > 0);
            }
            Ok(())
        };
        slot.after(step(), || (is_kept.clone(), Some(kept_so_far.stage())).to_bytes())?;
    }
    slot.keep(|| (is_kept.clone(), None::<Stage>).to_bytes())?;
    Ok(order.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|((_, i), _)| *i).collect())
}

/// Decides by walking in fibres, or gives up after `budget` monomials.
fn by_fibres<T: Int>(
    generators: &Table,
    variables: usize,
    order: &[(Integer, usize)],
    mut budget: usize,
    control: &Control,
) -> Result<Option<Vec<usize>>, Halt> {
    let mut moves = Moves::<T>::new(variables, variables);
    let mut kept = Vec::new();
    for &(_, i) in order {
        let entries = (0..variables).map(|j| T::narrow(&generators.get(i, j)));
        let mut vector: Vec<T> = entries.collect::<Result<_, _>>()?;
        require_room(&vector)?;
        match connects(&moves, &vector, &mut budget, control)? {
            None => return Ok(None),
            Some(true) => {}
            Some(false) => {
                kept.push(i);
                moves.push(&vector);
                negate(&mut vector);
                moves.push(&vector);
            }
        }
    }
    Ok(Some(kept))
}

/// Searches from both terms in turn. Monomials that share a variable are connected in a lower
/// degree, so the search ends when the two sides meet in a variable, or when one runs out.
fn connects<T: Int>(
    moves: &Moves<T>,
    vector: &[T],
    budget: &mut usize,
    control: &Control,
) -> Result<Option<bool>, Halt> {
    let lead: Vec<T> = vector.iter().map(|entry| entry.max(&T::default()).clone()).collect();
    let tail: Vec<T> = lead.iter().zip(vector).map(|(power, entry)| power.minus(entry)).collect();
    let mut owners: Vec<Option<bool>> =
        vector.iter().map(|entry| (!entry.is_zero()).then(|| entry.is_negative())).collect();
    let mut stacks = [vec![lead], vec![tail]];
    let (mut seen, mut question) = (FxHashSet::default(), Probe::default());
    let mut side = false;
    while let Some(monomial) = stacks[usize::from(side)].pop() {
        control.check()?;
        let mut applicable = Vec::new();
        moves.find(&monomial, 0..moves.rows.height(), &mut question, |number| {
            applicable.push(number);
            false
        });
        for number in applicable {
            let mut next = monomial.clone();
            moves.subtract(number, &T::from_i64(1), &mut next)?;
            for (owner, _) in owners.iter_mut().zip(&next).filter(|(_, power)| power.is_positive())
            {
                if *owner.get_or_insert(side) != side {
                    return Ok(Some(true));
                }
            }
            if seen.insert(next.clone()) {
                let Some(left) = budget.checked_sub(1) else { return Ok(None) };
                *budget = left;
                stacks[usize::from(side)].push(next);
            }
        }
        if stacks[usize::from(side)].is_empty() {
            break;
        }
        side = !side;
    }
    Ok(Some(false))
}
