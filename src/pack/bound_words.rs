//! A lower bound in the user's terms.

use super::settings::Settings;
use super::solver::Solver;
use crate::medium::scaled::ScaledInstance;
use crate::packing::{Bound, Reason, fair_share};
use crate::plan::rules::{AlbumLimit, Arrangement};
use crate::util::human::{count, on_or_in};
use crate::{Track, packing};

/// Why one disc fewer cannot work, as the end of a sentence. Returns `None` where that is plain.
pub fn in_words(
    bound: Bound,
    model: &ScaledInstance,
    tracks: &[&Track],
    settings: &Settings,
) -> Option<String> {
    let (disc, track) = settings.medium.nouns(tracks.first().copied());
    let groups = model.instance.groups();
    let name_and_size = |item: usize| {
        let noun = settings.group_by.noun_for(tracks.iter().copied());
        let name = tracks[item].group().unwrap_or_default();
        (format!("the {noun} \"{name}\""), groups.members(groups.of(item)).len())
    };
    let fewer = count(bound.bins.checked_sub(1).filter(|&fewer| fewer > 0)?, disc);
    Some(match bound.reason {
        Reason::Volume => {
            format!("the {track}s add up to more than fits {} {fewer}", on_or_in(disc))
        }
        Reason::Group(item) => {
            let (name, members) = name_and_size(item);
            format!(
                "{name} has {}, and a {disc} may hold {} of them",
                count(members, track),
                model.instance.limits().per_group
            )
        }
        Reason::ItemCount => {
            format!("a {disc} may hold only {}", count(model.instance.limits().items, track))
        }
        Reason::LargeItems => format!("the large {track}s leave gaps that no others can fill"),
        Reason::GroupAndLargeItems(item) => {
            format!("too few {track}s of {} fit beside the large ones", name_and_size(item).0)
        }
        Reason::Patterns => {
            format!("the linear programming bound (Gilmore and Gomory) rules out {fewer}")
        }
        Reason::Exhaustion => format!("a complete search ruled out {fewer}"),
    })
}

/// How many discs all tracks would need under other rules.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Forecast {
    pub discs: usize,
    /// Whether a packing was found too, and not only a bound.
    pub is_certain: bool,
}

/// Where groups force discs, or leave those that are wanted part empty: what fair shares would give.
pub fn with_fair_shares(
    model: &ScaledInstance,
    settings: &Settings,
    solver: Solver,
) -> Option<Forecast> {
    /// Above this many tracks, a trial packing would cost a noticeable time.
    const MAX_TRACKS_TO_TRY: usize = 50_000;
    if !solver.wants_advice || settings.arrangement != Arrangement::Mixed {
        return None;
    }
    let instance = &model.instance;
    let limits = model.instance.limits();
    let by_groups = instance.groups().largest().len().div_ceil(limits.per_group);
    let has_large_items = instance.items().iter().any(|item| 2 * item.size > limits.capacity);
    let by_volume = instance.total_size().div_ceil(limits.capacity.into()) as usize;
    if settings.album_limit == AlbumLimit::FairShare
        || (by_groups <= by_volume && !has_large_items && settings.discs.is_none())
    {
        return None;
    }

    let is_costly = model.is_bound_by_a_group();
    if !is_costly && settings.discs.is_none() {
        return None;
    }
    let free = instance.with_limits(limits.with_per_group(usize::MAX));
    let discs = packing::lower_bound(&free).bins;
    let is_certain = instance.len() <= MAX_TRACKS_TO_TRY
        && solver.algorithm.searches()
        && settings.medium.sides() == 1
        && packing::meets_bound_quickly(&fair_share::for_bins(&free, discs.max(1)), discs);
    Some(Forecast { discs, is_certain })
}
