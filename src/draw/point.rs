//! Points of the page. The unit is a pixel at 96 to the inch, and y grows downwards.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) const fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The unit vector this many turns clockwise from straight up.
    pub fn on_dial(turns: f64) -> Self {
        at((turns * TAU).sin(), -(turns * TAU).cos())
    }

    /// The inverse of [`Point::on_dial`], from -1/2 to 1/2.
    pub fn turns(self) -> f64 {
        self.x.atan2(-self.y) / TAU
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The unit vector in this direction, or 0.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-12))
    }

    /// This vector after a quarter turn.
    pub fn normal(self) -> Self {
        at(-self.y, self.x)
    }

    /// The point that lies this share of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    pub fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let along = to - from;
        let share = (self - from).dot(along) / along.dot(along).max(1e-12);
        self.distance(from.towards(to, share.clamp(0.0, 1.0)))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        at(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        at(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        at(self.x * factor, self.y * factor)
    }
}

/// The upper left and lower right corners of the smallest box around the points.
pub(super) fn bounds(points: impl IntoIterator<Item = Point>) -> (Point, Point) {
    let widen = |(low, high): (Point, Point), (p, _): (Point, Point)| {
        (at(low.x.min(p.x), low.y.min(p.y)), at(high.x.max(p.x), high.y.max(p.y)))
    };
    points.into_iter().map(|point| (point, point)).reduce(widen).unwrap_or_default()
}

pub(super) fn centre(points: &[Point]) -> Point {
    points.iter().fold(Point::default(), |sum, &p| sum + p) * (1.0 / points.len().max(1) as f64)
}

/// The least distance between two of the points; infinite if there are fewer.
pub(super) fn closest(points: &[Point]) -> f64 {
    let pairs = (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| points[a].distance(points[b])).fold(f64::INFINITY, f64::min)
}
