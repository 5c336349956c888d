//! Finding the rows and columns of a square among a cone's coordinates.

use super::Averaging;
use crate::cone::Cone;
use crate::cone::symmetry::Lattice;
use crate::exact::Integer;
use crate::{Control, Error};

impl Averaging {
    pub fn recognise(cone: &Cone, control: &Control) -> Result<Option<Self>, Error> {
        let (size, order) = (cone.coordinates(), cone.coordinates().isqrt());
        // Without congruences the lattice is all integer points of its span.
        if order < 3
            || order * order != size
            || cone.dimension() != (order - 1) * (order - 1) + 1
            || cone.with_congruences().width() != size
        {
            return Ok(None);
        }
        // In the projector onto the span, one colour joins the cells that share a line.
        let colours = Lattice::new(cone.lattice().clone(), control)?.colours(control)?;
        let mut candidates = colours[0][1..].to_vec();
        candidates.sort_unstable();
        let mut candidates =
            candidates.chunk_by(u64::eq).filter(|equal| equal.len() == 2 * order - 2);
        let is_square = candidates.any(|equal| {
            let lines = lines(size, |u, v| u == v || colours[u][v] == equal[0]);
            lines.is_some_and(|(rows, columns)| is_semimagic(cone, order, &rows, &columns))
        });
        Ok(is_square.then_some(Self { order }))
    }
}

type Lines = Vec<Vec<usize>>;

/// What would be the rows and the columns, if `meet` says which cells share one.
fn lines(size: usize, meet: impl Fn(usize, usize) -> bool) -> Option<(Lines, Lines)> {
    let line = |u: usize, v: usize| Vec::from_iter((0..size).filter(|&w| meet(u, w) && meet(v, w)));
    let across = |first: &[usize]| -> Option<Lines> {
        let through =
            |&u: &usize| (0..size).find(|v| meet(u, *v) && !first.contains(v)).map(|v| line(u, v));
        first.iter().map(through).collect()
    };
    let columns = across(&line(0, (1..size).find(|&v| meet(0, v))?))?;
    Some((across(&columns[0])?, columns))
}

/// The equations of a square leave as many dimensions as the cone has, so they are all that hold.
fn is_semimagic(cone: &Cone, order: usize, rows: &Lines, columns: &Lines) -> bool {
    let is_partition = |lines: &Lines| {
        let mut cells = lines.concat();
        cells.sort_unstable();
        lines.len() == order && cells.into_iter().eq(0..order * order)
    };
    let cross_once = |row: &Vec<usize>| {
        columns.iter().all(|column| column.iter().filter(|cell| row.contains(cell)).count() == 1)
    };
    let step = cone.degree_step();
    let adds_to_k = |line: &Vec<usize>| {
        cone.lattice().rows().zip(cone.grading()).all(|(point, degree)| {
            line.iter().map(|&cell| point[cell].clone()).sum::<Integer>() * &step == *degree
        })
    };
    is_partition(rows)
        && is_partition(columns)
        && rows.iter().all(cross_once)
        && rows.iter().chain(columns).all(adds_to_k)
}
