//! Pairs the tracks of a library with those of an earlier plan, the surest matches first.

use std::cell::LazyCell;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt, HashSet};

use super::evidence;
use crate::Track;
use crate::util::paths;
use crate::util::text::fold;

/// This many look-alikes are weighed for one track, which keeps a table of equal names linear.
const MAX_CANDIDATES: usize = 16;

#[derive(Clone, Copy)]
enum Trait {
    Place,
    FileName,
    Title,
    LooseTitle,
    Artist,
    Album,
    Group,
    Bytes,
    Millis,
    Size,
    Fingerprint,
}
use Trait::*;

/// Which tracks a match is good enough for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleScope {
    All,
    /// Those that had no title when they were packed.
    Untagged,
    /// Those whose fingerprint no other has. Songs that end in silence share theirs.
    DistinctSound,
}

/// Traits that make two tracks candidates for each other. [`evidence`] has the last word.
struct Match {
    /// These must be known, and equal.
    known: &'static [Trait],
    /// These must be equal, or unknown on both sides.
    equal: &'static [Trait],
    scope: RuleScope,
}

const fn by(known: &'static [Trait], equal: &'static [Trait]) -> Match {
    Match { known, equal, scope: RuleScope::All }
}

/// Each kept track is matched once, so a second copy of a song counts as new.
const MATCHES: &[Match] = &[
    // Unchanged.
    by(&[], &[Place, Title, Artist, Album, Group, Bytes, Millis, Size]),
    by(&[Place], &[Title, Artist, Album, Bytes]),
    // Moved or renamed.
    by(&[FileName, Bytes], &[Title, Artist, Album, Millis]),
    by(&[Bytes, Fingerprint], &[Title, Artist, Album, Millis]),
    by(&[Bytes], &[Title, Artist, Album, Millis]),
    // Retagged.
    by(&[Place, Title], &[]),
    by(&[Place], &[]),
    // Both, or ripped again.
    by(&[LooseTitle, Fingerprint, Millis], &[]),
    by(&[LooseTitle], &[Artist, Album, Millis]),
    by(&[LooseTitle, Artist], &[Album]),
    by(&[LooseTitle, Bytes, Millis], &[]),
    Match { scope: RuleScope::Untagged, ..by(&[Fingerprint, Millis], &[]) },
    Match { scope: RuleScope::DistinctSound, ..by(&[Fingerprint, Millis, Album], &[]) },
];

/// For each track of the library, which burned track it is.
pub fn pair_up(burned: &[&Track], tracks: &[Track]) -> Vec<Option<u32>> {
    let mut partners = vec![None; tracks.len()];
    let mut is_paired = vec![false; burned.len()];
    let shared_sounds = LazyCell::new(|| {
        let mut shared = shared_fingerprints(burned.iter().copied());
        shared.extend(shared_fingerprints(tracks.iter()));
        shared
    });
    for rule in MATCHES {
        let mut waiting = Waiting::new(&is_paired);
        for (index, old) in burned.iter().enumerate().rev() {
            let is_in_scope = !is_paired[index]
                && match rule.scope {
                    RuleScope::All => true,
                    RuleScope::Untagged => old.title().is_none(),
                    RuleScope::DistinctSound => !shared_sounds.contains(&Fingerprint.hash_of(old)),
                };
            if is_in_scope && let Some(key) = rule.key(old) {
                waiting.push_front(key, index as u32);
            }
        }
        if waiting.first.is_empty() {
            continue;
        }
        for (new, partner) in tracks.iter().zip(&mut partners) {
            if partner.is_none()
                && let Some(key) = rule.key(new)
            {
                *partner = waiting.take(key, |old| !evidence::contradicts(burned[old], new));
                partner.inspect(|&old| is_paired[old as usize] = true);
            }
        }
    }
    partners
}

fn shared_fingerprints<'a>(tracks: impl Iterator<Item = &'a Track>) -> HashSet<Option<u64>> {
    let mut seen = HashSet::default();
    tracks.map(|track| Fingerprint.hash_of(track)).filter(|&sound| !seen.insert(sound)).collect()
}

impl Match {
    /// A 64-bit hash stands in for the traits, which for a million tracks would fill the memory.
    fn key(&self, track: &Track) -> Option<u64> {
        let mut hasher = FixedState::default().build_hasher();
        for which in self.known {
            which.hash_of(track)?.hash(&mut hasher);
        }
        for which in self.equal {
            which.hash_of(track).hash(&mut hasher);
        }
        Some(hasher.finish())
    }
}

impl Trait {
    fn hash_of(self, track: &Track) -> Option<u64> {
        fn hash(value: Option<impl Hash>) -> Option<u64> {
            value.map(|value| FixedState::default().hash_one(value))
        }
        let start = track.start_sector();
        match self {
            Place => hash(track.path().map(|path| (paths::to_bytes(path), start))),
            FileName => hash(track.path().map(|path| (paths::split(path).1, start))),
            Title => hash(track.title()),
            LooseTitle => hash(track.title().map(fold)),
            Artist => hash(track.artist()),
            Album => hash(track.album()),
            Group => hash(track.group()),
            Bytes => track.bytes(),
            Millis => track.millis(),
            Size => hash(track.units()),
            Fingerprint => hash(track.measures.fingerprint.map(|audio| (audio, start))),
        }
    }
}

/// For each key, a linked list of the burned tracks that have it and no partner yet.
struct Waiting {
    first: HashMap<u64, u32>,
    next: Vec<Option<u32>>,
}

impl Waiting {
    fn new(is_paired: &[bool]) -> Self {
        let unpaired = is_paired.iter().filter(|&&is_paired| !is_paired).count();
        Self { first: HashMap::with_capacity(unpaired), next: vec![None; is_paired.len()] }
    }

    fn push_front(&mut self, key: u64, track: u32) {
        self.next[track as usize] = self.first.insert(key, track);
    }

    /// Takes the first track with this key that `suits`.
    fn take(&mut self, key: u64, suits: impl Fn(usize) -> bool) -> Option<u32> {
        let mut before: Option<u32> = None;
        let mut track = *self.first.get(&key)?;
        for _ in 0..MAX_CANDIDATES {
            let after = self.next[track as usize];
            if suits(track as usize) {
                match (before, after) {
                    (Some(before), _) => self.next[before as usize] = after,
                    (None, Some(after)) => _ = self.first.insert(key, after),
                    (None, None) => _ = self.first.remove(&key),
                }
                return Some(track);
            }
            before = Some(track);
            track = after?;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_track_is_found_again_after_each_kind_of_change() {
        let old = "path=/a/1.mp3|title=Song|artist=X|album=Y|bytes=9|seconds=10.5|fingerprint=7";
        for (new, is_found) in [
            (old, true),
            ("path=/b/2.mp3|title=Song|artist=X|album=Y|bytes=9|seconds=10.5|fingerprint=7", true),
            ("path=/a/1.mp3|title=Tune|bytes=11|seconds=10.5|fingerprint=7", true),
            ("path=/b/1.flac|title=SONG|artist=X|album=Y|bytes=99|seconds=11|fingerprint=8", true),
            ("path=/a/1.mp3|title=Tune|artist=X|album=Y|bytes=9|seconds=10.5|fingerprint=8", false),
        ] {
            assert_eq!(
                pair_up(&[&Track::for_test(old)], &[Track::for_test(new)])[0].is_some(),
                is_found,
                "{new}"
            );
        }
    }

    #[test]
    fn a_second_copy_is_new() {
        let copies =
            ["path=/b.mp3|title=S|bytes=9", "path=/a.mp3|title=S|bytes=9"].map(Track::for_test);
        assert_eq!(pair_up(&[&copies[1]], &copies), [None, Some(0)]);
    }
}
