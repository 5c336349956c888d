//! What tells one question about one figure from all others, in checkpoints and parts.

use super::Figure;
use crate::cone::Grading;
use crate::store::{Digest, Problem, digest};
use crate::{Control, Error, Options};

impl Figure {
    /// The digest of the constraints as they were given, and not of the name.
    fn digest(&self) -> Result<Digest, Error> {
        let Some(general) = self.general() else {
            let system = self.system()?;
            return Ok(digest!(&system.equations, &system.inequalities));
        };
        let given = &general.polyhedron;
        let grading = match &given.grading {
            Grading::Implicit => None,
            Grading::Given(form) => Some(form.clone()),
        };
        let constraints =
            digest!(&given.equations, &given.inequalities, &given.congruences, &given.excluded);
        let generators = digest!(&given.generators, &given.lines, &given.lattice);
        Ok(digest!(&given.is_cone, &constraints, &generators, &grading))
    }

    /// `conditions` are the bytes of whatever else the answer depends on.
    pub(crate) fn problem(
        &self,
        question: &str,
        conditions: &[u8],
        options: &Options,
    ) -> Result<Problem, Error> {
        let mut asked = question.to_owned();
        options.max_sum.iter().for_each(|sum| asked += &format!(" to the sum {sum}"));
        options.up_to.iter().for_each(|group| asked += &format!(" up to {group}"));
        let digest = digest!(&asked, &Box::<[u8]>::from(conditions), &self.digest()?);
        Ok(Problem { words: format!("{}, {asked}", self.name()), digest })
    }

    /// Answers a question without conditions, with the control's checkpoint open.
    pub(super) fn resumably<A>(
        &self,
        question: &str,
        options: &Options,
        control: &Control,
        answer: impl FnOnce(&Control) -> Result<A, Error>,
    ) -> Result<A, Error> {
        control.for_problem(|| self.problem(question, &[], options), answer)
    }
}
