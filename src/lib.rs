//! Splits a music library over the fewest discs so that no disc holds two tracks of one album.
//!
//! Each command of the program is one function: [`scan`], [`pack`], [`compare`], [`edit`],
//! [`export`] and [`burn`]. [`Plan::check`] verifies a plan, a [`PlanFolder`] saves one, and
//! [`write_playlist`] prints one.
//!
//! ```
//! use mixtape::{Medium, PackOptions, Sources};
//!
//! let mut options = PackOptions::default();
//! options.medium = Some(Medium::cd("80min")?);
//! let plan = mixtape::pack(&Sources::new(["examples/music"]), options)?;
//! assert!(plan.optimal);
//! assert_eq!(plan.faults(), Vec::<String>::new());
//! for disc in &plan.discs {
//!     println!("disc {} has {} tracks", disc.number, disc.tracks.len());
//! }
//! # Ok::<(), mixtape::Error>(())
//! ```
//!
//! The algorithms work on plain integers, and can be used alone: see [`packing`].

mod audio;
mod burn;
#[doc(hidden)]
pub mod cli;
mod error;
mod export;
mod folder;
mod jobs;
mod library;
mod medium;
mod model;
mod output;
pub mod packing;
mod plan;
mod progress;
mod util;

pub(crate) use audio::Durations;
pub use audio::encode::Encoder;
pub use burn::{Check, Notice};
pub use error::{Conflict, Error, ErrorKind, Refusal};
pub use export::{ExportReport, Sound, Transfer};
pub use jobs::{
    BurnDialogue, BurnEvent, BurnOptions, BurnReport, ExportAs, ExportOptions, PlanFolder, Saved,
    burn, compare, compare_each, edit, export, pack, scan, write_playlist,
};
pub(crate) use library::ReadOptions;
pub use library::{Library, Query, QueryError};
pub use medium::Medium;
pub use medium::conversion::Bitrate;
pub use model::{Amount, GroupBy, Skipped, Track, Warning};
pub use plan::compare::{Comparison, Outcome};
pub use plan::edit::{Addition, Edit, Edited};
pub use plan::study::{Score, Study, StudyFailure, StudyInstance};
pub use plan::{
    AlbumLimit, Arrangement, Disc, Fault, FaultKind, FileOptions, Kept, Order, PackOptions,
    PathMap, Plan, ProofCheck, Rules, Sources, Theme,
};
pub use progress::{Progress, Silent};

/// Only `cargo fuzz` builds this, and it is no part of the API.
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz {
    pub use crate::audio::fuzz as audio_file;
    pub use crate::library::fuzz::{cue_sheet, list, query};
}
