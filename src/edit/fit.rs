//! Whether a disc that has changed still fits.

use std::num::NonZeroUsize;

use foldhash::{HashMap, HashSet};

use crate::model::{ExtraFile, Side};
use crate::pack::albums;
use crate::util::text::Text;
use crate::{Amount, Arrangement, Disc, Fault, FaultKind, Medium, Rules, Track, verify};

pub type Covers = HashMap<Text, ExtraFile>;

/// Adds the disc up anew. The album limit does not count, since the user has the last word on it.
/// The track at `pinned` keeps its place.
pub fn recount(
    disc: &mut Disc,
    medium: &Medium,
    rules: Rules,
    covers: &Covers,
    pinned: Option<usize>,
) -> Result<(), Fault> {
    if medium.has_two_sides()
        && !turn_where_it_fits(&mut disc.tracks, medium)
        && rules.arrangement() == Arrangement::Mixed
    {
        change_sides(&mut disc.tracks, medium, pinned);
    }
    number_apart(&mut disc.tracks, medium);
    albums::open_folders(disc, covers, medium);
    let faults =
        verify::broken_limits(disc, medium, Rules { max_per_album: NonZeroUsize::MAX, ..rules });
    faults.into_iter().find(|fault| fault.kind != FaultKind::Empty).map_or(Ok(()), Err)
}

/// Two files in one album's folder must not have one name, so the second gets a new number.
fn number_apart(tracks: &mut [Track], medium: &Medium) {
    let numbered = |track: &Track| Some((track.group.clone(), track.on_album()?.number));
    let mut highest: HashMap<Option<Text>, u32> = HashMap::default();
    for (album, number) in tracks.iter().filter_map(numbered) {
        highest.entry(album).and_modify(|it| *it = number.max(*it)).or_insert(number);
    }
    let mut taken = HashSet::default();
    for track in tracks {
        if numbered(track).is_some_and(|place| !taken.insert(place)) {
            let next = highest.entry(track.group.clone()).or_default();
            *next = next.saturating_add(1);
            albums::set_number(track, *next, medium);
        }
    }
}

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

    #[test]
    fn a_number_that_is_taken_gives_way_to_the_next_free_one() {
        let medium = Medium::default();
        let mut disc = Disc::for_test(1, &medium, &["group=a|bytes=9"; 3]);
        for (track, number) in disc.tracks.iter_mut().zip([2, 2, 5]) {
            albums::set_number(track, number, &medium);
        }
        number_apart(&mut disc.tracks, &medium);
        let numbers: Vec<_> = disc.tracks.iter().map(|it| it.on_album().unwrap().number).collect();
        assert_eq!(numbers, [2, 6, 5]);
    }

    /// Each digit is the minutes of a track, on a cassette with sides of ten.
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
