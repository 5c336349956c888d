//! The commands about binomial ideals: `ideal`, `markov` and `groebner`.

use std::io::Write;

use clap::Args;

use super::output::List;
use super::{FigureArgument, Outcome, Output, Session};
use crate::format::layout::{counted, sizes_by_sum};
use crate::format::{Format, Json, RowWriter, binomials};
use crate::{Figure, Integer};

/// The relations among the elements of the Hilbert basis, as binomials
#[derive(Args)]
#[command(after_help = "Methods: covers, lifting, saturation, elimination\n\n\
                        Example:\n  loshu ideal magic:3")]
pub(super) struct Ideal {
    #[command(flatten)]
    figure: FigureArgument,
    /// Give the reduced Gröbner basis in place of minimal generators
    #[arg(long)]
    groebner: bool,
}

impl Ideal {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let mut output = session.output(Format::ROWS)?;
        let (name, options, control) = (figure.name(), &session.options, &session.control);
        let (ideal, noun) = match self.groebner {
            true => (figure.ideal_groebner(options, control)?, "Gröbner basis element"),
            false => (figure.ideal(options, control)?, "minimal generator"),
        };
        let (size, variables, by_sum) = (ideal.len(), ideal.basis().len(), ideal.by_sum());
        let mut fields = vec![("size", Json::plain(size))];
        if ideal.basis().sums().is_some() {
            let sizes = by_sum.iter().map(|(sum, size)| (sum, Json::plain(size)));
            fields.push(("by_sum", Json::object(sizes)));
        }
        fields.push(("variables", Json::plain(variables)));
        let (size, unknowns) = (counted(size, noun), counted(variables, "variable"));
        let mut title = format!("The toric ideal of {name} has {size} in {unknowns}\n");
        if !by_sum.is_empty() {
            title += &sizes_by_sum(&by_sum);
        }
        match output.format {
            _ if session.flags.summary => return output.answer(fields, &title),
            Format::Text => write_text(&mut output, &figure, &ideal, &title)?,
            format @ (Format::Json | Format::Csv | Format::FourTiTwo) => {
                fields.push(("basis", Json::list(ideal.basis().iter().map(Json::numbers))));
                let mut writer = RowWriter::new(&mut output, format, None, variables, fields);
                ideal.iter().try_for_each(|row| writer.row(&row))?;
                writer.finish(Vec::new())?;
            }
            format => binomials::write(&mut output, format, &ideal)?,
        }
        output.finish()
    }
}

/// The variables as figures, and then the binomials.
fn write_text(output: &mut Output, figure: &Figure, ideal: &crate::Ideal, title: &str) -> Outcome {
    let (variables, binomials) = (output.shown(ideal.basis().len()), output.shown(ideal.len()));
    let shape = Some(figure.shape());
    let mut writer = RowWriter::new(output, Format::Text, shape, figure.cells(), Vec::new());
    writer.heading(title.trim_end());
    let mut caption = |(element, number): (Vec<Integer>, usize)| {
        writer.captioned_row(&element, &format!("x{number}"))
    };
    ideal.basis().iter().zip(1..=variables).try_for_each(&mut caption)?;
    writer.finish(Vec::new())?;
    if binomials > 0 {
        writeln!(output)?;
    }
    ideal.binomials().take(binomials).try_for_each(|binomial| writeln!(output, "  {binomial}"))?;
    if variables < ideal.basis().len() || binomials < ideal.len() {
        writeln!(output, "... and more. A pipe or -o FILE gets them all.")?;
    }
    Ok(())
}

/// The fewest moves that connect the non-negative solutions for every right-hand side
#[derive(Args)]
#[command(after_help = "Methods: lifting, saturation\n\n\
                        Examples:\n  loshu markov tables.mat\n  loshu markov semimagic:3")]
pub(super) struct Markov {
    #[command(flatten)]
    figure: FigureArgument,
}

impl Markov {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(Format::ROWS)?;
        let moves = figure.markov(&session.options, &session.control)?;
        let size = counted(moves.len(), "move");
        output.elements(&moves, list(&figure, format!("a minimal Markov basis of {size}")))
    }
}

/// The reduced Gröbner basis of a matrix or lattice, under the cost of its project
#[derive(Args)]
#[command(after_help = "Methods: lifting, saturation\n\nExample:\n  loshu groebner coins.mat")]
pub(super) struct Groebner {
    #[command(flatten)]
    figure: FigureArgument,
}

impl Groebner {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let output = session.output(Format::ROWS)?;
        let basis = figure.groebner(&session.options, &session.control)?;
        let size = counted(basis.len(), "element");
        output.elements(&basis, list(&figure, format!("a reduced Gröbner basis of {size}")))
    }
}

/// The moves of a figure are drawn in its cells, and those of a matrix are plain rows.
fn list(figure: &Figure, answer: String) -> List<'_> {
    let shape = figure.polyhedron().is_none().then(|| figure.shape());
    List { title: format!("{} has {answer}", figure.name()), shape, ..List::default() }
}
