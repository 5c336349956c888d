//! What comes beside the elements of a general cone or polyhedron: lines, vertices and solutions.

use crate::format::{Fields, Format, Json};
use crate::{Elements, Error, Integer};

#[derive(Default)]
pub(super) struct Beside {
    pub fields: Fields,
    /// For the title: how many there are.
    pub summary: String,
    /// In text, what follows the elements.
    pub text: String,
}

impl Beside {
    /// Fails if the format holds one list only, so that part of the answer would be lost.
    pub fn of(elements: &Elements, format: Format, is_summary: bool) -> Result<Self, Error> {
        let words = |row: &[Integer]| row.iter().map(Integer::to_string).collect();
        let mut lists: Vec<(&'static str, Vec<Vec<String>>)> = Vec::new();
        let mut beside = Self::default();
        if !elements.lines().is_empty() {
            beside.fields.push(("lineality", Json::plain(elements.lines().len())));
            lists.push(("lines", elements.lines().iter().map(|line| words(line)).collect()));
        }
        if let Some(vertices) = elements.vertices() {
            let rows = vertices.iter().map(|row| row.iter().map(ToString::to_string).collect());
            lists.push(("vertices", rows.collect()));
        }
        if let Some(solutions) = elements.solutions() {
            lists.push(("solutions", solutions.iter().map(|row| words(&row)).collect()));
        }
        for (name, rows) in lists {
            beside.summary += &format!("\n  {name}: {}", rows.len());
            match format {
                Format::Json => {
                    let entry = |word: &String| match word.contains('/') {
                        true => Json::string(word),
                        false => Json::plain(word),
                    };
                    let rows = rows.iter().map(|row| Json::list(row.iter().map(entry)));
                    beside.fields.push((name, Json::list(rows)));
                }
                Format::Text if is_summary || rows.is_empty() => {}
                Format::Text => {
                    beside.text += &format!("\nThe {name}:\n");
                    beside.text.extend(rows.iter().map(|row| format!("  {}\n", row.join(" "))));
                }
                _ => {
                    let format = format.name();
                    return Err(Error::input(format!(
                        "this answer also has {name}, for which {format} has no place; ask for \
                         text or JSON"
                    )));
                }
            }
        }
        Ok(beside)
    }
}
