//! Albums, and the parts of those that are too large for one disc or side.

use std::ops::Range;

use crate::plan::albums::are_of_one_album;
use crate::plan::problem::Problem;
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
    let limits = problem.model.instance.limits();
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
