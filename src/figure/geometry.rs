//! The rays and facets of a figure's cone.

use rustc_hash::FxHashMap;

use super::{Elements, Figure};
use crate::cone::Presolved;
use crate::exact::{Matrix, Table, dot, make_primitive};
use crate::lattice::primitive_product;
use crate::model::{RayRows, Wanted};
use crate::program::Frame;
use crate::{Control, Error, Integer, Options, Rational};

/// With more inequalities than this, comparing their sets of rays takes longer than finding rays.
const COMPARED_INEQUALITIES: usize = 1024;

impl Figure {
    /// The extreme rays of the cone, each as its smallest figure. For a polyhedron they are those
    /// of its recession cone, and come with its [vertices](Elements::vertices).
    ///
    /// To verify them, they are found again by another method.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("semimagic:4")?.rays(&options, &control)?.len(), 24);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn rays(&self, options: &Options, control: &Control) -> Result<Elements, Error> {
        self.resumably("rays", options, control, |control| {
            self.up_to(options, control, |plain, group| {
                let is_counted = options.is_summary && !self.model.is_dilated();
                // A symmetry need not keep the degrees that order the directions of a polyhedron.
                let has_least = !(self.model.is_dilated() && self.model.stated_grading().is_some());
                let wanted = match group {
                    Some(group) if has_least => Wanted::Orbits(group),
                    None if is_counted => Wanted::Sums,
                    _ => Wanted::All,
                };
                self.wanted_rays(wanted, plain, control)
            })
        })
    }

    fn wanted_rays(
        &self,
        wanted: Wanted<'_>,
        options: &Options,
        control: &Control,
    ) -> Result<Elements, Error> {
        options.refuse_choices("rays")?;
        let RayRows { rows, sizes, is_graded, lines } = if options.verify {
            match self.model.reduced(control)? {
                few if few.inequalities.height() <= COMPARED_INEQUALITIES => {
                    self.verify_facets(control)?
                }
                many => many.presolved(control)?.cone.verify_rays(control)?,
            }
            self.model.presolved_rays(control)?
        } else {
            self.model.rays(wanted, control)?
        };
        if matches!(wanted, Wanted::Sums) && lines.height() == 0 && rows.height() > 0 {
            self.model.require_whole_points()?;
            let size = |row: usize| sizes.as_ref().map_or(Integer::ONE, |sizes| sizes[row].clone());
            let counts = (0..rows.height()).map(|row| (rows.get(row, 0), size(row)));
            return Ok(Elements::tally(counts.collect(), self.cells(), is_graded));
        }
        let size_of = sizes.map(|sizes| FxHashMap::from_iter(rows.rows().zip(sizes)));
        let (mut elements, placed) = self.split_rows(rows, (is_graded, &lines), control)?;
        if let Some(size_of) = &size_of {
            let sum =
                |row: usize| [elements.sums().map_or(Integer::ZERO, |sums| sums[row].clone())];
            let size = |row| {
                size_of[&[&sum(row)[..], &elements.table.row(row), &sum(row)].concat()].clone()
            };
            elements.orbit_sizes = Some((0..elements.len()).map(size).collect());
        }
        if self.model.is_dilated() {
            let (mut rows, cells, scale) =
                (Vec::from_iter(placed.rows()), 1..=self.cells(), self.model.scale());
            rows.sort_by(|a, b| {
                cells.clone().map(|j| &a[j] * &b[0]).cmp(cells.clone().map(|j| &b[j] * &a[0]))
            });
            let vertex = |row: &Vec<Integer>| {
                cells.clone().map(|j| Rational::new(row[j].clone(), &row[0] * &scale)).collect()
            };
            elements.vertices = Some(rows.iter().map(vertex).collect());
            elements.vertex_orbit_sizes =
                size_of.map(|size_of| rows.iter().map(|row| size_of[row].clone()).collect());
        }
        Ok(elements)
    }

    /// One inequality a.x >= 0 for each facet of the cone. A row has an entry for each cell, and a
    /// last one for s if any of these inequalities mentions s. For a polyhedron the last entry
    /// is always there, and is the b of a.x + b >= 0.
    ///
    /// To verify them, they are held against the sets of rays on which each inequality is tight.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.facets(&options, &control)?.len(), 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn facets(&self, options: &Options, control: &Control) -> Result<Elements, Error> {
        self.resumably("facets", options, control, |control| self.all_facets(options, control))
    }

    fn all_facets(&self, options: &Options, control: &Control) -> Result<Elements, Error> {
        options.refuse_choices("facets")?;
        if options.verify {
            self.verify_facets(control)?;
        } else if let Some(facets) = self.facets_of_generators(options, control)? {
            return Ok(facets);
        }
        let (reduced, is_dilated) = (self.model.reduced(control)?, self.model.is_dilated());
        let (cells, scale) = (self.cells(), self.model.scale());
        if is_dilated && reduced.is_empty() {
            // One inequality is needed to make a polyhedron empty: -1 >= 0.
            let never = Matrix::from_fn(1, cells + 1, |_, j| Integer::from(-i32::from(j == cells)));
            return Ok(Elements::new(never.into()));
        }
        let (Presolved { cone, facets, .. }, mut rows) =
            (reduced.presolved(control)?, Matrix::new(cells + 1));
        for (_, &form) in
            facets.iter().enumerate().filter(|(j, _)| !(is_dilated && cone.is_degree(*j)))
        {
            let mut row = reduced.inequalities[form].to_vec();
            row[..cells].iter_mut().for_each(|entry| *entry *= &scale);
            make_primitive(&mut row);
            rows.push(&row);
        }
        if !is_dilated && rows.rows().all(|row| row[cells].is_zero()) {
            rows = rows.select_columns(0..cells);
        }
        Ok(Elements {
            lines: self.lines(&reduced.lines),
            ..Elements::new(Table::from(rows).sorted())
        })
    }

    /// The facets of a pointed cone that has generators alone, which need no presolving.
    fn facets_of_generators(
        &self,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Elements>, Error> {
        let (model, cells) = (&self.model, self.cells());
        let Some(cone) = model.generated(control)? else { return Ok(None) };
        let dual = model.dual(control)?.expect("it has generators");
        // Over a polyhedron, 1 >= 0 is a facet if the directions span a hyperplane.
        let mut directions = cone.generators.clone();
        let grading = cone.grading();
        directions.retain(|generator| dot(generator, &grading).is_zero());
        let rank = Frame::new(&directions, 0..directions.height(), control)?.chosen().len();
        if model.is_dilated() && rank + 1 == cone.dimension() {
            return Ok(None);
        }
        let width = cells + usize::from(model.is_dilated());
        if options.is_summary {
            return Ok(Some(Elements::tally(
                vec![(Integer::ZERO, dual.rays.count())],
                width,
                false,
            )));
        }
        let mut rows = dual.facets(width, control)?;
        if !model.scale().is_one() {
            let factor = |j: usize| if j < cells { model.scale() } else { Integer::ONE };
            let scale = Matrix::from_fn(width, width, |i, j| factor(j) * i64::from(i == j));
            rows = primitive_product(&rows, &scale, control)?;
        }
        Ok(Some(Elements::new(rows.sorted_until(&|| control.check())?)))
    }

    fn verify_facets(&self, control: &Control) -> Result<(), Error> {
        self.info(&Options::default().with_verify(true), control)?;
        let reduced = self.model.reduced(control)?;
        reduced.presolved(control)?.verify_facets(&reduced.inequalities, control)
    }
}

impl Presolved {
    /// Verifies the rays, and by them the facets.
    pub(super) fn verify_facets(&self, forms: &Matrix, control: &Control) -> Result<(), Error> {
        self.cone.verify_rays(control)?;
        let route = "the sets of rays on which each inequality is tight";
        control.verify(route, |control| self.has_facets(forms, control))
    }

    /// Every ray meets all inequalities, and the facets are the largest proper sets of rays on which
    /// one is tight.
    fn has_facets(&self, forms: &Matrix, control: &Control) -> Result<bool, Error> {
        let rays = self.embedding.apply(self.cone.rays(control)?, control)?.widen();
        let mut tight: Vec<Vec<bool>> = Vec::new();
        for form in forms.rows() {
            control.check()?;
            let values = Vec::from_iter(rays.rows().map(|ray| dot(form, &ray[1..])));
            if values.iter().any(Integer::is_negative) {
                return Ok(false);
            }
            tight.push(values.iter().map(Integer::is_zero).collect());
        }
        let proper = || tight.iter().filter(|set| set.contains(&false));
        let is_below =
            |a: &Vec<bool>, b: &Vec<bool>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        let mut largest: Vec<_> = proper().filter(|a| !proper().any(|b| is_below(a, b))).collect();
        largest.sort();
        largest.dedup();
        let mut claimed: Vec<_> = self.facets.iter().map(|&form| &tight[form]).collect();
        claimed.sort();
        Ok(claimed == largest)
    }
}
