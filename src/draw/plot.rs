//! The number of figures, plotted against the sum.

use super::ink::Ink;
use super::point::{Point, at};
use super::scene::{Anchor, Form, Lettering, Paint, Scene};
use crate::Integer;

const SIZE: Point = at(400.0, 250.0);
/// Counts up to this one are plotted on a linear axis.
const LINEAR_UP_TO: usize = 1000;
/// On a logarithmic axis, the count 0 has a line of its own this far below 1.
const ZERO_BELOW: f64 = 22.0;
const TICK: Lettering = Lettering::CAPTION.inked(Ink::BLACK);

/// The least of 1, 2, 5, 10, 20, ... that covers the range in at most so many steps.
fn round_step(range: usize, most_steps: usize) -> usize {
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    steps.find(|step| step * most_steps >= range).expect("the steps grow without end")
}

/// The logarithm to base 10 of a positive number of any size.
fn logarithm(count: &Integer) -> f64 {
    let digits = count.to_string();
    let leading = &digits[..digits.len().min(15)];
    leading.parse::<f64>().map_or(0.0, f64::log10) + (digits.len() - leading.len()) as f64
}

pub(super) fn plot(counts: &[Integer]) -> Scene {
    let largest = counts.iter().max().cloned().unwrap_or(Integer::ONE).max(Integer::ONE);
    let linear = largest.to_usize().filter(|&largest| largest <= LINEAR_UP_TO);
    let range = linear.unwrap_or_else(|| logarithm(&largest).ceil() as usize);
    let step = round_step(range, 7);
    let (top, last) = (range.next_multiple_of(step), counts.len().saturating_sub(1).max(1));
    let has_zero_line = linear.is_none() && counts.iter().any(Integer::is_zero);
    let floor = if has_zero_line { ZERO_BELOW } else { 0.0 };
    let x = |sum: usize| 10.0 + (SIZE.x - 20.0) * sum as f64 / last as f64;
    let y = |level: f64| -floor - (SIZE.y - floor) * level / top as f64;

    let (mut scene, at_left) = (Scene::default(), TICK.anchored(Anchor::End));
    for level in (0..=top).step_by(step) {
        let (y, number) = (y(level as f64), level.to_string());
        scene.line(at(0.0, y), at(SIZE.x, y), Ink::FAINT, 0.6);
        match linear {
            Some(_) => scene.text(at(-7.0, y), &number, at_left),
            None if level == 0 => scene.text(at(-7.0, y), "1", at_left),
            None => {
                let joint = -7.0 - 5.0 * number.len() as f64;
                scene.text(at(joint, y), "10", at_left);
                scene.text(at(joint, y - 5.0), &number, TICK.sized(9.0).anchored(Anchor::Start));
            }
        }
    }
    if has_zero_line {
        scene.text(at(-7.0, 0.0), "0", at_left);
    }
    for sum in (0..=last).step_by(round_step(last, 10)) {
        scene.line(at(x(sum), 0.0), at(x(sum), 5.0), Ink::BLACK, 1.0);
        scene.text(at(x(sum), 15.0), &sum.to_string(), TICK);
    }
    let axes = [at(0.0, -SIZE.y), at(0.0, 0.0), at(SIZE.x, 0.0)];
    scene.outline(Form::Line, &axes, Paint::stroke(Ink::BLACK, 1.0));
    scene.text(at(SIZE.x / 2.0, 34.0), "sum s", TICK);
    scene.text(at(0.0, -SIZE.y - 16.0), "count", TICK);

    let radius = (0.35 * SIZE.x / last as f64).clamp(1.0, 3.2);
    for (sum, count) in counts.iter().enumerate() {
        let (height, fill) = match linear {
            _ if count.is_zero() => (0.0, Ink::PAPER),
            Some(_) => (y(count.approximate()), Ink::ACCENT),
            None => (y(logarithm(count)), Ink::ACCENT),
        };
        scene.disc(at(x(sum), height), radius, Paint::stroke(Ink::ACCENT, 0.9).filled(fill));
    }
    scene
}
