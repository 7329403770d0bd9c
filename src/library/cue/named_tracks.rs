//! `Live.cue/track0002`, which is what MPD calls a track of a cue sheet.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::Error;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::model::Track;
use crate::util::paths;

/// The file that has the sheet, and the track's position on it, counted from 1.
pub fn sheet_and_position(path: &Path) -> Option<(&Path, usize)> {
    let digits = paths::split(path).1.strip_prefix(b"track").filter(|digits| digits.len() >= 3)?;
    let position = str::from_utf8(digits).ok()?.parse().ok()?;
    Some((path.parent().filter(|sheet| sheet.is_file())?, position))
}

/// Whether there is a file at `path`, or a sheet that it names a track of.
pub fn leads_somewhere(path: &Path) -> bool {
    path.exists() || sheet_and_position(path).is_some()
}

/// Puts the track itself in the place of each such name. `read` gives the tracks of a sheet.
pub fn resolve(listing: &mut Listing, read: impl Fn(&Path) -> Result<Vec<Track>, Error>) {
    let mut sheets: HashMap<PathBuf, Result<Vec<Track>, Error>> = HashMap::default();
    listing.entries.retain_mut(|entry| {
        let Some((sheet, position)) = entry.path().and_then(sheet_and_position) else {
            return true;
        };
        let tracks = sheets.entry(sheet.to_owned()).or_insert_with(|| read(sheet));
        let reason = match tracks.as_ref().map(|tracks| tracks.get(position.wrapping_sub(1))) {
            Ok(Some(track)) => {
                let listed =
                    std::mem::replace(entry, Entry { group: None, ..Entry::from_track(track) });
                entry.tags.retain_playlists(|_| false);
                entry.tags.add_to_playlists(listed.tags.playlists());
                entry.measures.is_listed = true;
                return true;
            }
            Ok(None) => format!("the cue sheet has no track {position}"),
            Err(error) => error.to_string(),
        };
        listing.skipped.push(std::mem::take(entry).skip(reason));
        false
    });
}
