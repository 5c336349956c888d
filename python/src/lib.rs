//! The extension module `loshu._core`.
