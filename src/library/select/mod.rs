//! Chooses among the tracks of a library.

pub mod copies;
mod piece;
pub mod query;
pub mod spoken;
pub mod whole_files;
