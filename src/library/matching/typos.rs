//! The song that a row may have meant, if its title or its artist was mistyped.

use foldhash::HashMap;

use super::index::Index;
use super::song::Song;
use crate::Track;
use crate::library::names::{Title, lead_artist_key};
use crate::util::text::{Interner, clip};

/// From 0 to 1. Two swapped letters in a word of four give 0.75.
const MIN_SIMILARITY: f64 = 0.7;
/// This many titles are tried for one row.
const MAX_TITLES: usize = 2000;
/// Comparing two texts takes the square of their length.
const MAX_CHARS: usize = 60;

pub struct Typos<'a> {
    own: &'a [Track],
    artists: Interner<'a>,
    by_artist: HashMap<u32, Vec<usize>>,
}

impl<'a> Typos<'a> {
    pub fn new(own: &'a [Track]) -> Self {
        let mut artists = Interner::by(lead_artist_key);
        let mut by_artist: HashMap<u32, Vec<usize>> = HashMap::default();
        for (index, track) in own.iter().enumerate().filter(|(_, track)| track.path().is_some()) {
            if let Some(artist) = artists.of(track.performer()) {
                by_artist.entry(artist).or_default().push(index);
            }
        }
        Self { own, artists, by_artist }
    }

    pub fn likeliest(&self, readings: &'a [Song], index: &Index<'a>) -> Option<usize> {
        readings.iter().find_map(|row| {
            let Some(artist) = row.credit.as_ref().map(|credit| &credit.names[0]) else {
                let is_only_reading = readings.iter().all(|it| it.credit.is_none());
                return self.by_title(row, (0..self.own.len()).filter(|_| is_only_reading));
            };
            let of_artist = self.artists.of_key(artist).and_then(|it| self.by_artist.get(&it));
            self.by_title(row, of_artist.into_iter().flatten().copied()).or_else(|| {
                let artist_of = |track: usize| lead_artist_key(self.own[track].performer()?);
                most_similar(artist, index.with_title_of(row), artist_of)
            })
        })
    }

    fn by_title(&self, row: &Song, tracks: impl Iterator<Item = usize>) -> Option<usize> {
        let title_of = |track: usize| Some(Title::parse(&self.own[track].name()).main);
        most_similar(&row.title.main, tracks.take(MAX_TITLES), title_of)
    }
}

fn most_similar(
    wanted: &str,
    tracks: impl Iterator<Item = usize>,
    text_of: impl Fn(usize) -> Option<String>,
) -> Option<usize> {
    let similarity = |text: &str| {
        strsim::normalized_damerau_levenshtein(clip(wanted, MAX_CHARS), clip(text, MAX_CHARS))
    };
    let scored = tracks.filter_map(|track| Some((similarity(&text_of(track)?), track)));
    let similar = scored.filter(|&(similarity, _)| similarity >= MIN_SIMILARITY);
    similar.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, track)| track)
}
