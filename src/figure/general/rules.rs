//! The constraints of a general cone or polyhedron as rules on its variables.

use super::{General, cached};
use crate::exact::dot;
use crate::figure::{BrokenRule, Figure, Relation, Rule, Source};
use crate::{Control, Error, Integer, Polyhedron, Rational};

/// That a form in (x, t) is 0, or at least 0, with the sum s for t. The first factor is positive.
fn rule(form: &[Integer], is_equation: bool) -> Rule {
    let (constant, factors) = form.split_last().expect("the factor of t");
    let is_turned = factors.iter().find(|a| !a.is_zero()).is_some_and(Integer::is_negative);
    let signed = |a: &Integer| if is_turned { -a } else { a.clone() };
    let terms = factors.iter().map(signed).enumerate().filter(|(_, a)| !a.is_zero());
    let terms = Vec::from_iter(terms);
    let relation = match (is_equation, is_turned) {
        (true, _) => Relation::Equal,
        (false, false) => Relation::AtLeast,
        (false, true) => Relation::AtMost,
    };
    let rule = Rule::new(String::new(), terms, relation, (-signed(constant)).into());
    Rule { name: rule.spelled("-", |variable| format!("x{}", variable + 1)), ..rule }
}

/// The variable that a rule keeps from being negative, if it is a lower bound on one.
fn signed_variable(rule: &Rule) -> Option<usize> {
    let is_bound = rule.relation != Relation::AtMost && !rule.share.numerator().is_negative();
    if let [(variable, _)] = rule.terms[..] { is_bound.then_some(variable) } else { None }
}

fn rules(stated: &Polyhedron) -> impl Iterator<Item = Rule> {
    let equations = stated.equations.rows().map(|form| rule(form, true));
    equations.chain(stated.inequalities.rows().map(|form| rule(form, false)))
}

impl General {
    /// The same set by equations, inequalities and congruences alone.
    pub fn stated(&self, control: &Control) -> Result<&Polyhedron, Error> {
        cached(&self.stated, || {
            self.polyhedron.require_cone()?;
            self.polyhedron.require_whole_points()?;
            let stated = self.polyhedron.clone().without_generators(control)?;
            if stated.lattice.is_some() { stated.without_lattice(control) } else { Ok(stated) }
        })
    }

    /// The sum of a point, and the constraints that it breaks.
    pub(in crate::figure) fn judge(
        &self,
        point: &[Integer],
    ) -> Result<(Integer, Vec<BrokenRule>), Error> {
        let (stated, t) = (self.stated(&Control::unlimited())?, point.len());
        let strict = stated.excluded.rows().map(|form| {
            let mut form = form.to_vec();
            form[t] -= &Integer::ONE;
            rule(&form, false)
        });
        let mut broken = Vec::from_iter(
            rules(stated).chain(strict).filter_map(|rule| rule.broken_by(point, &Integer::ONE)),
        );
        for row in stated.congruences.rows() {
            let (mut rule, modulus) = (rule(&row[..=t], true), &row[t + 1]);
            let found = rule.total(point).modulo(modulus);
            let wanted = rule.share.numerator().modulo(modulus);
            if found != wanted {
                rule.name = format!("{}, modulo {modulus},", rule.name);
                broken.push(BrokenRule { rule, found, wanted: wanted.into() });
            }
        }
        let degree = || stated.grading.given().map(|form| dot(form, point)).unwrap_or_default();
        Ok((if stated.is_cone() { degree() } else { Integer::ONE }, broken))
    }
}

impl Figure {
    /// A general cone or polyhedron as a figure with rules and the same points of each sum, or what
    /// keeps it from being one. The signs are among the rules only for entries that
    /// `may_be_negative`. A cone without a stated grading has the sum 0 throughout.
    pub(crate) fn with_rules(
        &self,
        general: &General,
        may_be_negative: bool,
        control: &Control,
    ) -> Result<Result<Self, String>, Error> {
        let (given, stated) = (&general.polyhedron, general.stated(control)?);
        if stated.congruences.height() > 0 {
            return Ok(Err("has congruences or a sublattice".into()));
        } else if stated.excluded.height() > 0 {
            return Ok(Err("has excluded faces".into()));
        }
        let mut rules = Vec::from_iter(rules(stated));
        let has_signed_generators = |variable: usize| {
            given.lines.rows().all(|line| line[variable].is_zero())
                && given.generators.as_ref().is_some_and(|generators| {
                    generators.rows().all(|generator| !generator[variable].is_negative())
                })
        };
        let mut is_signed = Vec::from_iter((0..self.cells()).map(has_signed_generators));
        rules.iter().filter_map(signed_variable).for_each(|variable| is_signed[variable] = true);
        if let Some(variable) = is_signed.iter().position(|&is_signed| !is_signed) {
            return Ok(Err(format!("does not state that x{} >= 0", variable + 1)));
        }
        let is_sign = |rule: &Rule| {
            rule.relation == Relation::AtLeast && rule.terms.len() == 1 && rule.share.is_zero()
        };
        rules.retain(|rule| may_be_negative || !is_sign(rule));
        if !stated.is_cone() {
            rules.push(Rule::new("0".into(), Vec::new(), Relation::AtMost, Rational::ONE));
        } else if let Some(form) = stated.grading.given() {
            rules.push(rule(&[form, &[-Integer::ONE]].concat(), true));
        }
        Ok(Ok(Self::new(&self.name, self.shape.clone(), Source::Rules(rules.into()))))
    }
}
