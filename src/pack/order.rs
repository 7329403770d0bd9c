//! The play order of a disc. By default it is a seeded shuffle in which no artist plays twice in a
//! row, or as seldom as can be.

use std::cmp::Reverse;

use crate::library::lead_artist_key;
use crate::model::Field;
use crate::util::random::Random;
use crate::util::text::Interner;
use crate::{Order, Track};

/// Random swaps for each track, to hide the pattern that interleaving leaves.
const STIRS: usize = 6;

pub struct Sequencer<'a> {
    tracks: &'a [&'a Track],
    order: Order,
    random: Random,
    /// For each track, its artist without guests, and with them.
    leads: Vec<Option<u32>>,
    artists: Vec<Option<u32>>,
}

impl<'a> Sequencer<'a> {
    pub fn new(tracks: &'a [&'a Track], order: Order, seed: u64) -> Self {
        let mut leads =
            Interner::by(|name| lead_artist_key(name).or_else(|| Some(name.to_lowercase())));
        let mut artists = Interner::by(|name| Some(name.to_lowercase()));
        Self {
            tracks,
            order,
            random: Random::new(seed),
            leads: tracks.iter().map(|track| leads.of(track.artist())).collect(),
            artists: tracks.iter().map(|track| artists.of(track.artist())).collect(),
        }
    }

    /// Puts the tracks with these positions into play order.
    pub fn arrange(&mut self, items: &mut [usize]) {
        if self.order == Order::Source {
            return items.sort_unstable();
        }
        self.random.shuffle(items);
        // Where one artist and their guests fill most of a disc, at least the credits alternate.
        for artists in [&self.leads, &self.artists] {
            if separate(items, artists, &mut self.random) {
                break;
            }
        }
        if let Some(field) = self.order.field() {
            items.sort_by(|&a, &b| self.sort_value(field, a).total_cmp(&self.sort_value(field, b)));
        }
    }

    fn sort_value(&self, field: Field, item: usize) -> f32 {
        self.tracks[item].tags.number(field).unwrap_or(f32::INFINITY)
    }
}

/// Reorders `tracks` to have the fewest neighbours by one artist. Returns true if there are none.
fn separate(tracks: &mut [usize], artists: &[Option<u32>], random: &mut Random) -> bool {
    if repeats(artists, tracks) == 0 {
        return true;
    }
    interleave(tracks, artists);
    for _ in 0..STIRS * tracks.len() {
        let a = random.below(tracks.len());
        let b = random.below(tracks.len());
        let before = repeats_around(artists, [a, b], tracks);
        tracks.swap(a, b);
        if repeats_around(artists, [a, b], tracks) > before {
            tracks.swap(a, b);
        }
    }
    repeats(artists, tracks) == 0
}

fn repeats_around(artists: &[Option<u32>], [a, b]: [usize; 2], tracks: &[usize]) -> usize {
    match (a.min(b), a.max(b)) {
        (low, high) if high - low < 2 => {
            repeats(artists, &tracks[low.saturating_sub(1)..tracks.len().min(high + 2)])
        }
        _ => [a, b]
            .map(|at| repeats(artists, &tracks[at.saturating_sub(1)..tracks.len().min(at + 2)]))
            .iter()
            .sum(),
    }
}

fn repeats(artists: &[Option<u32>], tracks: &[usize]) -> usize {
    tracks
        .windows(2)
        .filter(|pair| artists[pair[0]].is_some() && artists[pair[0]] == artists[pair[1]])
        .count()
}

/// Deals the tracks, most frequent artist first, onto every other place and then the rest.
fn interleave(tracks: &mut [usize], artists: &[Option<u32>]) {
    let mut sorted = tracks.to_vec();
    sorted.sort_by_key(|&track| artists[track]);
    let mut runs: Vec<&[usize]> =
        sorted.chunk_by(|&a, &b| artists[a].is_some() && artists[a] == artists[b]).collect();
    runs.sort_by_key(|run| Reverse(run.len()));

    let mut odd: Vec<usize> = (1..tracks.len()).step_by(2).collect();
    if runs[0].len() > tracks.len().div_ceil(2) {
        // The very last place has only one neighbour to repeat.
        odd.reverse();
    }
    for (place, &track) in (0..tracks.len()).step_by(2).chain(odd).zip(runs.into_iter().flatten()) {
        tracks[place] = track;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arranged(order: Order) -> Vec<usize> {
        let tracks = [
            "artist=Auk|year=1999",
            "artist=Auk|year=1970",
            "artist=B",
            "artist=Auk feat. B|year=1985",
            "artist=C|year=2001",
        ]
        .map(Track::for_test);
        let mut items = vec![3, 1, 4, 0, 2];
        Sequencer::new(&tracks.each_ref(), order, 0).arrange(&mut items);
        items
    }

    #[test]
    fn source_order_is_that_of_the_library() {
        assert_eq!(arranged(Order::Source), [0, 1, 2, 3, 4]);
    }

    #[test]
    fn unknown_years_come_last() {
        assert_eq!(arranged(Order::Year), [1, 3, 0, 4, 2]);
    }

    #[test]
    fn a_shuffle_keeps_an_artist_apart() {
        let mut every_other: Vec<_> = arranged(Order::Shuffle).into_iter().step_by(2).collect();
        every_other.sort_unstable();
        assert_eq!(every_other, [0, 1, 3]);
    }
}
