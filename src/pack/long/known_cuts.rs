//! Where an earlier plan has cut its files, so that a later run gets the same parts.

use std::path::PathBuf;

use foldhash::HashMap;

use super::pieces;
use crate::Track;

/// For each file, the sectors at which its parts start and end, in rising order.
pub struct KnownCuts(HashMap<FileKey, Vec<u64>>);

/// A file that has moved is still known by its audio.
#[derive(PartialEq, Eq, Hash)]
enum FileKey {
    Path(PathBuf),
    Audio { fingerprint: u32, bytes: u64 },
}

impl FileKey {
    fn all(track: &Track) -> impl Iterator<Item = Self> + use<> {
        let audio = track.measures.fingerprint.zip(track.bytes());
        let audio = audio.map(|(sound, bytes)| Self::Audio { fingerprint: sound.get(), bytes });
        track.path().map(|path| Self::Path(path.to_owned())).into_iter().chain(audio)
    }
}

impl KnownCuts {
    pub fn of<'a>(tracks: impl Iterator<Item = &'a Track>) -> Self {
        let mut cuts: HashMap<FileKey, Vec<u64>> = HashMap::default();
        for (track, part) in tracks.filter_map(|track| Some((track, track.part()?))) {
            for key in FileKey::all(track) {
                cuts.entry(key).or_default().extend([part.start, part.end]);
            }
        }
        cuts.values_mut().for_each(|cuts| cuts.sort_unstable());
        Self(cuts)
    }

    /// The cuts between the start and the end of `track`.
    pub fn within(&self, track: &Track) -> &[u64] {
        if self.0.is_empty() {
            return &[];
        }
        let Some(cuts) = FileKey::all(track).find_map(|key| self.0.get(&key)) else { return &[] };
        let sectors = pieces::sectors_of(track);
        let cuts = &cuts[..cuts.partition_point(|&cut| cut < sectors.end)];
        &cuts[cuts.partition_point(|&cut| cut <= sectors.start)..]
    }
}
