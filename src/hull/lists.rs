//! The double description method for few variables and many inequalities, which is also the
//! beneath-beyond method for many generators.
//!
//! A ray is kept as its coefficients and a list of the inequalities that are tight on it, so the
//! work of a cut does not grow with the number of inequalities.

use super::Rays;
use crate::control::{Slot, Threshold};
use crate::exact::bit_set::{is_subset, set_of};
use crate::exact::{
    Halt, Int, Integer, Matrix, Random, Table, dot, make_primitive, require_bits, widen,
};
use crate::program::Frame;
use crate::simd::Bits;
use crate::store::{Input, Stored, input_fields, stored_fields};
use crate::{Control, Error};

/// Pairs of rays that one task compares.
const PAIRS: Threshold<usize> = Threshold::new("tasks of pairs", 1 << 18, 16);
/// Counting the forms that each ray misses takes a step for each that it may miss.
const MOST_SPARE: Threshold<usize> = Threshold::new("neighbours without counting", 24, 0);

/// The rays of the cone on which some forms are >= 0.
pub(crate) struct Placed<T = Integer> {
    pub rays: Matrix<T>,
    /// For each ray, the forms that are 0 on it, among those that cut something off.
    tight: Vec<Vec<u32>>,
    pub pyramids: Vec<Pyramid>,
}

/// With the forms taken as generators: a piece that one of them adds to the cone of those before.
pub(crate) struct Pyramid {
    pub apex: u32,
    pub base: Vec<u32>,
    /// For each facet of the base, its places in `base`, as bits. A simplicial base has none.
    pub ridges: Matrix<u64>,
}
stored_fields!(Pyramid { apex, base, ridges });

/// One run, on forms that span the space.
pub(crate) struct BeneathBeyond<'a> {
    pub forms: &'a Matrix,
    pub order: Vec<usize>,
    /// Whether to keep the first simplicial cone and the pyramids of lattice height above 1.
    pub keeps_pyramids: bool,
    pub control: &'a Control,
}
input_fields!(for BeneathBeyond<'_> { forms, order, keeps_pyramids } except { control });

/// A random order keeps the cones on the way small in general, and a lexicographic one does better
/// for the degenerate cones that small entries make.
pub(crate) fn rays(forms: &Matrix, control: &Control) -> Result<Rays, Error> {
    let mut order = Random::new(0).order(forms.height());
    if Integer::largest_bits(forms.entries()) <= 2 {
        order.sort_by_key(|&form| &forms[form]);
    }
    let placed = BeneathBeyond { forms, order, keeps_pyramids: false, control }.run()?;
    // For each form, the forms that are 0 wherever it is. A facet is alone in that.
    let mut company: Vec<Option<Vec<u32>>> = vec![None; forms.height()];
    for mut tight in placed.tight {
        control.check()?;
        tight.sort_unstable();
        for &form in &tight {
            let others = company[form as usize].get_or_insert_with(|| tight.clone());
            others.retain(|other| tight.binary_search(other).is_ok());
        }
    }
    let is_alone = |&form: &usize| company[form].as_ref().is_some_and(|all| all.len() == 1);
    let facets = (0..forms.height()).filter(is_alone).collect();
    Ok(Rays::placed(forms, &placed.rays, facets))
}

/// The rays that may be neighbours of those that a cut removes.
struct Vicinity {
    /// For each form that is tight on a removed ray, its bit in `sets`.
    bits: Vec<Option<u32>>,
    rays: Vec<usize>,
    /// For each of `rays`, which of those forms are tight on it.
    sets: Matrix<u64>,
    /// The same by form: for each block of `rays`, a row with a column for each of those forms.
    blocks: Vec<Vec<Bits>>,
    /// Neighbours share at least this many tight forms.
    shared: usize,
}

impl Vicinity {
    fn new(tight: &[Vec<u32>], removed: &[usize], forms: usize, dimension: usize) -> Self {
        let (mut bits, mut count) = (vec![None; forms], 0_u32);
        for &form in removed.iter().flat_map(|&ray| &tight[ray]) {
            bits[form as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        let sets = Matrix::new(count.div_ceil(64).max(1) as usize);
        let mut vicinity = Self {
            bits,
            rays: Vec::new(),
            sets,
            blocks: Vec::new(),
            shared: dimension.saturating_sub(2),
        };
        for (ray, forms) in tight.iter().enumerate() {
            if vicinity.bits_of(forms).count() >= vicinity.shared {
                let set = vicinity.set_of(forms);
                vicinity.sets.push(&set);
                let place = vicinity.rays.len();
                if place.is_multiple_of(Bits::LENGTH) {
                    vicinity.blocks.push(vec![Bits::NONE; count as usize]);
                }
                for bit in forms.iter().filter_map(|&form| vicinity.bits[form as usize]) {
                    vicinity.blocks[place / Bits::LENGTH][bit as usize]
                        .insert(place % Bits::LENGTH);
                }
                vicinity.rays.push(ray);
            }
        }
        vicinity
    }

    fn bits_of(&self, forms: &[u32]) -> impl Iterator<Item = usize> {
        forms.iter().filter_map(|&form| self.bits[form as usize]).map(|bit| bit as usize)
    }

    fn set_of(&self, forms: &[u32]) -> Vec<u64> {
        set_of(64 * self.sets.width(), self.bits_of(forms))
    }

    /// The places in `rays` of a removed ray's neighbours: those that share a maximal set with it.
    #[inline(always)]
    fn neighbours(&self, ray: usize, tight: &[u32]) -> Vec<usize> {
        let own = self.set_of(tight);
        let mut near = Vec::new();
        let spare = tight.len() - self.shared;
        // Entry k holds the rays that miss more than k of the tight forms.
        let mut missing = vec![Bits::NONE; spare.min(MOST_SPARE.get()) + 1];
        for (index, block) in self.blocks.iter().enumerate() {
            missing.fill(Bits::NONE);
            for bit in self.bits_of(if MOST_SPARE.is_exceeded_by(spare) { &[] } else { tight }) {
                let misses = !block[bit];
                for k in (1..missing.len()).rev() {
                    missing[k] = missing[k] | (missing[k - 1] & misses);
                }
                missing[0] = missing[0] | misses;
            }
            let first = index * Bits::LENGTH;
            let candidates = Bits::below(self.rays.len() - first) & !missing[missing.len() - 1];
            for place in candidates.positions().map(|position| first + position) {
                let mut size = 0;
                for (a, b) in self.sets[place].iter().zip(&own) {
                    size += (a & b).count_ones() as usize;
                }
                if size >= self.shared && self.rays[place] != ray {
                    near.push((std::cmp::Reverse(size), place));
                }
            }
        }
        if tight.len() == self.shared + 1 {
            return near.into_iter().map(|(_, place)| place).collect();
        }
        near.sort_unstable();
        let (mut neighbours, mut maximal) = (Vec::new(), Vec::<u64>::new());
        for (_, place) in near {
            let known = maximal.len();
            maximal.extend(self.sets[place].iter().zip(&own).map(|(a, b)| a & b));
            let (larger, set) = maximal.split_at(known);
            let is_covered = match set {
                [set] => larger.iter().any(|other| set & !other == 0),
                _ => larger.chunks_exact(own.len()).any(|other| is_subset(set, other)),
            };
            if is_covered { maximal.truncate(known) } else { neighbours.push(place) }
        }
        neighbours
    }

    fn is_tight(&self, place: usize, form: u32) -> bool {
        self.bits[form as usize]
            .is_some_and(|bit| self.sets[place][bit as usize / 64] >> (bit % 64) & 1 == 1)
    }

    fn pyramid(&self, apex: u32, base: &[u32], neighbours: &[usize]) -> Pyramid {
        let neighbours = if base.len() == self.shared + 1 { &[] } else { neighbours };
        let mut ridges = Matrix::zeros(neighbours.len(), base.len().div_ceil(64));
        for (ridge, &place) in neighbours.iter().enumerate() {
            for i in (0..base.len()).filter(|&i| self.is_tight(place, base[i])) {
                ridges[ridge][i / 64] |= 1 << (i % 64);
            }
        }
        Pyramid { apex, base: base.to_vec(), ridges }
    }
}

impl BeneathBeyond<'_> {
    pub fn run(&self) -> Result<Placed, Error> {
        let frame = Frame::new(self.forms, self.order.iter().copied(), self.control)?;
        let (first, edges) =
            (Vec::from_iter(frame.chosen().iter().map(|&i| i as u32)), frame.edges());
        let slot = self.control.slot_unless_on_budget(|| self.key("placing"));
        self.control.on_pool(|| widen!(T in i64, i128 => self.cut_all::<T>(&first, &edges, &slot)))
    }

    fn cut_all<T: Int>(&self, first: &[u32], edges: &Matrix, slot: &Slot) -> Result<Placed, Halt> {
        let (forms, dimension) = (self.forms.convert::<T>()?, first.len());
        // A new ray is a sum of two rays, each times the value of a form on the other.
        let used = T::largest_bits(forms.entries()) + dimension.ilog2() + 2;
        let bits = T::BITS.saturating_sub(used) / 2;
        let others = |ray: usize| [&first[..ray], &first[ray + 1..]].concat();
        let ((mut done, rays), (tight, pyramids)) = slot.recall()?.unwrap_or_else(|| {
            let pyramid = Pyramid { apex: first[0], base: others(0), ridges: Matrix::new(0) };
            let pyramids = Vec::from_iter(self.keeps_pyramids.then_some(pyramid));
            (
                (0, Table::from(edges.clone())),
                (Vec::from_iter((0..dimension).map(others)), pyramids),
            )
        });
        let mut placed = Placed { rays: rays.convert::<T>()?, tight, pyramids };
        require_bits(placed.rays.entries(), bits)?;
        let state = |done: usize, Placed { rays, tight, pyramids }: &Placed<T>| {
            [(done, Table::from(rays.clone())).to_bytes(), tight.to_bytes(), pyramids.to_bytes()]
                .concat()
        };
        while let Some(&form) = self.order.get(done) {
            let before = (placed.tight.len(), placed.pyramids.len());
            let reported = self.control.report("cuts", done as u64, self.order.len() as u64);
            let cut = |()| self.cut(&mut placed, (&forms, form), bits);
            let outcome = reported.map_err(Halt::from).and_then(cut).map(|()| done += 1);
            if outcome.is_err() {
                placed.rays.truncate(before.0);
                placed.tight.truncate(before.0);
                placed.pyramids.truncate(before.1);
            }
            slot.after(outcome, || state(done, &placed))?;
        }
        slot.keep(|| state(done, &placed))?;
        Ok(Placed { rays: placed.rays.widen(), tight: placed.tight, pyramids: placed.pyramids })
    }

    /// Imposes one form. If that fails, it has only lengthened the lists.
    fn cut<T: Int>(
        &self,
        Placed { rays, tight, pyramids }: &mut Placed<T>,
        (forms, form): (&Matrix<T>, usize),
        bits: u32,
    ) -> Result<(), Halt> {
        let dimension = forms.width();
        let values = Vec::from_iter(rays.rows().map(|ray| dot(ray, &forms[form])));
        let removed = Vec::from_iter((0..values.len()).filter(|&ray| values[ray].is_negative()));
        self.control.spend(rays.entries().len() as f64)?;
        if removed.is_empty() {
            return Ok(());
        }
        let vicinity = Vicinity::new(tight, &removed, forms.height(), dimension);
        let pairs = vicinity.sets.entries().len() / 8;
        let work = 4 * rays.entries().len() + removed.len() * (pairs + 300 * dimension);
        self.control.spend(work as f64)?;
        let neighbours = self.neighbours(&vicinity, &removed, tight)?;
        let (form, mut point) = (form as u32, vec![T::default(); dimension]);
        for (&u, neighbours) in removed.iter().zip(&neighbours) {
            self.control.check()?;
            let height = values[u].negated();
            if self.keeps_pyramids && height.saturate() > 1 {
                pyramids.push(vicinity.pyramid(form, &tight[u], neighbours));
            }
            let across = neighbours.iter().map(|&place| (place, vicinity.rays[place]));
            for (place, v) in across.filter(|&(_, v)| values[v].is_positive()) {
                for ((entry, x), y) in point.iter_mut().zip(&rays[u]).zip(&rays[v]) {
                    *entry = values[v].times(x).plus(&height.times(y));
                }
                make_primitive(&mut point);
                require_bits(&point, bits)?;
                rays.push(&point);
                let shared = tight[u].iter().copied().filter(|&j| vicinity.is_tight(place, j));
                tight.push(shared.chain([form]).collect());
            }
        }
        (0..values.len())
            .filter(|&ray| values[ray].is_zero())
            .for_each(|ray| tight[ray].push(form));
        for &ray in removed.iter().rev() {
            tight.swap_remove(ray);
            rays.swap_rows(ray, tight.len());
            rays.truncate(tight.len());
        }
        Ok(())
    }

    fn neighbours(
        &self,
        vicinity: &Vicinity,
        removed: &[usize],
        tight: &[Vec<u32>],
    ) -> Result<Vec<Vec<usize>>, Error> {
        let chunk = PAIRS.get().div_ceil(vicinity.rays.len());
        let parts = self.control.map_chunks(removed.len(), chunk, |range| {
            let mut found = Vec::new();
            self.control.instructions.run(
                #[inline(always)]
                || {
                    for &ray in &removed[range] {
                        found.push(vicinity.neighbours(ray, &tight[ray]));
                    }
                },
            );
            Ok::<_, Error>(found)
        })?;
        Ok(parts.into_iter().flatten().collect())
    }
}
