//! The lower bound of a plan whose tracks have changed.

use crate::plan::problem::Problem;
use crate::plan::{NonZeroUsize, bound_words, split};
use crate::{Error, Plan, Request, Track, packing};

/// Only the quick bounds are tried, so a plan may stop being called optimal though it is.
pub fn update(plan: &mut Plan) -> Result<(), Error> {
    let medium = &plan.medium;
    let mut tracks: Vec<Track> =
        plan.new_discs().iter().flat_map(|disc| disc.tracks.iter().cloned()).collect();
    for track in &mut tracks {
        // Elsewhere a track might not be the one that carries its album's folder.
        track.set_room(medium.size(track).map(|size| size - medium.folder_size(track)));
    }
    let request = Request {
        max_per_album: if plan.rules.fair_share {
            NonZeroUsize::MAX
        } else {
            Request::from_plan(plan).max_per_album.max(plan.rules.max_per_album)
        },
        has_whole_albums: false,
        ..Request::from_plan(plan)
    };
    let problem = Problem::from_sized(tracks, &request, plan.rules.group_by)?;
    let bound = packing::lower_bound(problem.for_bounds());
    let (discs, reason) = match plan.rules.in_order {
        true => (split::sequence(&problem, &request).fewest_bins(), None),
        false => (bound.bins, bound_words::in_words(bound, &problem, medium)),
    };
    let new_discs = plan.new_discs().len();
    plan.lower_bound = plan.discs.len() - new_discs + discs.min(new_discs);
    plan.optimal = plan.lower_bound == plan.discs.len();
    plan.bound_reason = reason;
    Ok(())
}
