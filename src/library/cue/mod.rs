//! Albums in one file. A cue sheet, beside the audio or embedded in it, says where the tracks are.

mod audio_file;
mod cut;
pub mod named_tracks;
mod pregap;
pub mod renaming;

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use self::audio_file::{AudioSearch, Evidence, FolderCache};
use self::cut::named_parts;
use self::pregap::{drop_silent_pregaps, pregap_files};
use super::entry::{Entry, Origin};
use super::file_names;
use super::listing::Listing;
use super::options::ReadJob;
use super::text::cue_sheet::{Sheet, SheetFile};
use super::text::document::Document;
use super::text::{cue_sheet, document, encoding};
use crate::audio::Durations;
use crate::model::Field;
use crate::util::paths;
use crate::{Arrangement, Error, Warning, audio};

/// The text of a sheet in the tags of the entry with this index.
pub struct Embedded {
    pub entry: usize,
    pub bytes: Vec<u8>,
}

/// Lists the audio files of a sheet that was given as a source. [`split`] cuts them later.
pub fn read_source(document: &Document, found: &mut Listing) -> Result<(), Error> {
    let sheet = Sheet { is_source: true, ..Sheet::parse(document)? };
    if sheet.files.is_empty() {
        return Err(document.fault("the cue sheet has no audio track; give the audio's folder"));
    }
    let mut folders = FolderCache::default();
    found.entries.extend(
        pregap_files(&sheet, &mut folders)
            .into_iter()
            .map(|path| Entry::at(path, Origin::Subfolder)),
    );
    for file in &sheet.files {
        match folders.search(&sheet, file) {
            AudioSearch::Found(_, mut files) => {
                found.entries.push(Entry::at(files.remove(0), Origin::Subfolder))
            }
            AudioSearch::NotAmong(files) => {
                return Err(document.fault(not_found(&sheet, file, &files)));
            }
        }
    }
    found.sheets.push(sheet);
    Ok(())
}

pub type SearchedFolders = HashSet<PathBuf>;

/// Notes the sheets beside files that a playlist or the command line names. A scan sees its own.
pub fn look_beside_files(found: &mut Listing, searched: &mut SearchedFolders) {
    let files = found.entries.iter().filter(|entry| entry.origin.is_file());
    let folders: HashSet<&Path> = files.filter_map(|entry| entry.path()?.parent()).collect();
    let unseen = folders.into_iter().filter(|folder| searched.insert(folder.to_path_buf()));
    let entries = unseen.flat_map(fs::read_dir).flatten().flatten();
    let names =
        entries.filter(|entry| !file_names::is_junk(&entry.file_name())).map(|entry| entry.path());
    let sheets: Vec<_> = names.filter(|path| file_names::has_sheet_extension(path)).collect();
    found.sheet_files.extend(sheets);
}

/// A sheet's claim to describe an audio file.
struct SheetMatch<'a> {
    sheet: &'a Sheet,
    file: &'a SheetFile,
    evidence: Evidence,
    doubt: Option<Warning>,
}

/// Replaces each file that has a sheet by its tracks.
pub fn split(listing: &mut Listing, embedded: Vec<Embedded>, job: &ReadJob) {
    let sheets = read_sheets(listing, job);
    let inner = read_embedded(listing, embedded, job);
    if sheets.is_empty() && inner.is_empty() {
        return;
    }
    drop_silent_pregaps(listing, &sheets);
    let mut claims = claims(&sheets, &mut listing.warnings);
    for sheet in &inner {
        // A tagger may copy the whole album's sheet into each of its tracks.
        if let [file] = &sheet.files[..] {
            let claim = SheetMatch { sheet, file, evidence: Evidence::Embedded, doubt: None };
            claims.entry(real(&sheet.path)).or_default().push(claim);
        }
    }
    for rivals in claims.values_mut() {
        rivals.sort_by_key(|claim| {
            (!claim.sheet.is_source, claim.evidence, claim.sheet.guess.is_some())
        });
    }

    let names: HashSet<_> = claims.keys().filter_map(|path| path.file_name()).collect();
    let mut seen = HashSet::default();
    let mut said = HashSet::default();
    for entry in std::mem::take(&mut listing.entries) {
        let Some(rivals) = entry
            .path()
            .filter(|path| {
                entry.origin.is_file() && path.file_name().is_some_and(|name| names.contains(name))
            })
            .and_then(|it| claims.get(&real(it)))
        else {
            listing.entries.push(entry);
            continue;
        };
        let mut warnings = Vec::new();
        let captions = entry.path().and_then(|path| listing.captions.get(path));
        let is_scanned = entry.scan.is_some();
        let listed = entry.location.clone();
        let mut parts = tracks_of(entry, rivals, job, &mut warnings);
        if !is_scanned
            && let Some(named) = captions.and_then(|captions| named_parts(&parts, captions))
        {
            parts = named;
        }
        // A playlist may name a file both whole and in parts. Other repeats have been judged before.
        let may_repeat = job.arrangement == Arrangement::InOrder
            && parts.len() == 1
            && parts[0].location == listed;
        listing.entries.extend(
            parts.into_iter().filter(|part| seen.insert(part.location.clone()) || may_repeat),
        );
        listing.warnings.extend(
            warnings
                .into_iter()
                .filter(|warning| said.insert((warning.path.clone(), warning.cause.clone()))),
        );
    }
}

/// The path with no link among its folders, since a sheet and a scan may reach it differently.
fn real(path: &Path) -> PathBuf {
    let folder = path.parent().and_then(|folder| paths::canonical(folder).ok());
    folder.zip(path.file_name()).map_or_else(|| path.to_owned(), |(folder, name)| folder.join(name))
}

fn read_sheets(listing: &mut Listing, job: &ReadJob) -> Vec<Sheet> {
    let mut sheets = std::mem::take(&mut listing.sheets);
    let given: HashSet<PathBuf> = sheets
        .iter()
        .filter_map(|sheet| Some(sheet.folder.join(sheet.path.file_name()?)))
        .collect();
    let mut files = std::mem::take(&mut listing.sheet_files);
    files.sort();
    files.dedup();
    for path in files.into_iter().filter(|path| path.is_file() && !given.contains(&real(path))) {
        let sheet = if path.metadata().is_ok_and(|it| it.len() > cue_sheet::MAX_BYTES) {
            Err(cue_sheet::too_large(&path))
        } else {
            document::load_text(&path, job).and_then(|document| Sheet::parse(&document))
        };
        match sheet {
            Ok(sheet) if sheet.files.is_empty() => {
                listing.warn(&path, "the cue sheet has no audio track")
            }
            Ok(sheet) => sheets.push(sheet),
            Err(error) => listing.warnings.push(unreadable(&path, &error)),
        }
    }
    sheets
}

fn read_embedded(listing: &mut Listing, embedded: Vec<Embedded>, job: &ReadJob) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    for Embedded { entry, bytes } in embedded {
        let Some(path) = listing.entries[entry].path() else { continue };
        match Document::new(path, PathBuf::new(), bytes, job).and_then(|it| Sheet::parse(&it)) {
            Ok(sheet) => sheets.push(sheet),
            Err(error) => listing.warnings.push(unreadable(path, &error)),
        }
    }
    sheets
}

fn unreadable(path: &Path, error: &Error) -> Warning {
    let problem = match error {
        Error::File { line: Some(line), problem, .. } => format!("on line {line}, {problem}"),
        Error::File { problem, .. } => problem.clone(),
        other => other.to_string(),
    };
    Warning::new(Some(path), format!("the cue sheet was not used: {problem}"))
}

fn claims<'a>(
    sheets: &'a [Sheet],
    warnings: &mut Vec<Warning>,
) -> HashMap<PathBuf, Vec<SheetMatch<'a>>> {
    let mut claims: HashMap<PathBuf, Vec<SheetMatch>> = HashMap::default();
    let mut folders = FolderCache::default();
    for sheet in sheets {
        let tracks: usize = sheet.files.iter().map(|file| file.audio_tracks().count()).sum();
        for file in &sheet.files {
            match folders.search(sheet, file) {
                AudioSearch::Found(evidence, files) => {
                    log::debug!("{}: found {files:?} by {evidence:?}", sheet.path.display());
                    let doubt = (files.len() > 1).then(|| {
                        sheet_warning(
                            sheet,
                            format!(
                                "the cue sheet could mean {}; the first was cut",
                                either(&files)
                            ),
                        )
                    });
                    claims.entry(real(&files[0])).or_default().push(SheetMatch {
                        sheet,
                        file,
                        evidence,
                        doubt,
                    });
                }
                // The rip has been split into a file for each track since.
                AudioSearch::NotAmong(files)
                    if files.len() >= tracks || (sheet.is_split() && !is_there(sheet, file)) => {}
                AudioSearch::NotAmong(files) => {
                    warnings.push(sheet_warning(sheet, not_found(sheet, file, &files)))
                }
            }
        }
    }
    claims
}

fn sheet_warning(sheet: &Sheet, cause: String) -> Warning {
    Warning::new(Some(&sheet.path), cause)
}

fn is_there(sheet: &Sheet, file: &SheetFile) -> bool {
    sheet.folder.join(file.name.replace('\\', "/")).is_file()
}

fn not_found(sheet: &Sheet, file: &SheetFile, others: &[PathBuf]) -> String {
    if is_there(sheet, file) {
        return "the cue sheet's audio is a raw image, or has no audio extension, and cannot be \
                read; convert it to WAV or FLAC, and correct the FILE line"
            .to_owned();
    }
    let could_be =
        if others.is_empty() { String::new() } else { format!(" and could be {}", either(others)) };
    format!("the cue sheet's audio, {:?}, is not there{could_be}; correct its FILE line", file.name)
}

fn either(files: &[PathBuf]) -> String {
    const MAX_NAMED: usize = 4;
    let names =
        files.iter().take(MAX_NAMED).map(|file| String::from_utf8_lossy(paths::split(file).1));
    names
        .chain((files.len() > MAX_NAMED).then(|| "another".into()))
        .collect::<Vec<_>>()
        .join(" or ")
}

/// The tracks by the first sheet that suits the file, or else the file as it is.
fn tracks_of(
    mut entry: Entry,
    claims: &[SheetMatch],
    job: &ReadJob,
    warnings: &mut Vec<Warning>,
) -> Vec<Entry> {
    for SheetMatch { sheet, file, doubt, .. } in claims {
        if sheet.is_split() {
            for track in file.audio_tracks() {
                entry.tags.fill_field(Field::PreEmphasis, &track.tags);
                if entry.tags.is_nameless() {
                    entry.tags = cut::tags_of(track, sheet, &entry.tags);
                }
                entry.tags.fill_field(Field::Title, &track.tags);
            }
            continue;
        }
        let keeps_all_audio = job.arrangement != Arrangement::Mixed && entry.start().is_none();
        let cut = match cut::cut(
            &entry,
            total_millis(&entry, job.durations),
            sheet,
            file,
            keeps_all_audio,
        ) {
            Ok(cut) => cut,
            Err(warning) => {
                warnings.push(warning);
                continue;
            }
        };
        let guess = sheet.guess.map(|it| {
            encoding::warning(Some(&sheet.path), "the cue sheet is not UTF-8 and was", it)
        });
        warnings.extend([doubt.clone(), guess, cut.warning].into_iter().flatten());
        if entry.start().is_none() {
            return cut.parts;
        }
        // A playlist has named one part, whose names only the sheet knows.
        if let Some(part) = cut.parts.into_iter().find(|part| part.location == entry.location) {
            entry.tags = part.tags;
        }
        break;
    }
    vec![entry]
}

/// An estimate is enough to pack a file by its bytes, but not to check a sheet against it.
fn total_millis(entry: &Entry, durations: Durations) -> Option<u64> {
    if durations == Durations::Declared
        || entry.start().is_some()
        || entry.measures.estimate.is_some()
    {
        audio::checked_millis(entry.path()?)
    } else {
        entry.measures.millis()
    }
}
