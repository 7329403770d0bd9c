//! Completes entries from their files, in parallel, and drops those that were listed twice.

pub mod cache;
pub mod legacy_tags;
pub mod lengths;

use std::fs::Metadata;
use std::path::Path;
use std::{fs, io};

use foldhash::{HashMap, HashMapExt};

use self::cache::{Cache, Index, Stamp};
use self::legacy_tags::LegacyTags;
use super::cue::Embedded;
use super::drive;
use super::drive::Watch;
use super::entry::{Entry, Origin};
use super::listing::Listing;
use super::options::ReadJob;
use crate::audio::{AudioInfo, Durations, FileIssue};
use crate::model::tags::{FIELDS, FieldInfo, Role};
use crate::model::{Estimate, Field, Tags, TrackKey, units};
use crate::util::file_id::FileId;
use crate::util::paths;
use crate::{Error, Warning, error};

const UNUSED_CORRECTION: &str = "the correction file (.wvc) beside it is not used, so a disc gets \
                                 only the lossy half; unpack both to FLAC first";

/// What came of looking at an entry's file.
enum Finding {
    /// There is no file, or the listing says all that is needed.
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

/// With `sources_overlap`, even complete rows are looked up, since another source may have the file.
pub fn inspect(
    listing: &mut Listing,
    cache: &Cache,
    index: Index,
    sources_overlap: bool,
    job: &ReadJob,
) -> Result<Unsettled, Error> {
    job.progress.begin("Reading tags", Some(listing.entries.len() as u64));
    let watch = Watch::start();
    let inspector = Inspector { cache, index: &index, watch: &watch, sources_overlap, job };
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
    for (index, &first) in firsts.iter().enumerate().filter(|&(index, &first)| first != index) {
        let playlists = listing.entries[index].tags.playlists().to_vec();
        listing.entries[first].tags.add_to_playlists(&playlists);
    }
    let firsts = firsts.into_iter().enumerate().map(|(index, first)| first == index).collect();
    // An order that the user has made may have the repeat on purpose.
    Ok(sift(listing, findings, firsts, job.wants_play_order))
}

/// Keeps the first mention of each usable track.
fn sift(
    listing: &mut Listing,
    findings: Vec<Finding>,
    firsts: Vec<bool>,
    names_repeats: bool,
) -> Unsettled {
    let mut verdicts = firsts.into_iter().zip(findings);
    let mut unsettled = Unsettled::default();
    let mut kept = 0;
    listing.entries.retain_mut(|entry| {
        let Some((is_first, finding)) = verdicts.next() else { return false };
        if !is_first {
            if names_repeats && entry.scan.is_none() {
                listing.warnings.push(Warning::new(
                    entry.path(),
                    "this is listed more than once, and was added once",
                ));
            }
            return false;
        }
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
    sources_overlap: bool,
    job: &'a ReadJob<'a>,
}

impl Inspector<'_> {
    fn look(&self, entry: &mut Entry) -> Finding {
        let measures = &entry.measures;
        let is_measured =
            measures.bytes().is_some() && measures.millis().is_some() || measures.units.is_some();
        // A conversion's size follows from the length, which a table may have rounded.
        let is_complete =
            entry.origin == Origin::Table && is_measured && self.job.durations != Durations::Safe;
        if entry.location.is_none()
            || (is_complete && !self.sources_overlap)
            || self.watch.must_stop()
        {
            return Finding::Listed;
        }
        let finding = self.look_at_file(entry, is_complete);
        if let (Err(cause), Some(path)) = (&finding, entry.path()) {
            self.watch.note_failure(path, cause, entry.scan.is_some());
        }
        match finding {
            Ok((id, details)) if details == Details::default() => Finding::File(id, None),
            Ok((id, details)) => Finding::File(id, Some(Box::new(details))),
            Err(cause) if entry.origin.is_file() => {
                Finding::Unusable(error::explain(&cause).into())
            }
            Err(_) => Finding::Listed,
        }
    }

    fn look_at_file(&self, entry: &mut Entry, is_complete: bool) -> io::Result<(FileId, Details)> {
        let path = entry.path().ok_or(io::ErrorKind::NotFound)?;
        let metadata = usable_metadata(path)?;
        let id = FileId::of(path, &metadata);
        let mut details =
            Details { has_correction_file: has_correction_file(path), ..Details::default() };
        if is_complete {
            return Ok((id, details));
        }
        let stamp = Stamp::of(&metadata);
        let durations = self.job.durations;
        let cached = self.index.get(path, stamp).filter(|info| info.serves(durations));
        let was_cached = cached.is_some();
        let mut info = cached.map_or_else(|| AudioInfo::read(path, stamp.bytes, durations), Ok)?;
        // A part's own length follows from that of its file, so that is needed at once.
        let was_counted = entry.start().is_some() && info.count_if_needed(path, durations)?;
        if was_counted || !was_cached {
            details.cache_entry = self.cache.encode(stamp, &info);
        }
        // Where counting may be put off, a count in the cache must not change the choice of tracks.
        let is_open = entry.start().is_none()
            && info.rests_on_count(durations)
            && (self.job.defers_counting || !info.is_counted());
        details.issue = info.issue(durations).filter(|issue| {
            let concerns_entry = entry.origin.is_file()
                || (entry.origin == Origin::Export && issue.makes_unusable());
            concerns_entry && !(is_open && issue.depends_on_length())
        });
        details.legacy = std::mem::take(&mut info.found.legacy);
        if entry.origin.is_file() {
            details.sheet = info.found.sheet.take();
        }
        take_measures(entry, stamp.bytes, &info, durations, is_open);
        take_tags(entry, info.found.tags);
        Ok((id, details))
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
    let table_stands = entry.origin == Origin::Table && durations != Durations::Safe;
    measures.fingerprint = info.fingerprint;
    measures.are_from_file = entry.origin.is_file();
    measures.set_bytes(measures.bytes().filter(|_| table_stands).or(Some(bytes)));
    match start {
        _ if table_stands && listed.is_some() => {}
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

fn take_tags(entry: &mut Entry, of_file: Tags) {
    let is_tagged = entry.tags.has(Field::Artist) || entry.tags.has(Field::Album);
    if is_tagged && !entry.origin.is_file() {
        // An empty name beside full ones may have been emptied on purpose.
        entry.tags.fill_field(Field::ReleaseId, &of_file);
        entry.tags.fill_field(Field::Spoken, &of_file);
        let is_detail =
            |it: &&FieldInfo| matches!(it.role, Role::Detail | Role::Playback | Role::Converted);
        for field in FIELDS.iter().filter(is_detail) {
            entry.tags.fill_field(field.field, &of_file);
        }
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
