//! Entries that come with the names of their cells, or with the ends of their edges.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entry;
use crate::figure::Shape;
use crate::format::Text;
use crate::format::graph::edge_list::EdgeList;
use crate::format::table::Row;
use crate::format::text::excerpt;
use crate::{Error, Filled, Graph};

/// Entries as `a = 1`, or in one row below the names of the cells. Cells that are left out are open.
/// It is `None` if the rows are written in neither way.
pub(super) fn cells(text: &Text, rows: &[Row<'_>], shape: &Shape) -> Result<Option<Filled>, Error> {
    let rows: Vec<&Row<'_>> = rows.iter().filter(|row| !row.is_blank()).collect();
    let is_assigned = |row: &&Row<'_>| row.words().any(|word| word.contains('='));
    if rows.len() != 2 && !rows.iter().all(is_assigned) {
        return Ok(None);
    }
    let labels = (0..shape.cells()).map(|cell| (shape.cell_label(cell), cell));
    let mut numbers: FxHashMap<String, usize> = labels.collect();
    numbers.extend((0..shape.cells()).map(|cell| (shape.cell_name(cell), cell)));
    let number = |name: &str| numbers.get(name.trim_start_matches('\'')).copied();
    let is_header = |row: &Row<'_>| {
        2 * row.words().filter(|name| number(name).is_some()).count() > row.words().count()
    };
    let mut pairs: Vec<(usize, &str, &str)> = Vec::new();
    match rows[..] {
        [names, values] if !is_assigned(&names) && is_header(names) => {
            if names.fields.len() != values.fields.len() {
                return Err(text.error(values.line, "this row needs one entry below each name"));
            }
            // Parallel edges share a label, and are told apart only by their order.
            let given = names.words().map(|name| name.trim_start_matches('\''));
            if given.eq((0..shape.cells()).map(|cell| shape.cell_label(cell))) {
                return Ok(None);
            }
            let columns =
                names.fields.iter().zip(&values.fields).filter(|(name, _)| !name.is_empty());
            pairs.extend(columns.map(|(name, value)| (values.line, &**name, &**value)));
        }
        [_, ..] if rows.iter().all(is_assigned) => {
            for row in rows {
                let words = row.words().flat_map(|word| word.split(['=', ' ', '\t']));
                let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
                let (whole, rest) = words.as_chunks();
                if !rest.is_empty() {
                    return Err(text.error(row.line, "write each entry as `name = number`"));
                }
                pairs.extend(whole.iter().map(|&[name, value]| (row.line, name, value)));
            }
        }
        _ => return Ok(None),
    }
    let mut entries = vec![None; shape.cells()];
    for (line, name, value) in pairs {
        let fault = |cause| text.error(line, format!("the cell `{}` {cause}", excerpt(name)));
        let cell = number(name).ok_or_else(|| fault("is not in the figure"))?;
        if entries[cell].replace(entry::read(text, line, value)?).is_some() {
            return Err(fault("is given twice"));
        }
    }
    Ok(Some(Filled::new(shape.clone(), entries.into_iter().map(Option::flatten).collect())))
}

/// The labels of a graph that is known only from this list.
pub(super) fn labelled_graph(text: &Text, list: &EdgeList<'_>) -> Result<Filled, Error> {
    let graph = list.graph(list.is_directed())?.with_name(&text.name);
    let entries =
        list.edges.iter().map(|edge| entry::read(text, edge.line, edge.label.unwrap_or("")));
    Ok(Filled::new(Shape::Graph(Arc::new(graph)), entries.collect::<Result<_, _>>()?))
}

/// The labels of the edges of a graph, in any order. Edges that are left out are open.
pub(super) fn labels(
    text: &Text,
    list: &EdgeList<'_>,
    graph: &Arc<Graph>,
) -> Result<Filled, Error> {
    let key = |[from, to]: [&str; 2]| {
        let ends = if graph.is_directed() || from <= to { [from, to] } else { [to, from] };
        ends.map(str::to_owned)
    };
    let mut unlabelled: FxHashMap<[String; 2], VecDeque<usize>> = FxHashMap::default();
    for (cell, &(from, to)) in graph.edges().iter().enumerate() {
        let ends = [from, to].map(|vertex| graph.vertices()[vertex].as_str());
        unlabelled.entry(key(ends)).or_default().push_back(cell);
    }
    let mut entries = vec![None; graph.edges().len()];
    for edge in &list.edges {
        let cell = match unlabelled.get_mut(&key(edge.ends)).map(VecDeque::pop_front) {
            Some(Some(cell)) => cell,
            Some(None) => return Err(text.error(edge.line, "this edge already has a label")),
            None => {
                let (name, vertices) = (graph.name(), graph.vertices());
                let [first, last] =
                    [0, vertices.len() - 1].map(|vertex| excerpt(&vertices[vertex]));
                let cause =
                    format!("{name}, with the vertices {first} to {last}, has no such edge");
                return Err(text.error(edge.line, cause));
            }
        };
        entries[cell] = entry::read(text, edge.line, edge.label.unwrap_or(""))?;
    }
    Ok(Filled::new(Shape::Graph(graph.clone()), entries))
}
