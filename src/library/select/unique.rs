//! Keeps one of each song, in its best quality.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::Path;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use rayon::prelude::*;

use super::piece;
use crate::library::names::Title;
use crate::library::names::lead_artist_key;
use crate::model::{Field, units};
use crate::util::text::Interner;
use crate::{Track, audio};

/// Two rips or releases of one recording differ in length by no more than this.
const SAME_LENGTH_MILLIS: u64 = 3000;

/// A leading artist and a hash of a title.
type Song = (u32, u64);

/// Removes the lesser copies of each song, and every copy of those that are `taken`. Returns how many.
pub(crate) fn drop_copies<'a>(
    tracks: &mut Vec<Track>,
    taken: impl Iterator<Item = &'a Track>,
    can_be_packed: impl Fn(&Track) -> bool + Sync,
) -> usize {
    let mut verdicts = copies(tracks, &taken.collect::<Vec<_>>(), can_be_packed).into_iter();
    tracks.extract_if(.., |_| verdicts.next() == Some(true)).count()
}

/// For each track, whether another has its artist and title, so that their lengths decide.
pub(crate) fn may_be_copies(tracks: &[Track], taken: &[&Track]) -> Vec<bool> {
    let mut artists = Interner::by(lead_artist_key);
    let songs: Vec<Option<Song>> = tracks
        .iter()
        .chain(taken.iter().copied())
        .map(|track| Some(song_and_length(track, &mut artists)?.0))
        .collect();
    let mut counts: HashMap<Song, usize> = HashMap::default();
    songs.iter().flatten().for_each(|&song| *counts.entry(song).or_default() += 1);
    songs[..tracks.len()].iter().map(|song| song.is_some_and(|song| counts[&song] > 1)).collect()
}

fn copies(
    tracks: &[Track],
    taken: &[&Track],
    can_be_packed: impl Fn(&Track) -> bool + Sync,
) -> Vec<bool> {
    let mut artists = Interner::by(lead_artist_key);
    let mut kept = Kept::default();
    for track in taken {
        if let Some((song, millis)) = song_and_length(track, &mut artists) {
            kept.add(song, millis, track);
        }
    }
    let file_lengths = lengths_of_cut_files(tracks);
    let mut candidates = Vec::new();
    for (index, track) in tracks.iter().enumerate() {
        let Some((song, millis)) = song_and_length(track, &mut artists) else { continue };
        let whole = track.start_sector().and_then(|_| file_lengths.get(track.path()?));
        candidates.push((song, Reverse(quality(track, *whole.unwrap_or(&millis))), index, millis));
    }
    candidates.par_sort_unstable();
    // The best copy is of no use if its file is gone, or fits no disc.
    candidates.par_chunk_by_mut(|a, b| a.0 == b.0).filter(|same| same.len() > 1).for_each(|same| {
        same.sort_by_cached_key(|&(_, _, index, _)| {
            Reverse((can_be_packed(&tracks[index]), tracks[index].measures.are_from_file))
        });
    });

    let mut is_copy = vec![false; tracks.len()];
    for (song, _, index, millis) in candidates {
        is_copy[index] = kept.has(song, millis, &tracks[index]);
        if !is_copy[index] {
            kept.add(song, millis, &tracks[index]);
        }
    }
    is_copy
}

/// By song and length. The last part of the key only keeps equal ones apart.
#[derive(Default)]
struct Kept<'a>(BTreeMap<(Song, u64, usize), &'a Track>);

impl<'a> Kept<'a> {
    fn add(&mut self, song: Song, millis: u64, track: &'a Track) {
        self.0.insert((song, millis, self.0.len()), track);
    }

    fn has(&self, song: Song, millis: u64, track: &Track) -> bool {
        /// Only the chapters of a long book come near this, and in doubt a track stays.
        const MAX_COMPARISONS: usize = 64;
        let near = (song, millis.saturating_sub(SAME_LENGTH_MILLIS), 0)
            ..=(song, millis.saturating_add(SAME_LENGTH_MILLIS), usize::MAX);
        self.0
            .range(near)
            .take(MAX_COMPARISONS)
            .any(|(_, other)| !piece::are_different(track, other))
    }
}

/// Returns `None` if any is unknown, since two tracks called "Intro" are seldom one song.
fn song_and_length<'a>(track: &'a Track, artists: &mut Interner<'a>) -> Option<(Song, u64)> {
    let title = FixedState::default().hash_one(Title::parse(track.title()?).recording());
    Some(((artists.of(track.performer())?, title), track.millis()?))
}

/// A part's `bytes` are those of its whole file, so its bit rate needs that file's length.
fn lengths_of_cut_files(tracks: &[Track]) -> HashMap<&Path, u64> {
    let mut lengths = HashMap::default();
    for (path, part) in tracks.iter().filter_map(|track| track.path().zip(track.part())) {
        let length: &mut u64 = lengths.entry(path).or_default();
        *length = units::sectors_to_millis(part.end).max(*length);
    }
    lengths
}

/// Lossless beats any bit rate. `file_millis` is the length of the track's whole file.
pub fn quality(track: &Track, file_millis: u64) -> (bool, u64) {
    let is_lossless = track.shown(Field::Format).is_some_and(|format| audio::is_lossless(&format));
    (is_lossless, track.bytes().unwrap_or(0).saturating_mul(1000) / file_millis.max(1))
}
