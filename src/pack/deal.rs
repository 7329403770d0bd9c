//! Moves the tracks onto the discs that a split has for them.

use super::split::Draft;
use crate::model::Side;
use crate::util::permute::permute;
use crate::{Amount, Disc, Medium, Track};

/// The room of so many tracks is given back at a time.
const SPARE_TRACKS: usize = 50_000;

/// Returns the discs, numbered after `last_number`, and the tracks that are on none of them.
pub fn deal(
    mut tracks: Vec<Track>,
    drafts: Vec<Draft>,
    last_number: usize,
    medium: &Medium,
) -> (Vec<Disc>, Vec<Track>) {
    let mut targets = vec![usize::MAX; tracks.len()];
    let mut starts = Vec::new();
    let mut discs = Vec::new();
    let mut next = 0;
    for (Draft { sides, theme }, count) in drafts.into_iter().zip(1..) {
        starts.push(next);
        for (items, side) in sides.into_iter().zip(Side::BOTH) {
            for item in items {
                if medium.sides() == 2 {
                    tracks[item].set_side(Some(side));
                }
                targets[item] = next;
                next += 1;
            }
        }
        discs.push(Disc {
            number: last_number.saturating_add(count),
            used: Amount::ZERO,
            tracks: Vec::new(),
            theme,
        });
    }
    for (target, place) in targets.iter_mut().filter(|target| **target == usize::MAX).zip(next..) {
        *target = place;
    }
    permute(&mut tracks, targets);

    // Sorted in place and taken from the end, a million tracks are never in memory twice.
    let left_out =
        if next < tracks.len() / 2 { take_rest(&mut tracks, next) } else { tracks.split_off(next) };
    for (disc, start) in discs.iter_mut().zip(starts).rev() {
        disc.tracks = tracks.drain(start..).collect();
        disc.add_up(medium);
        if tracks.capacity() - tracks.len() > SPARE_TRACKS {
            tracks.shrink_to_fit();
        }
    }
    (discs, left_out)
}

/// `split_off`, for where the first part is the one that is cheap to copy.
fn take_rest(tracks: &mut Vec<Track>, start: usize) -> Vec<Track> {
    let first = tracks.drain(..start).collect();
    std::mem::replace(tracks, first)
}
