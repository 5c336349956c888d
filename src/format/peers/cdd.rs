//! cdd's H- and V-representations, with the two forms that lrs adds: `nonnegative`, and stars for
//! the number of rows.

use super::rows::Rows;
use super::scanner::Scanner;
use crate::format::Text;
use crate::{Error, Polyhedron};

const NUMBER_TYPES: [&str; 3] = ["integer", "rational", "real"];

pub(super) fn read(text: &Text) -> Result<Polyhedron, Error> {
    let mut scanner = Scanner::new(text);
    let (mut has_generators, mut is_nonnegative) = (false, false);
    // Each `linearity` is read once the rows that it numbers are known.
    let mut linearities = Vec::new();
    loop {
        match scanner.token().to_ascii_lowercase().as_str() {
            "" => return Err(scanner.expected("`begin`")),
            "begin" => break,
            "h-representation" => has_generators = false,
            "v-representation" => has_generators = true,
            "nonnegative" => is_nonnegative = true,
            "linearity" | "equality" | "partial_enum" => linearities.push(scanner.clone()),
            _ => scanner.skip_line(),
        }
    }
    let mut rows = read_matrix(&mut scanner)?;
    loop {
        let place = scanner.place();
        match scanner.token().to_ascii_lowercase().as_str() {
            "" => break,
            "linearity" | "equality" | "partial_enum" => linearities.push(scanner.clone()),
            word @ ("begin" | "nonnegative" | "project" | "eliminate") => {
                let cause = format!("`{word}` after the first matrix is not supported");
                return Err(scanner.error_at(place, cause));
            }
            _ => scanner.skip_line(),
        }
    }
    for mut scanner in linearities {
        rows.read_linearity(&mut scanner)?;
    }
    let mut polyhedron = rows.into_polyhedron(&scanner, has_generators)?;
    if is_nonnegative {
        (0..polyhedron.variables()).for_each(|variable| polyhedron.require_sign(variable, 1));
    }
    Ok(polyhedron)
}

/// From after `begin` to after `end`.
fn read_matrix(scanner: &mut Scanner) -> Result<Rows, Error> {
    let height = if scanner.rest().starts_with('*') {
        scanner.token();
        None
    } else {
        Some(scanner.count("the number of rows")?)
    };
    let width = scanner.count("the number of columns")?;
    scanner.announce(height.unwrap_or(0), width)?;
    let mut rows = Rows::new(scanner, width)?;
    if !NUMBER_TYPES.iter().any(|word| scanner.eat_word(word)) {
        return Err(scanner.expected("`integer`, `rational` or `real`"));
    }
    if let Some(height) = height {
        (0..height).try_for_each(|_| rows.read_row(scanner))?;
        scanner.refuse_surplus(height, width)?;
    }
    while scanner.is_at_number() {
        scanner.announce(1, width)?;
        rows.read_row(scanner)?;
    }
    if scanner.eat_word("end") { Ok(rows) } else { Err(scanner.expected("`end`")) }
}
