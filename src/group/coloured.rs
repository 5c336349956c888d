//! Complete digraphs with coloured arcs, and the refinement of partitions of their vertices.

use std::collections::VecDeque;

use crate::Error;
use crate::exact::{Matrix, Random};

/// Mixes two words into one that looks random. Such words only guide searches: equal inputs give
/// equal words, and nothing relies on the converse.
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    Random::new(a.wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29) ^ b).word()
}

/// A colour for each ordered pair of vertices. The diagonal colours the vertices.
#[derive(Clone, Debug)]
pub(crate) struct Coloured {
    pub(super) colours: Matrix<u64>,
    /// The colours of each pair in both directions, mixed.
    weights: Matrix<u64>,
}

/// An ordered partition, in which the place of each cell depends only on the colours and on the
/// places of the vertices singled out, never on the vertices' numbers.
#[derive(Clone)]
pub(super) struct Partition {
    /// The vertices, cell after cell.
    pub order: Vec<usize>,
    /// At the place where a cell starts, where it ends.
    ends: Vec<usize>,
    cells: usize,
    /// A digest of all that refinement has seen.
    pub trace: u64,
}

impl Coloured {
    /// A matrix of colours with more rows than this takes over a gigabyte.
    pub const MAX_VERTICES: usize = 8192;

    /// Fails if a matrix of this size is out of reach.
    pub fn check_size(size: usize) -> Result<(), Error> {
        if size <= Self::MAX_VERTICES {
            return Ok(());
        }
        Err(Error::limit(format!(
            "symmetries are sought among at most {} cells, facets or vertices, and \
             here there are {size}",
            Self::MAX_VERTICES
        )))
    }

    pub fn new(size: usize, colour: impl FnMut(usize, usize) -> u64) -> Result<Self, Error> {
        Self::check_size(size)?;
        let colours = Matrix::from_fn(size, size, colour);
        let weights = Matrix::from_fn(size, size, |u, v| mix(colours[u][v], colours[v][u]));
        Ok(Self { colours, weights })
    }

    /// A copy whose vertices are also told apart by `paint`. The vertex colours must have 32 bits.
    pub(super) fn painted(&self, paint: &[u32]) -> Self {
        let mut copy = self.clone();
        (0..self.size()).for_each(|v| copy.colours[v][v] |= u64::from(paint[v]) << 32);
        copy
    }

    pub fn size(&self) -> usize {
        self.colours.height()
    }

    /// The coarsest partition that parts the vertex colours and that refinement leaves alone.
    pub(super) fn root(&self) -> Partition {
        let size = self.size();
        let mut partition =
            Partition { order: (0..size).collect(), ends: vec![size; size], cells: 1, trace: 0 };
        if size > 0 {
            let keys: Vec<u64> = (0..size).map(|v| self.colours[v][v]).collect();
            let mut splitters = VecDeque::from([0]);
            partition.split(&keys, &mut splitters);
            self.refine(&mut partition, splitters);
        }
        partition
    }

    /// Singles out a vertex of the cell that starts at `start`, and refines.
    pub(super) fn child(&self, parent: &Partition, start: usize, vertex: usize) -> Partition {
        let mut partition = parent.clone();
        let offset = parent.cell(start).iter().position(|&other| other == vertex);
        partition.order.swap(start, start + offset.expect("the vertex is in the cell"));
        (partition.ends[start], partition.ends[start + 1]) = (start + 1, parent.ends[start]);
        partition.cells += 1;
        self.refine(&mut partition, VecDeque::from([start]));
        partition
    }

    /// Splits cells until all vertices of a cell have the same total weight to each cell.
    fn refine(&self, partition: &mut Partition, mut splitters: VecDeque<usize>) {
        let mut keys = vec![0_u64; self.size()];
        while let Some(start) = splitters.pop_front() {
            keys.fill(0);
            for &u in partition.cell(start) {
                for (key, weight) in keys.iter_mut().zip(&self.weights[u]) {
                    *key = key.wrapping_add(*weight);
                }
            }
            partition.split(&keys, &mut splitters);
            if partition.cells == self.size() {
                break;
            }
        }
    }
}

impl Partition {
    pub fn cell(&self, start: usize) -> &[usize] {
        &self.order[start..self.ends[start]]
    }

    /// Where the cells of more than one vertex start.
    pub fn open_cells(&self) -> impl Iterator<Item = usize> {
        let inside = |start: usize| (start < self.order.len()).then_some(start);
        let starts = std::iter::successors(inside(0), move |&start| inside(self.ends[start]));
        starts.filter(|&start| self.ends[start] > start + 1)
    }

    /// Sorts each cell by key and cuts it where the key changes. The weight to a cell's largest
    /// piece follows from the weights to the others, so it need not become a splitter.
    fn split(&mut self, keys: &[u64], splitters: &mut VecDeque<usize>) {
        let (mut start, mut digest) = (0, 0_u64);
        while start < self.order.len() {
            let end = self.ends[start];
            let cell = &mut self.order[start..end];
            if cell.iter().any(|&v| keys[v] != keys[cell[0]]) {
                cell.sort_unstable_by_key(|&v| (keys[v], v));
                let (mut pieces, mut place) = (Vec::new(), start);
                for piece in cell.chunk_by(|&u, &v| keys[u] == keys[v]) {
                    self.ends[place] = place + piece.len();
                    self.trace = mix(self.trace, mix(place as u64, keys[piece[0]]));
                    pieces.push(place);
                    place += piece.len();
                }
                self.cells += pieces.len() - 1;
                let largest = pieces.iter().copied().max_by_key(|&piece| self.ends[piece] - piece);
                let spared = if splitters.contains(&start) { Some(start) } else { largest };
                splitters.extend(pieces.into_iter().filter(|&piece| Some(piece) != spared));
            } else {
                digest = digest.wrapping_add(keys[cell[0]].wrapping_mul(2 * start as u64 + 1));
            }
            start = end;
        }
        self.trace = mix(self.trace, digest);
    }

    /// Whether a map of the vertices could take one partition to the other, place by place.
    pub fn resembles(&self, other: &Self) -> bool {
        self.trace == other.trace && self.ends == other.ends
    }
}
