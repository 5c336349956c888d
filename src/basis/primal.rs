//! The Hilbert basis from a triangulation (Bruns and Koch).
//!
//! An irreducible point is a ray, or lies in the parallelepiped of the half-open simplicial cone
//! that holds it. Those points are listed, and the ones above another are dropped.

use super::candidates::{Candidates, DETERMINANT_BITS, Rays};
use super::reducers::{Order, Reducers};
use crate::cone::triangulation::Triangulation;
use crate::exact::{Halt, Int, Integer, Matrix, Table, widen};
use crate::{Control, Error, Shard};

/// The elements in no particular order. With `max_sum`, for which no degree may be negative, those
/// of larger degree are not to be trusted.
pub(super) fn basis(
    triangulation: &Triangulation,
    max_sum: Option<&Integer>,
    control: &Control,
) -> Result<Table, Error> {
    let size = triangulation.rays.width();
    let bits = Integer::largest_bits(triangulation.rays.entries()) + 2 * size.ilog2() + 3;
    widen!(T in i64 => triangulation.rays.convert::<T>().and_then(|rays| {
        if !T::holds(bits + DETERMINANT_BITS) {
            return Err(Halt::Overflow);
        }
        let Triangulation { rays: exact, degrees, is_partial, .. } = triangulation;
        let order = &Order::by_all(size);
        let all = Rays { exact, narrow: &rays, degrees, order, max_sum, are_closed: *is_partial };
        let new_visitor = || Candidates::new(&all, control);
        let gather = |kept: &mut Matrix<T>, found: Vec<Candidates<'_, T>>| all.gather(kept, found, control);
        let name = format!("candidates of {} bits up to {max_sum:?}", <T as Int>::BITS);
        let all = triangulation.fold((name, Shard::WHOLE), rays.clone(), new_visitor, gather, control)?;
        Ok(Reducers::minimal(&all, order, control)?.into())
    }))
}
