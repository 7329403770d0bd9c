//! The playlist that a disc carries.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{JOLIET_NAME, folder_name, longest_name};
use super::places::track_paths;
use crate::Track;
use crate::util::text::{caseless_key, clip, one_line};

const MAX_CAPTION_CHARS: usize = 200;

/// The name of the disc's own playlist, which stands in its top folder.
pub fn playlist_name(disc_name: &str) -> String {
    format!("{disc_name}.m3u8")
}

/// The start of an M3U playlist.
pub fn playlist_head(title: Option<&str>) -> String {
    let line =
        title.map(|title| format!("#PLAYLIST:{}\n", one_line(clip(title, MAX_CAPTION_CHARS))));
    format!("#EXTM3U\n{}", line.unwrap_or_default())
}

pub fn playlist(title: Option<&str>, tracks: &[Track]) -> String {
    let entries = tracks.iter().zip(track_paths(tracks));
    entries.fold(playlist_head(title), |text, (track, path)| text + &entry(track, &path))
}

fn entry(track: &Track, path: &str) -> String {
    format!("{}\n{path}\n", extinf(track))
}

/// The line of an M3U playlist that describes a track.
pub fn extinf(track: &Track) -> String {
    extinf_with(track, &track.caption())
}

fn extinf_with(track: &Track, caption: &str) -> String {
    let seconds = track.whole_seconds().to_string();
    ["#EXTINF:", &seconds, ",", &one_line(clip(caption, MAX_CAPTION_CHARS))].concat()
}

/// The most that a track adds to the playlist. `name` is its file's with the longest number.
pub fn max_entry_bytes(track: &Track, caption: &str, name: &str) -> u64 {
    (extinf_with(track, caption).len() + max_path_bytes(track, name) + "\n\n".len()) as u64
}

fn max_path_bytes(track: &Track, name: &str) -> usize {
    const LONGEST_FOLDER: &str = "300/";
    /// No character of a name takes more in UTF-8.
    const CHAR_BYTES: usize = 3;
    if track.on_album().is_some() {
        return 3 * (CHAR_BYTES * JOLIET_NAME + 1);
    }
    // A shorter number leaves room for two more characters.
    LONGEST_FOLDER.len() + name.len() + if name.is_ascii() { 0 } else { 2 * (CHAR_BYTES - 1) }
}

/// The manuals of car players list `.m3u`, and not `.m3u8`.
pub fn plain_playlist_name(disc_name: &str) -> String {
    format!("{disc_name}.m3u")
}

/// Only the paths, with the line ends of Windows: the form that the most players read.
pub fn plain_playlist(tracks: &[Track]) -> String {
    track_paths(tracks).into_iter().map(|path| path + "\r\n").collect()
}

/// The playlists that the tracks came from, each with its file's name and its text.
/// No name is that of the disc's own playlist, or of another, in any letter case.
pub fn source_playlists(tracks: &[Track], disc_name: &str) -> Vec<(String, String)> {
    let paths = track_paths(tracks);
    let mut lists: BTreeMap<&str, Vec<(u32, &str)>> = BTreeMap::new();
    for (track, path) in tracks.iter().zip(&paths) {
        for entry in track.tags.playlists() {
            lists.entry(&entry.name).or_default().push((entry.position, path));
        }
    }
    let mut taken = BTreeSet::from([caseless_key(disc_name)]);
    let mut files = Vec::new();
    for (name, mut entries) in lists {
        let mut stem = folder_name(name, JOLIET_NAME);
        for copy in 2.. {
            if taken.insert(caseless_key(&stem)) {
                break;
            }
            stem = format!("{} ({copy})", folder_name(name, JOLIET_NAME));
        }
        entries.sort_unstable();
        files.push((
            plain_playlist_name(&stem),
            entries.iter().flat_map(|(_, path)| [path, "\r\n"]).collect(),
        ));
    }
    files
}

/// The most that a track adds to the plain playlist.
pub fn max_plain_entry_bytes(track: &Track) -> u64 {
    (max_path_bytes(track, &longest_name(track, &track.caption())) + "\r\n".len()) as u64
}
