//! What the Python package needs beyond the public API. It is built from the same tree, so none of
//! this is stable.

use std::sync::Arc;

use crate::draw::Exhibit;
use crate::exact::Table;
use crate::figure::{FAMILIES, Shape, Source};
use crate::format::{Format, RowWriter, algebra, formula, layout};
use crate::limits::{CELLS, DIMENSIONS, SERIES_TERMS};
use crate::{Elements, Error, Figure, Filled, Formula, Graph, Integer, Part, Picture, Series};

/// A shape as plain data: its kind, its sizes, the names of its vertices or cells, and its edges.
pub type Outline = (String, Vec<usize>, Vec<String>, Vec<(usize, usize)>);

/// The shape of a figure.
pub fn outline(figure: &Figure) -> Outline {
    let sized = |kind: &str, sizes: &[usize]| (kind.into(), sizes.into(), vec![], vec![]);
    match figure.shape() {
        &Shape::Grid { rows, columns } => sized("grid", &[rows, columns]),
        &Shape::Cube { side, dimensions } => sized("cube", &vec![side; dimensions]),
        &Shape::Star(tips) => sized("star", &[tips]),
        &Shape::Hexagon(side) => sized("hexagon", &[side]),
        &Shape::Circles(circles) => sized("circles", &[circles]),
        Shape::Graph(graph) => {
            let kind = if graph.is_directed() { "digraph" } else { "graph" };
            (kind.into(), vec![], graph.vertices().into(), graph.edges().into())
        }
        Shape::Plain(names) => ("plain".into(), vec![], names.to_vec(), vec![]),
    }
}

/// The figure with this shape and no rules.
pub fn blank((kind, sizes, names, edges): Outline) -> Result<Figure, Error> {
    let shape = match (kind.as_str(), &sizes[..]) {
        ("grid", &[rows @ (1..), columns @ (1..)]) => Shape::Grid { rows, columns },
        ("cube", &[side @ (1..), _, _, ..]) => {
            Shape::Cube { side, dimensions: DIMENSIONS.check(sizes.len(), "the array")? }
        }
        ("star", &[tips @ (5..)]) => Shape::Star(tips),
        ("hexagon", &[side @ (1..)]) => Shape::Hexagon(side),
        ("circles", &[circles @ (2..)]) => Shape::Circles(circles),
        ("graph" | "digraph", []) => {
            Shape::Graph(Arc::new(Graph::new(names, edges, kind == "digraph")?))
        }
        ("plain", []) => Shape::Plain(names.into()),
        _ => return Err(Error::input(format!("there is no {kind} of the size {sizes:?}"))),
    };
    CELLS.check(shape.cells(), "the figure")?;
    Ok(without_rules(shape))
}

/// The figure with the shape of this one and no rules.
pub fn blank_of(filled: &Filled) -> Figure {
    without_rules(filled.shape().clone())
}

fn without_rules(shape: Shape) -> Figure {
    Figure::new("the figure", shape, Source::Rules(Arc::new([])))
}

/// The labelings of a graph, which gets this name.
pub fn graph_figure(graph: Graph, name: &str) -> Figure {
    Figure::from_graph(graph.with_name(name))
}

/// The lengths of the rows in which a figure is written down.
pub fn row_lengths(figure: &Figure) -> Vec<usize> {
    figure.shape().row_lengths()
}

/// What a person calls each cell.
pub fn cell_labels(figure: &Figure) -> Vec<String> {
    (0..figure.cells()).map(|cell| figure.shape().cell_label(cell)).collect()
}

/// The name of each family with its parameters, and its rules in words.
pub fn families() -> Vec<(String, &'static str)> {
    FAMILIES
        .iter()
        .map(|entry| (format!("{}:{}", entry.name, entry.parameters), entry.rules))
        .collect()
}

/// The length of each element, and the entries of them all if they are held in 16 bits.
pub fn packed(elements: &Elements) -> (usize, Option<&[i16]>) {
    match &elements.table {
        Table::Narrow(rows) => (rows.width(), Some(rows.entries())),
        Table::Wide(rows) => (rows.width(), None),
    }
}

/// The series with this numerator and denominator.
pub fn series(numerator: Vec<Integer>, denominator: Vec<usize>) -> Result<Series, Error> {
    if denominator.contains(&0) {
        return Err(Error::input("the denominator of a series has no factor 1 - t^0"));
    }
    let degree = denominator.iter().fold(0, |sum: usize, &k| sum.saturating_add(k));
    SERIES_TERMS.check(degree, "the denominator")?;
    Ok(Series::new(numerator, denominator))
}

/// [`Series::terms`], within the limit.
pub fn terms(series: &Series, count: usize) -> Result<Vec<Integer>, Error> {
    Ok(series.terms(SERIES_TERMS.check(count, "the number of terms")?))
}

const EXPRESSIONS: &[Format] =
    &[Format::Text, Format::Latex, Format::Sympy, Format::Sage, Format::Macaulay2];

/// A series in the named format.
pub fn write_series(series: &Series, format: &str) -> Result<String, Error> {
    Ok(algebra::series(series, Format::named(format)?.require_among(EXPRESSIONS)?))
}

/// A formula in the named format.
pub fn write_formula(formula: &Formula, format: &str) -> Result<String, Error> {
    Ok(formula::written(formula, Format::named(format)?.require_among(EXPRESSIONS)?))
}

/// The entries of one figure in the named format.
pub fn write_figure(figure: &Figure, entries: &[Integer], format: &str) -> Result<String, Error> {
    figure.require_cells(entries.len())?;
    match Format::named(format)?.require_among(Format::ROWS)? {
        Format::Text => Ok(layout::figure(figure.shape(), entries)),
        format => in_memory(|out| RowWriter::single(out, format, figure.shape(), entries)),
    }
}

/// Rows of one length in the named format, in the cells of a figure if there is one.
pub fn write_rows(
    figure: Option<&Figure>,
    width: usize,
    rows: &[Vec<Integer>],
    format: &str,
) -> Result<String, Error> {
    let (format, shape) =
        (Format::named(format)?.require_among(Format::ROWS)?, figure.map(Figure::shape));
    if rows.iter().map(Vec::len).chain(figure.map(Figure::cells)).any(|length| length != width) {
        return Err(Error::input("the rows differ in length"));
    }
    in_memory(|out| {
        let mut writer = RowWriter::new(out, format, shape, width, Vec::new());
        rows.iter().try_for_each(|row| writer.row(row))?;
        writer.finish(Vec::new())
    })
}

fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<String, Error> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(Error::input)?;
    String::from_utf8(bytes).map_err(Error::input)
}

/// A gallery of figures, each with its heading and caption.
pub fn draw_gallery(
    figure: &Figure,
    exhibits: Vec<(Vec<Integer>, String, String)>,
) -> Result<Picture, Error> {
    let exhibit = |(entries, heading, caption): (Vec<Integer>, _, _)| {
        figure.require_cells(entries.len()).map(|()| Exhibit { entries, heading, caption })
    };
    let exhibits: Vec<Exhibit> = exhibits.into_iter().map(exhibit).collect::<Result<_, _>>()?;
    Picture::of_gallery(figure.shape(), exhibits.into_iter())
}

/// A sum of figures, each as how often it is taken, its entries and its magic sum.
pub fn draw_parts(
    figure: &Figure,
    parts: Vec<(Integer, Vec<Integer>, Integer)>,
) -> Result<Picture, Error> {
    let parts = parts.into_iter().map(|(times, element, sum)| Part { sum, element, times });
    figure.draw_decompositions(&[parts.collect()])
}
