//! Boards whose cells are polygons: squares, cubes, hexagons, and named cells.

use super::{Board, Cells, Look};
use crate::draw::ink::Ink;
use crate::draw::label::Label;
use crate::draw::point::{Point, at, bounds};
use crate::draw::scene::{Form, Lettering, Paint};

/// A band this share of a cell wide leaves a gap between neighbouring diagonals.
const BAND: f64 = 0.62;
/// Named cells stand in rows of this many, or in a square if they are very many.
const BOXES_IN_A_ROW: usize = 12;

/// The corners of the parallelogram with these sides around the origin.
fn parallelogram(across: Point, down: Point) -> Vec<Point> {
    [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(a, b)| across * a + down * b).into()
}

impl Board {
    fn border(&self) -> Paint {
        Paint::stroke(Ink::BLACK, if self.look == Look::Full { 1.5 } else { 1.0 })
    }

    /// Adds rows of cells with these sides, from a corner. Returns all four corners.
    fn lattice(
        &mut self,
        corner: Point,
        [across, down]: [Point; 2],
        rows: usize,
        columns: usize,
    ) -> [Point; 4] {
        let place = |row: usize, column: usize| corner + down * row as f64 + across * column as f64;
        let cells = (0..rows * columns).map(|cell| place(cell / columns, cell % columns));
        self.centres.extend(cells.map(|corner| corner + (across + down) * 0.5));
        (1..rows).for_each(|i| self.under.line(place(i, 0), place(i, columns), Ink::GREY, 0.6));
        (1..columns).for_each(|j| self.under.line(place(0, j), place(rows, j), Ink::GREY, 0.6));
        let corners = [place(0, 0), place(0, columns), place(rows, columns), place(rows, 0)];
        self.over.outline(Form::Polygon, &corners, self.border());
        self.cells = Cells::Tiles(parallelogram(across, down));
        corners
    }

    pub(super) fn grid(mut self, rows: usize, columns: usize, room: Point) -> Self {
        let side = room.x.max(room.y).ceil();
        self.lattice(Point::default(), [at(side, 0.0), at(0.0, side)], rows, columns);
        Self { band: BAND * side, reach: 1.5 * side, ..self }
    }

    /// A cube is a stack of layers seen from above. In more dimensions the cubes stand in a table,
    /// with the fourth index from the last running across.
    pub(super) fn cubes(mut self, side: usize, dimensions: usize, room: Point) -> Self {
        let (height, n) = (0.85 * room.y, side as f64);
        let sides = [at(room.x.max(room.y) + 0.5 * height, 0.0), at(-0.6 * height, height)];
        let storey = at(0.0, (n + 0.6) * height);
        let pitch = at(n * (sides[0].x - sides[1].x) + height, n * storey.y + height);
        for cube in 0..side.pow(dimensions as u32 - 3) {
            let corner = at((cube % side) as f64 * pitch.x, (cube / side) as f64 * pitch.y);
            let mut above: Option<[Point; 4]> = None;
            for layer in 0..side {
                let corners = self.lattice(corner + storey * layer as f64, sides, side, side);
                if let Some(above) = above {
                    // The post at the far left corner is seen only below the layer above.
                    let emerging = above[0] + at(0.0, n * height);
                    self.under.line(emerging, corners[0], Ink::FAINT, 0.8);
                    self.under.line(above[1], corners[1], Ink::FAINT, 0.8);
                    self.under.line(above[3], corners[3], Ink::FAINT, 0.8);
                    self.under.line(above[2], above[2] + at(0.0, 0.6 * height), Ink::FAINT, 0.8);
                }
                above = Some(corners);
            }
        }
        Self { band: 0.8 * height, reach: (1.01 * sides[0].x).min(0.99 * storey.y), ..self }
    }

    /// Each cell holds a disc of the radius.
    pub(super) fn hexagon(mut self, lengths: &[usize], radius: f64) -> Self {
        let width = 2.3 * radius;
        let corner = |i: u8| Point::on_dial(f64::from(i) / 6.0) * (width / 3f64.sqrt());
        let corners = Vec::from_iter((0..6).map(corner));
        for (row, &length) in lengths.iter().enumerate() {
            for column in 0..length {
                let centre =
                    at(column as f64 - length as f64 / 2.0, row as f64 * 0.75f64.sqrt()) * width;
                let outline = Vec::from_iter(corners.iter().map(|&corner| centre + corner));
                self.under.outline(Form::Polygon, &outline, Paint::stroke(Ink::BLACK, 1.0));
                self.centres.push(centre);
            }
        }
        Self { cells: Cells::Tiles(corners), band: BAND * width, reach: 1.1 * width, ..self }
    }

    /// A box for each cell, under its name.
    pub(super) fn boxes(mut self, names: &[String], room: Point) -> Self {
        let lettering = Lettering::CAPTION.sized(0.8 * self.look.lettering().size);
        let labels = Vec::from_iter(names.iter().map(|name| Label::new(name)));
        let name = bounds(labels.iter().map(|label| label.size(lettering))).1 + at(6.0, 8.0);
        let size = at(room.x.max(room.y).max(name.x), room.y);
        let columns = BOXES_IN_A_ROW.max(names.len().isqrt());
        for (cell, label) in labels.iter().enumerate() {
            let y = (cell / columns) as f64 * (size.y + name.y + 4.0);
            let corner = at((cell % columns) as f64 * size.x, y);
            self.lattice(corner, [at(size.x, 0.0), at(0.0, size.y)], 1, 1);
            label.draw(&mut self.over, corner + at(size.x, -name.y) * 0.5, lettering);
        }
        Self { band: 0.8 * size.y, ..self }
    }
}
