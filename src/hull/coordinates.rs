//! The arithmetic of the double description method, in the narrowest integers that serve.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::Control;
use crate::exact::look::tally;
use crate::exact::{Halt, Int, Matrix, Table, Wide, dot, make_primitive};
use crate::simd::padded;

/// The nanoseconds of work in one task.
const TASK: f64 = 5e4;

/// The rays of a cone, and the forms that are to cut it. A step that overflows changes nothing.
pub(super) trait Coordinates: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The sign of a form on every `step`-th ray.
    fn signs(&self, form: usize, step: usize, control: &Control) -> Result<Vec<i8>, Halt>;

    /// The value of a form whose signs have been found, or the nearest that an `i64` holds.
    fn value(&self, form: usize, ray: usize) -> i64;

    /// Adds the point between each pair of rays at which the form is 0, and then lets the last ray
    /// take the place of each `removed` one, from the back.
    fn cut(
        &mut self,
        form: usize,
        pairs: &[[u32; 2]],
        removed: &[usize],
        control: &Control,
    ) -> Result<(), Halt>;

    /// The nanoseconds of a sign, and of a new ray.
    fn work(&self) -> (f64, f64);
    fn rays(&self, places: &[usize]) -> Table;
    fn wider(&self) -> Box<dyn Coordinates>;
}

struct InWidth<T> {
    dimension: usize,
    forms: Matrix<T>,
    rays: Matrix<T>,
    /// No ray has had an entry with more binary digits.
    ray_bits: u32,
    /// A value of a form has at most so many more.
    form_bits: u32,
}

/// In the first type with more than `beyond` binary digits that holds the values of the forms.
pub(super) fn new<S: Int>(
    forms: &Matrix<S>,
    rays: &Matrix<S>,
    beyond: u32,
) -> Box<dyn Coordinates> {
    let (dimension, ray_bits) = (forms.width(), S::largest_bits(rays.entries()));
    let form_bits = S::largest_bits(forms.entries()) + dimension.max(1).ilog2() + 1;
    macro_rules! first_of {
        ($($type:ty),*) => {$(
            if <$type as Int>::BITS > beyond && <$type>::holds(ray_bits + form_bits) {
                let [forms, rays] = [forms, rays].map(|rows| {
                    let rows = rows.convert::<$type>().expect("the entries fit");
                    if <$type as Int>::BITS < 32 { padded(&rows) } else { rows }
                });
                return Box::new(InWidth { dimension, forms, rays, ray_bits, form_bits });
            }
        )*};
    }
    first_of!(i32, i64, i128, Wide<4>, Wide<8>, crate::Integer);
    unreachable!("big integers do not overflow")
}

impl<T: Int> InWidth<T> {
    /// The points between pairs of rays, and the binary digits of their largest entry.
    #[inline(always)]
    fn between(&self, form: &[T], pairs: &[[u32; 2]]) -> Result<(Matrix<T>, u32), Halt> {
        let mut points = Matrix::zeros(pairs.len(), form.len());
        for (place, &[u, v]) in pairs.iter().enumerate() {
            let (u, v, point) =
                (&self.rays[u as usize], &self.rays[v as usize], &mut points[place]);
            let mut factors = [dot(form, v).magnitude(), dot(form, u).magnitude()];
            let fits = |factors: &[T]| T::holds(T::largest_bits(factors) + self.ray_bits + 2);
            if !fits(&factors) {
                make_primitive(&mut factors);
                if !fits(&factors) {
                    return Err(Halt::Overflow);
                }
            }
            for ((entry, x), y) in point.iter_mut().zip(u).zip(v) {
                *entry = factors[0].times(x).plus(&factors[1].times(y));
            }
            make_primitive(&mut point[..self.dimension]);
        }
        tally(points.entries().len());
        let bits = T::largest_bits(points.entries());
        Ok((points, bits))
    }
}

impl<T: Int + UnwindSafe + RefUnwindSafe> Coordinates for InWidth<T> {
    fn signs(&self, form: usize, step: usize, control: &Control) -> Result<Vec<i8>, Halt> {
        if !T::holds(self.ray_bits + self.form_bits) {
            return Err(Halt::Overflow);
        }
        let (count, form) = (self.rays.height().div_ceil(step), &self.forms[form]);
        let is_short = self.ray_bits.max(self.form_bits) < 64;
        let parts = control.map_chunks(count, (TASK / self.work().0) as usize + 1, |range| {
            let mut signs = vec![0; range.len()];
            control.instructions.run_on::<T, _>(
                #[inline(always)]
                || {
                    for (sign, ray) in signs.iter_mut().zip(range) {
                        let ray = &self.rays[ray * step];
                        let value =
                            if is_short { T::dot_of_words(form, ray) } else { dot(form, ray) };
                        *sign = i8::from(value.is_positive()) - i8::from(value.is_negative());
                    }
                },
            );
            Ok::<_, Halt>(signs)
        })?;
        Ok(parts.concat())
    }

    fn cut(
        &mut self,
        form: usize,
        pairs: &[[u32; 2]],
        removed: &[usize],
        control: &Control,
    ) -> Result<(), Halt> {
        let parts =
            control.map_chunks(pairs.len(), (TASK / self.work().1) as usize + 1, |range| {
                control.instructions.run_on::<T, _>(
                    #[inline(always)]
                    || self.between(&self.forms[form], &pairs[range]),
                )
            })?;
        for (points, bits) in parts {
            self.rays.extend(points);
            self.ray_bits = self.ray_bits.max(bits);
        }
        removed.iter().rev().for_each(|&ray| self.rays.swap_remove(ray));
        Ok(())
    }

    fn value(&self, form: usize, ray: usize) -> i64 {
        dot(&self.forms[form], &self.rays[ray]).saturate()
    }

    fn work(&self) -> (f64, f64) {
        let (dimension, words) = (self.dimension as f64, f64::from(self.ray_bits) / 64.0);
        match T::BITS {
            ..32 => (2.0 + dimension / 12.0, 30.0 + dimension / 2.0),
            32..64 => (2.0 + dimension / 3.0, 80.0 + 2.0 * dimension),
            64..128 => (2.0 + dimension, 200.0 + 10.0 * dimension),
            128..512 => (10.0 * dimension, 600.0 * words + 80.0 * dimension),
            _ => (80.0 * dimension, (600.0 + 100.0 * dimension) * (words + 3.0)),
        }
    }

    fn rays(&self, places: &[usize]) -> Table {
        Matrix::from_fn(places.len(), self.dimension, |i, j| self.rays[places[i]][j].clone()).into()
    }

    fn wider(&self) -> Box<dyn Coordinates> {
        let [forms, rays] = [&self.forms, &self.rays].map(|m| m.select_columns(0..self.dimension));
        new(&forms, &rays, T::BITS)
    }
}
