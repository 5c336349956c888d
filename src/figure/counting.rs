//! How many figures there are of each sum.

use super::Figure;
use crate::{Control, Error, Formula, Options, Series, series};

impl Figure {
    /// The generating function of the numbers of figures of each sum. For a bounded polyhedron it
    /// is Ehrhart's, which counts the lattice points of each dilation.
    pub fn series(&self, options: &Options, control: &Control) -> Result<Series, Error> {
        options.refuse_max_sum("series")?;
        if let Some(up_to) = options.up_to {
            return self.series_of_orbits(up_to, &options.without_up_to(), control);
        }
        if let Some(general) = self.general() {
            return general.series(options, control);
        }
        let cone = &self.presolved(control)?.cone;
        series::series(cone, options, control)
    }

    /// The number of figures of sum s, as a quasi-polynomial in s.
    pub fn formula(&self, options: &Options, control: &Control) -> Result<Formula, Error> {
        Ok(self.series(options, control)?.formula())
    }
}
