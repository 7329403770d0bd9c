//! A [`Plan`] is data: which track goes where on which disc.

pub(crate) mod burned;
pub(crate) mod disc;
pub(crate) mod fault;
pub(crate) mod files;
pub(crate) mod json;
pub(crate) mod request;

pub(crate) mod rules;

use crate::util::shell;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::disc::Disc;
pub(crate) use self::disc::{DiscTitle, select};
pub use self::fault::{Fault, FaultKind};
pub(crate) use self::files::{DiscNames, archives, check_name, home_of_archive, next_archive};
pub use self::files::{FileOptions, PathMap};
pub(crate) use self::json::{FILE_NAME, Outline, file_at};
pub use self::request::{Order, Theme};
pub(crate) use self::request::{SourcePath, StoredRequest};
pub use self::rules::{AlbumLimit, Rules};
use crate::medium::conversion::Convert;
use crate::util::text::capitalised;
use crate::{Medium, Skipped, Track, Warning};

/// Which track goes where on which disc. This is what `plan.json` holds.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Plan {
    pub(crate) format: json::FormatTag,
    pub(crate) version: json::Version,
    /// The algorithm that packed the discs.
    pub algorithm: String,
    /// The seed of the search and of the play order.
    pub seed: u64,
    /// The name of the set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) title: Option<String>,
    /// What the discs are.
    pub medium: Medium,
    /// What a disc may hold.
    pub rules: Rules,
    /// The conversion that was asked for. Each converted track has its own `convert`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) convert: Option<Convert>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) request: Option<StoredRequest>,
    #[serde(default, skip_serializing_if = "FileOptions::is_default")]
    pub(crate) files: FileOptions,
    /// The digits in the names of the files, where they are not as many as the highest number has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) name_digits: Option<usize>,
    /// If an edit has made this plan, the CRC-32 of the file that it has replaced.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) edited_from: Option<u32>,
    /// No plan has fewer discs. Kept discs count as given, and tracks left out do not count.
    pub lower_bound: usize,
    /// Whether the number of discs equals the lower bound.
    pub optimal: bool,
    /// Why no plan can go below the lower bound, in plain words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound_reason: Option<String>,
    /// Where only some discs were filled, how many tracks were not chosen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_out: Option<usize>,
    /// What was taken over from an earlier plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kept: Option<Kept>,
    /// The discs, in order.
    #[serde(deserialize_with = "disc::discs_that_share_their_text")]
    pub discs: Vec<Disc>,
    /// Tracks that could not be packed.
    #[serde(default)]
    pub skipped: Vec<Skipped>,
    /// Tracks that were left out on purpose: spoken word, copies, and parts that a playlist cannot play.
    #[serde(default)]
    pub omitted: Vec<Skipped>,
    /// Doubts about files that were used all the same.
    #[serde(default)]
    pub warnings: Vec<Warning>,
    /// The file that it was loaded from. Its playlists and the record of burned discs lie beside that.
    #[serde(skip)]
    pub(crate) file: Option<PathBuf>,
    /// The file of the plan that this one has kept.
    #[serde(skip)]
    pub(crate) kept_file: Option<PathBuf>,
}

/// What a plan took over from an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Kept {
    /// How many discs, from the first on, are the earlier plan's.
    pub discs: usize,
    /// How many of their tracks were found at another path, which the plan now has.
    pub moved: usize,
    /// How many of their tracks are no longer in the library.
    pub gone: usize,
}

impl Plan {
    /// The name on inserts, in playlists and on discs.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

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
        let skipped =
            self.skipped.iter().chain(&self.omitted).filter_map(|track| track.path.as_deref());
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

    /// The files of the plans that this one has replaced, the newest first.
    pub(crate) fn earlier_files(&self) -> Vec<PathBuf> {
        let Some(file) = &self.file else { return Vec::new() };
        let archives = archives(crate::util::atomic::folder_of(file)).into_iter();
        archives.map(|archive| archive.join(file.file_name().unwrap_or_default())).collect()
    }

    /// `mixtape edit FOLDER`, as a command for this plan begins.
    pub(crate) fn command(&self, verb: &str) -> String {
        let place =
            self.folder().or(self.file.as_deref()).map_or("PLAN".to_owned(), shell::quote_path);
        format!("mixtape {verb} {place}")
    }

    /// The command that drops these of its `tracks`. An edit names the tracks of one disc.
    pub(crate) fn command_to_drop(&self, tracks: &[&Track]) -> String {
        let unwanted: foldhash::HashSet<*const Track> =
            tracks.iter().map(|&track| std::ptr::from_ref(track)).collect();
        let edits = self.discs.iter().filter_map(|disc| {
            let numbered = disc
                .tracks
                .iter()
                .zip(1..)
                .filter(|(track, _)| unwanted.contains(&std::ptr::from_ref(*track)));
            let drops: String =
                numbered.map(|(_, number): (_, usize)| format!(" --drop {number}")).collect();
            (!drops.is_empty())
                .then(|| format!("{} --disc {}{drops}", self.command("edit"), disc.number))
        });
        edits.collect::<Vec<_>>().join(" && ")
    }

    /// All discs, except that a stick holds only its last selection.
    pub(crate) fn present_discs(&self) -> &[Disc] {
        let past = if self.medium.is_refilled() { self.discs.len().saturating_sub(1) } else { 0 };
        &self.discs[past..]
    }

    /// Whether the user has asked for damaged songs and the like.
    pub(crate) fn takes_all(&self) -> bool {
        self.request.as_ref().is_some_and(|request| request.all)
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

    /// What the files of each disc would be called if the plan had no name.
    pub(crate) fn plain_names(&self) -> DiscNames<'static> {
        DiscNames::new(
            self.discs.iter().map(|disc| disc.number).max().unwrap_or(0),
            self.name_digits,
        )
    }
}
