//! The questions, against brute force.

mod conditions;
mod polyhedra;
mod rays;
