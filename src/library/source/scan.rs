//! Finds the audio files under a folder, without opening any.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fs::FileType;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::HashMap;
use rayon::prelude::*;

use crate::folder::manifest;
use crate::library::drive::Watch;
use crate::library::entry::{Entry, Origin};
use crate::library::listing::Listing;
use crate::library::{drive, file_names};
use crate::progress::Progress;
use crate::util::paths;
use crate::{Error, audio, error};

const MAX_DEPTH: usize = 256;

/// Adds a bare track for each audio file under `source`, in sorted path order.
pub fn scan(source: &Path, found: &mut Listing, progress: &dyn Progress) -> Result<(), Error> {
    let top = paths::canonical(source).map_err(Error::reading(source))?;
    fs::read_dir(&top).map_err(Error::reading(source))?;
    let first = found.entries.len();

    // Links wait until the real folders are done, so that a file keeps its own path if it can.
    let mut walked: Vec<PathBuf> = Vec::new();
    let mut waiting = VecDeque::from([top.clone()]);
    while let Some(start) = waiting.pop_front() {
        let Ok(real) = paths::canonical(&start) else { continue };
        let leads_back = real != top && top.starts_with(&real);
        if !leads_back && !walked.iter().any(|done| real.starts_with(done)) {
            walked.push(real);
            walk(&start, &top, found, &mut waiting, progress)?;
        }
    }
    let id = NonZeroU64::MIN.saturating_add(crc32fast::hash(paths::to_bytes(&top)).into());
    found.entries[first..].iter_mut().for_each(|entry| entry.scan = Some(id));
    if walked.len() > 1 {
        found.entries[first..].sort_by(|a, b| a.path().cmp(&b.path()));
    }
    Ok(())
}

/// Scans a folder that a list names. It is as likely an album as any folder below it.
pub fn scan_listed(
    folder: &Path,
    found: &mut Listing,
    progress: &dyn Progress,
) -> Result<(), Error> {
    // In a list, a lone `/` is far more likely a slip than a wish to read everything.
    if paths::real(folder).parent().is_none() {
        let reason = "this line names a whole drive; if that is meant, give it as a source";
        found.skipped.push(Entry::at(folder.to_owned(), Origin::Subfolder).skip(reason));
        return Ok(());
    }
    let first = found.entries.len();
    scan(folder, found, progress)?;
    found.entries[first..].iter_mut().for_each(|entry| entry.origin = Origin::Subfolder);
    Ok(())
}

fn walk(
    start: &Path,
    top: &Path,
    found: &mut Listing,
    links: &mut VecDeque<PathBuf>,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let walker = Walker { progress, watch: Watch::start() };
    let finds = drive::with_many_threads(|| look_into(start, 1, &Exported::default(), &walker));
    walker.watch.finish()?;
    found.entries.reserve(finds.len());
    for find in finds {
        match find {
            Find::Audio { path, depth } => {
                let is_top = depth == 1 && start == top;
                let origin = if is_top { Origin::TopFolder } else { Origin::Subfolder };
                found.entries.push(Entry::at(path, origin));
            }
            Find::Sheet(path) => found.sheet_files.push(path),
            Find::PassedOver(path, cause) => found.warn(&path, cause),
            Find::Link(path) => links.push_back(path),
            Find::Unreadable(path, reason) => {
                found.skipped.push(Entry::at(path, Origin::Subfolder).skip(reason));
            }
        }
    }
    Ok(())
}

struct Walker<'a> {
    progress: &'a dyn Progress,
    watch: Watch,
}

enum Find {
    Audio {
        path: PathBuf,
        depth: usize,
    },
    Sheet(PathBuf),
    PassedOver(PathBuf, &'static str),
    /// A link to a folder.
    Link(PathBuf),
    Unreadable(PathBuf, String),
}

/// The size of each file that an export has put into the library. Those would double its tracks.
type Exported = HashMap<PathBuf, u64>;

/// Lists a folder whose entries are `depth` below the start, and its subfolders side by side.
fn look_into(folder: &Path, depth: usize, exported: &Exported, walker: &Walker) -> Vec<Find> {
    if walker.watch.must_stop() {
        return Vec::new();
    }
    let entries = match sorted_entries(folder) {
        Ok(entries) => entries,
        Err(cause) => {
            walker.watch.note_failure(folder, &cause, true);
            let reason = format!("the folder cannot be read: {}", error::explain(&cause));
            return vec![Find::Unreadable(folder.to_owned(), reason)];
        }
    };
    let mut exported = Cow::Borrowed(exported);
    if entries.iter().any(|(name, _)| name == manifest::FILE_NAME) {
        let files = manifest::lines(folder).map(|(file, _)| (folder.join(file.name), file.bytes));
        exported.to_mut().extend(files);
    }
    let subfolders: Vec<_> = entries.iter().filter(|(_, kind)| kind.is_dir()).collect();
    let below: Vec<Vec<Find>> = subfolders
        .into_par_iter()
        .map(|it| look_below(folder, depth, &exported, walker, it))
        .collect();

    let mut finds = Vec::new();
    let mut below = below.into_iter();
    for (name, kind) in &entries {
        let path = joined(folder, name);
        if kind.is_dir() {
            finds.extend(below.next().unwrap_or_default());
        } else if kind.is_symlink() && path.is_dir() {
            finds.extend((name != "Trash" || !is_trash(&path)).then_some(Find::Link(path)));
        } else if file_names::stands_for_song_in_cloud(name) {
            finds.push(Find::PassedOver(path, file_names::IN_THE_CLOUD));
        } else if is_exported(&path, &exported) || is_leftover(name, &entries) {
            continue;
        } else if audio::has_audio_extension(&path) {
            finds.push(Find::Audio { path, depth });
            walker.progress.advance(1);
        } else if file_names::has_sheet_extension(&path) {
            finds.push(Find::Sheet(path));
        } else if !file_names::is_unfinished_download(&path) && audio::may_hold_audio(&path) {
            finds.push(Find::PassedOver(path, file_names::PASSED_OVER));
        }
    }
    finds
}

fn look_below(
    folder: &Path,
    depth: usize,
    exported: &Exported,
    walker: &Walker,
    (name, _): &(OsString, FileType),
) -> Vec<Find> {
    match folder.join(name) {
        path if name == "Trash" && is_trash(&path) => Vec::new(),
        path if depth < MAX_DEPTH => look_into(&path, depth + 1, exported, walker),
        path => {
            let reason = format!("folders nest over {MAX_DEPTH} deep; give this one as a source");
            vec![Find::Unreadable(path, reason)]
        }
    }
}

/// The names in a folder, without junk, and what kind of thing each is.
fn sorted_entries(folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        if !file_names::is_junk(&name)
            || name == manifest::FILE_NAME
            || file_names::stands_for_song_in_cloud(&name)
        {
            entries.push((name, entry.file_type()?));
        }
    }
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(entries)
}

/// `Path::join`, in one allocation of just the right size.
fn joined(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.extend([folder.as_os_str(), name]);
    path
}

/// The desktop's trash would double the library's tracks. Alice Cooper has an album of this name.
fn is_trash(folder: &Path) -> bool {
    ["files", "info"].iter().all(|name| folder.join(name).is_dir())
}

/// Without its song beside it, such a file may be all that there is of it.
fn is_leftover(name: &OsStr, neighbours: &[(OsString, FileType)]) -> bool {
    let original = file_names::original_of_leftover(name);
    original.is_some_and(|original| {
        neighbours.binary_search_by(|(other, _)| other.cmp(&original)).is_ok()
    })
}

fn is_exported(path: &Path, exported: &Exported) -> bool {
    !exported.is_empty()
        && exported
            .get(path)
            .is_some_and(|&bytes| path.symlink_metadata().is_ok_and(|it| it.len() == bytes))
}
