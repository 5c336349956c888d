//! Volumes.

use pyo3::prelude::*;

use crate::numbers::Fraction;

/// The dimension, and the relative, normalised and Euclidean volumes.
#[derive(IntoPyObject)]
pub struct Volume(isize, Fraction, Fraction, String);

impl From<loshu::Volume> for Volume {
    fn from(volume: loshu::Volume) -> Self {
        let (relative, normalised) = (Fraction(volume.relative()), Fraction(volume.normalised()));
        Self(volume.dimension(), relative, normalised, volume.euclidean())
    }
}
