//! What a caller asks for. [`Settings`](crate::pack::settings::Settings) is the checked form of it.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::packing::{ALGORITHMS, Packer, Search};
use crate::plan::files::FileOptions;
use crate::plan::request::{SourcePath, StoredRequest};
use crate::plan::rules::{AlbumLimit, Arrangement};
use crate::plan::{Order, Theme};
use crate::{Bitrate, GroupBy, Medium, Plan, Query, Track};

/// What to read, and which of its tracks are wanted.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Sources {
    /// Folders, audio files, playlists, tables and players' exports. `-` is standard input.
    pub paths: Vec<PathBuf>,
    /// Tracks that were made in memory. They follow those of the paths.
    pub tracks: Vec<Track>,
    /// A track must match all of these.
    pub queries: Vec<Query>,
    /// Keep only the best copy of each song.
    pub unique: bool,
    /// If there are any, only paths that match one of these globs are read.
    pub include: Vec<String>,
    /// Paths that match one of these globs are left out.
    pub exclude: Vec<String>,
    /// Where to look for the files of listed songs that have none.
    pub own_files: Vec<PathBuf>,
    /// What makes tracks conflict. The default is the album.
    pub group_by: Option<GroupBy>,
    /// The encoding of text that is not Unicode, such as `windows-1250`. Guessed if not given.
    pub encoding: Option<String>,
    /// `.` or `,`, for tables in which nothing else says what `1,234` means.
    pub decimal_mark: Option<char>,
    /// The folder for the scan cache. Without one, every file is read.
    pub cache: Option<PathBuf>,
}

impl Sources {
    /// All tracks of these paths.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// In the form that a plan records.
    pub(crate) fn to_saved(&self) -> StoredRequest {
        StoredRequest {
            sources: self.paths.iter().cloned().map(SourcePath).collect(),
            queries: texts(&self.queries),
            unique: self.unique,
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            own_files: self.own_files.iter().cloned().map(SourcePath).collect(),
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark,
            ..StoredRequest::default()
        }
    }
}

/// How to pack. What is not set follows the plan to `keep`, or else has its usual value.
#[derive(Clone)]
#[non_exhaustive]
pub struct PackOptions<'a> {
    /// The default is a 700MB data disc.
    pub medium: Option<Medium>,
    /// The seconds of silence between tracks, on an audio disc or a cassette.
    pub gap: Option<f64>,
    /// Convert the tracks to MP3 at this bit rate.
    pub convert: Option<Bitrate>,
    /// How tracks may be distributed over the discs.
    pub arrangement: Arrangement,
    /// The default is one track of an album on each mixed disc, and fair shares on a stick.
    pub album_limit: Option<AlbumLimit>,
    /// The most tracks on a disc, beside the medium's own limit.
    pub max_tracks: Option<NonZeroUsize>,
    /// Fill only this many new discs, and leave the other tracks out.
    pub discs: Option<NonZeroUsize>,
    /// With `discs`, the tracks to choose before others. The first query counts most.
    pub prefer: Vec<Query>,
    /// Gather similar tracks onto the same discs.
    pub theme: Option<Theme>,
    /// The play order of each disc.
    pub order: Option<Order>,
    /// The name on inserts, in playlists and on discs.
    pub title: Option<String>,
    /// The files that saving the plan writes beside it.
    pub files: FileOptions,
    /// A plan whose discs stay as they are. With no sources given, its own are read again.
    pub keep: Option<Plan>,
    /// With `keep` and `discs`: when unused tracks no longer fill a disc, those used longest ago
    /// come back. A stick always does this.
    pub rotate: bool,
    /// One of [`ALGORITHMS`], or your own.
    pub algorithm: &'a dyn Packer,
    /// The seed, the time limit, and who hears of the progress.
    pub search: Search<'a>,
    /// Tell the search's [`Progress`](crate::Progress) how each track or bound comes about.
    pub explain: bool,
    /// Whether to work out what other rules would give, for a summary.
    pub(crate) wants_advice: bool,
}

impl Default for PackOptions<'_> {
    fn default() -> Self {
        Self {
            medium: None,
            gap: None,
            convert: None,
            arrangement: Arrangement::default(),
            album_limit: None,
            max_tracks: None,
            discs: None,
            prefer: Vec::new(),
            theme: None,
            order: None,
            title: None,
            files: FileOptions::default(),
            keep: None,
            rotate: false,
            algorithm: ALGORITHMS[0],
            search: Search::default(),
            explain: false,
            wants_advice: false,
        }
    }
}

impl PackOptions<'_> {
    /// The sources and filters of this call alone, in the form that a plan records.
    pub(crate) fn to_saved(&self, sources: &Sources) -> StoredRequest {
        StoredRequest {
            prefer: texts(&self.prefer),
            discs: self.discs,
            rotate: self.rotate,
            theme: self.theme,
            order: self.order,
            ..sources.to_saved()
        }
    }
}

fn texts(queries: &[Query]) -> Vec<String> {
    queries.iter().map(|query| query.text().to_owned()).collect()
}
