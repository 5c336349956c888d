//! The sum over all [members](super::members), modulo as many primes at once as a vector has lanes.

use super::members::{Column, Level, Members};
use crate::Error;
use crate::exact::look::Look;
use crate::simd::{Field, Lanes};

/// One thread's working room.
pub(super) struct Tables<L: Lanes> {
    /// For each column its factors, all over one denominator.
    columns: Vec<Vec<L::Vector>>,
    /// For each outer row and each level, the factor of each member.
    rows: Vec<Vec<L::Vector>>,
    /// The weight of each state at this level and the next.
    states: [Vec<L::Vector>; 2],
    products: Vec<L::Vector>,
}

impl<L: Lanes> Tables<L> {
    pub fn new() -> Self {
        Self {
            columns: Vec::new(),
            rows: Vec::new(),
            states: Default::default(),
            products: Vec::new(),
        }
    }

    /// A numerator and a denominator. That is 0 in a lane whose prime divides a cost in some table.
    #[inline(always)]
    pub fn sum(
        &mut self,
        field: &Field<L>,
        members: &Members,
        dimension: usize,
        look: Look,
    ) -> Result<[L::Vector; 2], Error> {
        let determinant = field.element(&members.determinant);
        let mut below = determinant;
        self.columns.resize(members.columns.len(), Vec::new());
        for (j, column) in members.columns.iter().enumerate() {
            below = field.mul(below, self.write_column(field, (j, column), determinant, dimension));
        }
        let sizes = members.outer.iter().map(|row| row.size);
        self.rows.resize(members.outer.len() + members.levels.len(), Vec::new());
        for (i, size) in sizes.chain(members.levels.iter().map(|level| level.size)).enumerate() {
            below = field.mul(below, self.write_row(field, (i, size), determinant));
        }
        let (mut above, mut places) = (field.zero, members.origin.clone());
        let mut chosen = vec![0; members.outer.len()];
        loop {
            look()?;
            let mut weight = field.one;
            for (row, &member) in self.rows.iter().zip(&chosen) {
                weight = field.mul(weight, row[member]);
            }
            for &j in &members.fixed {
                weight = field.mul(weight, self.columns[j][places[j] as usize]);
            }
            self.states[0].clear();
            self.states[0].push(weight);
            for (i, level) in members.levels.iter().enumerate() {
                self.descend(field, (chosen.len() + i, level), &places);
            }
            above = field.add(above, self.states[0][0]);
            let has_turned = members.outer.iter().zip(&mut chosen).any(|(row, member)| {
                let next = (*member + 1) % row.size;
                let steps = next as i32 - std::mem::replace(member, next) as i32;
                places
                    .iter_mut()
                    .zip(&row.strides)
                    .for_each(|(place, stride)| *place += steps * stride);
                next > 0
            });
            if !has_turned {
                return Ok([above, below]);
            }
        }
    }

    /// The column of k has the powers of the value. Each other has 1 over the product of its
    /// members' losses, times the denominator that is returned.
    #[inline(always)]
    fn write_column(
        &mut self,
        field: &Field<L>,
        (j, column): (usize, &Column),
        determinant: L::Vector,
        dimension: usize,
    ) -> L::Vector {
        let (table, values) = (&mut self.columns[j], &mut self.products);
        let (mut value, step) = (field.element(&column.least), field.element(&column.step));
        values.clear();
        for _ in 0..column.length {
            values.push(if column.size == 0 { value } else { field.sub(field.zero, value) });
            value = field.add(value, step);
        }
        table.clone_from(values);
        if column.size == 0 {
            for bit in (0..dimension.ilog2()).rev() {
                for (power, &value) in table.iter_mut().zip(&*values) {
                    *power = field.mul(*power, *power);
                    if dimension >> bit & 1 == 1 {
                        *power = field.mul(*power, value);
                    }
                }
            }
            return field.one;
        }
        for _ in 1..column.size {
            for (product, loss) in table.iter_mut().zip(values.iter_mut()) {
                *loss = field.sub(*loss, determinant);
                *product = field.mul(*product, *loss);
            }
        }
        // Each entry becomes the product of all the others.
        let (mut earlier, mut later) = (field.one, field.one);
        for (before, &entry) in values.iter_mut().zip(&*table) {
            (*before, earlier) = (earlier, field.mul(earlier, entry));
        }
        for (entry, &before) in table.iter_mut().zip(&*values).rev() {
            (*entry, later) = (field.mul(before, later), field.mul(later, *entry));
        }
        earlier
    }

    /// The losses toward the other members of a class of size n + 1 are D (t - t'). One over their
    /// product is (-1)^(n - t) C(n, t) over n! D^n, which is returned.
    #[inline(always)]
    fn write_row(
        &mut self,
        field: &Field<L>,
        (i, size): (usize, usize),
        determinant: L::Vector,
    ) -> L::Vector {
        let (row, mut loss, mut below) = (&mut self.rows[i], field.zero, field.one);
        row.clear();
        row.resize(size, field.zero);
        row[0] = field.one;
        for n in 1..size {
            let mut lower = field.zero;
            for entry in &mut row[..=n] {
                (*entry, lower) = (field.sub(lower, *entry), *entry);
            }
            loss = field.add(loss, determinant);
            below = field.mul(below, loss);
        }
        below
    }

    /// Takes the states through one level. After the last there is one, with the sum.
    #[inline(always)]
    fn descend(&mut self, field: &Field<L>, (i, level): (usize, &Level), places: &[i32]) {
        let ([states, next], products) = (&mut self.states, &mut self.products);
        next.clear();
        next.resize(level.next_states.max(1), field.zero);
        products.resize(level.size, field.zero);
        for (state, &weight) in states.iter().enumerate() {
            let moved = &level.moved[state * level.closed.len()..];
            products.copy_from_slice(&self.rows[i]);
            for (&(j, stride), &moved) in level.closed.iter().zip(moved) {
                let (table, mut place) = (&self.columns[j][..], (places[j] + moved) as usize);
                for product in products.iter_mut() {
                    *product = field.mul(*product, table[place]);
                    place = place.wrapping_add_signed(stride);
                }
            }
            if level.targets.is_empty() {
                let mut sum = field.zero;
                for &product in products.iter() {
                    sum = field.add(sum, product);
                }
                next[0] = field.add(next[0], field.mul(sum, weight));
                continue;
            }
            for (&product, &target) in products.iter().zip(&level.targets[state * level.size..]) {
                let target = &mut next[target as usize];
                *target = field.add(*target, field.mul(product, weight));
            }
        }
        std::mem::swap(states, next);
    }
}
