//! How sources are read.

use std::path::PathBuf;

use crate::audio::Durations;
use crate::progress::{Progress, Silent};
use crate::{GroupBy, Track};

#[derive(Clone)]
pub struct ReadOptions<'a> {
    /// What makes tracks conflict.
    pub group_by: GroupBy,
    /// How exact the lengths must be.
    pub durations: Durations,
    /// If there are any, only paths that match one of these globs are read.
    pub include: Vec<String>,
    /// Paths that match one of these globs are left out.
    pub exclude: Vec<String>,
    /// The folder for the scan cache. Without one, every file is read.
    pub cache: Option<PathBuf>,
    /// The encoding of text that is not Unicode, such as `windows-1250`. Guessed if not given.
    pub encoding: Option<String>,
    /// `.` or `,`, for tables in which nothing else says what `1,234` means.
    pub decimal_mark: Option<char>,
    /// Hears how the scan is going.
    pub progress: &'a dyn Progress,
    /// Whether a folder's files go by their track numbers, in place of their sorted paths.
    pub(crate) wants_play_order: bool,
    /// Whether tracks that may be of one album are kept apart, where by default they are merged.
    pub(crate) wants_strict_albums: bool,
    /// Whether a track may keep an estimate of its length, for the caller to count if it is chosen.
    pub(crate) defers_counting: bool,
    /// Tracks that were made in memory.
    pub(crate) tracks: &'a [Track],
    /// Sources in which to find the files of rows that have none.
    pub(crate) own_files: Vec<PathBuf>,
    /// Files that the user has added to a plan by hand.
    pub(crate) added: Vec<PathBuf>,
}

impl Default for ReadOptions<'_> {
    fn default() -> Self {
        Self {
            group_by: GroupBy::default(),
            durations: Durations::default(),
            include: Vec::new(),
            exclude: Vec::new(),
            cache: None,
            encoding: None,
            decimal_mark: None,
            progress: &Silent,
            wants_play_order: false,
            wants_strict_albums: false,
            defers_counting: false,
            own_files: Vec::new(),
            added: Vec::new(),
            tracks: &[],
        }
    }
}
