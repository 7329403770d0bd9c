//! Makes both sides of an edited cassette fit, with as little change as will do.

use crate::model::Side;
use crate::{Amount, Medium, Track};

/// Moves the end of side A as little as will make both sides fit. Returns false if no place will.
pub fn turn_where_it_fits(tracks: &mut [Track], medium: &Medium) -> bool {
    let present = tracks.iter().filter(|track| track.side() == Some(Side::A)).count();
    let sizes = sizes(tracks, medium);
    let latest = fitting(sizes.iter(), medium);
    let earliest = tracks.len() - fitting(sizes.iter().rev(), medium);
    turn_at(
        tracks,
        if earliest <= latest { present.clamp(earliest, latest).max(1) } else { present },
    );
    earliest <= latest
}

fn turn_at(tracks: &mut [Track], turn: usize) {
    for (position, track) in tracks.iter_mut().enumerate() {
        track.set_side(Some(if position < turn { Side::A } else { Side::B }));
    }
}

fn sizes(tracks: &[Track], medium: &Medium) -> Vec<Amount> {
    tracks.iter().map(|track| medium.size(track).unwrap_or_default()).collect()
}

/// How many of these, from the start, fit a side.
fn fitting<'a>(sizes: impl Iterator<Item = &'a Amount>, medium: &Medium) -> usize {
    let mut load = Amount::ZERO;
    sizes
        .take_while(|&&size| {
            load = load + size;
            load <= medium.room_for_one()
        })
        .count()
}

/// Moves one track to the other side, or else swaps two, if both sides then fit. The first track,
/// the last, and the one at `pinned` keep their places.
pub fn change_sides(tracks: &mut [Track], medium: &Medium, pinned: Option<usize>) {
    let turn = tracks.partition_point(|track| track.side() == Some(Side::A));
    let sizes = sizes(tracks, medium);
    let [side_a, side_b] =
        [&sizes[..turn], &sizes[turn..]].map(|it| it.iter().copied().sum::<Amount>());
    let fits = |to_b: Amount, to_a: Amount| {
        (side_a + to_a - to_b).max(side_b + to_b - to_a) <= medium.room_for_one()
    };
    let is_free = |at: &usize| *at > 0 && at + 1 < tracks.len() && Some(*at) != pinned;
    let keeps_pinned = |from: usize, to: usize| pinned.is_none_or(|at| at < from || at > to);
    let of_a: Vec<usize> = (0..turn).rev().filter(is_free).collect();
    let of_b: Vec<usize> = (turn..tracks.len()).filter(is_free).collect();

    let to_b = of_a.iter().find(|&&a| {
        turn < tracks.len() && keeps_pinned(a, turn - 1) && fits(sizes[a], Amount::ZERO)
    });
    let to_a =
        of_b.iter().find(|&&b| turn > 0 && keeps_pinned(turn, b) && fits(Amount::ZERO, sizes[b]));
    let mut pairs = of_a.iter().flat_map(|&a| of_b.iter().map(move |&b| (a, b)));
    if let Some(&a) = to_b {
        tracks[a..turn].rotate_left(1);
        turn_at(tracks, turn - 1);
    } else if let Some(&b) = to_a {
        tracks[turn..=b].rotate_right(1);
        turn_at(tracks, turn + 1);
    } else if let Some((a, b)) = pairs.find(|&(a, b)| fits(sizes[a], sizes[b])) {
        tracks.swap(a, b);
        turn_at(tracks, turn);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each digit is a track of so many minutes, on a cassette with sides of ten.
    fn rearranged(side_a: &str, side_b: &str, pinned: Option<usize>) -> String {
        let medium = Medium::tape("C20").unwrap().with_gap(0.0).unwrap();
        let minutes = side_a.chars().chain(side_b.chars());
        let track = |digit: char| {
            Track::for_test(&format!("title={digit}|seconds={}", 60 * digit.to_digit(10).unwrap()))
        };
        let mut tracks: Vec<Track> = minutes.map(track).collect();
        turn_at(&mut tracks, side_a.len());
        assert!(!turn_where_it_fits(&mut tracks, &medium));
        change_sides(&mut tracks, &medium, pinned);
        let sides = tracks.chunk_by(|a, b| a.side() == b.side());
        sides
            .map(|side| side.iter().filter_map(Track::title).collect::<String>())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn a_cassette_turns_over_earlier_when_side_a_is_too_long() {
        let medium = Medium::tape("C2").unwrap();
        let mut disc = crate::Disc::for_test(1, &medium, &["seconds=25"; 3]);
        disc.tracks.iter_mut().for_each(|track| track.set_side(Some(Side::A)));
        turn_where_it_fits(&mut disc.tracks, &medium);
        let sides: Vec<_> = disc.tracks.iter().filter_map(Track::side).collect();
        assert_eq!(sides, [Side::A, Side::A, Side::B]);
    }

    #[test]
    fn one_track_changes_sides_or_else_two_do() {
        assert_eq!(rearranged("426", "35", None), "46 235");
        assert_eq!(rearranged("47", "63", None), "46 73");
        assert_eq!(rearranged("426", "35", Some(1)), "426 35");
    }
}
