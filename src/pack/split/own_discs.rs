//! Moves the cuts of a large album to the ends of its own discs, where the packing has room for that.

use super::draft::Draft;
use super::parts;
use super::parts::Part;
use crate::pack::problem::Problem;
use crate::{Amount, Medium};

/// Every album cut between its own discs where it can be. Returns `None` if that changes none.
pub fn for_all(problem: &Problem, medium: &Medium, albums: &[Vec<Part>]) -> Option<Vec<Vec<Part>>> {
    let others: Vec<_> =
        albums.iter().map(|it| parts::between_own_discs(problem, medium, it)).collect();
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
        let Some(others) = parts::between_own_discs(problem, medium, album) else { continue };
        let new_load = |((old, new), bin): ((&Part, &Part), &Option<usize>)| {
            let (room, tracks) = loads[(*bin)?];
            let load = (room + new.room - old.room, tracks + new.tracks.len() - old.tracks.len());
            (load.0 <= medium.room_for_one() && load.1 <= max_tracks).then_some(((*bin)?, load))
        };
        let changes: Option<Vec<_>> =
            album.iter().zip(&others).zip(own_bins).map(new_load).collect();
        if let Some(changes) = changes {
            changes.into_iter().for_each(|(bin, load)| loads[bin] = load);
            *album = others;
        }
    }
}
