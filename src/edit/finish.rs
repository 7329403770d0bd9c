//! The end of an edit: checks the changed discs, and makes the plan's claims true again.

use crate::model::{Arrangement, WarningKind};
use foldhash::{HashMap, HashSet};

use super::editor::Editor;
use super::past::Past;
use super::{find, fit};
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::pack::{bound_words, split};
use crate::plan::{AlbumLimit, rules};
use crate::{Error, Plan, Track, packing};

/// For each album, on how many discs it is.
pub type Spread = HashMap<String, usize>;

pub fn album_spread(plan: &Plan) -> Spread {
    let mut spread = Spread::default();
    for disc in plan.discs.iter().filter(|_| plan.rules.whole_albums) {
        for album in disc.tracks.iter().filter_map(Track::group).collect::<HashSet<_>>() {
            *spread.entry(album.to_owned()).or_default() += 1;
        }
    }
    spread
}

/// `before` is the spread of the albums before the edit. Returns the numbers of the changed discs.
pub fn finish(editor: &mut Editor, before: &Spread, past: Past) -> Result<Vec<usize>, Error> {
    // Songs can still be dropped from a stick that has lost room.
    if editor.plan.medium.mount_point().is_some() && editor.gained.is_empty() {
        editor.add_up();
        let plan = &mut *editor.plan;
        let needed = plan
            .present_discs()
            .iter()
            .map(|disc| disc.used)
            .fold(plan.medium.capacity(), Ord::max);
        plan.medium = plan.medium.clone().with_capacity(needed);
    }
    for &index in &editor.changed {
        let Plan { discs, medium, rules, .. } = &mut *editor.plan;
        let disc = &mut discs[index];
        let earlier = if medium.has_two_sides() { disc.tracks.clone() } else { Vec::new() };
        let pinned = editor.pinned.filter(|place| place.disc == index).map(|place| place.position);
        fit::recount(disc, medium, *rules, &editor.covers, pinned).map_err(|fault| {
            Error::impossible(format!("after this edit, {fault}"))
                .with_advice(crate::error::advice::FREE_SPACE)
        })?;
        for track in &disc.tracks {
            let twin = earlier.iter().find(|twin| find::are_alike(twin, track));
            if let Some(side) =
                track.side().filter(|_| twin.is_some_and(|it| it.side() != track.side()))
            {
                let name = track.caption();
                editor.notes.push(format!(
                    "{name} is now on side {}, so that both sides fit",
                    side.letter()
                ));
            }
        }
    }
    let numbers: Vec<usize> =
        editor.changed.iter().map(|&it| editor.plan.discs[it].number).collect();
    note_exceeded_limits(editor);
    remove_empty_discs(editor)?;
    let was_in_order = editor.plan.rules.in_order;
    if !numbers.is_empty() {
        give_up_broken_rules(editor, before);
    }
    let plan = &mut *editor.plan;
    past.restore(plan);
    plan.rules = plan.rules.widened_to_fit(plan.kept_discs(), plan.new_discs());
    let rests_on_a_rule = was_in_order || (!before.is_empty() && !plan.rules.whole_albums);
    if editor.has_other_tracks || (rests_on_a_rule && !numbers.is_empty()) {
        update(plan)?;
    }
    Ok(numbers)
}

fn note_exceeded_limits(editor: &mut Editor) {
    let plan = &*editor.plan;
    let AlbumLimit::AtMost(limit) = plan.rules.asked_limit() else { return };
    let noun = plan.rules.group_by.noun_for(plan.tracks());
    let mut counts = HashMap::default();
    for (disc, group) in &editor.gained {
        let Some(group) = group else { continue };
        let on_disc =
            counts.entry(disc).or_insert_with(|| rules::shares(&plan.discs[*disc..=*disc]));
        if let Some(tracks) = on_disc.get(group.as_str()).filter(|&&it| it > limit.get()) {
            let name = editor.name_of(*disc);
            editor.notes.push(format!("{name} now has {tracks} tracks of the {noun} \"{group}\", although the limit is {limit}"));
        }
    }
}

fn give_up_broken_rules(editor: &mut Editor, before: &Spread) {
    let plan = &mut *editor.plan;
    if plan.rules.in_order && !Arrangement::InOrder.faults(plan).is_empty() {
        plan.rules.in_order = false;
        editor.notes.push("the plan no longer keeps the order of its sources".into());
    }
    let now = album_spread(plan);
    let scattered = now.iter().filter(|&(album, &discs)| discs > *before.get(album).unwrap_or(&1));
    let cause = match scattered.min() {
        Some((album, discs)) => {
            Some(format!("\"{album}\" is now split over {discs} {}s", plan.noun()))
        }
        None if plan.rules.whole_albums => {
            Arrangement::WholeAlbums.faults(plan).first().map(ToString::to_string)
        }
        None => None,
    };
    if let Some(cause) = cause {
        plan.rules.whole_albums = false;
        editor.notes.push(format!("{cause}, so the plan no longer keeps albums whole"));
    }
}

/// The others keep their numbers, which may be written on them.
fn remove_empty_discs(editor: &mut Editor) -> Result<(), Error> {
    let is_gone = |index: &usize| editor.plan.discs[*index].tracks.is_empty();
    let gone: Vec<usize> = editor.changed.iter().copied().filter(is_gone).collect();
    for &index in &gone {
        editor
            .notes
            .push(format!("{} is empty now, and was removed from the plan", editor.name_of(index)));
    }
    if let Some(kept) = &mut editor.plan.kept {
        kept.discs -= gone.partition_point(|&index| index < kept.discs);
    }
    let discs = std::mem::take(&mut editor.plan.discs).into_iter().enumerate();
    editor.plan.discs =
        discs.filter(|(index, _)| gone.binary_search(index).is_err()).map(|(_, it)| it).collect();
    if editor.plan.discs.is_empty() {
        return Err(Error::Impossible("this edit would leave no track in the plan".into()));
    }
    Ok(())
}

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
    let request = Request { album_limit, arrangement, ..Request::of_plan(plan) };
    let problem = Problem::from_sized(tracks, &request)?;
    let (discs, reason) = if arrangement.keeps_order() {
        (split::fewest_discs(&problem, &request), None)
    } else {
        let bound = packing::lower_bound(problem.model.for_bounds());
        let tracks: Vec<&Track> = problem.tracks.iter().collect();
        (bound.bins, bound_words::in_words(bound, &problem.model, &tracks, &request))
    };
    let new_discs = plan.new_discs().len();
    plan.lower_bound = plan.discs.len() - new_discs + discs.min(new_discs);
    plan.optimal = plan.lower_bound == plan.discs.len();
    plan.bound_reason = reason;
    plan.warnings.retain(|warning| warning.kind != Some(WarningKind::Shortfall));
    Ok(())
}
