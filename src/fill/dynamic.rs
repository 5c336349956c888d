//! Dynamic programming over the cells, keeping only what the open lines hold so far.
//!
//! A state packs those partial sums into words. Filling a cell adds one constant to every state
//! that allows it, so a sorted list of states stays sorted, and the next list is a merge.
//!
//! For a count, cells with the same factors in all lines are filled at once, by their total. Each
//! total is weighted by the ways to part it among them (Schürmann).

use rustc_hash::FxHashMap;

use crate::exact::cyclotomic::times_binomial_until;
use crate::exact::{Integer, Random};
use crate::model::Problem;
use crate::store::{Input, Stored, stored_fields};
use crate::{Control, Error};

/// States have at most this many words.
const MOST_WORDS: usize = 8;
/// A variable takes at most this many values, and no factor is larger.
const LARGEST: i64 = 1 << 20;
/// States between two checks of the control.
const BATCH: usize = 1 << 16;
/// Nanoseconds for one step of a state.
const STATE_TIME: f64 = 6.0;

/// An equation on variables that run from 0.
struct Line {
    terms: Vec<(usize, i64)>,
    target: i64,
}

/// What filling one variable does to one line, whose sum so far, less the least that it can be,
/// is in some bits of one word.
struct Touch {
    word: usize,
    shift: u32,
    mask: u64,
    factor: i64,
    /// The field's change when the variable is 0.
    offset: i64,
    /// The field's greatest value afterwards.
    most: i64,
}
stored_fields!(Touch { word, shift, mask, factor, offset, most });

struct Stage {
    variable: usize,
    top: i64,
    touches: Vec<Touch>,
}
stored_fields!(Stage { variable, top, touches });

/// The order of the variables, and the layout of the states.
pub(crate) struct Schedule {
    stages: Vec<Stage>,
    words: usize,
    /// The least value of each variable of the problem. Further variables are slacks.
    lows: Vec<Integer>,
    feasible: bool,
    /// The sum over the stages of the bits in use, by which orders are compared.
    pub spread: u64,
    /// For each variable that is a total of several, their greatest values.
    members: Vec<(usize, Vec<i64>)>,
    /// The schedule with equal columns merged, if there are any.
    merged: Option<Box<Self>>,
}

/// The stages fix the words, and a state does not know where the variables begin.
impl Input for Schedule {
    fn identify(&self, bytes: &mut Vec<u8>) {
        let Self { stages, feasible, members, words: _, lows: _, spread: _, merged: _ } = self;
        stages.identify(bytes);
        feasible.identify(bytes);
        members.iter().for_each(|class| class.identify(bytes));
    }
}

impl Schedule {
    /// `None` if the variables are unbounded or large, or too many lines are open at once.
    pub fn new(problem: &Problem) -> Option<Self> {
        let small = |value: &Integer| value.to_i64().filter(|value| value.abs() <= LARGEST);
        let ends: Vec<_> = problem.bounds.iter().map(|b| b.both()).collect::<Option<_>>()?;
        let lows: Vec<Integer> = ends.iter().map(|(low, _)| (*low).clone()).collect();
        let mut tops: Vec<i64> =
            ends.iter().map(|(low, high)| small(&(*high - *low))).collect::<Option<_>>()?;
        let mut lines = Vec::new();
        // A row with one term is in the bounds already.
        let rows = problem.rows.iter().filter(|row| row.equal || row.terms.len() != 1);
        let congruences = problem.congruences.iter().map(|(row, modulus)| (row, Some(modulus)));
        for (row, modulus) in rows.map(|row| (row, None)).chain(congruences) {
            let residue = |a: &Integer| modulus.map_or_else(|| a.clone(), |m| a.modulo(m));
            let open = row.terms.iter().map(|(j, a)| (*j, residue(a)));
            let open = open.filter(|(j, a)| tops[*j] != 0 && !a.is_zero());
            let mut terms: Vec<_> =
                open.map(|(j, a)| Some((j, small(&a)?))).collect::<Option<_>>()?;
            let target = residue(&-(row.linear(&lows) + &row.constant));
            let target = target.to_i64().filter(|target| target.abs() < LARGEST * LARGEST)?;
            // An inequality exceeds its target by a slack, and a congruence by so many moduli.
            if modulus.is_some() || !row.equal {
                let step = modulus.map_or(Some(1), small)?;
                let most: i64 = terms.iter().map(|&(j, a)| a.max(0) * tops[j]).sum();
                terms.push((tops.len(), -step));
                tops.push(small(&(most - target).div_euclid(step).into())?);
            }
            lines.push(Line { terms, target });
        }
        let plain = Self::best(&lines, &tops, problem)?;
        let members = merge_equal_columns(&mut lines, &mut tops, problem.cells);
        let merged =
            (plain.feasible && !members.is_empty()).then(|| Self::best(&lines, &tops, problem));
        let merged = merged.flatten().map(|merged| Box::new(Self { members, ..merged }));
        Some(Self { lows, merged, ..plain })
    }

    fn best(lines: &[Line], tops: &[i64], problem: &Problem) -> Option<Self> {
        let incident = incident(lines, tops.len());
        // The sum is in every line, so it comes first.
        let is_open = |&cell: &usize| tops[cell] != 0 || !incident[cell].is_empty();
        let written: Vec<usize> =
            [problem.cells].into_iter().chain((0..problem.cells).filter(is_open)).collect();
        let orders = [by_lines(lines, &incident, &written), written];
        let schedules = orders.iter().filter_map(|order| {
            Self::in_order(&with_slacks(order, lines, problem.bounds.len()), lines, &incident, tops)
        });
        let best = schedules.min_by_key(|schedule| schedule.spread)?;
        Some(Self { feasible: best.feasible && tops.iter().all(|&top| top >= 0), ..best })
    }

    fn in_order(
        order: &[usize],
        lines: &[Line],
        incident: &[Vec<(usize, i64)>],
        tops: &[i64],
    ) -> Option<Self> {
        let reach = |(j, a): (usize, i64)| [a.min(0) * tops[j], a.max(0) * tops[j]];
        let add =
            |a: [i64; 2], b: [i64; 2]| Some([a[0].checked_add(b[0])?, a[1].checked_add(b[1])?]);
        let whole = |line: &Line| line.terms.iter().copied().map(reach).try_fold([0; 2], add);
        let whole: Vec<[i64; 2]> = lines.iter().map(whole).collect::<Option<_>>()?;
        let mut feasible = lines.iter().zip(&whole).all(|(l, w)| (w[0]..=w[1]).contains(&l.target));
        // The range of each line's sum after each of its variables.
        let mut done = vec![[0; 2]; lines.len()];
        let mut ranges = vec![vec![[0; 2]]; lines.len()];
        for &j in order {
            for &(i, factor) in &incident[j] {
                done[i] = add(done[i], reach((j, factor)))?;
                let low = done[i][0].max(lines[i].target - (whole[i][1] - done[i][1]));
                let high = done[i][1].min(lines[i].target - (whole[i][0] - done[i][0]));
                feasible &= low <= high;
                ranges[i].push([low, high.max(low)]);
            }
        }
        let (mut used, mut words, mut spread) = ([0_u64; MOST_WORDS], 1, 0);
        let mut fields = vec![(0, 0, 0); lines.len()];
        let mut seen = vec![0; lines.len()];
        let mut stages = Vec::new();
        for &variable in order {
            let mut touches = Vec::new();
            for &(i, factor) in &incident[variable] {
                if seen[i] == 0 {
                    let widest = ranges[i].iter().map(|[low, high]| high - low).max().unwrap_or(0);
                    fields[i] = allot(&mut used, 64 - widest.leading_zeros())?;
                    words = words.max(fields[i].0 + 1);
                }
                seen[i] += 1;
                let ((word, shift, mask), [low, high]) = (fields[i], ranges[i][seen[i]]);
                let offset = ranges[i][seen[i] - 1][0] - low;
                touches.push(Touch { word, shift, mask, factor, offset, most: high - low });
            }
            for &(i, _) in
                incident[variable].iter().filter(|(i, _)| seen[*i] + 1 == ranges[*i].len())
            {
                used[fields[i].0] &= !(fields[i].2 << fields[i].1);
            }
            spread += used.iter().map(|word| u64::from(word.count_ones())).sum::<u64>().pow(2);
            stages.push(Stage { variable, top: tops[variable], touches });
        }
        Some(Self {
            stages,
            words,
            lows: Vec::new(),
            feasible,
            spread,
            members: Vec::new(),
            merged: None,
        })
    }

    /// Why there is no schedule.
    pub fn refusal() -> Error {
        Error::limit("the method `dynamic` needs small bounded entries and few lines open at once")
    }

    /// Starts the programme. To draw solutions afterwards, it must `keep` all its lists of states.
    pub fn start(mut self, keep: bool, control: &Control) -> Result<Box<dyn Programme>, Error> {
        // A checkpoint may hold a state from before columns were merged.
        if !keep
            && let Some(merged) = self.merged.take()
            && !control.slot(|| self.key("dynamic")).is_taken()
        {
            self = *merged;
        }
        Ok(match self.words {
            1 => Box::new(Run::<1>::new(self, keep, control)?),
            2 => Box::new(Run::<2>::new(self, keep, control)?),
            _ => Box::new(Run::<MOST_WORDS>::new(self, keep, control)?),
        })
    }
}

/// The lines of each variable, with its factors.
fn incident(lines: &[Line], variables: usize) -> Vec<Vec<(usize, i64)>> {
    let mut incident = vec![Vec::new(); variables];
    for (i, line) in lines.iter().enumerate() {
        line.terms.iter().for_each(|&(j, factor)| incident[j].push((i, factor)));
    }
    incident
}

/// Lets the first of some cells with equal columns stand for their total, and returns each such cell
/// with the greatest values of all.
fn merge_equal_columns(
    lines: &mut [Line],
    tops: &mut [i64],
    cells: usize,
) -> Vec<(usize, Vec<i64>)> {
    let (incident, mut classes) =
        (incident(lines, tops.len()), FxHashMap::<_, Vec<usize>>::default());
    for cell in (0..cells).filter(|&cell| tops[cell] > 0) {
        classes.entry(&incident[cell]).or_default().push(cell);
    }
    let mut classes = Vec::from_iter(classes.into_values().filter(|class| class.len() > 1));
    classes.sort_unstable();
    let mut members = Vec::new();
    for class in classes {
        // A line leaves the total only what the terms of the other sign can make up for.
        let room = |&(i, factor): &(usize, i64)| {
            let others =
                lines[i].terms.iter().map(|&(j, a)| (-a * factor.signum()).max(0) * tops[j]);
            others.fold(lines[i].target * factor.signum(), i64::saturating_add) / factor.abs()
        };
        let own = Vec::from_iter(class.iter().map(|&cell| tops[cell]));
        let top = incident[class[0]].iter().map(room).fold(own.iter().sum(), i64::min).max(0);
        if top <= LARGEST {
            for &(i, _) in &incident[class[0]] {
                lines[i].terms.retain(|(j, _)| class[1..].binary_search(j).is_err());
            }
            class.iter().for_each(|&cell| tops[cell] = 0);
            tops[class[0]] = top;
            members.push((class[0], own));
        }
    }
    members
}

/// For each total up to `top`, the ways to part it among variables with these greatest values.
fn partings(members: &[i64], top: i64, control: &Control) -> Result<Vec<Integer>, Error> {
    let mut ways = vec![Integer::ZERO; top as usize + 1];
    ways[0] = Integer::ONE;
    for &most in members {
        times_binomial_until(&mut ways, most as usize + 1, 1, &|| control.check())?;
        times_binomial_until(&mut ways, 1, -1, &|| control.check())?;
    }
    Ok(ways)
}

/// Finds room for a field: its word, shift and mask.
fn allot(used: &mut [u64], bits: u32) -> Option<(usize, u32, u64)> {
    let mask = (1 << bits) - 1;
    let mut places =
        (0..used.len()).flat_map(|word| (0..=64 - bits.max(1)).map(move |s| (word, s)));
    let (word, shift) = places.find(|&(word, shift)| used[word] & mask << shift == 0)?;
    used[word] |= mask << shift;
    Some((word, shift, mask))
}

/// After the first variable, completes one line after another, the one nearest to its end first.
fn by_lines(lines: &[Line], incident: &[Vec<(usize, i64)>], variables: &[usize]) -> Vec<usize> {
    let mut waiting = vec![false; incident.len()];
    variables.iter().for_each(|&j| waiting[j] = true);
    let open = |line: &Line| line.terms.iter().filter(|(j, _)| waiting[*j]).count();
    let mut left: Vec<usize> = lines.iter().map(open).collect();
    let mut queue: std::collections::BTreeSet<_> = left.iter().copied().zip(0..).collect();
    let (mut order, mut next) = (Vec::new(), vec![variables[0]]);
    loop {
        for j in next.into_iter().filter(|&j| std::mem::take(&mut waiting[j])) {
            order.push(j);
            for &(i, _) in &incident[j] {
                if queue.remove(&(left[i], i)) {
                    left[i] -= 1;
                    queue.insert((left[i], i));
                }
            }
        }
        let Some((_, line)) = queue.pop_first() else { break };
        next = lines[line].terms.iter().map(|(j, _)| *j).collect();
    }
    order.extend(variables.iter().filter(|&&j| waiting[j]));
    order
}

/// Puts each slack, a variable from `first_slack` on, straight after the rest of its line.
fn with_slacks(order: &[usize], lines: &[Line], first_slack: usize) -> Vec<usize> {
    let mut place = vec![0; first_slack];
    order.iter().enumerate().for_each(|(i, &j)| place[j] = i);
    let mut placed: Vec<(usize, usize)> = order.iter().map(|&j| (place[j], j)).collect();
    for line in lines {
        if let Some((&(slack, _), rest)) =
            line.terms.split_last().filter(|(t, _)| t.0 >= first_slack)
        {
            placed.push((rest.iter().map(|(j, _)| place[*j]).max().unwrap_or(0), slack));
        }
    }
    placed.sort_unstable();
    placed.into_iter().map(|(_, j)| j).collect()
}

pub(crate) trait Programme {
    /// The number of solutions. It withdraws if it would hold more than `room` states, and can be
    /// taken up again after it is stopped.
    fn count(&mut self, room: usize, control: &Control) -> Result<Integer, Error>;
    /// A uniformly drawn solution, once a positive number has been counted and all lists are kept.
    fn draw(&self, random: &mut Random) -> Vec<Integer>;
    /// Takes its state out of the checkpoint.
    fn forget(self: Box<Self>, control: &Control);
}

/// States in increasing order, each with the number of ways to reach it.
type States<const W: usize> = Vec<([u64; W], Integer)>;

struct Front<const W: usize> {
    stage: usize,
    value: i64,
    states: States<W>,
    /// The states after the present stage, for the values of its variable below `value`.
    next: States<W>,
}

impl<const W: usize> Stored for Front<W> {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.stage, self.value).put(bytes);
        self.states.put(bytes);
        self.next.put(bytes);
    }
    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let ((stage, value), (states, next)) = Stored::take(bytes)?;
        Some(Self { stage, value, states, next })
    }
}

struct Run<const W: usize> {
    schedule: Schedule,
    earlier: Option<Vec<States<W>>>,
    front: Front<W>,
}

impl Stage {
    /// Whether each field that this stage touches stays in its range.
    #[inline(always)]
    fn allows<const W: usize>(&self, state: &[u64; W], value: i64) -> bool {
        self.touches.iter().all(|touch| {
            let field = (state[touch.word % W] >> touch.shift & touch.mask) as i64;
            (0..=touch.most).contains(&(field + touch.offset + touch.factor * value))
        })
    }

    /// What a value adds to each word of a state that allows it, modulo 2^64.
    fn change<const W: usize>(&self, value: i64) -> [u64; W] {
        let mut change = [0_u64; W];
        for touch in &self.touches {
            let field = (touch.offset + touch.factor * value) as u64;
            change[touch.word] = change[touch.word].wrapping_add(field << touch.shift);
        }
        change
    }
}

impl<const W: usize> Front<W> {
    /// Fills `merged` with `next` and the states that the present value leads to, in `weight` ways.
    fn merge(
        &self,
        stages: &[Stage],
        weight: Option<&Integer>,
        merged: &mut States<W>,
        control: &Control,
    ) -> Result<(), Error> {
        let stage = &stages[self.stage];
        let change = stage.change::<W>(self.value);
        let mut known = self.next.iter().peekable();
        merged.clear();
        for batch in self.states.chunks(BATCH) {
            control.report("cells", self.stage as u64, stages.len() as u64)?;
            for (state, ways) in batch.iter().filter(|(state, _)| stage.allows(state, self.value)) {
                let state: [u64; W] = std::array::from_fn(|i| state[i].wrapping_add(change[i]));
                while let Some(smaller) = known.next_if(|(other, _)| *other < state) {
                    merged.push(smaller.clone());
                }
                let ways = weight.map_or_else(|| ways.clone(), |weight| ways * weight);
                match known.next_if(|(other, _)| *other == state) {
                    Some((_, others)) => merged.push((state, ways + others)),
                    None => merged.push((state, ways)),
                }
            }
        }
        merged.extend(known.cloned());
        Ok(())
    }
}

impl<const W: usize> Run<W> {
    fn new(schedule: Schedule, keep: bool, control: &Control) -> Result<Self, Error> {
        let states = Vec::from_iter(schedule.feasible.then_some(([0; W], Integer::ONE)));
        let start = Front { stage: 0, value: 0, states, next: Vec::new() };
        let front = control.slot(|| schedule.key("dynamic")).recall()?.unwrap_or(start);
        Ok(Self { schedule, earlier: keep.then(Vec::new), front })
    }
}

impl<const W: usize> Programme for Run<W> {
    fn count(&mut self, room: usize, control: &Control) -> Result<Integer, Error> {
        let (stages, mut spare) = (&self.schedule.stages, Vec::new());
        let mut weights = (usize::MAX, Vec::new());
        control.slot(|| self.schedule.key("dynamic")).repeat(&mut self.front, |front| {
            if front.stage == stages.len() || front.states.is_empty() {
                return Ok(Some(
                    front.states.first().map(|(_, ways)| ways.clone()).unwrap_or_default(),
                ));
            }
            let kept: usize = self.earlier.iter().flatten().map(Vec::len).sum();
            if (kept + front.next.len()).saturating_mul(W + 2) > room.saturating_mul(3) {
                return Err(control.withdraw(Error::MemoryLimit));
            }
            // It stops early where even a quarter of the stages left, at this width, would be too much.
            let top = stages[front.stage].top;
            let steps = (top + 1) as f64 * ((stages.len() - front.stage) / 4) as f64;
            control.foresee(STATE_TIME * steps * front.next.len() as f64)?;
            control.spend(STATE_TIME * (front.states.len() + front.next.len() + 8) as f64)?;
            if weights.0 != front.stage {
                let is_own = |class: &&(usize, _)| class.0 == stages[front.stage].variable;
                let own = self.schedule.members.iter().find(is_own);
                let ways = own.map(|(_, members)| partings(members, top, control)).transpose()?;
                weights = (front.stage, ways.unwrap_or_default());
            }
            front.merge(stages, weights.1.get(front.value as usize), &mut spare, control)?;
            std::mem::swap(&mut front.next, &mut spare);
            front.value += 1;
            if front.value > top {
                std::mem::swap(&mut front.states, &mut front.next);
                match &mut self.earlier {
                    Some(earlier) => earlier.push(std::mem::take(&mut front.next)),
                    None => front.next.clear(),
                }
                (front.stage, front.value) = (front.stage + 1, 0);
            }
            Ok(None)
        })
    }

    fn forget(self: Box<Self>, control: &Control) {
        control.slot(|| self.schedule.key("dynamic")).clear();
    }

    fn draw(&self, random: &mut Random) -> Vec<Integer> {
        let mut solution = self.schedule.lows.clone();
        let (mut state, total) = self.front.states[0].clone();
        let mut rank = random.integer_below(&total);
        for (stage, before) in
            self.schedule.stages.iter().zip(self.earlier.as_deref().unwrap_or_default()).rev()
        {
            for value in 0..=stage.top {
                let change = stage.change::<W>(value);
                let source: [u64; W] = std::array::from_fn(|i| state[i].wrapping_sub(change[i]));
                let found = before.binary_search_by(|(other, _)| other.cmp(&source));
                let Some(place) = found.ok().filter(|_| stage.allows(&source, value)) else {
                    continue;
                };
                if rank < before[place].1 {
                    if let Some(entry) = solution.get_mut(stage.variable) {
                        *entry += &value.into();
                    }
                    state = source;
                    break;
                }
                rank -= &before[place].1;
            }
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use crate::cone::oracle::Sample;
    use crate::{Conditions, Control, Count, Figure, Options};

    #[test]
    fn merged_columns_count_as_single_cells_do() {
        let (options, control) = (Options::default().with_method("dynamic"), Control::unlimited());
        for seed in 0..100 {
            let sample = Sample::with_equal_columns(seed);
            let side = |row: &[i64]| {
                String::from_iter((0..sample.cells).map(|j| format!(" {:+} x{j}", row[j])))
            };
            let mut rules = format!("{} = s\n", side(&sample.equations[0]));
            let proper = sample.inequalities.iter().filter(|row| row.iter().any(|&a| a != 0));
            proper.for_each(|row| rules += &format!("{} >= 0\n", side(row)));
            let (sum, most) = (3 + seed as i64 % 5, [1, 2, 9][seed as usize % 3]);
            let is_low = |point: &&Vec<i64>| point[..sample.cells].iter().all(|&x| x <= most);
            let expected = sample.points(sum).iter().filter(is_low).count();
            let conditions = Conditions::default().with_sum(sum).with_max_entry(most);
            let found = Figure::from_rules(&rules).unwrap().count(&conditions, &options, &control);
            assert_eq!(found, Ok(Count::Finite(expected.into())), "seed {seed}");
        }
    }
}
