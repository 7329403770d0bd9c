//! Albums, and the parts of those that are too large for one disc or side.

use std::ops::Range;

use super::draft::Draft;
use crate::library::disc_and_track;
use crate::model::are_of_one_album;
use crate::model::track_number::TRACKS_PER_SIDE;
use crate::pack::problem::Problem;
use crate::util::paths;
use crate::{Amount, Medium, Track};

/// Neighbouring tracks of one album that stay together.
#[derive(Debug, Clone)]
pub struct Part {
    pub tracks: Range<usize>,
    /// With the album's folder.
    pub room: Amount,
}

/// Each album of a problem as its parts. Each part but the last takes all that fits.
pub fn cut_albums(problem: &Problem, medium: &Medium) -> Vec<Vec<Part>> {
    let mut next = 0;
    let albums = problem.tracks.chunk_by(are_of_one_album).map(|album| {
        let tracks = next..next + album.len();
        next = tracks.end;
        gather(problem, medium, tracks.map(|track| track..track + 1))
    });
    albums.collect()
}

/// Cuts an album into as many parts as it has, but between its own discs as far as they fit. Returns
/// `None` if that takes more parts, or changes nothing.
pub fn between_own_discs(problem: &Problem, medium: &Medium, parts: &[Part]) -> Option<Vec<Part>> {
    let [first, .., last] = parts else { return None };
    let mut next = first.tracks.start;
    let mut units = Vec::new();
    for disc in problem.tracks[next..last.tracks.end].chunk_by(are_on_one_disc) {
        let tracks = next..next + disc.len();
        next = tracks.end;
        let singly = tracks.clone().map(|track| track..track + 1);
        match gather(problem, medium, singly.clone()).len() {
            1 => units.push(tracks),
            _ => units.extend(singly),
        }
    }
    let others = gather(problem, medium, units.into_iter());
    let is_same = others.iter().zip(parts).all(|(a, b)| a.tracks == b.tracks);
    let all_fit = others.iter().all(|part| part.room <= problem.room_for_one);
    (others.len() == parts.len() && all_fit && !is_same).then_some(others)
}

/// Whether two tracks of a set come from one of its discs, or one side of a record.
pub fn are_on_one_disc(a: &Track, b: &Track) -> bool {
    fn disc(track: &Track) -> impl PartialEq {
        let numbers = disc_and_track(&track.tags).map(|(disc, it)| (disc, it / TRACKS_PER_SIDE));
        (numbers.unwrap_or((1, 0)), track.album(), track.path().map(|path| paths::split(path).0))
    }
    disc(a) == disc(b)
}

/// Fills one part after another with `units`, which are neighbouring runs of one album's tracks.
fn gather(
    problem: &Problem,
    medium: &Medium,
    units: impl Iterator<Item = Range<usize>>,
) -> Vec<Part> {
    let limits = problem.model.instance.limits();
    let max_tracks = limits.items.min(limits.per_group);
    let mut parts: Vec<Part> = Vec::new();
    for unit in units {
        let room: Amount = problem.tracks[unit.clone()].iter().filter_map(Track::room).sum();
        match parts.last_mut() {
            Some(part)
                if part.tracks.len() + unit.len() <= max_tracks
                    && part.room + room <= problem.room_for_one =>
            {
                part.tracks.end = unit.end;
                part.room = part.room + room;
            }
            _ => {
                // The album's first track has the room of its folder, and each later part needs that too.
                let opener = parts.first().map(|first| &problem.tracks[first.tracks.start]);
                let folder = opener.map(|track| medium.folder_size(track)).unwrap_or_default();
                parts.push(Part { tracks: unit, room: room + folder });
            }
        }
    }
    parts
}

/// Every album cut between its own discs where it can be. Returns `None` if that changes none.
pub fn for_all(problem: &Problem, medium: &Medium, albums: &[Vec<Part>]) -> Option<Vec<Vec<Part>>> {
    let others: Vec<_> = albums.iter().map(|it| between_own_discs(problem, medium, it)).collect();
    let is_changed = others.iter().any(Option::is_some);
    let all = others.into_iter().zip(albums).map(|(other, parts)| other.unwrap_or(parts.clone()));
    is_changed.then(|| all.collect())
}

/// Each part stays in its bin. The bins hold parts by their positions among all parts of `albums`.
pub fn where_they_fit(
    problem: &Problem,
    medium: &Medium,
    albums: &mut [Vec<Part>],
    bins: &[Draft],
) {
    let max_tracks = problem.model.instance.limits().items;
    let all: Vec<&Part> = albums.iter().flatten().collect();
    let mut bin_of = vec![None; all.len()];
    let mut loads: Vec<(Amount, usize)> = Vec::new();
    for (index, bin) in bins.iter().enumerate() {
        bin.sides[0].iter().for_each(|&part| bin_of[part] = Some(index));
        let parts = bin.sides[0].iter().map(|&part| all[part]);
        loads.push((parts.clone().map(|it| it.room).sum(), parts.map(|it| it.tracks.len()).sum()));
    }

    let mut bin_of = &bin_of[..];
    for album in albums {
        let own_bins = bin_of.split_off(..album.len()).unwrap_or_default();
        let Some(others) = between_own_discs(problem, medium, album) else { continue };
        let new_load = |((old, new), bin): ((&Part, &Part), &Option<usize>)| {
            let (room, tracks) = loads[(*bin)?];
            let load = (room + new.room - old.room, tracks + new.tracks.len() - old.tracks.len());
            (load.0 <= problem.room_for_one && load.1 <= max_tracks).then_some(((*bin)?, load))
        };
        let changes: Option<Vec<_>> =
            album.iter().zip(&others).zip(own_bins).map(new_load).collect();
        if let Some(changes) = changes {
            changes.into_iter().for_each(|(bin, load)| loads[bin] = load);
            *album = others;
        }
    }
}
