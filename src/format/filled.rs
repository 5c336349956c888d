//! Filled figures from files.

use std::path::Path;

use super::{Text, table};
use crate::figure::Shape;
use crate::{Error, Figure, Filled};

impl Filled {
    /// The figure in a file, in the shape that its rows have. The path `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(&Text::read(path.as_ref())?, None)
    }

    /// The entries in a file, as the cells of this kind of figure.
    pub fn open_as(path: impl AsRef<Path>, figure: &Figure) -> Result<Self, Error> {
        read(&Text::read(path.as_ref())?, Some(figure))
    }

    /// As [`Filled::open`], from the text of a file.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        read(&Text::new("the grid", text), None)
    }
}

fn read(text: &Text, figure: Option<&Figure>) -> Result<Filled, Error> {
    let rows = table::rows(text);
    let columns = rows.first().ok_or_else(|| text.fault("there are no entries in it"))?.1.len();
    let mut entries = Vec::new();
    for (line, fields) in &rows {
        if figure.is_none() && fields.len() != columns {
            return Err(text.error(*line, format!("expected {columns} entries")));
        }
        for &field in fields {
            let is_open = matches!(field, "." | "?");
            entries.push(if is_open { None } else { Some(text.integer(*line, field)?) });
        }
    }
    match figure {
        Some(figure) => Filled::from_cells(figure, entries),
        None => Ok(Filled::new(Shape::Grid { rows: rows.len(), columns }, entries)),
    }
}
