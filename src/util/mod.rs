//! Small tools that know nothing of the rest of the crate.

pub mod atomic;
pub mod cell;
pub mod human;
pub mod in_order;
pub mod json;
pub mod paths;
pub mod random;
pub mod text;
pub mod unfinished;
