//! Changes of a lattice's basis: to Hermite form, and to short vectors; and points in a basis.

pub(crate) mod hermite;
pub(crate) mod lll;
mod product;

pub(crate) use product::{primitive_product, product};
