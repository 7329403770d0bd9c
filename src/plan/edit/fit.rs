//! Whether a disc that has changed still fits.

use std::num::NonZeroUsize;

use foldhash::{HashMap, HashSet};

use crate::model::{Cover, Side};
use crate::plan::{albums, verify};
use crate::util::text::Text;
use crate::{Amount, Disc, Fault, FaultKind, Medium, Rules, Track};

pub type Covers = HashMap<Text, Cover>;

/// Adds the disc up anew. The album limit does not count, since the user has the last word on it.
pub fn recount(
    disc: &mut Disc,
    medium: &Medium,
    rules: Rules,
    covers: &Covers,
) -> Result<(), Fault> {
    if medium.sides() == 2 {
        turn_where_it_fits(&mut disc.tracks, medium);
    }
    number_apart(&mut disc.tracks, medium);
    albums::open_folders(disc, covers, medium);
    let faults =
        verify::broken_limits(disc, medium, Rules { max_per_album: NonZeroUsize::MAX, ..rules });
    faults.into_iter().find(|fault| fault.kind != FaultKind::Empty).map_or(Ok(()), Err)
}

/// Moves the end of side A as little as will make both sides fit.
fn turn_where_it_fits(tracks: &mut [Track], medium: &Medium) {
    let present = tracks.iter().filter(|track| track.side() == Some(Side::A)).count();
    let sizes: Vec<Amount> =
        tracks.iter().map(|track| medium.size(track).unwrap_or_default()).collect();
    let latest = fitting(sizes.iter(), medium);
    let earliest = tracks.len() - fitting(sizes.iter().rev(), medium);
    let turn = if earliest <= latest { present.clamp(earliest, latest).max(1) } else { present };
    for (position, track) in tracks.iter_mut().enumerate() {
        track.set_side(Some(if position < turn { Side::A } else { Side::B }));
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cassette_turns_over_earlier_when_side_a_is_too_long() {
        let medium = Medium::tape("C2").unwrap();
        let mut disc = Disc::for_test(1, &medium, &["seconds=25"; 3]);
        disc.tracks.iter_mut().for_each(|track| track.set_side(Some(Side::A)));
        turn_where_it_fits(&mut disc.tracks, &medium);
        let sides: Vec<_> = disc.tracks.iter().filter_map(Track::side).collect();
        assert_eq!(sides, [Side::A, Side::A, Side::B]);
    }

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
}
