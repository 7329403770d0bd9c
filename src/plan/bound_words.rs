//! A lower bound in the user's terms.

use super::Request;
use super::problem::Problem;
use crate::Medium;
use crate::packing::{self, Bound, Reason, fair_share};
use crate::util::human::count;

/// Why one disc fewer cannot work, as the end of a sentence. Returns `None` where that is plain.
pub fn in_words(bound: Bound, problem: &Problem, medium: &Medium) -> Option<String> {
    let (disc, track) = medium.nouns(problem.tracks.first());
    let fewer = count(bound.bins.checked_sub(1).filter(|&fewer| fewer > 0)?, disc);
    Some(match bound.reason {
        Reason::Volume => format!("the {track}s add up to more than fits on {fewer}"),
        Reason::Group(item) => {
            let (name, members) = name_and_size(problem, item);
            format!(
                "{name} has {}, and a {disc} may hold {} of them",
                count(members, track),
                problem.instance.limits().per_group
            )
        }
        Reason::ItemCount => {
            format!("a {disc} may hold only {}", count(problem.instance.limits().items, track))
        }
        Reason::LargeItems => format!("the large {track}s leave gaps that no others can fill"),
        Reason::GroupAndLargeItems(item) => {
            format!(
                "too few {track}s of {} fit beside the large ones",
                name_and_size(problem, item).0
            )
        }
        Reason::Patterns => {
            format!("no mix of the ways to fill a {disc} gets all {track}s onto {fewer}")
        }
        Reason::Exhaustion => format!("a complete search found no way onto {fewer}"),
    })
}

fn name_and_size(problem: &Problem, item: usize) -> (String, usize) {
    let groups = problem.instance.groups();
    let name = problem.tracks[item].group().unwrap_or_default();
    (
        format!("the {} \"{name}\"", problem.group_by.noun_for(&problem.tracks)),
        groups.members(groups.of(item)).len(),
    )
}

/// How many discs all tracks would need under other rules.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Forecast {
    pub discs: usize,
    /// Whether a packing was found too, and not only a bound.
    pub is_certain: bool,
}

/// Where groups force discs, or leave those that are wanted part empty: what fair shares would give.
pub fn with_fair_shares(problem: &Problem, request: &Request) -> Option<Forecast> {
    /// Above this many tracks, a trial packing would cost a noticeable time.
    const MAX_TRACKS_TO_TRY: usize = 50_000;
    let instance = &problem.instance;
    let limits = problem.instance.limits();
    let by_groups = instance.groups().largest().len().div_ceil(limits.per_group);
    let has_large_items = instance.items().iter().any(|item| 2 * item.size > limits.capacity);
    let by_volume = instance.total_size().div_ceil(limits.capacity.into()) as usize;
    if request.has_fair_shares
        || (by_groups <= by_volume && !has_large_items && request.discs.is_none())
    {
        return None;
    }

    let is_costly = problem.is_bound_by_a_group();
    if !is_costly && request.discs.is_none() {
        return None;
    }
    let free = instance.with_limits(limits.with_per_group(usize::MAX));
    let discs = packing::lower_bound(&free).bins;
    let is_certain = instance.len() <= MAX_TRACKS_TO_TRY
        && request.algorithm.searches()
        && request.medium.sides() == 1
        && packing::meets_bound_quickly(&fair_share::for_bins(&free, discs.max(1)), discs);
    Some(Forecast { discs, is_certain })
}
