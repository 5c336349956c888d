//! The rays that a cut concerns.

use crate::exact::Matrix;
use crate::exact::look::tally;

/// For each ray, the forms that are 0 on it, and how many they are.
pub(super) struct Incidence<'a> {
    pub sets: &'a Matrix<u64>,
    pub sizes: &'a [u32],
    pub dimension: usize,
}

/// The rays that may be adjacent to one on the smaller side, or may stand between two.
pub(super) struct Vicinity {
    /// The simple rays across, the other rays across, and the remaining ones that are not simple.
    pub rays: Vec<u32>,
    /// Where the first two of those groups end.
    pub ends: [usize; 2],
    /// The rays of the smaller side, the simple ones first.
    pub own: Vec<u32>,
    pub simple: usize,
    /// The sets of `rays` and of `own`, without the forms that no ray of `own` has.
    pub sets: Matrix<u64>,
    pub own_sets: Matrix<u64>,
    pub shared: usize,
}

impl Vicinity {
    #[inline(always)]
    pub fn new(&Incidence { sets, sizes, dimension }: &Incidence<'_>, signs: &[i8]) -> Self {
        let side = if signs.iter().map(|&sign| i64::from(sign)).sum::<i64>() < 0 { 1 } else { -1 };
        let is_simple = |ray: u32| (sizes[ray as usize] as usize) < dimension;
        let mut own =
            Vec::from_iter((0..signs.len() as u32).filter(|&r| signs[r as usize] == side));
        own.sort_by_key(|&ray| !is_simple(ray));
        let mut union = vec![0; sets.width()];
        for &ray in &own {
            union.iter_mut().zip(&sets[ray as usize]).for_each(|(all, word)| *all |= word);
        }
        let live = Vec::from_iter((0..union.len()).filter(|&k| union[k] != 0 || k == 0));
        let (shared, mut groups) = (dimension.saturating_sub(2), [const { Vec::new() }; 3]);
        for (ray, (set, &sign)) in (0..).zip(sets.rows().zip(signs)) {
            let mut count = 0;
            for &k in &live {
                count += (set[k] & union[k]).count_ones() as usize;
            }
            if sign == -side && count >= shared {
                groups[usize::from(!is_simple(ray))].push(ray);
            } else if count > shared && !is_simple(ray) {
                groups[2].push(ray);
            }
        }
        tally(signs.len());
        let ends = [groups[0].len(), groups[0].len() + groups[1].len()];
        let (rays, simple) = (groups.concat(), own.partition_point(|&ray| is_simple(ray)));
        let gathered = |rays: &[u32]| {
            let word = |i: usize, k: usize| sets[rays[i] as usize][live[k]] & union[live[k]];
            Matrix::from_fn(rays.len(), live.len(), word)
        };
        Self { sets: gathered(&rays), own_sets: gathered(&own), rays, ends, own, simple, shared }
    }
}
