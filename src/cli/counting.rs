//! The commands that count the figures of every sum: `series` and `formula`.

use clap::Args;

use super::long_runs::{CheckpointFlags, ShardFlag, write_part};
use super::{FigureArgument, Outcome, Output, Session, UpToArgument};
use crate::format::layout::{counts_by_sum, with_commas, wrapped};
use crate::format::{Format, Json, algebra, formula};
use crate::limits::SERIES_TERMS;

/// The generating function of the numbers of figures of each sum
#[derive(Args)]
#[command(after_help = "Example:\n  loshu series magic:5 --terms 20")]
pub(super) struct Series {
    #[command(flatten)]
    figure: FigureArgument,
    #[command(flatten)]
    group: UpToArgument,
    /// Give the counts for the first K sums, from 0
    #[arg(long, value_name = "K", default_value_t = 10)]
    terms: usize,
    #[command(flatten)]
    checkpoint: CheckpointFlags,
    #[command(flatten)]
    shard: ShardFlag,
}

impl Series {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let (options, control) = (self.group.options(session), self.checkpoint.control(session)?);
        SERIES_TERMS.check(self.terms, "--terms")?;
        if let Some(shard) = self.shard.shard {
            return write_part(session, || {
                let mut part = figure.series_shard(shard, &options, &control)?;
                part.request().terms = self.terms;
                Ok(part)
            });
        }
        let output = session.output(&series_formats())?;
        let series = figure.series(&options, &control)?;
        write_series(output, &series, self.terms, &self.group.after(figure.name()))
    }
}

pub(super) fn series_formats() -> Vec<Format> {
    [Format::ALGEBRA, &[Format::BFile], Format::PICTURES].concat()
}

/// `subject` names what is counted.
pub(super) fn write_series(
    output: Output<'_>,
    series: &crate::Series,
    terms: usize,
    subject: &str,
) -> Outcome {
    if output.format.is_picture() {
        return output.picture(&series.draw(terms)?);
    }
    let terms = series.terms(terms);
    let text = match output.format {
        Format::Json => {
            let fields = vec![
                ("numerator", Json::strings(series.numerator())),
                ("denominator", Json::numbers(series.denominator())),
                ("terms", Json::strings(&terms)),
            ];
            return output.answer(fields, "");
        }
        format @ (Format::Csv | Format::BFile) => counts_by_sum(terms.iter().enumerate(), format),
        Format::Text => {
            let function = output.abridged(algebra::series(series, Format::Text));
            let mut text = format!("The series of {subject} is\n\n{function}");
            if let Some(last) = terms.len().checked_sub(1) {
                let counts = wrapped("  ", with_commas(&terms));
                text += &format!("\nThe counts for s = 0 to {last} are\n\n{counts}");
            }
            text
        }
        format => algebra::series(series, format),
    };
    output.answer(Vec::new(), &text)
}

/// The number of figures of sum s, as a polynomial for each residue of s
#[derive(Args)]
#[command(after_help = "Example:\n  loshu formula magic:4")]
pub(super) struct Formula {
    #[command(flatten)]
    figure: FigureArgument,
    #[command(flatten)]
    group: UpToArgument,
    #[command(flatten)]
    checkpoint: CheckpointFlags,
    #[command(flatten)]
    shard: ShardFlag,
}

impl Formula {
    pub fn run(self, session: &Session) -> Outcome {
        let figure = session.figure(&self.figure.name)?;
        let (options, control) = (self.group.options(session), self.checkpoint.control(session)?);
        if let Some(shard) = self.shard.shard {
            return write_part(session, || {
                let mut part = figure.series_shard(shard, &options, &control)?;
                part.request().command = "formula".into();
                Ok(part)
            });
        }
        let output = session.output(Format::ALGEBRA)?;
        let formula = figure.formula(&options, &control)?;
        write_formula(session, output, &formula, &self.group.after(figure.name()))
    }
}

pub(super) fn write_formula(
    session: &Session,
    output: Output<'_>,
    formula: &crate::Formula,
    subject: &str,
) -> Outcome {
    let (summary, control) = (session.flags.summary, &session.control);
    let text = match output.format {
        Format::Json => return output.answer(formula::fields(formula, summary, control)?, ""),
        Format::Csv => formula::csv(formula, control)?,
        Format::Text => {
            let (degree, period, volume) = (formula.degree(), formula.period(), formula.volume());
            let measures = format!("degree {degree}, period {period}, volume {volume}");
            if summary {
                format!("The formula of {subject} has {measures}\n")
            } else {
                let sums = if degree < 0 { "s > 0" } else { "s" };
                let cases = output.abridged(formula::written(formula, Format::Text));
                format!("The count of {subject} at the sum {sums} is\n\n{cases}\n{measures}\n")
            }
        }
        format => formula::written(formula, format),
    };
    output.answer(Vec::new(), &text)
}
