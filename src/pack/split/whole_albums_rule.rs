//! What it means for albums to be whole, once the tracks are on their discs.

use foldhash::{HashMap, HashSet};

use crate::pack::{album_extras, albums};
use crate::plan::disc::Slot;
use crate::verify::arrangement::{number_on_album, runs_by_album};
use crate::{Disc, Medium, Track, Warning};

/// Gives each album its folder, and names those that are split or cut short.
pub fn finish(discs: &mut [Disc], left_out: &[Track], medium: &Medium) -> Vec<Warning> {
    let covers = albums::covers(discs.iter().flat_map(|disc| &disc.tracks));
    discs.iter_mut().for_each(|disc| albums::open_folders(disc, &covers, medium));

    let incomplete: HashSet<&str> = left_out.iter().filter_map(Track::group).collect();
    let noun = medium.noun();
    let mut causes = Vec::new();
    for (album, runs) in runs_by_album(discs) {
        let mut numbers: Vec<String> =
            runs.iter().map(|(disc, _)| disc.number.to_string()).collect();
        numbers.dedup();
        match &numbers[..] {
            _ if runs.len() == 1 => {}
            [only] => causes.push(format!(
                "\"{album}\" is longer than a side, and takes both sides of {noun} {only}"
            )),
            _ => causes.push(format!(
                "\"{album}\" does not fit one {noun}, and is split over {noun}s {}",
                numbers.join(", ")
            )),
        }
        if incomplete.contains(album) {
            causes.push(format!("only the beginning of \"{album}\" fits"));
        }
    }
    let warnings = causes.into_iter().map(|cause| Warning::new(None, cause));
    warnings.chain(album_extras::left_behind(discs, medium)).collect()
}

/// Between its neighbours on the album. A track whose number is taken goes last.
pub fn places_for(added: &[Track], discs: &[Disc]) -> Vec<Vec<Slot>> {
    let mut albums: HashMap<&str, Vec<(Option<u32>, Slot)>> = HashMap::default();
    for (slot, track) in Slot::before_each(discs) {
        if let Some(album) = track.group() {
            albums.entry(album).or_default().push((number_on_album(track), slot));
        }
    }
    albums.values_mut().for_each(|album| album.sort_by_key(|&(number, _)| number));
    let places = |track: &Track| -> Option<Vec<Slot>> {
        let album = albums.get(track.group()?)?;
        let found = album.binary_search_by_key(&number_on_album(track), |&(number, _)| number);
        let (earlier, later) = album.split_at(found.err().unwrap_or(album.len()));
        let after = earlier.last().map(|(_, slot)| slot.next());
        Some(after.into_iter().chain(later.first().map(|&(_, slot)| slot)).collect())
    };
    added.iter().map(|track| places(track).unwrap_or_default()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::arrangement::{interruptions, would_fit};

    /// `a1 b2` stands for track 1 of the album `a` and track 2 of `b`.
    fn disc(tracks: &str) -> Disc {
        let medium = Medium::plain("10").unwrap();
        let pairs: Vec<String> =
            tracks.split(' ').map(|it| format!("size=3|group={}", &it[..1])).collect();
        let mut disc =
            Disc::for_test(1, &medium, &pairs.iter().map(String::as_str).collect::<Vec<_>>());
        for (track, name) in disc.tracks.iter_mut().zip(tracks.split(' ')) {
            albums::set_number(track, name[1..].parse().unwrap(), &medium);
        }
        disc
    }

    #[test]
    fn a_track_goes_between_its_neighbours_on_the_album() {
        let places = places_for(&disc("b2 b3 c1").tracks, &[disc("a1"), disc("b1 b3 d1")]);
        let positions =
            |slots: &Vec<Slot>| slots.iter().map(|it| (it.disc, it.position)).collect::<Vec<_>>();
        assert_eq!(
            places.iter().map(positions).collect::<Vec<_>>(),
            [vec![(1, 1), (1, 1)], vec![(1, 2)], vec![]]
        );
    }

    #[test]
    fn an_album_plays_in_one_piece_and_in_track_order() {
        let counts =
            ["a1 a3 b1", "a1 b1 a2", "a2 a1"].map(|tracks| interruptions(&disc(tracks)).len());
        assert_eq!(counts, [0, 1, 1]);
    }

    #[test]
    fn only_an_album_that_is_too_large_may_be_split() {
        let discs = [disc("a1 a2 b1"), disc("a3 a4 b2")];
        let medium = Medium::plain("10").unwrap();
        let fits: Vec<bool> =
            runs_by_album(&discs).iter().map(|(_, runs)| would_fit(runs, &medium, 9)).collect();
        assert_eq!(fits, [false, true]);
    }
}
