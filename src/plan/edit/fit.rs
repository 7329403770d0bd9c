//! Whether a disc that has changed still fits.

use foldhash::HashMap;

use crate::model::{Cover, Side};
use crate::plan::{NonZeroUsize, albums, verify};
use crate::util::text::Text;
use crate::{Amount, Disc, Fault, FaultKind, Medium, Plan, Rules, Track};

/// Adds the disc up anew. The album rule does not count, since the user has the last word on it.
pub fn recount(
    disc: &mut Disc,
    medium: &Medium,
    rules: Rules,
    covers: &HashMap<Text, Cover>,
) -> Result<(), Fault> {
    if medium.sides() == 2 {
        turn_where_it_fits(&mut disc.tracks, medium);
    }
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
        track.placement.get_or_insert_default().side =
            Some(if position < turn { Side::A } else { Side::B });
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

/// The disc with `tracks` at its end, or at the end of side A if only that has room.
pub fn with(
    disc: &Disc,
    tracks: &[Track],
    plan: &Plan,
    covers: &HashMap<Text, Cover>,
) -> Result<Disc, Fault> {
    let side_a = disc.tracks.iter().filter(|track| track.side() == Some(Side::A)).count();
    match inserted(disc, tracks, disc.tracks.len(), Side::B, plan, covers) {
        Err(fault) if plan.medium.sides() == 2 => {
            inserted(disc, tracks, side_a, Side::A, plan, covers).or(Err(fault))
        }
        result => result,
    }
}

fn inserted(
    disc: &Disc,
    tracks: &[Track],
    position: usize,
    side: Side,
    plan: &Plan,
    covers: &HashMap<Text, Cover>,
) -> Result<Disc, Fault> {
    let mut disc = disc.clone();
    for (track, position) in tracks.iter().zip(position..) {
        let mut track = track.clone();
        track.placement.get_or_insert_default().side = (plan.medium.sides() == 2).then_some(side);
        // On a disc of whole albums, a track joins its album.
        let album_end = disc.tracks.iter().rposition(|other| {
            track.on_album().is_some() && albums::are_of_one_album(other, &track)
        });
        if let Some(end) = album_end {
            track.placement.get_or_insert_default().side = disc.tracks[end].side();
        }
        give_own_number(&mut track, &disc.tracks, &plan.medium);
        disc.tracks.insert(album_end.map_or(position, |end| end + 1), track);
    }
    recount(&mut disc, &plan.medium, plan.rules, covers).map(|()| disc)
}

/// Two files of one album's folder must not have one name.
pub fn give_own_number(track: &mut Track, others: &[Track], medium: &Medium) {
    let taken: Vec<u32> = others
        .iter()
        .filter(|other| albums::are_of_one_album(other, track))
        .filter_map(|other| Some(other.on_album()?.number))
        .collect();
    if track.on_album().is_some_and(|place| taken.contains(&place.number)) {
        albums::set_number(
            track,
            taken.iter().max().map_or(1, |last| last.saturating_add(1)),
            medium,
        );
    }
}
