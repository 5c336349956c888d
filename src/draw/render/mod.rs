//! A scene in each format. Its box must begin at the origin.

#[cfg(feature = "png")]
pub(super) mod png;
pub(super) mod svg;
pub(super) mod tikz;

/// To a hundredth, which no printer can tell from the true value, and without needless zeros.
fn decimal(number: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (number * 100.0).round() / 100.0 + 0.0
}
