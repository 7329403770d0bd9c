//! Finds the audio files under a folder, without opening any.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use walkdir::{DirEntry, WalkDir};

use crate::audio;
use crate::library::cue;
use crate::library::entry::{Entry, Listing, Origin};
use crate::progress::Progress;
use crate::util::unfinished;
use crate::{Error, error, ledger};

const DEEPEST: usize = 256;

/// Folders of thumbnails, resource forks, old versions and deleted files, in lower case.
const JUNK_FOLDERS: &[&str] = &[
    ".appledouble",
    "__macosx",
    "@eadir",
    ".@__thumb",
    "$recycle.bin",
    "recycler",
    "#recycle",
    "@recycle",
    ".recycle",
    "#snapshot",
    ".snapshot",
    ".snapshots",
    ".stversions",
    ".git",
    ".spotlight-v100",
    ".fseventsd",
    ".temporaryitems",
    "system volume information",
    "lost+found",
    ".trash",
    ".trashes",
];

/// Whether a file or folder of this name holds only copies or debris.
pub fn is_junk(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(b"._")
        || [".Trash-", ".trashed-", unfinished::PREFIX]
            .iter()
            .any(|start| name.starts_with(start.as_bytes()))
        || JUNK_FOLDERS.iter().any(|junk| name.eq_ignore_ascii_case(junk.as_bytes()))
}

/// Adds a bare track for each audio file under `source`, in sorted path order.
pub fn scan(source: &Path, found: &mut Listing, progress: &dyn Progress) -> Result<(), Error> {
    let top = dunce::canonicalize(source).map_err(Error::reading(source))?;
    fs::read_dir(&top).map_err(Error::reading(source))?;
    let first = found.entries.len();

    // Links wait until the real folders are done, so that a file keeps its own path if it can.
    let mut walked: Vec<PathBuf> = Vec::new();
    let mut waiting = VecDeque::from([top.clone()]);
    while let Some(start) = waiting.pop_front() {
        let Ok(real) = dunce::canonicalize(&start) else { continue };
        let leads_back = real != top && top.starts_with(&real);
        if !leads_back && !walked.iter().any(|done| real.starts_with(done)) {
            walked.push(real);
            walk(&start, &top, found, &mut waiting, progress);
        }
    }
    if walked.len() > 1 {
        found.entries[first..].sort_by(|a, b| a.path().cmp(&b.path()));
    }
    Ok(())
}

fn walk(
    start: &Path,
    top: &Path,
    found: &mut Listing,
    links: &mut VecDeque<PathBuf>,
    progress: &dyn Progress,
) {
    let is_wanted =
        |entry: &DirEntry| entry.depth() == 0 || !(is_junk(entry.file_name()) || is_trash(entry));
    // Siblings differ only in their names, and whole paths are quicker to compare than to split.
    let by_name = |a: &DirEntry, b: &DirEntry| a.path().as_os_str().cmp(b.path().as_os_str());
    let entries = WalkDir::new(start).max_depth(DEEPEST).sort_by(by_name).into_iter();
    // The size of each file that an export has put into the library. Those would double its tracks.
    let mut exported: HashMap<PathBuf, u64> = HashMap::default();
    for entry in entries.filter_entry(is_wanted) {
        let mut skip = |path: &Path, reason: String| {
            found.skipped.push(Entry::at(path.to_owned(), Origin::Subfolder).skip(reason));
        };
        match entry {
            Err(failure) => {
                let cause = failure.io_error().map_or(failure.to_string(), error::explain);
                skip(
                    failure.path().unwrap_or(start),
                    format!("the folder cannot be read: {cause}"),
                );
            }
            Ok(entry) if entry.depth() == 0 => {}
            Ok(entry) if entry.file_type().is_dir() => {
                if entry.depth() == DEEPEST {
                    skip(
                        entry.path(),
                        format!("folders nest over {DEEPEST} deep; give this one as a source"),
                    );
                }
            }
            Ok(entry) if entry.path_is_symlink() && entry.path().is_dir() => {
                links.push_back(entry.into_path());
            }
            // Its name sorts before those of the discs.
            Ok(entry) if entry.file_name() == ledger::FILE_NAME => {
                let folder = entry.path().parent().unwrap_or(start);
                let files =
                    ledger::lines(folder).map(|(file, _)| (folder.join(file.name), file.bytes));
                exported.extend(files);
            }
            Ok(entry) if is_exported(&entry, &exported) => {}
            Ok(entry) if audio::has_audio_extension(entry.path()) => {
                let is_top = entry.depth() == 1 && start == top;
                let origin = if is_top { Origin::TopFolder } else { Origin::Subfolder };
                found.entries.push(Entry::at(entry.into_path(), origin));
                progress.advance(1);
            }
            Ok(entry) if cue::has_sheet_extension(entry.path()) => {
                found.sheet_files.push(entry.into_path())
            }
            Ok(_) => {}
        }
    }
}

/// The desktop's trash would double the library's tracks. Alice Cooper has an album of this name.
fn is_trash(entry: &DirEntry) -> bool {
    entry.file_name() == "Trash"
        && ["files", "info"].iter().all(|name| entry.path().join(name).is_dir())
}

fn is_exported(entry: &DirEntry, exported: &HashMap<PathBuf, u64>) -> bool {
    let has_size = |&bytes: &u64| entry.metadata().is_ok_and(|metadata| metadata.len() == bytes);
    !exported.is_empty() && exported.get(entry.path()).is_some_and(has_size)
}

/// How many audio files lie directly in `folder`, whether or not they are being packed.
pub fn count_audio_files(folder: &Path) -> usize {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| !is_junk(&entry.file_name()) && audio::has_audio_extension(&entry.path()))
        .count()
}
