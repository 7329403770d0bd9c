//! Small tools that know nothing of the rest of the crate.

pub mod atomic;
pub mod cell;
pub mod date;
pub mod file_id;
pub mod human;
pub mod in_order;
pub mod interrupt;
pub mod json;
pub mod lock;
pub mod natural;
pub mod number_words;
pub mod panics;
pub mod paths;
pub mod permute;
pub mod program;
pub mod random;
pub mod shell;
#[cfg(test)]
pub mod testing;
pub mod text;
pub mod unfinished;
