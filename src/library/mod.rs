//! Tracks, and the ways to get them.
//!
//! Reading is a pipeline. `source` lists the entries of folders and of files that `text` has
//! decoded, `inspect` completes them from their audio files, `cue` cuts albums in one file into
//! tracks, and `group` sorts the tracks into albums. `select` then chooses among them.

mod album_files;
mod cue;
mod drive;
mod entry;
mod file_names;
#[cfg(fuzzing)]
pub mod fuzz;
pub mod group;
mod inspect;
mod listing;
mod matching;
pub mod names;
mod options;
mod play_order;
mod select;
mod source;
mod text;

use std::path::Path;

use foldhash::HashSet;

pub(crate) use self::album_files::AlbumFiles;
pub(crate) use self::cue::renaming::{SheetText, stem_key};
use self::entry::Entry;
use self::filter::Filter;
use self::group::InDoubt;
pub(crate) use self::group::regroup;
use self::inspect::cache::Cache;
use self::inspect::legacy_tags;
pub(crate) use self::inspect::lengths::{LengthCounter, correct_length};
use self::listing::Listing;
pub(crate) use self::matching::NO_MATCH;
pub(crate) use self::names::{album_folders, artist_key, lead_artist_key, plain_title};
pub(crate) use self::options::ReadJob;
pub use self::options::Sources;
pub(crate) use self::play_order::{are_distinct, disc_and_track};
pub(crate) use self::select::copies::{CopySearch, Scope};
pub use self::select::query::{Query, QueryError};
pub(crate) use self::select::spoken;
pub(crate) use self::select::whole_files::join_parts;
use self::source::list;
pub(crate) use self::source::{filter, or_library};
pub(crate) use self::text::document::{name_of, read_text};
use self::text::encoding;
use crate::audio::Durations;
use crate::error::advice;
use crate::model::{Flaw, Location};
use crate::util::paths;
use crate::{Arrangement, Error, ErrorKind, GroupBy, Skipped, Track, Warning};

/// The tracks of some sources, sorted into groups.
///
/// ```
/// let library = mixtape::scan(&mixtape::Sources::new(["examples/music"]), &mixtape::Silent)?;
/// assert!(library.tracks.iter().all(|track| track.group().is_some()));
/// # Ok::<(), mixtape::Error>(())
/// ```
#[derive(Debug, Clone, Default, serde::Serialize, schemars::JsonSchema)]
#[schemars(description = "The tracks of some sources, sorted into groups.")]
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
    /// What was left out on purpose.
    #[serde(skip)]
    pub(crate) omitted: Vec<Skipped>,
    /// How many tracks the queries did not match.
    #[serde(skip)]
    pub(crate) unmatched: usize,
    /// Whether the tracks are one book, and have been put in order for that reason.
    #[serde(skip)]
    pub(crate) is_a_book: bool,
    /// The capacity of a bin, from each source that states one.
    #[serde(skip)]
    pub(crate) capacities: Vec<String>,
    #[serde(skip)]
    pub(crate) counter: LengthCounter,
}

impl Library {
    /// A file that cannot be read is skipped; a source that cannot be read is an error.
    pub(crate) fn gather(job: &ReadJob) -> Result<Self, Error> {
        let Sources { paths: sources, tracks, own_files, .. } = job.sources;
        let group_by = job.sources.group_by.unwrap_or_default();
        if [sources, own_files].iter().all(|it| it.iter().any(|it| paths::is_standard_stream(it))) {
            let problem = "standard input cannot hold both the list and the music to look it up \
                           in; give one of them as a file";
            return Err(Error::Setting(problem.to_owned()));
        }
        let own = Self::own_tracks(job)?;
        let filter = Filter::new(job.sources)?;
        let idle = Filter::new(&Sources::default())?;
        let encoding = job.sources.encoding.as_deref().map(encoding::named).transpose()?;
        let cache = Cache::open(job.sources.cache.as_deref());
        let (listed, index) = rayon::join(
            || list(sources, if own.is_some() { &idle } else { &filter }, job),
            || cache.index(),
        );
        let mut listing = listed?;
        cue::named_tracks::resolve(&mut listing, |sheet| Self::tracks_of_sheet(sheet, job));
        listing.entries.extend(tracks.iter().map(Entry::from_track));
        if let Some(own) = own {
            matching::find_files(&mut listing, &own.tracks, job.added);
            // The patterns are about files, which the rows have only now.
            filter.apply(&own_files[0], false, &mut listing);
        }
        listing.warnings.extend(filter.warnings());
        let unsettled = inspect::inspect(&mut listing, &cache, index, job)?;
        drop(cache);
        let counter = LengthCounter { cache: job.sources.cache.clone(), durations: job.durations };
        count_lengths(&mut listing, &unsettled.sheets, &counter, job)?;
        listing.warnings.extend(legacy_tags::repair(
            &mut listing.entries,
            &unsettled.legacy,
            encoding,
        ));
        cue::split(&mut listing, unsettled.sheets, job);
        let without_audio =
            listing.entries.extract_if(.., |it| it.measures.flaw == Some(Flaw::NoAudio));
        listing.skipped.extend(without_audio.map(|entry| entry.skip(Flaw::NoAudio.cause())));
        if listing.entries.is_empty() && listing.skipped.is_empty() {
            let names: Vec<_> =
                sources.iter().map(|path| name_of(path).to_string_lossy()).collect();
            let advice = match filter.is_idle() {
                true => "give a folder with audio files, or a playlist or table that lists some",
                false => "check the --include and --exclude patterns",
            };
            let problem = format!("no tracks found in {}", names.join(", "));
            return Err(Error::new(ErrorKind::NoTracks, problem).with_advice(advice));
        }
        let is_a_book = job.may_be_a_book && spoken::is_one_book(&listing.entries);
        if is_a_book || job.arrangement != Arrangement::Mixed {
            play_order::sort(&mut listing.entries);
        }
        let doubt =
            if job.arrangement.keeps_albums() { InDoubt::KeepApart } else { InDoubt::Merge };
        group::assign(&mut listing, group_by, doubt);
        Ok(Self {
            tracks: listing.entries.into_iter().map(Entry::into_track).collect(),
            skipped: listing.skipped,
            warnings: listing.warnings,
            group_by,
            omitted: Vec::new(),
            unmatched: 0,
            is_a_book,
            capacities: listing.capacities,
            counter,
        })
    }

    /// Leaves only the tracks that match all `queries`, and returns the others.
    pub(crate) fn sift(&mut self, queries: &[Query]) -> Result<Vec<Track>, Error> {
        let unwanted = Query::sift(queries, &mut self.tracks)?;
        Query::sift_skipped(queries, &self.tracks, &mut self.skipped);
        self.unmatched = unwanted.len();
        Ok(unwanted)
    }

    /// Warns of the damaged songs that are among the tracks all the same.
    pub(crate) fn warn_of_damage(&mut self) {
        let flaws = self.tracks.iter().filter_map(|it| Some((it.path(), it.measures.flaw?)));
        self.warnings.extend(flaws.map(|(path, flaw)| Warning::new(path, flaw.cause())));
    }

    /// In the sheet's order. A track that is missing would give the later ones wrong positions.
    fn tracks_of_sheet(sheet: &Path, job: &ReadJob) -> Result<Vec<Track>, Error> {
        let sources = &job.sources.elsewhere(vec![sheet.to_owned()]);
        let album =
            Self::gather(&ReadJob { sources, durations: job.durations, ..ReadJob::default() })?;
        match album.skipped.first() {
            Some(track) => Err(Error::in_file(sheet, track.describe())),
            None => Ok(album.tracks),
        }
    }

    fn own_tracks(job: &ReadJob) -> Result<Option<Self>, Error> {
        if job.sources.own_files.is_empty() {
            return Ok(None);
        }
        // Only the files that match need exact lengths, and they are looked at again.
        let sources = &job.sources.elsewhere(job.sources.own_files.clone());
        let plain = ReadJob {
            sources,
            durations: Durations::Declared,
            progress: job.progress,
            ..ReadJob::default()
        };
        match Self::gather(&plain) {
            Err(error) if error.advice() == Some(advice::MATCH) => {
                Err(error.with_advice(advice::LIST_FIRST))
            }
            Ok(own) if own.are_all_without_files() => {
                let problem = "this list names songs, and no files";
                Err(Error::in_file(&job.sources.own_files[0], problem)
                    .with_advice(advice::LIST_FIRST))
            }
            result => result.map(Some),
        }
    }

    fn are_all_without_files(&self) -> bool {
        !self.tracks.is_empty() && self.tracks.iter().all(|track| track.path().is_none())
    }
}

/// Counts each file that must be, except where that is put off and an estimate will do until then.
fn count_lengths(
    listing: &mut Listing,
    embedded: &[cue::Embedded],
    counter: &LengthCounter,
    job: &ReadJob,
) -> Result<(), Error> {
    let Listing { entries, sheets, sheet_files, warnings, .. } = listing;
    let with_sheet: HashSet<usize> = embedded.iter().map(|sheet| sheet.entry).collect();
    let folders: HashSet<&Path> = sheet_files.iter().filter_map(|file| file.parent()).collect();
    let may_be_cut = |index: usize, entry: &Entry| {
        !sheets.is_empty()
            || with_sheet.contains(&index)
            || entry.path().and_then(Path::parent).is_some_and(|folder| folders.contains(folder))
    };
    let estimated = entries.iter_mut().enumerate().filter(|(_, it)| it.measures.estimate.is_some());
    let due = estimated.filter(|(index, entry)| {
        !job.defers_counting || entry.measures.millis().is_none() || may_be_cut(*index, entry)
    });
    let files = due.map(|(_, entry)| (&entry.location, &mut entry.measures));
    warnings.extend(counter.count_files(files, job.progress)?);
    Ok(())
}

/// What a playlist lists, without a look at the files.
pub(crate) fn locations_in(playlist: &Path) -> Result<Vec<Location>, Error> {
    let listing =
        list(&[playlist.to_owned()], &Filter::new(&Sources::default())?, &ReadJob::default())?;
    match listing.skipped.first() {
        Some(skipped) => Err(Error::in_file(playlist, skipped.describe())),
        None => Ok(listing.entries.into_iter().filter_map(|entry| entry.location).collect()),
    }
}
