//! Finds the files that a playlist means, however its writer spelt them.

use crate::library::cue::named_tracks::leads_somewhere;
use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use percent_encoding::percent_decode;

use super::unusable::STREAM;
use crate::Amount;
use crate::library::ReadJob;
use crate::library::entry::{Entry, Origin};
use crate::library::listing::Listing;
use crate::library::text::document::{Document, Line};
use crate::model::{Field, units};
use crate::util::paths;
use crate::util::text::caseless_key;

const MAX_LAST_PARTS: usize = 8;

/// Whether this is the URL of something other than a file.
pub fn is_stream(location: &str) -> bool {
    paths::is_url(Path::new(location))
}

pub struct Locator<'a> {
    document: &'a Document,
    folder: &'a Path,
    has_warned: bool,
    /// Where songs without a file will be looked for.
    own_files: Vec<PathBuf>,
    /// For each folder that had to be searched, its entries by their loose names.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
}

impl<'a> Locator<'a> {
    pub fn new(document: &'a Document, job: &ReadJob) -> Self {
        Self {
            document,
            own_files: job.sources.own_files.clone(),
            folder: &document.folder,
            has_warned: false,
            listings: HashMap::default(),
        }
    }

    /// Adds `track`, as the playlist describes it, with the file at `location`.
    pub fn add(&mut self, location: Line, mut track: Entry, part: Part, found: &mut Listing) {
        if is_stream(location.text.trim()) {
            track.set_path(Some(location.text.trim().into()));
            if track.measures.millis().is_some() || !self.own_files.is_empty() {
                found.entries.push(track);
            } else {
                found.skipped.push(track.skip(STREAM));
            }
        } else {
            let mut path = self.find(location);
            log::debug!("took {:?} for {}", location.text, path.display());
            if !leads_somewhere(&path)
                && let Some(nearby) = self.find_by_last_parts(location.text)
            {
                if !std::mem::replace(&mut self.has_warned, true) {
                    let cause = format!(
                        "paths that are not there were found by their last parts, such as {} at {}",
                        location.text.trim(),
                        nearby.display()
                    );
                    found.warn(&self.document.name, cause);
                }
                path = nearby;
                track.is_guess = true;
            }
            track.set_path(Some(path));
            part.apply(&mut track);
            found.entries.push(Entry { origin: Origin::Subfolder, ..track });
        }
    }

    /// The first reading of `location` that exists, or else the likeliest.
    pub fn find(&mut self, location: Line) -> PathBuf {
        let literal = self.resolve(location.raw);
        if leads_somewhere(&literal) {
            return literal;
        }
        if let Some(own) = under_own_folder(&paths::from_bytes(location.raw), &self.own_files) {
            return own;
        }
        let western = encoding_rs::WINDOWS_1252.decode_without_bom_handling(location.raw).0;
        let from_console = console_readings(location.raw);
        let mut readings = Vec::new();
        for text in
            [location.text, &western].into_iter().chain(from_console.iter().map(String::as_str))
        {
            let text = text.trim();
            let text =
                text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
            for spelling in [text, &text.replace('\\', "/")] {
                readings.push(self.resolve(spelling.as_bytes()));
                readings
                    .push(self.resolve(&percent_decode(spelling.as_bytes()).collect::<Vec<u8>>()));
            }
        }
        readings.extend(paths::from_mac(location.text.trim()));
        readings.dedup();
        let exact = readings.iter().find(|path| path.exists()).cloned();
        exact
            .or_else(|| readings.iter().find_map(|path| self.find_loosely(path)))
            .unwrap_or_else(|| readings[0].clone())
    }

    fn resolve(&self, bytes: &[u8]) -> PathBuf {
        paths::resolve(
            self.folder,
            &paths::from_url(bytes).unwrap_or_else(|| paths::from_bytes(bytes)),
        )
    }

    /// A playlist from another machine: looks for the longest end of the path that is in the
    /// playlist's folder, or beside that folder.
    fn find_by_last_parts(&mut self, location: &str) -> Option<PathBuf> {
        let path = paths::from_text(location.trim());
        let text = path.to_string_lossy();
        let parts: Vec<_> =
            text.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
        let is_absolute = path.is_absolute() || paths::is_windows_absolute(&path);
        (1..=parts.len().min(MAX_LAST_PARTS)).rev().find_map(|count| {
            let end: PathBuf = parts[parts.len() - count..].iter().collect();
            // A bare name such as `01.mp3` is too weak a clue to follow far.
            let here = (count > 1 || is_absolute).then_some(self.folder);
            let beside = if count > 1 { self.folder.parent() } else { None };
            [here, beside]
                .into_iter()
                .flatten()
                .find_map(|folder| self.find_loosely(&folder.join(&end)))
        })
    }

    /// Looks for `path` without regard to letter case and Unicode form, as Windows and macOS do.
    fn find_loosely(&mut self, path: &Path) -> Option<PathBuf> {
        let mut found = PathBuf::new();
        for part in path.components() {
            if found.join(part).exists() {
                found.push(part);
                continue;
            }
            let listing = self.listings.entry(found).or_insert_with_key(|folder| {
                let mut entries: Vec<_> =
                    fs::read_dir(folder).into_iter().flatten().flatten().collect();
                entries.sort_by_key(fs::DirEntry::file_name);
                entries.iter().map(|entry| (loose_name(&entry.file_name()), entry.path())).collect()
            });
            found = listing.get(&loose_name(part.as_os_str()))?.clone();
        }
        Some(paths::resolve(self.folder, &found))
    }
}

/// The paths of a music server start in its music folder, which may be one of `own_files`.
pub fn under_own_folder(path: &Path, own_files: &[PathBuf]) -> Option<PathBuf> {
    let folders = own_files.iter().filter(|_| path.is_relative());
    let folder = folders.into_iter().find(|folder| leads_somewhere(&folder.join(path)))?;
    Some(paths::resolve(&paths::real(folder), path))
}

/// `dir /b /s` writes in the code page of the console: Western, American, Central European,
/// Cyrillic, Turkish, Greek or Baltic.
fn console_readings(line: &[u8]) -> Vec<String> {
    const CODE_PAGES: [u16; 7] = [850, 437, 852, 866, 857, 737, 775];
    if str::from_utf8(line).is_ok() {
        return Vec::new();
    }
    let tables =
        CODE_PAGES.iter().filter_map(|page| oem_cp::code_table::DECODING_TABLE_CP_MAP.get(page));
    tables.map(|table| table.decode_string_lossy(line)).collect()
}

fn loose_name(name: &std::ffi::OsStr) -> String {
    caseless_key(&name.to_string_lossy())
}

/// The folder that holds all listed files stands where the top folder of a scan would.
pub fn mark_top_folder(tracks: &mut [Entry]) {
    let folders = tracks.iter().filter_map(|track| track.path()?.parent());
    let shared = paths::shared_folder(folders).map(Path::to_owned);
    for track in tracks.iter_mut().filter(|track| track.origin == Origin::Subfolder) {
        if track.path().and_then(Path::parent) == shared.as_deref() {
            track.origin = Origin::TopFolder;
        }
    }
}

/// Gives the entry that was added last what its playlist says of it, where that helps to find its
/// file or to check a guess.
pub fn describe_if_gone(found: &mut Listing, caption: &str, seconds: &str, job: &ReadJob) {
    let Some(entry) =
        found.entries.last_mut().filter(|it| !it.tags.has(Field::Title) && it.start().is_none())
    else {
        return;
    };
    let will_be_matched =
        !job.sources.own_files.is_empty() && !entry.path().is_some_and(Path::exists);
    if entry.is_guess || will_be_matched {
        describe(entry, caption, seconds);
    }
}

/// `seconds` may be followed by other words, and is negative if it is unknown.
pub fn describe(entry: &mut Entry, caption: &str, seconds: &str) {
    entry.tags.set_if_absent(Field::Title, caption);
    let seconds = seconds.split_whitespace().next().and_then(Amount::parse);
    entry
        .measures
        .set_millis(seconds.and_then(|it| it.times(1000)).map(Amount::floor).filter(|&it| it > 0));
}

/// In seconds.
#[derive(Default)]
pub struct Part {
    start: Option<f64>,
    stop: Option<f64>,
}

impl Part {
    /// Takes note of an option such as `start-time=6.4`.
    pub fn read(&mut self, option: &str) {
        let Some((name, value)) = option.trim().split_once('=') else { return };
        let seconds =
            value.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
        match name {
            "start-time" => self.start = seconds,
            "stop-time" => self.stop = seconds.filter(|&seconds| seconds > 0.0),
            _ => {}
        }
    }

    pub fn apply(self, entry: &mut Entry) {
        entry.set_start(self.start.or(self.stop.and(Some(0.0))));
        if let (Some(start), Some(stop)) = (entry.start(), self.stop.map(units::nearest_sector)) {
            entry.measures.set_millis(
                stop.checked_sub(start).map(|sectors| units::sectors_to_millis(sectors.into())),
            );
        }
    }
}
