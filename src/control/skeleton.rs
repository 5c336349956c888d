//! The ways from the root of a tree to a random sample of its nodes. A subtree that holds none of m
//! samples seldom has more than a few m-ths of the tree.

use rustc_hash::FxHashMap;

use crate::store::{Digest, digest};

/// The nodes on those ways are its joints. The root is joint 0, and parents come before children.
pub(crate) struct Skeleton {
    /// Joints are known by a mark. Nodes with the same mark only spoil the balance.
    joints: FxHashMap<u64, usize>,
    marks: Vec<u64>,
    parents: Vec<usize>,
}

impl Skeleton {
    pub fn new() -> Self {
        Self { joints: FxHashMap::default(), marks: vec![0], parents: vec![0] }
    }

    /// Adds the marks on a way up, which ends below the root. It is followed only to a joint.
    pub fn grow<E>(&mut self, way_up: impl Iterator<Item = Result<u64, E>>) -> Result<(), E> {
        let (first, mut top) = (self.marks.len(), 0);
        for mark in way_up {
            let mark = mark?;
            if let Some(&joint) = self.joints.get(&mark) {
                top = joint;
                break;
            }
            self.marks.push(mark);
        }
        self.marks[first..].reverse();
        for joint in first..self.marks.len() {
            self.joints.insert(self.marks[joint], joint);
            self.parents.push(std::mem::replace(&mut top, joint));
        }
        Ok(())
    }

    pub(super) fn child(&self, parent: usize, mark: u64) -> Option<usize> {
        self.joints.get(&mark).copied().filter(|&joint| self.parents[joint] == parent)
    }

    /// For each joint, whether it lies on the way to one that is wanted.
    pub(super) fn ways_to(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut is_on_the_way = Vec::from_iter((0..self.parents.len()).map(is_wanted));
        for (joint, &parent) in self.parents.iter().enumerate().rev() {
            is_on_the_way[parent] |= is_on_the_way[joint];
        }
        is_on_the_way
    }

    pub(super) fn digest(&self) -> Digest {
        digest!(&self.marks, &self.parents)
    }
}
