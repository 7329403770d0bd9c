//! Tracks, a medium and rules become a [`Plan`]: which track goes where on which disc.

pub(crate) mod burned;
pub(crate) mod disc;
pub(crate) mod fault;
pub(crate) mod files;
pub(crate) mod json;
pub(crate) mod request;

pub(crate) mod rules;

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::disc::Disc;
pub(crate) use self::disc::{DiscTitle, select};
pub use self::fault::{Fault, FaultKind};
pub(crate) use self::files::{DiscNames, archives, check_name, next_archive};
pub use self::files::{FileOptions, PathMap};
pub(crate) use self::json::{FILE_NAME, Outline, file_at};
pub use self::request::{Order, Theme};
pub(crate) use self::request::{SourcePath, StoredRequest};
pub use self::rules::{AlbumLimit, Arrangement, Rules};
use crate::library::Omitted;
use crate::medium::conversion::Convert;
use crate::pack::bound_words::Forecast;
use crate::pack::left_out::Obstacle;
use crate::pack::source_kind::SourceKind;
use crate::util::text::capitalised;
use crate::{Medium, Skipped, Track, Warning};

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
    pub(crate) title: Option<String>,
    pub(crate) request: Option<StoredRequest>,
    pub(crate) files: FileOptions,
    /// A kept plan's files keep their names, however many discs are added.
    pub(crate) name_digits: Option<usize>,
    /// If an edit has made this plan, the checksum of the file that it has replaced.
    pub(crate) edited_from: Option<u32>,
    /// The file that it was loaded from. Its playlists and the record of burned discs lie beside that.
    pub(crate) file: Option<PathBuf>,
    pub(crate) remarks: Remarks,
}

/// What only the run that made a plan knows, for its summary.
#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    pub omitted: Omitted,
    /// What the sources are, where that is more than a collection of songs.
    pub source_kind: Option<SourceKind>,
    /// Where the limit on groups costs discs, or leaves them part empty.
    pub with_fair_shares: Option<Forecast>,
    /// The tracks that the user has listed one by one, and that were not chosen.
    pub listed_and_left_out: Vec<String>,
    pub obstacle: Obstacle,
    /// The `song_id` of each track of the selection that a stick's new one replaces.
    pub replaced: Option<Vec<u32>>,
    /// The file of the plan that this one has kept.
    pub kept_file: Option<PathBuf>,
    /// Of a plan that is about to be kept, the numbers of the discs that were burned.
    pub burned: foldhash::HashSet<usize>,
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

    /// What one of its discs is called.
    pub(crate) fn noun(&self) -> &'static str {
        self.medium.nouns(self.tracks().next()).0
    }

    pub(crate) fn item_noun(&self) -> &'static str {
        self.medium.nouns(self.tracks().next()).1
    }

    pub(crate) fn dropped(&self) -> &[Track] {
        self.request.as_ref().map_or(&[], |request| &request.dropped)
    }

    /// The files that the plan was made from, which nothing may change.
    pub(crate) fn source_files(&self) -> Vec<&Path> {
        let skipped = self.skipped.iter().filter_map(|track| track.path.as_deref());
        self.tracks()
            .filter_map(Track::path)
            .chain(skipped)
            .chain(self.tracks().flat_map(Track::extra_files).map(|file| file.path.as_path()))
            .chain(self.request.iter().flat_map(StoredRequest::paths))
            .chain(self.dropped().iter().filter_map(Track::path))
            .collect()
    }

    /// The folder of its playlists. A plan that is saved under another name than `plan.json` has none.
    pub(crate) fn folder(&self) -> Option<&Path> {
        let file = self.file.as_deref().filter(|file| file.ends_with(FILE_NAME))?;
        Some(crate::util::atomic::folder_of(file))
    }

    /// All discs, except that a stick holds only its last selection.
    pub(crate) fn present_discs(&self) -> &[Disc] {
        let past = if self.medium.is_refilled() { self.discs.len().saturating_sub(1) } else { 0 };
        &self.discs[past..]
    }

    pub(crate) fn rotates(&self) -> bool {
        self.medium.is_refilled() || self.request.as_ref().is_some_and(|request| request.rotate)
    }

    pub(crate) fn kept_discs(&self) -> &[Disc] {
        &self.discs[..self.discs.len() - self.new_discs().len()]
    }

    /// The discs that were not kept from an earlier plan.
    pub(crate) fn new_discs(&self) -> &[Disc] {
        self.discs.get(self.kept.map_or(0, |kept| kept.discs)..).unwrap_or_default()
    }

    /// The number of a disc, with the title and theme that it has: `Disc 2 (Summer, Rock)`.
    pub(crate) fn label_of(&self, disc: &Disc) -> String {
        let names =
            self.title.iter().chain(&disc.theme).map(String::as_str).collect::<Vec<_>>().join(", ");
        let number = format!("{} {}", capitalised(self.noun()), disc.number);
        if names.is_empty() { number } else { format!("{number} ({names})") }
    }

    /// `Summer 2`, if the set has a title. A disc that is alone needs no number.
    pub(crate) fn title_of(&self, disc: &Disc) -> Option<String> {
        let title = self.title.as_ref()?;
        Some(if self.discs.len() == 1 { title.clone() } else { format!("{title} {}", disc.number) })
    }

    /// What the files of each disc are called, before their extensions.
    pub(crate) fn disc_names(&self) -> DiscNames<'_> {
        self.plain_names().with_name(self.files.name.as_deref(), self.discs.len())
    }

    /// The same without the plan's name.
    pub(crate) fn plain_names(&self) -> DiscNames<'static> {
        DiscNames::new(
            self.discs.iter().map(|disc| disc.number).max().unwrap_or(0),
            self.name_digits,
        )
    }
}
