//! Albums, and the parts of those that are too large for one disc or side.

use std::ops::Range;

use foldhash::HashMap;

use crate::plan::albums::are_of_one_album;
use crate::plan::problem::Problem;
use crate::{Amount, Disc, Medium, Track, Warning};

/// Neighbouring tracks of one album that stay together.
#[derive(Debug, Clone)]
pub struct Part {
    pub tracks: Range<usize>,
    /// With the album's folder.
    pub room: Amount,
}

/// Each album of a problem as its parts. Each part but the last takes all that fits.
pub fn cut_albums(problem: &Problem, medium: &Medium) -> Vec<Vec<Part>> {
    let limits = problem.instance.limits();
    let max_tracks = limits.items.min(limits.per_group);
    let mut next = 0;
    let mut albums = Vec::new();
    for album in problem.tracks.chunk_by(are_of_one_album) {
        let mut parts = vec![Part { tracks: next..next, room: Amount::ZERO }];
        for room in album.iter().filter_map(Track::room) {
            next += 1;
            match parts.last_mut() {
                Some(part)
                    if part.tracks.len() < max_tracks
                        && part.room + room <= medium.room_for_one() =>
                {
                    part.tracks.end = next;
                    part.room = part.room + room;
                }
                _ => parts.push(Part {
                    tracks: next - 1..next,
                    room: room + medium.folder_size(&album[0]),
                }),
            }
        }
        albums.push(parts);
    }
    albums
}

/// Names each album that is on more than one disc or side.
pub fn split_albums(discs: &[Disc], medium: &Medium) -> Vec<Warning> {
    let mut places: Vec<(&str, Vec<usize>)> = Vec::new();
    let mut index_of: HashMap<&str, usize> = HashMap::default();
    for disc in discs {
        for run in disc.sides().flat_map(|(_, tracks)| tracks.chunk_by(are_of_one_album)) {
            let Some(album) = run[0].group() else { continue };
            let index = *index_of.entry(album).or_insert(places.len());
            if index == places.len() {
                places.push((album, Vec::new()));
            }
            places[index].1.push(disc.number);
        }
    }
    let noun = medium.noun();
    places
        .into_iter()
        .filter(|(_, numbers)| numbers.len() > 1)
        .map(|(album, mut numbers)| {
            numbers.dedup();
            let numbers: Vec<String> = numbers.iter().map(usize::to_string).collect();
            Warning::new(
                None,
                match &numbers[..] {
                    [only] => format!(
                        "\"{album}\" is longer than a side, and takes both sides of {noun} {only}"
                    ),
                    _ => format!(
                        "\"{album}\" does not fit one {noun}, and is split over {noun}s {}",
                        numbers.join(", ")
                    ),
                },
            )
        })
        .collect()
}
