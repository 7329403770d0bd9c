//! A file that went onto a disc whole has taken every track of its cue sheet along.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use crate::Track;
use crate::model::Location;

/// For each of the library's `tracks`, whether it is a part of a `burned` file. Follows files that
/// have moved, and notes the fate of each file that it finds.
pub fn find_parts(burned: &mut [&mut Track], tracks: &[Track], fates: &mut [Fate]) -> Vec<bool> {
    let mut files_by_bytes: HashMap<u64, Vec<&Track>> = HashMap::default();
    for part in tracks.iter().filter(|track| track.start_sector().is_some()) {
        let files = files_by_bytes.entry(part.bytes().unwrap_or(0)).or_default();
        if files.last().is_none_or(|last| last.path() != part.path()) {
            files.push(part);
        }
    }
    let mut taken: HashSet<Option<&Path>> = HashSet::default();
    for (old, fate) in burned.iter_mut().zip(fates).filter(|(old, _)| old.start_sector().is_none())
    {
        let Some(files) = old.bytes().and_then(|bytes| files_by_bytes.get(&bytes)) else {
            continue;
        };
        let in_place = files.iter().find(|part| part.path() == old.path());
        let Some(part) = in_place.or_else(|| files.iter().find(|part| has_moved_to(old, part)))
        else {
            continue;
        };
        taken.insert(part.path());
        *fate = Fate::Found;
        if in_place.is_none() {
            old.location = part.path().map(Location::whole);
            *fate = Fate::Moved;
        }
    }
    tracks
        .iter()
        .map(|track| track.start_sector().is_some() && taken.contains(&track.path()))
        .collect()
}

/// The two have the same size already.
fn has_moved_to(old: &Track, part: &Track) -> bool {
    let is_alike = match old.measures.fingerprint.zip(part.measures.fingerprint) {
        Some((old, new)) => old == new,
        None => {
            old.path().map(Path::file_name) == part.path().map(Path::file_name)
                || old.album() == part.album()
        }
    };
    is_alike && !old.path().is_some_and(Path::exists)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The library has it, and the plan's path stays.
    Found,
    /// The library has its file under another path.
    Moved,
    Gone,
}
