//! Where a few discs are filled from a large library, counts the audio only of the tracks that have
//! a chance. Until then, a file whose header cannot be believed has an estimate of its length.

use std::mem::take;

use foldhash::HashSet;

use super::history::rotation;
use super::problem;
use super::request::Request;
use crate::model::{Location, are_of_one_album};
use crate::{Amount, Disc, Error, Library, Progress, Track};

/// Each trial adds the tracks that the one before made room for. Later ones only chase the last
/// seconds of a disc.
const USUAL_TRIALS: usize = 3;
const MAX_TRIALS: usize = 30;

fn is_estimated(track: &Track) -> bool {
    track.measures.estimate.is_some()
}

pub fn has_estimates(library: &Library) -> bool {
    library.tracks.iter().any(is_estimated)
}

/// Counts the tracks that `is_due` picks by their index.
pub fn count(
    library: &mut Library,
    progress: &dyn Progress,
    is_due: impl Fn(usize, &Track) -> bool,
) -> Result<(), Error> {
    let estimated = library.tracks.iter_mut().enumerate().filter(|(_, track)| is_estimated(track));
    let due = estimated.filter(|(index, track)| is_due(*index, track)).map(|(_, track)| track);
    library.warnings.extend(library.counter.count(due, progress)?);
    Ok(())
}

/// Lengths help to recognise a track, so those that resemble a `known` one need their true length.
pub fn count_lookalikes<'a>(
    library: &mut Library,
    known: impl Iterator<Item = &'a Track> + Clone,
    progress: &dyn Progress,
) -> Result<(), Error> {
    if !has_estimates(library) {
        return Ok(());
    }
    let paths: HashSet<_> = known.clone().filter_map(Track::path).collect();
    let titles: HashSet<_> = known.clone().filter_map(Track::title).collect();
    let sounds: HashSet<_> = known.filter_map(|track| track.measures.fingerprint).collect();
    count(library, progress, |_, track| {
        track.path().is_some_and(|path| paths.contains(path))
            || track.title().is_some_and(|title| titles.contains(title))
            || track.measures.fingerprint.is_some_and(|sound| sounds.contains(&sound))
    })
}

/// Leaves in the library only tracks with true lengths, enough of them to fill the discs.
/// Returns the others.
pub fn shorten(
    library: &mut Library,
    past: &[Disc],
    request: &Request,
) -> Result<Vec<Track>, Error> {
    let progress = request.search.progress;
    let room = request.discs.and_then(|discs| request.medium.room().times(discs.get() as u64));
    let estimated = library.tracks.iter().filter(|track| is_estimated(track));
    let Some(room) = room.filter(|&room| volume(estimated, request) > room) else {
        return count(library, progress, |_, _| true).map(|()| Vec::new());
    };
    count(library, progress, |_, track| !problem::fits(track, request))?;
    if request.arrangement.keeps_order() && !request.rotates {
        return beginning(library, room, request, progress);
    }

    let mut shortlist: HashSet<Option<Location>> = HashSet::default();
    for trial in 1..=MAX_TRIALS {
        let chosen = trial_choice(library, past, request)?;
        let is_settled = !chosen.iter().any(is_estimated);
        shortlist.extend(chosen.into_iter().map(|track| track.location));
        count(library, progress, |_, track| shortlist.contains(&track.location))?;
        let listed = library.tracks.iter().filter(|track| shortlist.contains(&track.location));
        if is_settled || (trial >= USUAL_TRIALS && volume(listed, request) >= room) {
            break;
        }
    }
    // A track that fits no disc stays, to be cut or reported.
    let stays =
        |track: &Track| shortlist.contains(&track.location) || !problem::fits(track, request);
    let others;
    (library.tracks, others) = take(&mut library.tracks).into_iter().partition(stays);
    Ok(others)
}

fn volume<'a>(tracks: impl Iterator<Item = &'a Track>, request: &Request) -> Amount {
    tracks.filter_map(|track| problem::room_of(track, request)).sum()
}

fn trial_choice(library: &Library, past: &[Disc], request: &Request) -> Result<Vec<Track>, Error> {
    let tracks = problem::measure(library.tracks.clone(), request, &mut Vec::new());
    let problem = rotation::choose(tracks, past, request)?;
    let search = request.rest_of_search().with_part_of_time(2 * USUAL_TRIALS as u32);
    let split = request.arrangement.split(&problem, request, search)?;
    let mut chosen: Vec<Track> = split.tracks().map(|item| problem.tracks[item].clone()).collect();
    if request.arrangement.keeps_order() {
        // What comes next may only have been kept out by an estimate that is too long.
        let stay_together =
            |a: &Track, b: &Track| request.arrangement.keeps_albums() && are_of_one_album(a, b);
        let next = problem.tracks[chosen.len()..].chunk_by(stay_together).next();
        chosen.extend_from_slice(next.unwrap_or_default());
    }
    Ok(chosen)
}

/// In a fixed order, the tracks are counted until they are more than the discs can hold.
fn beginning(
    library: &mut Library,
    room: Amount,
    request: &Request,
    progress: &dyn Progress,
) -> Result<Vec<Track>, Error> {
    loop {
        let tracks = &library.tracks;
        let mut total = Amount::ZERO;
        let overflow = tracks.iter().position(|track| {
            total = total + problem::room_of(track, request).unwrap_or_default();
            total > room
        });
        let mut end = overflow.map_or(tracks.len(), |index| index + 1);
        if request.arrangement.keeps_albums() {
            // Whether an album may be cut depends on all of it, and its tracks may be far apart.
            let albums: HashSet<&str> = tracks[..end].iter().filter_map(Track::group).collect();
            let is_begun = |track: &Track| track.group().is_some_and(|it| albums.contains(it));
            end = end.max(tracks.iter().rposition(is_begun).map_or(0, |last| last + 1));
        }
        if !tracks[..end].iter().any(is_estimated) {
            return Ok(library.tracks.split_off(end));
        }
        count(library, progress, |index, _| index < end)?;
    }
}
