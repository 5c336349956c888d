//! Constructions on graphs and their labelings. A graph travels as a figure with its shape.

use loshu::{Error, Graph, Labeling};
use pyo3::prelude::*;

use crate::figure::{Elements, Figure};
use crate::numbers::{Int, integers, ints};
use crate::run::{Raising, Run};

fn graph_of(figure: &Figure) -> PyResult<&Graph> {
    let name = figure.0.name();
    figure
        .0
        .graph()
        .ok_or_else(|| Error::Input(format!("{name} is not a graph or digraph")))
        .raising()
}

fn labeling(figure: &Figure, labels: Vec<Int>) -> PyResult<Labeling> {
    Labeling::new(graph_of(figure)?.clone(), integers(labels)).raising()
}

fn plain(labeling: &Labeling) -> (Figure, Vec<Int>) {
    (Figure(loshu::Figure::from_graph(labeling.graph().clone())), ints(labeling.labels()))
}

#[derive(IntoPyObject)]
pub struct GraphInfo(usize, Vec<usize>, usize, Option<usize>, bool, Option<usize>);

#[pyfunction]
pub fn graph_info(py: Python<'_>, figure: &Figure, run: &Run) -> PyResult<GraphInfo> {
    let graph = graph_of(figure)?;
    let part = run.call(py, |_, control| figure.0.positive_part(control))?;
    Ok(GraphInfo(
        graph.vertices().len(),
        part.edges().into(),
        part.bipartite_components(),
        part.polytope_dimension(),
        graph.is_eulerian(),
        graph.regular_degree(),
    ))
}

#[pyfunction]
pub fn matchings(py: Python<'_>, figure: &Figure, n: Option<u32>, run: &Run) -> PyResult<Elements> {
    let found = run.call(py, |_, control| match n {
        Some(n) => figure.0.matchings(n, control),
        None => figure.0.perfect_matchings(control),
    })?;
    Ok(Elements::of(py, &found))
}

#[pyfunction]
pub fn factor(
    py: Python<'_>,
    figure: &Figure,
    labels: Vec<Int>,
    run: &Run,
) -> PyResult<Vec<(Vec<Int>, Int)>> {
    let whole = labeling(figure, labels)?;
    run.call(py, |_, control| {
        let with_sum = |labels: Vec<_>| {
            Ok((ints(&labels), Int(Labeling::new(whole.graph().clone(), labels)?.magic_sum()?)))
        };
        whole.factors(control)?.into_iter().map(with_sum).collect()
    })
}

#[pyfunction]
pub fn convert(figure: &Figure) -> PyResult<Figure> {
    let graph = graph_of(figure)?;
    let other = if graph.is_directed() { graph.to_bipartite() } else { graph.to_digraph() };
    Ok(Figure(loshu::Figure::from_graph(other.raising()?)))
}

#[pyfunction]
pub fn lift(figure: &Figure, labels: Vec<Int>) -> PyResult<(Figure, Vec<Int>)> {
    Ok(plain(&labeling(figure, labels)?.lift().raising()?))
}

#[pyfunction]
pub fn square(figure: &Figure, labels: Vec<Int>) -> PyResult<Vec<Int>> {
    Ok(ints(&labeling(figure, labels)?.square().raising()?))
}

#[derive(IntoPyObject)]
pub struct Cayley((Figure, Vec<Int>), Int, Vec<String>);

#[pyfunction]
pub fn cayley(py: Python<'_>, group: &str, run: &Run) -> PyResult<Cayley> {
    let (labeling, elements) = run.call(py, |_, control| Labeling::cayley(group, control))?;
    Ok(Cayley(plain(&labeling), Int(labeling.magic_sum().raising()?), elements))
}

#[derive(IntoPyObject)]
pub struct Orbit(Vec<Vec<(usize, usize)>>, Int);

#[pyfunction]
pub fn orbit(
    py: Python<'_>,
    figure: &Figure,
    labels: Vec<Int>,
    on: &Figure,
    run: &Run,
) -> PyResult<Orbit> {
    let (labeling, host) = (labeling(figure, labels)?, graph_of(on)?);
    run.call(py, |_, control| {
        let polynomial = labeling.orbit_polynomial(control)?;
        Ok(Orbit(polynomial.terms().into(), Int(polynomial.value(host)?)))
    })
}
