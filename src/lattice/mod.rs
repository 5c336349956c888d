//! Changes of a lattice's basis: to Hermite form, and to short vectors.

pub(crate) mod hermite;
pub(crate) mod lll;
