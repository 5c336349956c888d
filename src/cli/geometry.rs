//! The commands about a figure's cone: `info`, `rays`, `facets` and `basis`.

use clap::Args;

use super::output::List;
use super::{FigureArgument, Outcome, Session, UpToArgument};
use crate::format::layout::{counted, with_commas, wrapped};
use crate::format::{Format, Json};
use crate::{Integer, MethodChoice};

/// What a figure is, and how loshu would compute with it
#[derive(Args)]
#[command(after_help = "Example:\n  loshu info franklin:8")]
pub(super) struct Info {
    #[command(flatten)]
    figure: FigureArgument,
}

impl Info {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(Format::PLAIN)?;
        let info = figure.info(&session.options, &session.control)?;
        let zero_cells = || info.zero_cells().iter().map(|&cell| figure.shape().cell_label(cell));
        let mut text = format!("{}\n", figure.name());
        text += &format!("  cells       {}\n  dimension   {}\n", info.cells(), info.dimension());
        if info.lineality() > 0 {
            text += &format!("  lineality   {}\n", info.lineality());
        }
        if !info.zero_cells().is_empty() {
            text += &wrapped("  always 0    ", with_commas(zero_cells()));
        }
        match info.sum_step().to_i64() {
            Some(0) => text += "  sums        only 0\n",
            Some(1) => {}
            _ => text += &format!("  sums        multiples of {}\n", info.sum_step()),
        }
        let (about_graph, graph_fields) = super::graphs::describe(&figure, &session.control)?;
        text += &about_graph;
        let methods = figure.methods(&session.control)?;
        for choice in &methods {
            let sentence = format!("by `{}`: {}", choice.method(), choice.reason());
            text += &wrapped(&format!("  {:12}", choice.question()), sentence.split(' '));
        }
        let described = |choice: &MethodChoice| {
            let fields = [("method", choice.method()), ("reason", choice.reason())];
            (choice.question().to_owned(), Json::object(fields.map(|(k, v)| (k, Json::string(v)))))
        };
        let mut fields = vec![
            ("cells", Json::plain(info.cells())),
            ("dimension", Json::plain(info.dimension())),
            ("zero_cells", Json::strings(zero_cells())),
            ("sum_step", Json::plain(info.sum_step())),
            ("methods", Json::object(methods.iter().map(described))),
        ];
        if info.lineality() > 0 {
            fields.push(("lineality", Json::plain(info.lineality())));
        }
        fields.extend(graph_fields);
        output.answer(fields, &text)
    }
}

/// The extreme rays of the cone, each as its smallest figure
#[derive(Args)]
#[command(after_help = "Example:\n  loshu rays magic:4")]
pub(super) struct Rays {
    #[command(flatten)]
    figure: FigureArgument,
    #[command(flatten)]
    group: UpToArgument,
}

impl Rays {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(&Format::or_pictures(Format::ROWS))?;
        let rays = figure.rays(&self.group.options(session), &session.control)?;
        let title = format!("{} has {}", figure.name(), counted(rays.len(), "extreme ray"));
        let title = self.group.after(&title);
        output.elements(&rays, List { title, shape: Some(figure.shape()), ..List::default() })
    }
}

/// The inequalities that the cone needs
#[derive(Args)]
#[command(after_help = "Example:\n  loshu facets magic:3")]
pub(super) struct Facets {
    #[command(flatten)]
    figure: FigureArgument,
}

impl Facets {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(Format::ROWS)?;
        let facets = figure.facets(&session.options, &session.control)?;
        let title = format!("{} has {}", figure.name(), counted(facets.len(), "facet"));
        output.elements(&facets, List { title, ..List::default() })
    }
}

/// The minimal Hilbert basis: the figures of which all others are sums
#[derive(Args)]
#[command(after_help = "Example:\n  loshu basis magic:4 --up-to symmetry")]
pub(super) struct Basis {
    #[command(flatten)]
    figure: FigureArgument,
    /// Keep to the elements of sum at most S
    #[arg(long, value_name = "S")]
    max_sum: Option<Integer>,
    #[command(flatten)]
    group: UpToArgument,
    #[command(flatten)]
    checkpoint: super::long_runs::CheckpointFlags,
}

impl Basis {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(&Format::or_pictures(Format::ROWS))?;
        let mut options = self.group.options(session);
        options.max_sum = self.max_sum;
        let basis = figure.basis(&options, &self.checkpoint.control(session)?)?;
        let size = counted(basis.len(), "element");
        let bound = options.max_sum.map(|sum| format!(" of sum at most {sum}")).unwrap_or_default();
        let title =
            self.group.after(&format!("The Hilbert basis of {} has {size}{bound}", figure.name()));
        output.elements(&basis, List { title, shape: Some(figure.shape()), ..List::default() })
    }
}
