//! The room that files take in an ISO 9660 image with Joliet names.

use super::names::{JOLIET_NAME, longest_name};
use super::places::TRACKS_PER_FOLDER;
use super::playlist;
use crate::Track;

pub const SECTOR_BYTES: u64 = 2048;

/// 150 sectors of padding, 16 of system area, and the descriptors, path tables, root directories
/// and last part-sector of the playlist, with room for other programs' ways of writing them.
pub const RESERVED_BYTES: u64 = 256 * SECTOR_BYTES;

/// Up to this count, what [`cost`] overestimates stays under 0.3% of a CD.
pub const MAX_TRACKS: usize = 30_000;

const RECORD: u64 = 34;
const MAX_ISO_NAME_BYTES: u64 = 32;

/// The most that a file of `bytes` adds to an image, wherever on the disc it stands.
pub fn cost(track: &Track, bytes: u64) -> Option<u64> {
    const MAX_EXTENT_BYTES: u64 = (4 << 30) - SECTOR_BYTES;
    /// A folder's two directories each end in a part-sector, and it has records of its own.
    const FOLDER: u64 = 2 * SECTOR_BYTES + 400;

    let caption = track.caption();
    let name = longest_name(track, &caption);
    let records =
        records(name.len(), name.chars().count()) * bytes.div_ceil(MAX_EXTENT_BYTES).max(1);
    let playlist = playlist::max_entry_bytes(track, &caption, &name);
    let overhead = records + playlist + FOLDER.div_ceil(TRACKS_PER_FOLDER as u64);
    bytes.checked_next_multiple_of(SECTOR_BYTES)?.checked_add(overhead)
}

/// The most that the two folders of an album add, where `cover` is the bytes of its cover.
pub fn album_cost(cover: Option<u64>) -> u64 {
    /// Each of the two kinds of names has two path tables.
    const PATH_TABLES: u64 = 2 * (8 + MAX_ISO_NAME_BYTES) + 2 * (8 + 2 * JOLIET_NAME as u64);
    const SELF_AND_PARENT: u64 = 4 * RECORD;
    let longest_records = records(JOLIET_NAME, JOLIET_NAME);
    let folder = 2 * SECTOR_BYTES + SELF_AND_PARENT + PATH_TABLES + longest_records;
    cover
        .map_or(0, |bytes| (bytes / SECTOR_BYTES + 1).saturating_mul(SECTOR_BYTES))
        .saturating_add(2 * folder + longest_records)
}

/// The most that lyrics or a cue sheet add.
pub fn extra_file_cost(bytes: u64) -> u64 {
    let sectors = bytes.div_ceil(SECTOR_BYTES);
    sectors.saturating_mul(SECTOR_BYTES).saturating_add(records(JOLIET_NAME, JOLIET_NAME))
}

/// Both names of a file may carry a version, `;1`.
fn records(name_bytes: usize, name_chars: usize) -> u64 {
    with_sector_padding(RECORD + MAX_ISO_NAME_BYTES.min(name_bytes as u64 + 3))
        + with_sector_padding(RECORD + 2 * (name_chars as u64 + 2))
}

/// A record never crosses into the next sector, so up to one is lost in each.
fn with_sector_padding(record: u64) -> u64 {
    (record * SECTOR_BYTES).div_ceil(SECTOR_BYTES - record)
}
