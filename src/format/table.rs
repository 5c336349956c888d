//! Text cut into rows of fields.

use super::Text;

/// The fields of each line that has any, with its number.
pub(super) fn rows(text: &Text) -> Vec<(usize, Vec<&str>)> {
    let rows = text.lines().map(|(number, line)| {
        (number, line.split('#').next().unwrap_or(line).split_whitespace().collect::<Vec<_>>())
    });
    rows.filter(|(_, fields)| !fields.is_empty()).collect()
}
