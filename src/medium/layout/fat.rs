//! The room that files take on FAT and exFAT, where each file and folder has whole clusters.

use super::names::longest_name;
use super::places::TRACKS_PER_FOLDER;
use super::playlist;
use crate::Track;

pub const MAX_TRACKS: usize = 999_999;
/// For a name of 64 characters, exFAT needs seven entries of 32 bytes, and FAT six.
const ENTRIES: u64 = 7 * 32;
/// A line of an export's manifest, beside its name. The manifest is there twice while it is rewritten.
const MANIFEST_LINE: u64 = 200;

/// The last clusters of the playlists, of two manifests and of the folders that are only partly
/// used, and the folders in which an export works.
pub fn reserved(cluster: u64) -> u64 {
    10 * cluster + 4096
}

/// The most that a file of `bytes` adds to a stick.
pub fn cost(track: &Track, bytes: u64, cluster: u64) -> Option<u64> {
    let caption = track.caption();
    let playlist = playlist::max_entry_bytes(track, &caption, &longest_name(track, &caption));
    let in_playlists = track.tags.playlists().len() as u64;
    let source_playlists =
        if in_playlists > 0 { in_playlists * playlist::max_plain_entry_bytes(track) } else { 0 };
    // What is counted for the manifests also covers the disc's plain playlist.
    let overhead = ENTRIES + source_playlists + playlist + 2 * (MANIFEST_LINE + playlist);
    bytes
        .checked_next_multiple_of(cluster)?
        .checked_add(overhead + cluster.div_ceil(TRACKS_PER_FOLDER as u64))
}

/// The most that the two folders of an album add, where `cover` is the bytes of its cover.
pub fn album_cost(cover: Option<u64>, cluster: u64) -> u64 {
    const NAMES: u64 = 4 * ENTRIES + 2 * (MANIFEST_LINE + 400);
    cover
        .map_or(0, |bytes| bytes.div_ceil(cluster).saturating_mul(cluster))
        .saturating_add(2 * cluster + NAMES)
}

/// The most that lyrics or a cue sheet add.
pub fn extra_file_cost(bytes: u64, cluster: u64) -> u64 {
    const NAMES: u64 = ENTRIES + 2 * (MANIFEST_LINE + 400);
    bytes.div_ceil(cluster).saturating_mul(cluster).saturating_add(NAMES)
}
