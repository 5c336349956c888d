//! cdd's H- and V-representations, with the two forms that lrs adds: `nonnegative`, and stars for
//! the number of rows.

use super::rows::Rows;
use super::scanner::Scanner;
use crate::format::Text;
use crate::format::text::excerpt;
use crate::{Error, Polyhedron};

const NUMBER_TYPES: [&str; 3] = ["integer", "rational", "real"];
/// The spellings of the option that makes rows equations or lines.
const LINEARITY: [&str; 4] = ["linearity", "equality", "partial_enum", "partial_enumeration"];
/// Options of cddlib, cdd+ and lrs that say what to compute, how, or what to print. They leave the
/// polyhedron as it is.
const GOALS: &str = "adjacency allbases cache countonly criss-cross debug digits dual-simplex \
    dynout_off dynout_on facet_listing facet_listing_external find_interior geometric incidence \
    initbasis_at_bottom input_adjacency input_incidence lexmax lexmin lineshelling logfile_on \
    lponly maxcutoff maximize maxindex mincutoff minimize minindex mixcutoff nondegenerate \
    output_digits postanalysis printcobasis printslack random redund round_output_off show_tableau \
    stdout_off stdout_on tope_listing verbose verify_input vertex_listing vertex_listing_external \
    volume zero_tolerance";

pub(super) fn read(text: &Text) -> Result<Polyhedron, Error> {
    let mut scanner = Scanner::new(text);
    let (mut has_generators, mut is_nonnegative) = (None, false);
    // Each `linearity` is read once the rows that it numbers are known.
    let mut linearities = Vec::new();
    // cddlib obeys this word even in a title or a comment, and lrs does not.
    let mut in_a_title = None;
    loop {
        let place = scanner.place();
        match scanner.token().to_ascii_lowercase().as_str() {
            "" => return Err(scanner.expected("`begin`")),
            "begin" => break,
            "h-representation" => has_generators = Some(false),
            "v-representation" => has_generators = Some(true),
            "nonnegative" => is_nonnegative = true,
            word if LINEARITY.contains(&word) => linearities.push(scanner.clone()),
            _ if scanner.rest_of_line().contains("V-representation") => in_a_title = Some(place),
            _ => {}
        }
    }
    let mut rows = read_matrix(&mut scanner)?;
    loop {
        let place = scanner.place();
        match scanner.token().to_ascii_lowercase().as_str() {
            "" => break,
            "hull" => has_generators = Some(true),
            word if LINEARITY.contains(&word) => linearities.push(scanner.clone()),
            word if word.starts_with(char::is_alphabetic)
                && !GOALS.split(' ').any(|goal| goal == word) =>
            {
                let word = excerpt(word);
                let cause = format!("the option `{word}` is not supported; a note begins with `*`");
                return Err(scanner.error_at(place, cause));
            }
            _ => drop(scanner.rest_of_line()),
        }
    }
    if let (None, Some(place)) = (has_generators, in_a_title) {
        let cause = "this may be a title; put `V-representation` or `H-representation` on a line \
                     of its own";
        return Err(scanner.error_at(place, cause));
    }
    for mut scanner in linearities {
        rows.read_linearity(&mut scanner)?;
    }
    let mut polyhedron = rows.into_polyhedron(&scanner, has_generators == Some(true))?;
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
