//! What a file is, by its name alone.

use regex::Regex;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use crate::audio;
use crate::util::paths;

/// Folders of thumbnails, resource forks, old versions and deleted files, in lower case.
const JUNK_FOLDERS: &[&str] = &[
    "__macosx",
    "$recycle.bin",
    "recycler",
    "#recycle",
    "#snapshot",
    "~snapshot",
    "system volume information",
    "lost+found",
];
/// What programs add to a file's name while they download it.
const UNFINISHED: &[&str] =
    &["part", "partial", "crdownload", "download", "tmp", "ytdl", "!qb", "!ut", "!sync"];

/// Whether a file or folder of this name is hidden, or holds only copies or debris.
pub fn is_junk(name: &OsStr) -> bool {
    match name.as_encoded_bytes() {
        // Albums and bands have names such as "...And Tides" and ".38 Gulls".
        [b'.', second, ..] => !matches!(second, b'.' | b'0'..=b'9'),
        // A network drive keeps its own folders under such names.
        [b'@', word @ ..] => !word.contains(&b' ') && !word.contains(&b'.'),
        name => JUNK_FOLDERS.iter().any(|junk| name.eq_ignore_ascii_case(junk.as_bytes())),
    }
}

pub fn is_unfinished_download(path: &Path) -> bool {
    UNFINISHED.iter().any(|it| paths::raw_extension(path).eq_ignore_ascii_case(it.as_bytes()))
}

/// For what a sync program or a downloader leaves beside a song, the name of that song.
pub fn original_of_leftover(name: &OsStr) -> Option<OsString> {
    static MARK: LazyLock<Regex> = LazyLock::new(|| {
        let marks = r"\.sync-conflict-[0-9A-Z-]+|\.temp|\.tmp|\.orig|\.f[0-9]{3}| \([^()]*conflicted copy[^()]*\)";
        Regex::new(&format!(r"(?:{marks})(\.[0-9A-Za-z]+)$")).expect("this pattern is valid")
    });
    let name = name.to_str()?;
    // Looking at every name with a pattern would slow a large scan.
    let may_be_one =
        name.contains("conflict") || name.bytes().filter(|&byte| byte == b'.').count() > 1;
    (may_be_one && MARK.is_match(name)).then(|| MARK.replace(name, "$1").into_owned().into())
}

/// iCloud Drive leaves `.Dawn.mp3.icloud` for a song that it has not downloaded.
pub fn stands_for_song_in_cloud(name: &OsStr) -> bool {
    let song = name.to_str().and_then(|name| name.strip_prefix('.')?.strip_suffix(".icloud"));
    song.is_some_and(|song| audio::has_audio_extension(Path::new(song)))
}

pub const IN_THE_CLOUD: &str =
    "this song is only in the cloud, and was left out; download it first";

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
