//! Completes entries from their files, in parallel, and drops those that were listed twice.

pub mod cache;
mod dead_ends;
pub mod legacy_tags;
pub mod lengths;

use self::dead_ends::DeadEnds;
use super::{drive, matching};
use crate::Arrangement;
use crate::audio;
use std::fs::Metadata;
use std::path::Path;
use std::{fs, io};

use foldhash::{HashMap, HashMapExt};

use self::cache::{Cache, Index, Stamp};
use self::legacy_tags::LegacyTags;
use super::cue::Embedded;
use super::drive::Watch;
use super::entry::{Entry, Origin};
use super::listing::Listing;
use super::options::ReadJob;
use crate::audio::{AudioInfo, Durations, FileIssue};
use crate::model::{Estimate, Field, Tags, TrackKey, units};
use crate::util::file_id::FileId;
use crate::util::paths;
use crate::{Error, Warning, error};

const UNUSED_CORRECTION: &str = "the correction file (.wvc) beside it is not used, so a disc gets \
                                 only the lossy half; unpack both to FLAC first";

const ANOTHER_SONG: &str =
    "the listed path is not there, and this file, whose path ends like it, is another song";

/// What came of looking at an entry's file.
enum Finding {
    /// The row has no file, and says all that is known.
    Listed,
    /// Most files that come from the cache have no details.
    File(FileId, Option<Box<Details>>),
    Unusable(Box<str>),
}

#[derive(Default, PartialEq)]
struct Details {
    issue: Option<FileIssue>,
    has_correction_file: bool,
    cache_entry: Option<Vec<u8>>,
    legacy: Vec<(Field, Vec<u8>)>,
    sheet: Option<Vec<u8>>,
}

/// What was found in the files and cannot be settled one file at a time.
#[derive(Default)]
pub struct Unsettled {
    pub legacy: Vec<LegacyTags>,
    pub sheets: Vec<Embedded>,
}

pub fn inspect(
    listing: &mut Listing,
    cache: &Cache,
    index: Index,
    job: &ReadJob,
) -> Result<Unsettled, Error> {
    job.progress.begin("Reading tags", Some(listing.entries.len() as u64));
    let watch = Watch::start();
    let inspector =
        Inspector { cache, index: &index, watch: &watch, dead_ends: DeadEnds::default(), job };
    let findings: Vec<Finding> = drive::map(&mut listing.entries, |entry| {
        job.progress.advance(1);
        inspector.look(entry)
    });

    let fresh =
        listing.entries.iter().zip(&findings).filter_map(|(entry, finding)| match finding {
            Finding::File(_, Some(file)) => Some((entry.path()?, file.cache_entry.as_deref()?)),
            _ => None,
        });
    let used = listing.entries.iter().filter_map(Entry::path);
    let (_, firsts) = rayon::join(
        || cache.save(index, &fresh.collect::<Vec<_>>(), Some(used)),
        || first_occurrences(&listing.entries, &findings),
    );
    watch.finish()?;
    let mut stays = vec![true; firsts.len()];
    for (index, first) in firsts.into_iter().enumerate().filter(|&(index, first)| first != index) {
        let playlists = listing.entries[index].tags.playlists().to_vec();
        let first = &mut listing.entries[first].tags;
        let is_in_one_list =
            first.playlists().iter().any(|it| playlists.iter().any(|other| other.name == it.name));
        stays[index] = job.arrangement == Arrangement::InOrder && is_in_one_list;
        if !stays[index] {
            first.add_to_playlists(&playlists);
        }
    }
    Ok(sift(listing, findings, stays))
}

/// Keeps the entries that are usable and that `stay`, which are those that are no needless repeat.
fn sift(listing: &mut Listing, findings: Vec<Finding>, stays: Vec<bool>) -> Unsettled {
    let mut verdicts = stays.into_iter().zip(findings);
    let mut unsettled = Unsettled::default();
    let mut kept = 0;
    listing.entries.retain_mut(|entry| {
        let Some((true, finding)) = verdicts.next() else { return false };
        let reason = match finding {
            Finding::Listed | Finding::File(_, None) => None,
            Finding::Unusable(reason) => Some(reason.into()),
            Finding::File(_, Some(file)) => match file.issue {
                Some(issue) if issue.makes_unusable() => Some(issue.cause().to_owned()),
                issue => {
                    listing.warnings.extend(issue.map(|it| Warning::new(entry.path(), it.cause())));
                    if file.has_correction_file {
                        listing.warnings.push(Warning::new(entry.path(), UNUSED_CORRECTION));
                    }
                    if !file.legacy.is_empty() {
                        unsettled.legacy.push(LegacyTags { entry: kept, texts: file.legacy });
                    }
                    unsettled
                        .sheets
                        .extend(file.sheet.map(|bytes| Embedded { entry: kept, bytes }));
                    None
                }
            },
        };
        if let Some(reason) = reason {
            listing.skipped.push(std::mem::take(entry).skip(reason));
            return false;
        }
        kept += 1;
        true
    });
    unsettled
}

/// For each entry, the index of the first one that means the same track.
fn first_occurrences(entries: &[Entry], findings: &[Finding]) -> Vec<usize> {
    // A map that grew would hash its keys again and again.
    let with_file = findings.iter().filter(|it| matches!(it, Finding::File(..))).count();
    let with_path = entries.iter().filter(|entry| entry.location.is_some()).count();
    let mut files = HashMap::with_capacity(with_file);
    let mut keys = HashMap::with_capacity(with_path - with_file);
    let firsts =
        entries.iter().zip(findings).enumerate().map(|(index, (entry, finding))| match finding {
            Finding::File(id, _) => *files.entry((id, entry.start())).or_insert(index),
            _ if entry.location.is_none() => index,
            // Without the file, only the tags can show that two rows mean one track.
            _ => *keys.entry(ByKey(entry)).or_insert(index),
        });
    firsts.collect()
}

/// Compares entries by their [`TrackKey`], which is too large to keep for a million of them.
struct ByKey<'a>(&'a Entry);

impl ByKey<'_> {
    fn key(&self) -> Option<TrackKey<'_>> {
        Some(TrackKey::new(self.0.location.as_ref()?, &self.0.tags, self.0.group.as_deref()))
    }
}

impl PartialEq for ByKey<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for ByKey<'_> {}

impl std::hash::Hash for ByKey<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

struct Inspector<'a> {
    cache: &'a Cache,
    index: &'a Index<'a>,
    watch: &'a Watch,
    dead_ends: DeadEnds,
    job: &'a ReadJob<'a>,
}

impl Inspector<'_> {
    fn look(&self, entry: &mut Entry) -> Finding {
        let is_row = entry.origin == Origin::Row;
        let is_worth_a_look =
            |path: &&Path| !(self.watch.must_stop() || is_row && self.dead_ends.rule_out(path));
        let Some(path) = entry.path().filter(is_worth_a_look) else { return Finding::Listed };

        // A table may list other things than songs, such as folders.
        let must_be_audio = !is_row || audio::has_audio_extension(path);
        let (result, is_there) = match fs::metadata(path) {
            Ok(metadata) => (self.look_at_file(entry, &metadata, must_be_audio), true),
            Err(cause) => (Err(cause), false),
        };
        let cause = match result {
            Ok((id, details)) if details == Details::default() => return Finding::File(id, None),
            Ok((id, details)) => return Finding::File(id, Some(Box::new(details))),
            Err(cause) => cause,
        };
        if let Some(path) = entry.path() {
            self.watch.note_failure(path, &cause, entry.scan.is_some());
            if is_row && !is_there {
                self.dead_ends.learn_from(path);
            }
        }
        if !is_row || (is_there && must_be_audio) {
            Finding::Unusable(error::explain(&cause).into())
        } else {
            Finding::Listed
        }
    }

    fn look_at_file(
        &self,
        entry: &mut Entry,
        metadata: &Metadata,
        must_be_audio: bool,
    ) -> io::Result<(FileId, Details)> {
        let path = entry.path().ok_or(io::ErrorKind::NotFound)?;
        require_content(metadata)?;
        let id = FileId::of(path, metadata);
        let mut details =
            Details { has_correction_file: has_correction_file(path), ..Details::default() };
        let stamp = Stamp::of(metadata);
        if !must_be_audio && (entry.measures.bytes().is_some() || entry.measures.units.is_some()) {
            entry.measures.set_bytes(Some(stamp.bytes));
            return Ok((id, details));
        }
        let durations = self.job.durations;
        let cached = self.index.get(path, stamp).filter(|info| info.serves(durations));
        let was_cached = cached.is_some();
        let mut info = cached.map_or_else(|| AudioInfo::read(path, stamp.bytes, durations), Ok)?;
        // A part's own length follows from that of its file, and a guess is checked by it.
        let is_length_due = entry.start().is_some() || entry.is_guess;
        let was_counted = is_length_due && info.count_if_needed(path, durations)?;
        if was_counted || !was_cached {
            details.cache_entry = self.cache.encode(stamp, &info);
        }
        if entry.is_guess && entry.start().is_none() {
            let length = info
                .millis(durations)
                .filter(|_| durations != Durations::Declared)
                .or(info.millis(Durations::Checked));
            if matching::contradicts(entry, &info.found.tags, length) {
                return Err(io::Error::other(ANOTHER_SONG));
            }
            // What a playlist calls a song serves only to find it.
            entry.tags.set_text(Field::Title, None);
        }
        // Where counting may be put off, a count in the cache must not change the choice of tracks.
        let is_open = !is_length_due
            && info.rests_on_count(durations)
            && (self.job.defers_counting || !info.is_counted());
        details.issue = info.issue;
        details.legacy = std::mem::take(&mut info.found.legacy);
        details.sheet = info.found.sheet.take().filter(|_| entry.origin.is_file());
        take_measures(entry, stamp.bytes, &info, durations, is_open);
        take_tags(entry, info.found.tags);
        Ok((id, details))
    }
}

fn require_content(metadata: &Metadata) -> io::Result<()> {
    if !metadata.is_file() {
        // Opening a pipe would wait for ever.
        Err(io::Error::other("it is not a regular file"))
    } else if metadata.len() == 0 {
        Err(io::Error::other("the file is empty"))
    } else {
        Ok(())
    }
}

/// `is_open` says that the audio has yet to be counted.
fn take_measures(
    entry: &mut Entry,
    bytes: u64,
    info: &AudioInfo,
    durations: Durations,
    is_open: bool,
) {
    let start = entry.start().map(|start| units::sectors_to_millis(start.into()));
    let measures = &mut entry.measures;
    let listed = measures.millis();
    measures.fingerprint = info.fingerprint;
    measures.are_from_file = true;
    measures.flaw = info.flaw(durations).filter(|_| !is_open);
    measures.set_bytes(Some(bytes));
    match start {
        // A part lasts as long as its source says, or else to the end of the file.
        Some(start) => measures
            .set_millis(listed.or(info.millis(durations).and_then(|all| all.checked_sub(start)))),
        None if is_open => {
            measures.set_millis(listed.or(info.estimated_millis()));
            measures.estimate =
                Some(if listed.is_some() { Estimate::FromList } else { Estimate::FromHeader });
        }
        None => measures.set_millis(info.millis(durations).or(listed)),
    }
}

/// A row's own text stands. A playlist's does not, since players write it from older tags.
fn take_tags(entry: &mut Entry, of_file: Tags) {
    if entry.origin == Origin::Row {
        entry.tags.fill(&of_file);
    } else {
        let listed = std::mem::replace(&mut entry.tags, of_file);
        entry.tags.fill(&listed);
    }
}

/// A hybrid WavPack file is lossless only with a second one beside it.
fn has_correction_file(path: &Path) -> bool {
    paths::raw_extension(path).eq_ignore_ascii_case(b"wv")
        && ["wvc", "WVC"].iter().any(|other| path.with_extension(other).is_file())
}
