//! Reading figures from files, and writing answers.

pub(crate) mod algebra;
mod edge_list;
mod filled;
pub(crate) mod formula;
mod json;
pub(crate) mod layout;
mod open;
mod output;
pub(crate) mod peers;
mod rows;
mod rules;
mod table;
mod text;

pub(crate) use json::{Fields, Json};
pub(crate) use output::Format;
pub(crate) use rows::RowWriter;
pub(crate) use text::{Text, printable};
