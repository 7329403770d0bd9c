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
mod compare;
mod edit;
mod error;
mod export;
mod folder;
mod library;
mod medium;
mod model;
mod output;
mod pack;
pub mod packing;
mod plan;
mod progress;
mod util;
mod verify;

pub use audio::encode::Encoder;
pub use burn::{BurnDialogue, BurnEvent, BurnOptions, BurnReport, Check, Notice, burn};
pub use compare::study::{Score, Study, StudyFailure, StudyInstance};
pub use compare::{Comparison, Outcome, compare, compare_each};
pub use edit::{Addition, Edit, Edited, edit};
pub use error::{Conflict, Error, ErrorKind, Refusal};
pub use export::{ExportAs, ExportOptions, ExportReport, Sound, Transfer, export};
pub use library::{Library, Query, QueryError, Sources};
pub use medium::Medium;
pub use medium::conversion::Bitrate;
pub use model::{Amount, Arrangement, GroupBy, Side, Skipped, Track, Warning};
pub use output::plan_folder::{PlanFolder, Saved};
pub use output::write_playlist;
pub use pack::{PackOptions, pack, scan};
pub use plan::{
    AlbumLimit, Disc, Fault, FaultKind, FileOptions, Kept, Order, PathMap, Plan, Rules, Theme,
};
pub use progress::{Progress, Silent};
pub use verify::ProofCheck;

/// Only `cargo fuzz` builds this, and it is no part of the API.
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz {
    pub use crate::audio::fuzz as audio_file;
    pub use crate::library::fuzz::{cue_sheet, list, query};
}
