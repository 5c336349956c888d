//! The figures from which all others are built.

use super::{Elements, Figure};
use crate::{Control, Error, Options, basis};

impl Figure {
    /// The minimal Hilbert basis: the figures that are not the sum of two others. Every figure is
    /// a sum of them.
    ///
    /// ```
    /// use loshu::{Control, Figure, Integer, Options};
    /// let basis = Figure::named("magic:3")?.basis(&Options::default(), &Control::unlimited())?;
    /// assert_eq!(basis.by_sum(), [(Integer::from(3), 5)]);
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn basis(&self, options: &Options, control: &Control) -> Result<Elements, Error> {
        self.resumably("basis", options, control, |control| {
            self.up_to(options, control, |options| {
                if let Some(general) = self.general() {
                    return general.basis(options, control);
                }
                let points = basis::basis(&self.presolved(control)?.cone, options, control)?;
                self.elements(&points, control)
            })
        })
    }
}
