//! Chooses among the tracks of a library.

mod piece;
pub mod query;
pub mod spoken;
pub mod unique;
pub mod whole_files;
