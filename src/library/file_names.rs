//! What a file is, by its name alone.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use crate::audio;
use crate::util::{paths, unfinished};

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

pub fn has_sheet_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cue"))
}

/// How many audio files lie directly in `folder`, whether or not they are being packed.
pub fn count_audio_files(folder: &Path) -> usize {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| !is_junk(&entry.file_name()) && audio::has_audio_extension(&entry.path()))
        .count()
}

pub const PASSED_OVER: &str =
    "this may hold audio, but its extension is not that of a music file, so it was ignored";

pub fn is_playlist(path: &Path) -> bool {
    matches!(paths::extension(path).as_str(), "m3u" | "m3u8" | "pls" | "xspf" | "jspf" | "wpl")
}
