//! The command `graph`: matchings, factors and the constructions on labelings.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::output::List;
use super::{FigureArgument, Outcome, Output, Session};
use crate::draw::Exhibit;
use crate::figure::Shape;
use crate::format::layout::{counted, vertex_name, wrapped};
use crate::format::{Fields, Format, Json, RowWriter};
use crate::{Control, Error, Figure, Graph, Integer, Labeling, Picture};

/// Matchings, factors, lifts and other constructions on graphs and their labelings
#[derive(Args)]
#[command(after_help = "Example:\n  loshu graph matchings graph:K4")]
pub(super) struct Graphs {
    #[command(subcommand)]
    question: Question,
}

#[derive(Subcommand)]
enum Question {
    /// The perfect matchings, or the n-matchings
    #[command(after_help = "Example:\n  loshu graph matchings graph:petersen")]
    Matchings {
        #[command(flatten)]
        figure: FigureArgument,
        /// Give all magic labelings of sum 0 to N
        #[arg(short)]
        n: Option<u32>,
    },
    /// Split a magic labeling into magic labelings on disjoint sets of edges
    #[command(after_help = "Example:\n  loshu graph factor labels.txt --as graph:K6")]
    Factor(LabelingArgument),
    /// The bipartite graph of a digraph, or a digraph of a bipartite graph
    #[command(after_help = "Example:\n  loshu graph convert digraph:C5")]
    Convert {
        #[command(flatten)]
        figure: FigureArgument,
        /// Carry this labeling along
        #[arg(long, value_name = "FILE")]
        labels: Option<PathBuf>,
    },
    /// A labeling on the complete graph or digraph with loops, with 0 on the new edges
    #[command(after_help = "Example:\n  loshu graph lift labels.txt --square")]
    Lift {
        #[command(flatten)]
        labeling: LabelingArgument,
        /// Write it as a square, with a row and a column for each vertex
        #[arg(long)]
        square: bool,
    },
    /// The magic Cayley digraph of a group
    #[command(after_help = "Examples:\n  loshu graph cayley symmetric:3\n  \
                            loshu graph cayley \"(1 2 3 4), (1 3)\"")]
    Cayley {
        /// cyclic:N, dihedral:N (of order 2N), symmetric:N, alternating:N, or permutations
        group: String,
    },
    /// The orbit polynomial of a labeling by 0 and 1, and its value on a graph
    #[command(after_help = "Example:\n  loshu graph orbit matching.txt --on graph:octahedral")]
    Orbit {
        #[command(flatten)]
        labeling: LabelingArgument,
        /// The graph in which to count copies [default: that of the labeling]
        #[arg(long, value_name = "FIGURE")]
        on: Option<String>,
    },
}

#[derive(Args)]
struct LabelingArgument {
    /// Edges with their labels in a third column; - is standard input
    file: PathBuf,
    /// The graph or digraph [default: the edges in the file]
    #[arg(long = "as", value_name = "FIGURE")]
    kind: Option<String>,
}

impl LabelingArgument {
    fn read(&self, session: &Session) -> Result<Labeling, Error> {
        let figure = self.kind.as_deref().map(|name| session.figure(name)).transpose()?;
        read_labeling(session, &self.file, figure.as_ref())
    }
}

fn read_labeling(session: &Session, path: &Path, on: Option<&Figure>) -> Result<Labeling, Error> {
    on.map(Figure::require_graph).transpose()?;
    let filled = session.filled(path, on)?;
    let Shape::Graph(graph) = filled.shape() else {
        return Err(Error::input(format!(
            "{} does not read as edges with labels; write them as `1 -- 2 5` or `1 -> 2 5`, or name \
             the graph with --as",
            path.display()
        )));
    };
    Labeling::new(Graph::clone(graph), filled.complete()?)
}

impl Graphs {
    pub fn run(self, session: &Session) -> Outcome {
        session.refuse_routes("graph")?;
        let control = &session.control;
        match self.question {
            Question::Matchings { figure, n } => {
                matchings(session, &session.figure(&figure.name)?, n)
            }
            Question::Factor(labeling) => factor(session, &labeling.read(session)?),
            Question::Convert { figure, labels } => {
                let (figure, output) = (
                    session.figure(&figure.name)?,
                    session.output(&Format::or_pictures(Format::PLAIN))?,
                );
                let graph = figure.require_graph()?;
                let other =
                    if graph.is_directed() { graph.to_bipartite() } else { graph.to_digraph() };
                let read = |path: PathBuf| read_labeling(session, &path, Some(&figure));
                let labeling = labels.map(read).transpose()?;
                let labels = labeling.as_ref().map(Labeling::labels);
                write_graph(session, output, &other?, labels, Vec::new(), &[])
            }
            Question::Lift { labeling, square: true } => {
                let (labeling, output) =
                    (labeling.read(session)?, session.output(&Format::or_pictures(Format::ROWS))?);
                let order = labeling.graph().vertices().len();
                let shape = Shape::Grid { rows: order, columns: order };
                output.figure(&shape, &labeling.square()?, Vec::new())
            }
            Question::Lift { labeling, .. } => {
                let (lifted, output) = (
                    labeling.read(session)?.lift()?,
                    session.output(&Format::or_pictures(Format::PLAIN))?,
                );
                write_graph(session, output, lifted.graph(), Some(lifted.labels()), Vec::new(), &[])
            }
            Question::Cayley { group } => {
                let output = session.output(&Format::or_pictures(Format::PLAIN))?;
                let (labeling, elements) = Labeling::cayley(&group, control)?;
                let (order, sum) = (elements.len(), labeling.magic_sum()?);
                let mut notes = vec![format!("A group of order {order}, with the magic sum {sum}")];
                notes
                    .extend(elements.iter().zip(1..).map(|(cycles, k)| format!("g{k} = {cycles}")));
                let fields = vec![("sum", Json::plain(sum)), ("group", Json::strings(&elements))];
                write_graph(
                    session,
                    output,
                    labeling.graph(),
                    Some(labeling.labels()),
                    fields,
                    &notes,
                )
            }
            Question::Orbit { labeling, on } => {
                let host = on.map(|name| session.figure(&name)).transpose()?;
                orbit(session, &labeling.read(session)?, host.as_ref())
            }
        }
    }
}

fn matchings(session: &Session, figure: &Figure, n: Option<u32>) -> Outcome {
    let output = session.output(&Format::or_pictures(Format::ROWS))?;
    let (found, noun) = match n {
        Some(n) => (figure.matchings(n, &session.control)?, format!("{n}-matching")),
        None => (figure.perfect_matchings(&session.control)?, "perfect matching".to_owned()),
    };
    let title = format!("{} has {}", figure.name(), counted(found.len(), &noun));
    output.elements(&found, List { title, shape: Some(figure.shape()), ..List::default() })
}

fn factor(session: &Session, labeling: &Labeling) -> Outcome {
    let mut output = session.output(&Format::or_pictures(Format::ROWS))?;
    let (figure, factors) =
        (Figure::from_graph(labeling.graph().clone()), labeling.factors(&session.control)?);
    let sum = |factor: &Vec<Integer>| figure.check(factor).map(|check| check.sum().clone());
    let sums: Vec<Integer> = factors.iter().map(sum).collect::<Result<_, _>>()?;
    if output.format.is_picture() {
        let exhibit =
            |(factor, sum)| Exhibit { caption: format!("sum {sum}"), ..Exhibit::new(factor) };
        return output.gallery(figure.shape(), factors.into_iter().zip(sums).map(exhibit));
    }
    let fields = vec![("size", Json::plain(factors.len())), ("sums", Json::numbers(&sums))];
    let (total, size) = (labeling.magic_sum()?, counted(factors.len(), "factor"));
    let title = format!("The labeling of sum {total} has {size}");
    if session.flags.summary {
        return output.answer(fields, &(title + "\n"));
    }
    let (format, shape) = (output.format, Some(figure.shape()));
    let mut writer = RowWriter::new(&mut output, format, shape, figure.cells(), fields);
    writer.heading(&title);
    for (factor, sum) in factors.iter().zip(&sums) {
        writer.captioned_row(factor, &format!("sum {sum}"))?;
    }
    writer.finish(Vec::new())?;
    output.finish()
}

fn orbit(session: &Session, labeling: &Labeling, host: Option<&Figure>) -> Outcome {
    let output = session.output(Format::PLAIN)?;
    let graph = host.map_or(Ok(labeling.graph()), Figure::require_graph)?;
    let polynomial = labeling.orbit_polynomial(&session.control)?;
    let (terms, value) = (polynomial.terms(), polynomial.value(graph)?);
    let (size, name) = (counted(terms.len(), "term"), host.map_or("its graph", Figure::name));
    let mut text = format!("The orbit polynomial has {size}, and the value {value} on {name}\n");
    let mut fields = vec![("size", Json::plain(terms.len())), ("value", Json::string(value))];
    if session.flags.summary {
        return output.answer(fields, &text);
    }
    if output.format == Format::Json {
        let edge = |&(u, v): &(usize, usize)| Json::numbers([u + 1, v + 1]);
        let terms = terms.iter().map(|term| Json::list(term.iter().map(edge)));
        fields.push(("terms", Json::list(terms)));
        return output.answer(fields, "");
    }
    let gap = if graph.vertices().len() > 9 { "_" } else { "" };
    let spelled = terms.iter().enumerate().map(|(place, term)| {
        let factors = term.iter().map(|(u, v)| format!("x{}{gap}{}", u + 1, v + 1));
        let product = if term.is_empty() { "1".into() } else { Vec::from_iter(factors).join("*") };
        product + if place + 1 < terms.len() { " +" } else { "" }
    });
    text += &wrapped("  ", spelled);
    let text = output.abridged(text);
    output.answer(fields, &text)
}

/// A graph in JSON, or as an edge list that reads back, with `notes` as comments.
fn write_graph(
    session: &Session,
    mut output: Output<'_>,
    graph: &Graph,
    labels: Option<&[Integer]>,
    mut fields: Fields,
    notes: &[String],
) -> Outcome {
    let (vertices, edges) = (graph.vertices(), graph.edges());
    if output.format.is_picture() {
        let entries =
            Vec::from_iter((0..edges.len()).map(|edge| labels.map(|all| all[edge].clone())));
        return output.picture(&Picture::of_figure(&Shape::Graph(graph.clone().into()), &entries)?);
    }
    fields.extend([
        ("directed", Json::plain(graph.is_directed())),
        ("size", Json::plain(edges.len())),
    ]);
    if session.flags.summary {
        let (order, size) = (vertices.len(), counted(edges.len(), "edge"));
        return output.answer(fields, &format!("A graph of order {order} with {size}\n"));
    }
    if output.format == Format::Json {
        let ends = edges.iter().map(|&(u, v)| Json::strings([&vertices[u], &vertices[v]]));
        fields.extend([("vertices", Json::strings(vertices)), ("edges", Json::list(ends))]);
        fields.extend(labels.map(|labels| ("labels", Json::numbers(labels))));
        return output.answer(fields, "");
    }
    notes.iter().try_for_each(|note| writeln!(output, "# {note}"))?;
    let names: Vec<String> = vertices.iter().map(|name| vertex_name(name)).collect();
    let (link, mut is_alone) =
        (if graph.is_directed() { "->" } else { "--" }, vec![true; names.len()]);
    for (edge, &(u, v)) in edges.iter().enumerate() {
        let label = labels.map(|labels| format!(" {}", labels[edge])).unwrap_or_default();
        writeln!(output, "{} {link} {}{label}", names[u], names[v])?;
        (is_alone[u], is_alone[v]) = (false, false);
    }
    (0..names.len()).filter(|&v| is_alone[v]).try_for_each(|v| writeln!(output, "{}", names[v]))?;
    output.finish()
}

/// What `info` says about a graph or digraph, as lines of text and keys of JSON.
pub(super) fn describe(figure: &Figure, control: &Control) -> Result<(String, Fields), Error> {
    let Ok(graph) = figure.require_graph() else { return Ok(Default::default()) };
    let part = figure.positive_part(control)?;
    let (n, q, b) = (graph.vertices().len(), part.edges().len(), part.bipartite_components());
    let mut text = format!("  vertices    n = {n}\n");
    text += &match part.polytope_dimension() {
        Some(dimension) => format!(
            "  positive    q = {}, b = {}\n  polytope    dimension q - {}n + b = {dimension}\n",
            counted(q, if graph.is_directed() { "arc" } else { "edge" }),
            counted(b, "bipartite component"),
            if graph.is_directed() { "2" } else { "" }
        ),
        None => "  polytope    empty\n".to_owned(),
    };
    let degree = graph.regular_degree();
    let ones = degree.map_or("not magic".to_owned(), |sum| format!("magic with sum {sum}"));
    let eulerian = if graph.is_eulerian() { "Eulerian" } else { "not Eulerian" };
    text += &format!("  all ones    {ones}; {eulerian}\n");
    let mut fields = vec![
        ("vertices", Json::plain(n)),
        ("positive_edges", Json::plain(q)),
        ("bipartite_components", Json::plain(b)),
        ("polytope_dimension", part.polytope_dimension().map_or(Json::plain(-1), Json::plain)),
        ("eulerian", Json::plain(graph.is_eulerian())),
    ];
    fields.extend(degree.map(|sum| ("all_ones_sum", Json::plain(sum))));
    Ok((text, fields))
}
