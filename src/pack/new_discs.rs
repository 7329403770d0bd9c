//! Splits the candidates, and moves them onto the discs that the split has for them.

use super::history::{History, NewDiscs, rotation};
use super::problem::Problem;
use super::report::{Report, obstacle};
use super::request::Request;
use super::split::Draft;
use super::{Candidates, explain};
use crate::util::permute::permute;
use crate::{Amount, Disc, Error, Medium, Track};

/// The list of tracks gives its memory back whenever it has this many free places.
const SPARE_TRACKS: usize = 50_000;

impl NewDiscs {
    /// Takes the tracks out of `candidates`, and adds its warnings to theirs.
    pub fn fill(
        candidates: &mut Candidates,
        history: &History,
        request: &Request,
        mut report: Option<&mut Report>,
    ) -> Result<Self, Error> {
        let Candidates { library, unmeasured, source_kind } = candidates;
        let offered = library.tracks.len() + unmeasured.len();
        let problem =
            rotation::choose(std::mem::take(&mut library.tracks), history.discs(), request)?;
        request.search.progress.begin("Packing", None);
        if request.explains {
            explain::explain(&problem, request);
        }
        if let Some(report) = &mut report {
            report.source_kind = *source_kind;
            report.unmatched = library.unmatched;
            report.look_at_problem(&problem, history.discs(), request);
        }
        let split = request.arrangement.split(&problem, request, request.rest_of_search())?;
        let Problem { tracks, model, .. } = problem;
        drop(model);

        let (mut discs, left_out) =
            deal(tracks, split.discs, history.last_number(), &request.medium);
        library.warnings.extend(request.arrangement.finish(
            &mut discs,
            history.discs(),
            &left_out,
            &request.medium,
        ));
        if request.explains {
            explain::loads(&discs, request);
        }
        let obstacle = obstacle(&left_out, unmeasured, &discs, request);
        if let Some(report) = report {
            report.look_at_result(obstacle, &left_out, unmeasured);
        }
        let left_out = offered - discs.iter().map(|disc| disc.tracks.len()).sum::<usize>();
        Ok(Self { discs, left_out, obstacle, lower_bound: split.lower_bound, reason: split.reason })
    }
}

/// Returns the discs, numbered after `last_number`, and the tracks that are on none of them.
fn deal(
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
        for (items, &side) in sides.into_iter().zip(medium.side_names()) {
            for item in items {
                if side.is_some() {
                    tracks[item].set_side(side);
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
