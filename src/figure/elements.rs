//! Lists of integer vectors that answer a question.

use super::Figure;
use crate::exact::{Matrix, Table, dot};
use crate::{Control, Error, Integer, Rational};

/// A list of integer vectors, such as rays or a Hilbert basis, ordered by sum and then by entries.
///
/// ```
/// use loshu::{Control, Figure, Integer, Options};
/// let rays = Figure::named("semimagic:2")?.rays(&Options::default(), &Control::unlimited())?;
/// assert_eq!(rays.get(0), Some([0, 1, 1, 0].map(Integer::from).to_vec()));
/// assert_eq!(rays.by_sum(), [(Integer::from(1), 2)]);
/// # Ok::<(), loshu::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Elements {
    pub(crate) table: Table,
    /// The sum of each row, where rows have sums.
    pub(crate) sums: Option<Vec<Integer>>,
    pub(crate) lines: Vec<Vec<Integer>>,
    pub(crate) vertices: Option<Vec<Vec<Rational>>>,
    pub(crate) solutions: Option<Box<Self>>,
    pub(crate) orbit_sizes: Option<Vec<Integer>>,
    pub(crate) vertex_orbit_sizes: Option<Vec<Integer>>,
    /// For a summary: how many elements each row stands for.
    pub(crate) weights: Option<Vec<Integer>>,
}

impl Elements {
    /// Rows without sums, in the order given.
    pub(crate) fn new(table: Table) -> Self {
        Self {
            table,
            sums: None,
            lines: Vec::new(),
            vertices: None,
            solutions: None,
            orbit_sizes: None,
            vertex_orbit_sizes: None,
            weights: None,
        }
    }

    /// A summary of so many elements of each sum.
    pub(crate) fn tally(mut counts: Vec<(Integer, Integer)>, width: usize, has_sums: bool) -> Self {
        counts.sort_unstable();
        let sum = |run: &[(Integer, Integer)]| {
            (run[0].0.clone(), run.iter().map(|x| x.1.clone()).sum::<Integer>())
        };
        let (sums, weights): (Vec<_>, _) = counts.chunk_by(|a, b| a.0 == b.0).map(sum).unzip();
        let table = Table::Narrow(Matrix::zeros(sums.len(), width));
        Self { sums: has_sums.then_some(sums), weights: Some(weights), ..Self::new(table) }
    }

    /// How many elements there are, and how many of each sum.
    pub(crate) fn sizes(&self) -> (Integer, Option<Vec<(Integer, Integer)>>) {
        let Some(weights) = &self.weights else {
            let by_sum =
                || self.by_sum().into_iter().map(|(sum, size)| (sum, size.into())).collect();
            return (self.len().into(), self.sums().map(|_| by_sum()));
        };
        let by_sum = self.sums().map(|sums| sums.iter().cloned().zip(weights.clone()).collect());
        (weights.iter().cloned().sum(), by_sum)
    }

    /// Sorts rows that each begin with their sum, and keeps the `width` entries after it.
    pub(crate) fn graded(rows: &Table, width: usize, control: &Control) -> Result<Self, Error> {
        let rows = rows.sorted_until(&|| control.check())?;
        let sums = (0..rows.height()).map(|row| rows.get(row, 0)).collect();
        Ok(Self { sums: Some(sums), ..Self::new(rows.select_columns(1..=width)) })
    }

    /// How many there are.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert_eq!(basis.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.table.height()
    }

    /// How many entries each has.
    ///
    /// ```
    /// use loshu::{Control, Figure, Options};
    /// assert_eq!(Figure::named("magic:3")?.rays(&Options::default(), &Control::unlimited())?.width(), 9);
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert!(!basis.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries of one element.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert_eq!(basis.get(1), Some([1, 0, 0, 1].map(Integer::from).to_vec()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn get(&self, index: usize) -> Option<Vec<Integer>> {
        (index < self.len()).then(|| self.table.row(index))
    }

    /// The entries of each element.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert!(basis.iter().all(|square| square[0] == square[3]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vec<Integer>> {
        self.table.rows()
    }

    /// The magic sum, or degree, of each element. Facets have none.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert_eq!(basis.sums(), Some(&[1.into(), 1.into()][..]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sums(&self) -> Option<&[Integer]> {
        self.sums.as_deref()
    }

    /// A basis of the lattice points on the lines in a general cone or polyhedron. Elements,
    /// vertices and solutions are given modulo these, and their number is the lineality.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let half_plane = Polyhedron::new(2)?.with_inequality([0, 1], 0)?;
    /// assert_eq!(Figure::from(half_plane).rays(&options, &control)?.lines().len(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lines(&self) -> &[Vec<Integer>] {
        &self.lines
    }

    /// With the rays of a polyhedron: its vertices, in lexicographic order.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let half_line = Figure::from(Polyhedron::new(1)?.with_inequality([2], 1)?);
    /// assert_eq!(half_line.rays(&options, &control)?.vertices().unwrap()[0][0].to_string(), "1/2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn vertices(&self) -> Option<&[Vec<Rational>]> {
        self.vertices.as_deref()
    }

    /// With the Hilbert basis of a polyhedron: its minimal lattice points. Every lattice point is
    /// one of them plus a sum of elements.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let half_line = Figure::from(Polyhedron::new(1)?.with_inequality([2], 1)?);
    /// assert_eq!(half_line.basis(&options, &control)?.solutions().unwrap().get(0), Some(vec![1.into()]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn solutions(&self) -> Option<&Self> {
        self.solutions.as_deref()
    }

    /// If the question was asked up to a group: how many elements each of these stands for.
    ///
    /// ```
    /// # use loshu::*;
    /// # let control = Control::unlimited();
    /// let basis = Figure::named("magic:3")?.basis(&Options::default().with_up_to(UpTo::Symmetry), &control)?;
    /// assert_eq!(basis.orbit_sizes(), Some(&[4.into(), 1.into()][..]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn orbit_sizes(&self) -> Option<&[Integer]> {
        self.orbit_sizes.as_deref()
    }

    /// The same for the [vertices](Elements::vertices).
    ///
    /// ```
    /// use loshu::{Control, Figure, Options, Polyhedron, UpTo};
    /// let corners = Polyhedron::new(2)?.with_vertex([0, 0], 1)?.with_vertex([1, 0], 2)?.with_vertex([0, 1], 2)?;
    /// let options = Options::default().with_up_to(UpTo::Symmetry);
    /// let rays = Figure::from(corners).rays(&options, &Control::unlimited())?;
    /// assert_eq!(rays.vertex_orbit_sizes(), Some(&[1.into(), 2.into()][..]));
    /// # Ok::<(), loshu::Error>(())
    /// ```
    pub fn vertex_orbit_sizes(&self) -> Option<&[Integer]> {
        self.vertex_orbit_sizes.as_deref()
    }

    /// Each sum that occurs, in increasing order, with the number of elements that have it.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// let basis = Figure::named("semimagic:2")?.basis(&options, &control)?;
    /// assert_eq!(basis.by_sum(), [(1.into(), 2)]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn by_sum(&self) -> Vec<(Integer, usize)> {
        let runs = self.sums().unwrap_or_default().chunk_by(|a, b| a == b);
        runs.map(|run| (run[0].clone(), run.len())).collect()
    }
}

impl Figure {
    /// Points of the presolved cone in the user's cells: as elements, but for the rows (s, x, s) of a
    /// polyhedron that have s > 0. Its elements are then its directions.
    pub(super) fn split(
        &self,
        points: &Table,
        control: &Control,
    ) -> Result<(Elements, Table), Error> {
        let reduced = self.model.graded(control)?;
        let rows = reduced.presolved(control)?.embedding.apply(points, control)?;
        self.split_rows(rows, (reduced.is_graded, &reduced.lines), control)
    }

    /// The same for rows (s, x, s), which are given modulo some lines.
    pub(super) fn split_rows(
        &self,
        mut rows: Table,
        (mut is_graded, lines): (bool, &Matrix),
        control: &Control,
    ) -> Result<(Elements, Table), Error> {
        let (model, mut placed) = (&self.model, rows.select_rows(&[]));
        if model.is_dilated() {
            let (directions, others): (Vec<usize>, Vec<usize>) =
                (0..rows.height()).partition(|&row| rows.get(row, 0).is_zero());
            placed = rows.select_rows(&others);
            let mut directions = rows.select_rows(&directions).widen();
            let is_level = |form: &&[Integer]| lines.rows().all(|line| dot(form, line).is_zero());
            let grading = model.stated_grading().filter(is_level);
            for (i, form) in (0..directions.height()).zip(grading.iter().cycle()) {
                directions[i][0] = dot(form, &directions[i][1..]);
            }
            (rows, is_graded) = (directions.into(), grading.is_some());
        }
        if rows.height() + lines.height() > 0 {
            model.require_whole_points()?;
        }
        let elements = Elements::graded(&rows, self.cells(), control)?;
        let sums = elements.sums.filter(|_| is_graded);
        Ok((Elements { sums, lines: self.lines(lines), ..elements }, placed))
    }

    pub(super) fn lines(&self, lines: &Matrix) -> Vec<Vec<Integer>> {
        lines.rows().map(|line| line[..self.cells()].to_vec()).collect()
    }
}
