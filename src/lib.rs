//! Splits a music library over the fewest discs.

pub mod packing;
mod progress;
mod util;

pub use progress::{Progress, Silent};
