//! Which inequalities of a cone are equations, and which are facets.

use super::Dictionary;
use crate::exact::Integer;
use crate::{Control, Error};

impl Dictionary {
    /// The forms that are 0 wherever all are >= 0.
    pub fn always_zero(mut self, control: &Control) -> Result<Vec<usize>, Error> {
        let mut in_doubt = vec![true; self.basic.len() + self.nonbasic.len()];
        while let Some(column) =
            self.find_edge(|form| u32::from(in_doubt[form]).into(), |_| true, control)?
        {
            for (doubt, value) in in_doubt.iter_mut().zip(self.edge(column)) {
                *doubt &= value.is_zero();
            }
        }
        Ok((0..in_doubt.len()).filter(|&form| in_doubt[form]).collect())
    }

    /// Those of the `kept` forms that the others do not imply. No two of them are proportional.
    pub fn needed(mut self, mut kept: Vec<bool>, control: &Control) -> Result<Vec<usize>, Error> {
        let mut is_facet = vec![false; kept.len()];
        for form in self.nonbasic.clone().into_iter().filter(|&form| !kept[form]) {
            control.check()?;
            self.make_basic(form, |other| kept[other]);
        }
        for form in 0..kept.len() {
            if form == 0 || (kept[form] && !is_facet[form]) {
                self.mark_evident_facets(&kept, &mut is_facet);
            }
            if kept[form] && !is_facet[form] {
                kept[form] = self.is_needed(form, |other| kept[other], control)?;
            }
        }
        Ok((0..kept.len()).filter(|&form| kept[form]).collect())
    }

    /// Whether the other `kept` forms, which include all non-basic ones, allow this one to be < 0.
    pub fn is_needed(
        &mut self,
        form: usize,
        kept: impl Fn(usize) -> bool,
        control: &Control,
    ) -> Result<bool, Error> {
        let violation = |other: usize| Integer::from(-i32::from(other == form));
        Ok(!self.make_basic(form, &kept)
            || self.find_edge(violation, |other| other != form && kept(other), control)?.is_some())
    }

    /// The simplex method wants every non-basic form to be a constraint. This fails if the other
    /// forms do not span the space.
    fn make_basic(&mut self, form: usize, kept: impl Fn(usize) -> bool) -> bool {
        let Some(column) = self.nonbasic.iter().position(|&other| other == form) else {
            return true;
        };
        let is_usable = |&i: &usize| kept(self.basic[i]) && !self.rows[i][column].is_zero();
        let row =
            (0..self.basic.len()).filter(is_usable).min_by_key(|&i| self.rows[i][column].abs());
        row.inspect(|&row| self.exchange(row, column)).is_some()
    }

    /// A form is needed if an edge of the dictionary, followed either way, violates it alone.
    fn mark_evident_facets(&self, kept: &[bool], is_facet: &mut [bool]) {
        for (column, &nonbasic) in self.nonbasic.iter().enumerate() {
            let entries = self.basic.iter().zip(self.rows.rows());
            let entries =
                entries.filter(|(form, _)| kept[**form]).map(|(&form, row)| (form, &row[column]));
            is_facet[nonbasic] |= !entries.clone().any(|(_, entry)| entry.is_positive());
            let mut violated = entries.filter(|(_, entry)| entry.is_negative());
            if let (Some((form, _)), None) = (violated.next(), violated.next()) {
                is_facet[form] = true;
            }
        }
    }
}
