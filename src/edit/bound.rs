//! The lower bound of a plan whose tracks have changed.

use crate::pack::problem::Problem;
use crate::pack::settings::Settings;
use crate::pack::{bound_words, split};
use crate::plan::{AlbumLimit, Arrangement};
use crate::{Error, Plan, Track, packing};

/// Only the quick bounds are tried, so a plan may stop being called optimal though it is.
pub fn update(plan: &mut Plan) -> Result<(), Error> {
    let medium = &plan.medium;
    let mut tracks: Vec<Track> =
        plan.new_discs().iter().flat_map(|disc| disc.tracks.iter().cloned()).collect();
    for track in &mut tracks {
        // Elsewhere a track might not be the one that carries its album's folder.
        track.set_room(medium.size(track).map(|size| size - medium.folder_size(track)));
    }
    // The bound must hold with what the user has added against the album limit.
    let album_limit = match plan.rules.asked_limit() {
        AlbumLimit::AtMost(_) => AlbumLimit::AtMost(plan.rules.max_per_album),
        _ => AlbumLimit::Unlimited,
    };
    let arrangement = Arrangement::keeping(plan.rules.in_order, false);
    let settings = Settings { album_limit, arrangement, ..Settings::from_plan(plan) };
    let problem = Problem::from_sized(tracks, &settings)?;
    let (discs, reason) = if arrangement.keeps_order() {
        (split::fewest_discs(&problem, &settings), None)
    } else {
        let bound = packing::lower_bound(problem.model.for_bounds());
        let tracks: Vec<&Track> = problem.tracks.iter().collect();
        (bound.bins, bound_words::in_words(bound, &problem.model, &tracks, &settings))
    };
    let new_discs = plan.new_discs().len();
    plan.lower_bound = plan.discs.len() - new_discs + discs.min(new_discs);
    plan.optimal = plan.lower_bound == plan.discs.len();
    plan.bound_reason = reason;
    Ok(())
}
