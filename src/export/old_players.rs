//! What a disc of MP3s gets for the sake of fussy players.

use std::time::{Duration, SystemTime};

use crate::medium::layout;
use crate::{Amount, Disc, Plan};

/// The start of 2020. A fixed day keeps a second export equal to the first.
const FIRST_FILE_SECONDS: u64 = 1_577_836_800;
/// FAT counts time in such steps.
const SECONDS_BETWEEN_FILES: u64 = 2;

/// Some players take the oldest file first. Returns the time of the track with this index, in
/// seconds since 1970, or `None` where the plan is not for such a player.
pub fn file_seconds(plan: &Plan, index: usize) -> Option<u64> {
    let is_for_a_player = plan.convert.is_some() || plan.medium.is_refilled();
    is_for_a_player.then_some(FIRST_FILE_SECONDS + SECONDS_BETWEEN_FILES * index as u64)
}

pub fn file_time(plan: &Plan, index: usize) -> Option<SystemTime> {
    Some(SystemTime::UNIX_EPOCH + Duration::from_secs(file_seconds(plan, index)?))
}

/// The text of the disc's `.m3u`. Plans of version 2 counted no room for it, and may have none.
pub fn plain_playlist(plan: &Plan, disc: &Disc) -> Option<String> {
    let medium = &plan.medium;
    if plan.convert.is_none() && !medium.is_refilled() {
        return None;
    }
    let playlist = layout::plain_playlist(&disc.tracks);
    if !medium.has_file_system() || medium.is_refilled() {
        return Some(playlist);
    }
    let without = medium.used(disc.tracks.iter().filter_map(|track| medium.size(track)));
    let has_room = without + Amount::from(playlist.len() as u64) <= medium.capacity();
    has_room.then_some(playlist)
}
