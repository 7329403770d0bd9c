//! Splits a music library over the fewest discs.

mod amount;
mod error;
mod export;
mod library;
mod medium;
mod output;
pub mod packing;
mod plan;
mod progress;
mod units;
mod util;

pub use amount::Amount;
pub use error::Error;
pub use library::{Durations, GroupBy, Library, ReadOptions, Skipped, Track, Warning};
pub use medium::Medium;
pub use plan::{Disc, Kept, Plan, Request, Rules};
pub use progress::{Progress, Silent};

/// The file in which exports list what they wrote. A scan passes over the discs beside it.
const EXPORT_LEDGER: &str = ".mixtape-export";
