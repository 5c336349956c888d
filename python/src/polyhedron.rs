//! General cones and polyhedra from rows of integers.

use loshu::{Error, Integer, Polyhedron};
use pyo3::prelude::*;

use crate::figure::Figure;
use crate::numbers::{Int, integers};
use crate::run::Raising;

/// A row has an entry for each variable, and then its right-hand side, modulus or denominator.
fn with_row(so_far: Polyhedron, kind: &str, mut row: Vec<Integer>) -> Result<Polyhedron, Error> {
    let rest = row.split_off(so_far.variables().min(row.len()));
    match (kind, &rest[..]) {
        ("equations", [b]) => so_far.with_equation(row, b.clone()),
        ("inequalities", [b]) => so_far.with_inequality(row, b.clone()),
        ("congruences", [b, modulus]) => so_far.with_congruence(row, b.clone(), modulus.clone()),
        ("vertices", [denominator]) => so_far.with_vertex(row, denominator.clone()),
        ("rays", []) => so_far.with_ray(row),
        ("lines", []) => so_far.with_line(row),
        ("lattice", []) => so_far.with_lattice_generator(row),
        ("offset", []) => so_far.with_offset(row),
        ("grading", []) => so_far.with_grading(row),
        ("cost", []) => so_far.with_cost(row),
        _ => Err(Error::Input(format!("a row of {kind} has the wrong length"))),
    }
}

#[pyfunction]
pub fn polyhedron(variables: usize, rows: Vec<(String, Vec<Int>)>) -> PyResult<Figure> {
    let add = |so_far, (kind, row): (String, _)| with_row(so_far, &kind, integers(row));
    let whole = rows.into_iter().try_fold(Polyhedron::new(variables).raising()?, add);
    Ok(Figure(whole.raising()?.into()))
}
