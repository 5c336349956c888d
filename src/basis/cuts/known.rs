//! The elements of one cut that are known so far, in order of norm and orbit by orbit.

use super::packing::Packing;
use crate::basis::levels::Levels;
use crate::exact::{Int, Matrix};
use crate::simd::Bits;
use crate::store::stored_fields;

/// A parent's value is indexed up to this size.
pub(super) const LARGEST_CAP: i64 = 4;

/// The parent on the other side of the cut. It makes every pair needless whose other element has a
/// larger value, or the same value and a later orbit.
#[derive(Clone, Copy)]
pub(super) struct Cap {
    pub value: i64,
    /// Its place among the partners of its side.
    pub place: u32,
}
stored_fields!(Cap { value, place });

impl Cap {
    pub const NONE: Self = Self { value: i64::MAX, place: u32::MAX };
}

/// The elements of one side that later elements of the other side are added to.
pub(super) struct Partners {
    /// Columns: the imposed coordinates, the value's size, the cap, and the packing forms.
    pub levels: Levels,
    pub elements: Vec<u32>,
    /// For each partner, the end of its orbit in this list.
    pub orbit_ends: Vec<u32>,
}

/// The first element of an orbit off the cutting hyperplane.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    pub element: usize,
    pub cap: Cap,
    /// Its own place among the partners of its side, were it one.
    pub place: u32,
    /// How many of the other side's partners it is to be added to.
    pub partners: usize,
}

pub(super) struct Known<'a, T> {
    /// The first `imposed` columns are >= 0, and make up the norm. The next is the value.
    pub rows: Matrix<T>,
    pub imposed: usize,
    pub packing: &'a Packing,
    pub norms: Vec<T>,
    /// For each element, the first of its orbit.
    pub leaders: Vec<u32>,
    /// Columns: the imposed coordinates, then the value's positive and negative part.
    pub reducers: Levels,
    /// The positive side, then the negative one.
    pub partners: [Partners; 2],
}

impl<'a, T: Int> Known<'a, T> {
    pub fn new(width: usize, imposed: usize, packing: &'a Packing) -> Self {
        let side = || Partners {
            levels: Levels::new(imposed + 2 + packing.len()),
            elements: Vec::new(),
            orbit_ends: Vec::new(),
        };
        Self {
            rows: Matrix::new(width),
            imposed,
            packing,
            norms: Vec::new(),
            leaders: Vec::new(),
            reducers: Levels::new(imposed + 2),
            partners: [side(), side()],
        }
    }

    /// Indexes the rows that were pushed since the last call as one orbit.
    #[inline(always)]
    pub fn close_orbit(&mut self, norm: &T, cap: Cap) -> Option<Leader> {
        let (first, imposed) = (self.norms.len(), self.imposed);
        self.norms.resize(self.rows.height(), norm.clone());
        self.leaders.resize(self.rows.height(), first as u32);
        let value = self.rows[first][imposed].saturate();
        let (side, size) = (usize::from(value < 0), value.saturating_abs());
        let place = self.partners[side].elements.len() as u32;
        let own = &mut self.partners[side];
        for element in first..self.rows.height() {
            let row = &self.rows[element][..imposed];
            self.reducers.push_after(row, [value, value.saturating_neg()].into_iter());
            if value != 0 && cap.value > 1 {
                let sizes = [size, cap.value.min(LARGEST_CAP)];
                own.levels.push_after(row, sizes.into_iter().chain(self.packing.loads(row)));
                own.elements.push(element as u32);
            }
        }
        own.orbit_ends.resize(own.elements.len(), own.elements.len() as u32);
        let other = &self.partners[1 - side];
        let partners = match cap.value {
            1 => self.end_of_parent(side, cap),
            _ => other.elements.len(),
        };
        (value != 0 && partners > 0).then_some(Leader { element: first, cap, place, partners })
    }

    /// The partners from here on come after the parent of an element of this side.
    #[inline(always)]
    pub fn end_of_parent(&self, side: usize, cap: Cap) -> usize {
        let other = &self.partners[1 - side];
        other.orbit_ends.get(cap.place as usize).map_or(other.elements.len(), |&end| end as usize)
    }

    pub fn settle(&mut self) {
        self.reducers.settle();
        self.partners.iter_mut().for_each(|side| side.levels.settle());
    }

    /// About how many blocks of partners there are.
    pub fn blocks(&self) -> usize {
        self.partners.iter().map(|side| side.levels.len()).sum::<usize>() / (2 * Bits::LENGTH)
    }
}
