//! Keeps one of each song, in its best quality.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::Path;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::piece;
use crate::audio;
use crate::library::names::{self, Title};
use crate::model::{Field, Skipped, Track, units};
use crate::util::text::{Text, fold};

/// The reason under a plan's `omitted`.
const REASON: &str = "a copy of another track";
/// Two rips or releases of one recording differ in length by no more than this.
const SAME_LENGTH_MILLIS: u64 = 3000;

/// Where two files of one song must be, to count as one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Library,
    /// On one album, in any of its editions.
    Album,
    Edition,
    /// On one edition of an album, and in one folder.
    Folder,
}

pub struct CopySearch<'a> {
    pub scope: Scope,
    /// Songs that are on a disc already, so that every file of theirs is a copy.
    pub taken: Vec<&'a Track>,
    /// Tracks that are wanted, however many others there are of their song.
    pub is_exempt: &'a (dyn Fn(&Track) -> bool + Sync),
    pub can_be_packed: &'a (dyn Fn(&Track) -> bool + Sync),
}

/// A hash of a song's artist, its title, and what the scope asks of its album.
type Song = u64;

impl CopySearch<'_> {
    /// The songs that several tracks have, each with the index of one that is in `tracks`. Their
    /// lengths are yet to be compared.
    pub fn suspects(&self, tracks: &[Track]) -> Vec<(Song, usize)> {
        let track =
            |index: usize| tracks.get(index).unwrap_or_else(|| self.taken[index - tracks.len()]);
        let all = (0..tracks.len() + self.taken.len()).into_par_iter();
        let eligible =
            all.filter(|&index| track(index).is_music() && !(self.is_exempt)(track(index)));
        // Reading names with care is slow, so a glance rules most tracks out first.
        let alike = shared(eligible.map(|index| (self.at_a_glance(track(index)), index)).collect());
        let mut suspects = shared(
            alike
                .into_par_iter()
                .filter_map(|(_, index)| Some((self.song(track(index))?, index)))
                .collect(),
        );
        suspects.retain(|&(_, index)| index < tracks.len());
        suspects
    }

    /// Removes the lesser copies of each song, and returns them. The best takes the place of the first.
    pub fn take_out(&self, tracks: &mut Vec<Track>) -> Vec<Skipped> {
        let pairs = self.copies_and_originals(tracks);
        if pairs.is_empty() {
            return Vec::new();
        }
        let omitted = pairs.iter().map(|&(copy, _)| tracks[copy].clone().skip(REASON)).collect();
        let mut is_copy = vec![false; tracks.len()];
        let mut first_places: BTreeMap<usize, usize> = BTreeMap::new();
        let mut twin_groups: HashMap<Text, Text> = HashMap::default();
        for (copy, best) in pairs {
            is_copy[copy] = true;
            let Some(best) = best else { continue };
            let playlists = tracks[copy].tags.playlists().to_vec();
            tracks[best].tags.add_to_playlists(&playlists);
            let first = *first_places.entry(best).or_insert(best.min(copy));
            let later = if first == best { copy } else { best };
            twin_groups.extend(tracks[later].group.clone().zip(tracks[first].group.clone()));
        }
        for (best, first) in first_places {
            tracks.swap(best, first);
            is_copy.swap(best, first);
        }
        let mut verdicts = is_copy.into_iter();
        tracks.retain(|_| verdicts.next() != Some(true));
        if matches!(self.scope, Scope::Edition | Scope::Folder) {
            // What is left of two copies of an album is one album.
            for group in tracks.iter_mut().filter_map(|track| track.group.as_mut()) {
                *group = twin_groups.get(group).unwrap_or(group).clone();
            }
        }
        omitted
    }

    /// The index of each copy in rising order, with that of the best one unless that is taken.
    fn copies_and_originals(&self, tracks: &[Track]) -> Vec<(usize, Option<usize>)> {
        let mut suspects = self.suspects(tracks);
        if suspects.is_empty() {
            return Vec::new();
        }
        let file_lengths = lengths_of_cut_files(tracks);
        suspects.par_sort_by_cached_key(|&(song, index)| {
            let track = &tracks[index];
            let whole = track.start_sector().and_then(|_| file_lengths.get(track.path()?).copied());
            let quality = quality(track, whole.or(track.millis()).unwrap_or(1));
            // The best copy is of no use if it is damaged or gone, or fits no disc.
            let is_usable = track.measures.flaw.is_none() && (self.can_be_packed)(track);
            (song, Reverse((is_usable, track.measures.are_from_file, quality)), index)
        });

        let mut originals = Originals::default();
        for &track in &self.taken {
            if let Some(song) = self.song(track) {
                originals.add(song, track, None);
            }
        }
        let mut pairs = Vec::new();
        for (song, index) in suspects {
            match originals.find(song, &tracks[index]) {
                Some(original) => pairs.push((index, original)),
                None => originals.add(song, &tracks[index], Some(index)),
            }
        }
        pairs.sort_unstable();
        pairs
    }

    fn at_a_glance(&self, track: &Track) -> u64 {
        let album = track.album().filter(|_| self.scope != Scope::Library);
        FixedState::default().hash_one((first_letters(&track.name()), album.map(first_letters)))
    }

    fn song(&self, track: &Track) -> Option<Song> {
        let folder = track.path().and_then(Path::parent);
        let artist =
            track.performer().and_then(names::lead_artist_key).filter(|_| track.title().is_some());
        // With no tags to go by, only the files of one folder can be known for one song.
        let is_by_folder = artist.is_none() || self.scope == Scope::Folder;
        let place = if is_by_folder { Some(folder?) } else { None };
        let album = match self.scope {
            Scope::Library => None,
            Scope::Album => track.album().and_then(names::key_of_all_editions),
            Scope::Edition | Scope::Folder => track.album().and_then(names::album_key),
        };
        Some(FixedState::default().hash_one((
            artist,
            Title::parse(&track.name()).recording(),
            album,
            place,
        )))
    }
}

/// Keeps the pairs whose key another pair has too.
fn shared(mut pairs: Vec<(u64, usize)>) -> Vec<(u64, usize)> {
    pairs.par_sort_unstable();
    pairs.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1).flatten().copied().collect()
}

/// A hash of the letters and digits before any note in brackets, dash or guest.
fn first_letters(name: &str) -> u64 {
    let end = name.match_indices(['(', '[', ' ']).map(|(at, _)| at).find(|&at| {
        ["(", "[", " - ", " feat", " ft"].iter().any(|note| name[at..].starts_with(note))
    });
    let start = &name[..end.unwrap_or(name.len())];
    let letters = if start.is_ascii() { Cow::from(start) } else { fold(start).into() };
    let letters = letters.bytes().filter(|byte| !byte.is_ascii() || byte.is_ascii_alphanumeric());
    letters
        .fold(0, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.to_ascii_lowercase().into()))
}

/// The tracks that stay, each with its index, by song and length. The last part of the key only
/// keeps equal ones apart.
#[derive(Default)]
struct Originals<'a>(BTreeMap<(Song, u64, usize), (&'a Track, Option<usize>)>);

impl<'a> Originals<'a> {
    fn add(&mut self, song: Song, track: &'a Track, index: Option<usize>) {
        if let Some(millis) = track.millis() {
            self.0.insert((song, millis, self.0.len()), (track, index));
        }
    }

    fn find(&self, song: Song, track: &Track) -> Option<Option<usize>> {
        /// Only the chapters of a long book come near this, and in doubt a track stays.
        const MAX_COMPARISONS: usize = 64;
        let millis = track.millis()?;
        let near = (song, millis.saturating_sub(SAME_LENGTH_MILLIS), 0)
            ..=(song, millis.saturating_add(SAME_LENGTH_MILLIS), usize::MAX);
        let mut rivals = self.0.range(near).take(MAX_COMPARISONS).map(|(_, rival)| rival);
        rivals.find(|(other, _)| !piece::are_different(track, other)).map(|&(_, index)| index)
    }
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
