//! Graphs as lists of edges.

use rustc_hash::FxHashMap;

use super::{Text, table};
use crate::{Error, Graph};

pub(super) fn read(text: &Text, directed: bool) -> Result<Graph, Error> {
    let (mut names, mut numbers, mut edges) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (line, fields) in table::rows(text) {
        let [from, to] = fields[..] else {
            return Err(text.error(line, "an edge is the names of its two ends"));
        };
        edges.push(<(usize, usize)>::from([from, to].map(|name| {
            *numbers.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            })
        })));
    }
    Graph::new(names, edges, directed)
}
