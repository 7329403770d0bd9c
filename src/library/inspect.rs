//! Completes listed tracks from their files, in parallel, and drops those that were listed twice.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use foldhash::{HashSet, HashSetExt};
use rayon::prelude::*;

use super::audio::{Facts, Trouble};
use super::cache::{Cache, Index, Stamp};
use super::{Durations, Library, Origin, ReadOptions, Track, Warning};
use crate::error;

/// What came of looking at a track's file.
enum Finding {
    /// There is no file, or the listing says all that is needed.
    Listed,
    File {
        id: FileId,
        trouble: Option<Trouble>,
        cache_entry: Option<Vec<u8>>,
    },
    Unusable(String),
}

/// With `sources_overlap`, even complete rows are looked up, since another source may have the file.
pub fn inspect(library: &mut Library, cache: Cache, sources_overlap: bool, options: &ReadOptions) {
    let label =
        if options.durations == Durations::Counted { "Measuring tracks" } else { "Reading tags" };
    options.progress.begin(label, Some(library.tracks.len() as u64));
    let index = cache.index();
    let inspector =
        Inspector { cache: &cache, index: &index, sources_overlap, durations: options.durations };
    let look = |track: &mut Track| {
        options.progress.advance(1);
        inspector.look(track)
    };
    let findings: Vec<Finding> = library.tracks.par_iter_mut().map(look).collect();

    let fresh = library.tracks.iter().zip(&findings).filter_map(|(track, finding)| match finding {
        Finding::File { cache_entry: Some(entry), .. } => Some((track.path()?, &entry[..])),
        _ => None,
    });
    cache.save(index, &Vec::from_iter(fresh), library.tracks.iter().filter_map(Track::path));
    sift(library, findings);
}

/// Keeps the first mention of each usable track.
fn sift(library: &mut Library, findings: Vec<Finding>) {
    let firsts = first_mentions(&library.tracks, &findings);
    let mut verdicts = firsts.into_iter().zip(findings);
    library.tracks.retain_mut(|track| match verdicts.next() {
        Some((true, Finding::Unusable(reason))) => {
            library.skipped.push(std::mem::take(track).skip(reason));
            false
        }
        Some((true, Finding::File { trouble: Some(trouble), .. })) => {
            library.warnings.push(Warning::new(track.path(), trouble.cause()));
            true
        }
        verdict => verdict.is_some_and(|(is_first, _)| is_first),
    });
}

fn first_mentions(tracks: &[Track], findings: &[Finding]) -> Vec<bool> {
    let (mut files, mut listings) = (HashSet::new(), HashSet::with_capacity(tracks.len()));
    let mentions = tracks.iter().zip(findings).map(|(track, finding)| match finding {
        Finding::File { id, .. } => files.insert(id),
        // Without the file, only the tags can show that two rows mean one track.
        _ => track.listing().is_none_or(|listing| listings.insert(listing)),
    });
    mentions.collect()
}

struct Inspector<'a> {
    cache: &'a Cache,
    index: &'a Index<'a>,
    sources_overlap: bool,
    durations: Durations,
}

impl Inspector<'_> {
    fn look(&self, track: &mut Track) -> Finding {
        let is_measured = track.bytes.is_some() && track.millis.is_some() || track.size.is_some();
        let is_complete = track.origin == Origin::Table && is_measured;
        let Some(path) = track.path().filter(|_| !is_complete || self.sources_overlap) else {
            return Finding::Listed;
        };
        let must_exist = track.origin.is_file();
        let outcome = usable_metadata(path).and_then(|metadata| {
            let id = file_id(path, &metadata);
            if is_complete {
                return Ok((Finding::File { id, trouble: None, cache_entry: None }, None));
            }
            let stamp = Stamp::of(&metadata);
            let (facts, cache_entry) = self.facts(path, stamp)?;
            let trouble = facts.trouble.filter(|_| must_exist);
            Ok((Finding::File { id, trouble, cache_entry }, Some((stamp.bytes, facts))))
        });
        match outcome {
            Ok((finding, news)) => {
                if let Some((bytes, facts)) = news {
                    complete(track, bytes, facts, self.durations);
                }
                finding
            }
            Err(cause) if must_exist => Finding::Unusable(error::explain(&cause)),
            Err(_) => Finding::Listed,
        }
    }

    /// The facts of a file, and a new cache entry if anything had to be read.
    fn facts(&self, path: &Path, stamp: Stamp) -> io::Result<(Facts, Option<Vec<u8>>)> {
        let (mut facts, was_read) = match self.index.get(path, stamp) {
            Some(facts) => (facts, false),
            None => (Facts::read(path, stamp.bytes)?, true),
        };
        let was_counted = facts.count_if_needed(path, self.durations)?;
        let entry = (was_read || was_counted).then(|| self.cache.encode(stamp, &facts)).flatten();
        Ok((facts, entry))
    }
}

fn usable_metadata(path: &Path) -> io::Result<Metadata> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        // Opening a pipe would wait for ever.
        Err(io::Error::other("it is not a regular file"))
    } else if metadata.len() == 0 {
        Err(io::Error::other("the file is empty"))
    } else {
        Ok(metadata)
    }
}

fn complete(track: &mut Track, bytes: u64, facts: Facts, durations: Durations) {
    let millis = facts.millis(durations);
    if track.origin == Origin::Table {
        (track.bytes, track.millis) = (track.bytes.or(Some(bytes)), track.millis.or(millis));
    } else {
        (track.bytes, track.millis) = (Some(bytes), millis.or(track.millis));
    }
    let is_tagged = track.artist.is_some() || track.album.is_some();
    let tags = facts.tags;
    match track.origin {
        // An empty cell beside full ones may have been emptied on purpose.
        Origin::Table | Origin::Export if is_tagged => {
            track.clues.release_id = track.clues.release_id.take().or(tags.clues.release_id);
        }
        _ => {
            track.title = tags.title.or(track.title.take());
            track.artist = tags.artist.or(track.artist.take());
            track.album_artist = tags.album_artist.or(track.album_artist.take());
            track.album = tags.album.or(track.album.take());
            track.clues = tags.clues;
        }
    }
}

#[cfg(unix)]
#[derive(PartialEq, Eq, Hash)]
struct FileId(u64, u64);

#[cfg(unix)]
fn file_id(_: &Path, metadata: &Metadata) -> FileId {
    use std::os::unix::fs::MetadataExt;
    FileId(metadata.dev(), metadata.ino())
}

#[cfg(not(unix))]
#[derive(PartialEq, Eq, Hash)]
struct FileId(std::path::PathBuf);

#[cfg(not(unix))]
fn file_id(path: &Path, _: &Metadata) -> FileId {
    FileId(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))
}
