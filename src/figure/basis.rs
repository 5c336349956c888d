//! The figures from which all others are built.

use std::collections::BTreeMap;

use super::{Elements, Figure};
use crate::basis::{self, BasisMethod};
use crate::exact::Matrix;
use crate::group::{Group, ranks};
use crate::method::Method;
use crate::{Control, Error, Integer, Options};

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
            if let (Some(up_to), Some(max_sum)) = (options.up_to, &options.max_sum)
                && options.method.as_deref() == Some(BasisMethod::Sums.name())
                && !options.verify
                && self.general().is_none()
                && self.has_group(up_to)
                && self.presolved(control)?.cone.is_positively_graded(control)?
            {
                return self.small_orbits(&self.group(up_to, control)?, max_sum, control);
            }
            self.up_to(options, control, |options| {
                if let Some(general) = self.general() {
                    return general.basis(options, control);
                }
                let points = basis::basis(&self.presolved(control)?.cone, options, control)?;
                self.elements(&points, control)
            })
        })
    }

    /// The orbits of the elements of small sums. It holds no whole orbit of more than half `max_sum`.
    fn small_orbits(
        &self,
        group: &Group,
        max_sum: &Integer,
        control: &Control,
    ) -> Result<Elements, Error> {
        let cells = self.cells_on_lattice(control)?.select_columns(1..=self.cells());
        let cone = &self.presolved(control)?.cone;
        let leaders = basis::leaders(cone, (&cells, group), max_sum, control)?;
        let Elements { table, sums, .. } = self.elements(&leaders.into(), control)?;
        let sums = sums.expect("figures have sums");
        let mut orbits = Vec::new();
        for rows in Vec::from_iter(0..sums.len()).chunk_by(|&a, &b| sums[a] == sums[b]) {
            let entries = Vec::from_iter(rows.iter().flat_map(|&row| table.row(row)));
            let ranks = ranks(&entries);
            let entry_of: BTreeMap<_, _> = ranks.iter().zip(&entries).collect();
            let vector = |i: usize| ranks[i * self.cells()..][..self.cells()].to_vec();
            for (first, size) in group.distinct_orbits(rows.len(), &vector, control)? {
                let (least, _) = group.least_image(&vector(first), control)?;
                let least = Vec::from_iter(least.iter().map(|rank| entry_of[rank].clone()));
                orbits.push((sums[rows[0]].clone(), least, size));
            }
        }
        orbits.sort_unstable();
        let (sums, rows, sizes): (_, Vec<_>, _) = orbits.into_iter().collect();
        let table = Matrix::from_rows(self.cells(), rows).into();
        Ok(Elements { sums: Some(sums), orbit_sizes: Some(sizes), ..Elements::new(table) })
    }
}
