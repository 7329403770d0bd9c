//! Tracks, a medium and rules become a [`Plan`]: which track goes where on which disc.

mod bitrate;
mod build;
pub(crate) mod compare;
mod json;
mod keep;
mod names;
mod order;
mod problem;
mod proof;
mod verify;

use std::num::NonZeroUsize;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use self::json::{FILE_NAME, discs_of_plan_at, schema};
pub(crate) use self::names::DiscNames;
pub(crate) use self::problem::nothing_usable;
pub use self::verify::{Fault, FaultKind};
use crate::medium::conversion::Convert;
use crate::packing::{ALGORITHMS, Packer, Search};
use crate::{Amount, Durations, GroupBy, Medium, Skipped, Track, Warning};

/// What to pack a library onto, and how. Start from [`Request::new`] and change fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The disc or container.
    pub medium: Medium,
    /// The most tracks of one group on a disc.
    pub max_per_album: NonZeroUsize,
    /// The most tracks on a disc, beside the medium's own limit.
    pub max_tracks: Option<NonZeroUsize>,
    /// One of [`ALGORITHMS`], or your own.
    pub algorithm: &'a dyn Packer,
    /// The seed, which also sets the play order, and the time limit.
    pub search: Search<'a>,
    /// Fill only this many new discs, with a varied choice, and leave the other tracks out.
    pub discs: Option<NonZeroUsize>,
    /// A plan whose discs stay as they are. Only tracks that are not on them are packed.
    pub keep: Option<&'a Plan>,
    pub(crate) convert: Option<Convert>,
    /// Convert at the highest bit rate at which every track fits on `discs`.
    pub(crate) chooses_bitrate: bool,
}

impl Request<'_> {
    /// The fewest discs of this medium, with one track of an album on each.
    pub fn new(medium: Medium) -> Self {
        Self {
            medium,
            max_per_album: NonZeroUsize::MIN,
            max_tracks: None,
            algorithm: ALGORITHMS[0],
            search: Search::default(),
            discs: None,
            keep: None,
            convert: None,
            chooses_bitrate: false,
        }
    }

    /// How exactly the library must be timed.
    pub(crate) fn durations(&self) -> Durations {
        if self.convert.is_some() { Durations::Safe } else { self.medium.durations() }
    }

    fn rules(&self, group_by: GroupBy) -> Rules {
        Rules { group_by, max_per_album: self.max_per_album, max_tracks: self.max_tracks }
    }
}

/// Which track goes where on which disc. This is what `plan.json` holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Plan {
    /// The algorithm that packed the discs.
    pub algorithm: String,
    /// The seed of the search and of the play order.
    pub seed: u64,
    /// What the discs are.
    pub medium: Medium,
    /// What a disc may hold.
    pub rules: Rules,
    /// No plan has fewer discs. Kept discs count as given, and tracks left out do not count.
    pub lower_bound: usize,
    /// Whether the number of discs equals the lower bound.
    pub optimal: bool,
    /// Why no plan can go below the lower bound, in plain words.
    pub bound_reason: Option<String>,
    /// With `--discs`, how many tracks were not chosen.
    pub left_out: Option<usize>,
    /// With `--keep`, what was taken over.
    pub kept: Option<Kept>,
    /// The discs, in order.
    pub discs: Vec<Disc>,
    /// Tracks that could not be packed.
    pub skipped: Vec<Skipped>,
    /// Doubts about files that were used all the same.
    pub warnings: Vec<Warning>,
    pub(crate) convert: Option<Convert>,
    pub(crate) remarks: Remarks,
}

/// What only the run that made a plan knows, for its summary.
#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    /// Where one group forces the count: the lower bound if a disc could hold one more of it.
    pub bound_with_one_more: Option<usize>,
}

/// What a disc may hold, beside what its medium allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Rules {
    /// What the groups are.
    pub group_by: GroupBy,
    /// The most tracks of one group on a disc.
    pub max_per_album: NonZeroUsize,
    /// The most tracks on a disc.
    pub max_tracks: Option<NonZeroUsize>,
}

impl Rules {
    fn most_tracks(self, medium: &Medium) -> usize {
        self.max_tracks.map_or(usize::MAX, usize::from).min(medium.most_tracks())
    }
}

/// One disc of a plan.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Disc {
    /// Counted from 1.
    pub number: usize,
    /// In the medium's unit, overhead included.
    pub used: Amount,
    /// In play order.
    pub tracks: Vec<Track>,
}

/// What a plan took over from an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Kept {
    /// The first so many discs are the earlier plan's.
    pub discs: usize,
    /// So many of their tracks were found at another path, which the plan now has.
    pub moved: usize,
    /// So many of their tracks are no longer in the library.
    pub gone: usize,
}

impl Plan {
    /// Every track, disc by disc.
    pub fn tracks(&self) -> impl Iterator<Item = &Track> {
        self.discs.iter().flat_map(|disc| &disc.tracks)
    }

    /// The discs that were not kept from an earlier plan.
    pub(crate) fn new_discs(&self) -> &[Disc] {
        self.discs.get(self.kept.map_or(0, |kept| kept.discs)..).unwrap_or_default()
    }

    /// What people call the disc.
    pub(crate) fn label_of(&self, disc: &Disc) -> String {
        format!("Disc {}", disc.number)
    }

    /// What the files of each disc are called, before their extensions.
    pub(crate) fn disc_names(&self) -> DiscNames {
        DiscNames::up_to(self.discs.iter().map(|disc| disc.number).max().unwrap_or(0))
    }
}
