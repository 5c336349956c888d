//! Series, formulas, counts and volumes.

use super::{Page, Written};
use crate::exact::look::look_at_step;
use crate::limits::SERIES_TERMS;
use crate::write::layout::{counts_by_sum, with_commas, wrapped};
use crate::write::{Format, Json, algebra, formula};
use crate::{Count, Error, Formula, Integer, Series, Volume};

impl Page<'_> {
    fn in_decimal(&self, numbers: impl IntoIterator<Item: ToString>) -> Result<Vec<String>, Error> {
        let look = &|| self.control.check();
        let spelled = numbers.into_iter().enumerate();
        spelled
            .map(|(step, number)| look_at_step(step, look).map(|()| number.to_string()))
            .collect()
    }

    pub fn series(self, name: Option<&str>, series: &Series, terms: usize) -> Written {
        if self.format.is_picture() {
            return self.picture(&series.draw(terms)?);
        }
        let look = &|| self.control.check();
        let terms = series.terms_until(SERIES_TERMS.check(terms, "the number of terms")?, look)?;
        let terms = self.in_decimal(terms)?;
        let text = match (self.format, name) {
            (Format::Json, _) => {
                let fields = vec![
                    ("numerator", Json::strings(series.numerator())),
                    ("denominator", Json::numbers(series.denominator())),
                    ("terms", Json::strings(&terms)),
                ];
                return self.plain(fields, "");
            }
            (Format::Csv | Format::BFile, _) => {
                counts_by_sum(terms.iter().enumerate(), self.format)
            }
            (Format::Text, Some(name)) => {
                let function = self.abridged(algebra::series(series, Format::Text));
                let mut text = format!("The series of {} is\n\n{function}", self.up_to(name));
                if let Some(last) = terms.len().checked_sub(1) {
                    let counts = wrapped("  ", with_commas(&terms));
                    text += &format!("\nThe counts for s = 0 to {last} are\n\n{counts}");
                }
                text
            }
            (format, _) => algebra::series(series, format),
        };
        self.plain(Vec::new(), &text)
    }

    pub fn formula(self, name: Option<&str>, formula: &Formula) -> Written {
        let text = match (self.format, name.map(|name| self.up_to(name))) {
            (Format::Json, _) => {
                let fields = formula::fields(formula, self.is_summary, self.control)?;
                return self.plain(fields, "");
            }
            (Format::Csv, _) => formula::csv(formula, self.control)?,
            (Format::Text, Some(subject)) => {
                let (degree, period, volume) =
                    (formula.degree(), formula.period(), formula.volume());
                let measures = format!("degree {degree}, period {period}, volume {volume}");
                if self.is_summary {
                    format!("The formula of {subject} has {measures}\n")
                } else {
                    let sums = if degree < 0 { "s > 0" } else { "s" };
                    let cases = self.abridged(formula::written(formula, Format::Text));
                    format!("The count of {subject} at the sum {sums} is\n\n{cases}\n{measures}\n")
                }
            }
            (format, _) => formula::written(formula, format),
        };
        self.plain(Vec::new(), &text)
    }

    /// A program for algebra gets the one number `volume`.
    pub fn volume(self, name: Option<&str>, volume: &Volume) -> Written {
        let (dimension, relative) = (volume.dimension(), volume.relative());
        let measures = [
            ("volume", relative.to_string()),
            ("normalised", volume.normalised().to_string()),
            ("euclidean", volume.euclidean()),
        ];
        let number = || algebra::terms([(0, relative.clone())], "", self.format).concat();
        let text = match self.format {
            Format::Text | Format::Json => {
                let title =
                    name.map(|name| format!("The polytope of {} has\n\n", self.up_to(name)));
                let indent = if title.is_some() { "  " } else { "" };
                let lines =
                    [("dimension", dimension.to_string())].into_iter().chain(measures.clone());
                let lines = lines.map(|(key, value)| format!("{indent}{key:12}{value}\n"));
                title.into_iter().chain(lines).collect()
            }
            Format::Csv => {
                let (keys, values): (Vec<_>, Vec<_>) = measures.clone().into_iter().unzip();
                format!("dimension,{}\n{dimension},{}\n", keys.join(","), values.join(","))
            }
            Format::Latex => format!("\\[ {} \\]\n", number()),
            _ => number() + "\n",
        };
        let mut fields = vec![("dimension", Json::plain(dimension))];
        fields.extend(measures.map(|(key, value)| (key, Json::string(value))));
        self.plain(fields, &text)
    }

    pub fn counts(self, sums: &[Integer], counts: &[Count]) -> Written {
        if sums.len() != counts.len() {
            return Err(Error::input("each sum needs one count").into());
        }
        let total: Option<Integer> = counts.iter().cloned().map(Count::finite).sum();
        let total = total.map_or(Count::Infinite, Count::Finite);
        let counts = self.in_decimal(counts)?;
        let mut text = counts_by_sum(sums.iter().zip(&counts), self.format);
        text.extend((self.format == Format::Text).then(|| format!("in all: {total}\n")));
        let by_sum = Json::object(sums.iter().zip(counts.iter().map(Json::string)));
        self.plain(vec![("count", Json::string(total)), ("by_sum", by_sum)], &text)
    }
}
