//! Paths on lines or between NULs, as `find` and `beet ls -p` print them.

use crate::util::paths;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::locate;
use super::locate::Locator;
use crate::library::entry::{Entry, Origin};
use crate::library::file_names;
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::source::scan;
use crate::library::text::document::{Document, Line};
use crate::{Error, audio};

fn entries(document: &Document) -> impl Iterator<Item = Line<'_>> {
    document.lines(if document.text.contains('\0') { b"\0" } else { b"\r\n" })
}

fn names_audio(line: &Line) -> bool {
    let path = Path::new(line.text.trim().trim_end_matches('"'));
    // MPD names a track of a sheet as if the sheet were a folder.
    let is_in_a_sheet =
        |sheet: &Path| file_names::has_sheet_extension(sheet) || audio::has_audio_extension(sheet);
    audio::has_audio_extension(path)
        || (paths::split(path).1.starts_with(b"track0") && path.parent().is_some_and(is_in_a_sheet))
}

/// Whether a line that could pass for a table's header is a path.
pub fn is_path(document: &Document, line: &str) -> bool {
    let path = document.folder.join(line.trim());
    line.contains('\0') || names_audio(&line.into()) || (line.contains('/') && path.exists())
}

pub fn is_one(document: &Document) -> bool {
    document.text.trim().is_empty()
        || entries(document)
            .take(100)
            .any(|line| names_audio(&line) || document.folder.join(line.text).exists())
}

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let mut locator = Locator::new(document, job);
    let mut listed: Vec<(PathBuf, bool)> =
        entries(document).map(|line| (locator.find(line), names_audio(&line))).collect();
    // `find` prints the litter too. A hidden folder that holds the whole list is no litter.
    let top = paths::shared_folder(listed.iter().filter_map(|(path, _)| path.parent()))
        .map(Path::to_owned)
        .unwrap_or_default();
    listed.retain(|(path, _)| {
        !path.strip_prefix(&top).unwrap_or(path).iter().any(file_names::is_junk)
    });
    // `find` prints a folder and then its files, so such a folder need not be scanned.
    let opened: HashSet<&Path> = listed.iter().filter_map(|(path, _)| path.parent()).collect();
    // It also prints the sheets and playlists that stand beside the tracks, which add nothing.
    let with_audio: HashSet<Option<&Path>> =
        listed.iter().filter(|(_, is_audio)| *is_audio).map(|(path, _)| path.parent()).collect();
    let mut folders = Vec::new();
    for (path, is_audio) in &listed {
        if path.is_dir() {
            folders.extend(Some(path).filter(|path| !opened.contains(path.as_path())));
        } else if *is_audio || (is_list(path) && !with_audio.contains(&path.parent())) {
            found.entries.push(Entry::at(path.clone(), Origin::Subfolder));
        } else if audio::may_hold_audio(path) {
            found.warn(path, file_names::PASSED_OVER);
        } else if !paths::exists(path) {
            found.warn(path, "this line of the list names no file, and was ignored");
        }
    }
    for folder in folders {
        scan::scan_listed(folder, found, job.progress)?;
    }
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

fn is_list(path: &Path) -> bool {
    file_names::has_sheet_extension(path) || file_names::is_playlist(path)
}
