//! Puts the tracks of a cue sheet together again, for a medium that can only take files as they are.

use std::collections::hash_map::Entry;
use std::path::Path;

use foldhash::HashMap;

use crate::model::{Field, units};
use crate::{Track, Warning, audio};

/// Leaves one track for each file that was in parts, and warns of each.
pub(crate) fn join_parts(tracks: &mut Vec<Track>) -> Vec<Warning> {
    // Where each file's last known part ends, in milliseconds.
    let mut ends: HashMap<Box<Path>, u64> = HashMap::default();
    tracks.retain(|track| {
        let (Some(path), Some(start)) = (track.path(), track.start_sector()) else { return true };
        let end =
            units::sectors_to_millis(start.into()).saturating_add(track.millis().unwrap_or(0));
        match ends.entry(path.into()) {
            Entry::Vacant(first) => {
                first.insert(end);
                true
            }
            Entry::Occupied(mut later) => {
                later.insert(end.max(*later.get()));
                false
            }
        }
    });

    let mut warnings = Vec::new();
    for track in tracks.iter_mut().filter(|track| track.start_sector().is_some()) {
        let Some(location) = &mut track.location else { continue };
        location.start = None;
        let path = &*location.path;
        track.measures.set_millis(audio::checked_millis(path).or(ends.get(path).copied()));
        let tags = &mut track.tags;
        tags.set_text(Field::Title, tags.text(Field::Album).map(Into::into));
        let artist = tags.text(Field::AlbumArtist).or(tags.text(Field::Artist));
        tags.set_text(Field::Artist, artist.map(Into::into));
        let cause = "this album in one file goes onto a disc whole, as one track";
        warnings.push(
            Warning::new(Some(path), cause).with_advice("--convert mp3 cuts it into its tracks"),
        );
    }
    warnings
}
