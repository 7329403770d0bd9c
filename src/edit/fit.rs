//! Whether a disc that has changed still fits.

use std::num::NonZeroUsize;

use foldhash::{HashMap, HashSet};

use super::sides;
use crate::model::ExtraFile;
use crate::pack::albums;
use crate::util::text::Text;
use crate::{Arrangement, Disc, Fault, FaultKind, Medium, Rules, Track, verify};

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
    if medium.sides() == 2
        && !sides::turn_where_it_fits(&mut disc.tracks, medium)
        && rules.arrangement() == Arrangement::Mixed
    {
        sides::change_sides(&mut disc.tracks, medium, pinned);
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
}
