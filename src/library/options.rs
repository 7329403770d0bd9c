//! What to read, and how exactly.

use std::path::PathBuf;
use std::sync::LazyLock;

use crate::audio::Durations;
use crate::progress::{Progress, Silent};
use crate::{Arrangement, GroupBy, Query, Track};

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
    /// Pack spoken word, copies and damaged files too, which are otherwise left out.
    pub all: bool,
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

    /// What is not given here is taken from the sources of an `earlier` plan, and its groups.
    pub(crate) fn or(&self, earlier: Self, group_by: GroupBy) -> Self {
        fn given_or<T: Clone>(given: &[T], earlier: Vec<T>) -> Vec<T> {
            if given.is_empty() { earlier } else { given.to_vec() }
        }
        Self {
            paths: if self.tracks.is_empty() {
                given_or(&self.paths, earlier.paths)
            } else {
                self.paths.clone()
            },
            tracks: self.tracks.clone(),
            queries: given_or(&self.queries, earlier.queries),
            unique: self.unique || earlier.unique,
            all: self.all || earlier.all,
            include: given_or(&self.include, earlier.include),
            exclude: given_or(&self.exclude, earlier.exclude),
            own_files: given_or(&self.own_files, earlier.own_files),
            group_by: self.group_by.or(Some(group_by)),
            encoding: self.encoding.clone().or(earlier.encoding),
            decimal_mark: self.decimal_mark.or(earlier.decimal_mark),
            cache: self.cache.clone(),
        }
    }

    /// All tracks of other paths, read in the same way.
    pub(crate) fn elsewhere(&self, paths: Vec<PathBuf>) -> Self {
        Self {
            paths,
            group_by: self.group_by,
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark,
            cache: self.cache.clone(),
            ..Self::default()
        }
    }
}

/// One reading of some sources, as exact as the medium needs it.
#[derive(Clone, Copy)]
pub(crate) struct ReadJob<'a> {
    pub sources: &'a Sources,
    pub durations: Durations,
    pub progress: &'a dyn Progress,
    /// Unless they are to be mixed, a folder's files go by their track numbers and no audio is dropped.
    pub arrangement: Arrangement,
    /// Whether sources that are one book are put in order, though they were to be mixed.
    pub may_be_a_book: bool,
    /// Whether a track may keep an estimate of its length, for the caller to count if it is chosen.
    pub defers_counting: bool,
    /// Files that the user has added to a plan by hand.
    pub added: &'a [PathBuf],
}

impl Default for ReadJob<'_> {
    fn default() -> Self {
        static NO_SOURCES: LazyLock<Sources> = LazyLock::new(Sources::default);
        Self {
            sources: &NO_SOURCES,
            durations: Durations::default(),
            progress: &Silent,
            arrangement: Arrangement::Mixed,
            may_be_a_book: false,
            defers_counting: false,
            added: &[],
        }
    }
}
