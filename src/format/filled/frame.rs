//! Finding the entries of a grid among what surrounds them: titles, notes, headers and labels.

use super::entry::is_open;
use crate::Error;
use crate::format::Text;
use crate::format::table::{Row, is_numeric};
use crate::format::text::excerpt;

fn is_entry(field: &str) -> bool {
    is_numeric(field) || is_open(field)
}

fn is_data(row: &Row<'_>) -> bool {
    !row.is_blank() && row.words().all(is_entry)
}

/// The rows of entries. A title or note becomes an empty row, and numbered margins are cut off.
pub(super) fn entries<'a>(text: &Text, mut rows: Vec<Row<'a>>) -> Result<Vec<Row<'a>>, Error> {
    if !rows.iter().any(|row| is_data(row) && !is_numbering(row.words())) {
        rows.iter_mut().for_each(drop_label);
    }
    let mut widths: Vec<usize> =
        rows.iter().filter(|r| is_data(r)).map(|r| r.words().count()).collect();
    widths.sort_unstable();
    widths.dedup();
    // Where open cells are left empty, rows differ in their words and agree in their fields.
    let fields =
        rows.iter().find(|row| widths.len() > 1 && is_data(row)).map(|row| row.fields.len());
    for row in rows.iter_mut().filter(|row| !row.is_blank() && !is_data(row)) {
        let (words, entries) = (row.words().count(), row.words().filter(|f| is_entry(f)).count());
        let is_size = matches!(row.words().collect::<Vec<_>>()[..], [a, "x" | "×", b] if a == b);
        let is_wide = widths.is_empty()
            || widths.binary_search(&words).is_ok()
            || fields == Some(row.fields.len());
        // A row with a slip of the pen must not pass for a title.
        if !is_size && (is_wide && 2 * entries >= words || entries > 2 && entries + 1 == words) {
            let word = excerpt(row.words().find(|field| !is_entry(field)).unwrap_or_default());
            let cause = format!("`{word}` is not a whole number; an open cell is `.` or `?`");
            return Err(text.error(row.line, cause));
        }
        row.fields.clear();
    }
    Ok(rows)
}

/// Empties the words before the entries, as in `Row 1: 16 3 2 13` or `first,16,3,2,13`.
fn drop_label(row: &mut Row<'_>) {
    let colon = row.fields.iter().position(|field| field.ends_with(':'));
    let Some(last) = colon.or_else(|| row.fields.iter().position(|field| !field.is_empty())) else {
        return;
    };
    let rest = row.fields[last + 1..].iter().filter(|field| !field.is_empty());
    let is_label = colon.is_some() || !is_entry(&row.fields[last]);
    if is_label && rest.clone().count() > 1 && rest.clone().all(|field| is_entry(field)) {
        row.fields[..=last].fill("".into());
    }
}

/// Whether the fields count up from 0 or from 1.
pub(super) fn is_numbering<'a>(fields: impl Iterator<Item = &'a str> + Clone) -> bool {
    let counts_from =
        |start: usize| fields.clone().zip(start..).all(|(field, n)| field.parse() == Ok(n));
    fields.clone().nth(1).is_some() && (counts_from(0) || counts_from(1))
}

/// The rows without a first one that only numbers the columns or gives the size, and without a
/// first column that only numbers the rows, as far as there are such.
pub(super) fn without_margins<'a>(rows: &[Row<'a>]) -> Vec<Vec<Row<'a>>> {
    let Some(top) = rows.iter().position(|row| !row.is_blank()) else { return Vec::new() };
    let below = &rows[top + 1..];
    let mut filled = below.iter().filter(|row| !row.is_blank());
    let height = filled.clone().count().to_string();
    let width = filled.next().map_or(0, |row| row.words().count()).to_string();
    let words: Vec<&str> = rows[top].words().collect();
    let is_header =
        is_numbering(rows[top].words()) || words == [&width] || words == [&height, &width];
    let mut readings = Vec::new();
    for rows in [below, rows].into_iter().skip(usize::from(!is_header)) {
        if is_numbering(rows.iter().filter_map(|row| row.words().next())) {
            let mut rows = rows.to_vec();
            let numbers =
                rows.iter_mut().filter_map(|row| row.fields.iter_mut().find(|f| !f.is_empty()));
            numbers.for_each(|number| *number = "".into());
            readings.push(rows);
        }
    }
    readings.extend(is_header.then(|| below.to_vec()));
    readings
}
