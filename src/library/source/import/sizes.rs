//! Decides what a source's bare `size` numbers are, so that none is read in the wrong unit.

use crate::library::entry::Entry;
use crate::model::{Measures, units};

/// The longest gap between audio tracks, and the shortest track, in sectors.
const MAX_AUDIO_OVERHEAD: u64 = 45_000 + 300;
/// A part-sector, directory records and a playlist entry.
const MAX_FILE_OVERHEAD: u64 = 4096;

/// The `size` in a plan is the room that a track took on that plan's medium. Such sizes are dropped.
pub fn forget_room_on_discs(entries: &mut [Entry]) {
    if sizes_follow(entries, |it| it.millis().map(units::sectors), MAX_AUDIO_OVERHEAD)
        || sizes_follow(
            entries,
            |it| it.millis(),
            MAX_AUDIO_OVERHEAD * 1000 / units::SECTORS_PER_SECOND,
        )
        || sizes_follow(entries, |it| it.bytes(), MAX_FILE_OVERHEAD)
    {
        forget(entries);
    }
}

fn sizes_follow(entries: &[Entry], least: fn(&Measures) -> Option<u64>, overhead: u64) -> bool {
    entries.iter().all(|Entry { measures, .. }| match (&measures.units, least(measures)) {
        (Some(size), Some(least)) => {
            size.floor().checked_sub(least).is_some_and(|more| more <= overhead)
        }
        (size, _) => size.is_none(),
    })
}

fn forget(entries: &mut [Entry]) {
    log::debug!("took the sizes for the room on the discs of a plan, and dropped them");
    for entry in entries {
        entry.measures.units = None;
    }
}

/// A music catalogue's `size` is the file's, if the numbers can be bytes.
pub fn take_as_bytes(entries: &mut [Entry]) {
    if Measures::sizes_can_be_bytes(entries.iter().map(|entry| &entry.measures)) {
        log::debug!("took the sizes for bytes");
        entries.iter_mut().for_each(|entry| entry.measures.take_size_as_bytes());
    }
}
