//! Tracks, and the ways to get them.
//!
//! Reading has four steps: list the tracks of each source (`scan`, `import`), filter them, look at
//! their files (`inspect`, through the `cache`), and sort them into groups (`album`).

mod album;
pub(crate) mod audio;
mod cache;
mod filter;
mod grouping;
mod import;
mod inspect;
mod scan;
mod track;

use std::path::{Path, PathBuf};

pub(crate) use album::names::{artist_key, lead_artist_key};
pub use grouping::GroupBy;
pub(crate) use import::read_text;
pub(crate) use track::{Clues, Origin};
pub use track::{Skipped, Track, Warning};

use self::cache::Cache;
use self::filter::Filter;
use crate::Error;
use crate::progress::{Progress, Silent};

/// The tracks of some sources, sorted into groups.
///
/// ```
/// use mixtape::{Library, ReadOptions};
///
/// let library = Library::read(["examples/music"], &ReadOptions::default())?;
/// assert!(library.tracks.iter().all(|track| track.group().is_some()));
/// # Ok::<(), mixtape::Error>(())
/// ```
#[derive(Debug, Clone, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Library {
    /// Source by source: a folder's in sorted path order, a table's in row order.
    pub tracks: Vec<Track>,
    /// What could not be read.
    pub skipped: Vec<Skipped>,
    /// What was read with doubts.
    pub warnings: Vec<Warning>,
    /// What the tracks were grouped by.
    #[serde(skip)]
    pub group_by: GroupBy,
}

/// How hard to work for a file's duration.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Durations {
    /// Believe the header, if there is one. Enough where bytes are packed.
    Declared,
    /// Count the audio where the header is missing or disagrees with the file.
    #[default]
    Checked,
    /// Count the audio of every file. Needed where time is packed.
    Counted,
}

/// Settings for [`Library::read`]. Start from the default and change fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// What makes tracks conflict.
    pub group_by: GroupBy,
    /// See [`Medium::durations`](crate::Medium::durations).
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
        }
    }
}

impl Library {
    /// Reads folders, audio files, playlists, tables and programs' exports. `-` is standard input.
    ///
    /// A file that cannot be read is skipped; a source that cannot be read is an error.
    pub fn read(
        sources: impl IntoIterator<Item = impl AsRef<Path>>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let sources: Vec<PathBuf> = sources.into_iter().map(|path| path.as_ref().into()).collect();
        let filter = Filter::new(&options.include, &options.exclude)?;
        let (listed, cache) = rayon::join(
            || Self::list(&sources, &filter, options),
            || Cache::open(options.cache.as_deref()),
        );
        let mut library = listed?;
        inspect::inspect(&mut library, cache, sources.len() > 1, options);
        if library.tracks.is_empty() && library.skipped.is_empty() {
            return Err(nothing_found(&sources, &filter));
        }
        library.group_by = options.group_by;
        grouping::assign(&mut library.tracks, options.group_by);
        Ok(library)
    }

    fn list(sources: &[PathBuf], filter: &Filter, options: &ReadOptions) -> Result<Self, Error> {
        options.progress.begin("Looking for tracks", None);
        let mut library = Self::default();
        for source in sources {
            let mut found = Self::default();
            if source.is_dir() {
                scan::scan(source, &mut found, options.progress)?;
            } else {
                import::import(source, &mut found, options)?;
            }
            filter.apply(source, &mut found);
            library.absorb(found);
        }
        Ok(library)
    }

    fn absorb(&mut self, other: Self) {
        if self.tracks.is_empty() {
            // Moving spares a second copy of what may be millions of tracks.
            self.tracks = other.tracks;
        } else {
            self.tracks.extend(other.tracks);
        }
        self.skipped.extend(other.skipped);
        self.warnings.extend(other.warnings);
    }
}

fn nothing_found(sources: &[PathBuf], filter: &Filter) -> Error {
    let names: Vec<_> =
        sources.iter().map(|path| import::name_of(path).to_string_lossy()).collect();
    let fix = if filter.is_idle() {
        "give a folder with audio files, or a playlist or table that lists some"
    } else {
        "check the --include and --exclude patterns"
    };
    Error::Impossible(format!("no tracks found in {}; {fix}", names.join(", ")))
}
