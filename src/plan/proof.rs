//! A lower bound in the user's terms.

use super::Rules;
use super::problem::Problem;
use crate::packing::{self, Bound, Instance, Reason};
use crate::util::human::count;

/// Why one disc fewer cannot work, as the end of a sentence. Nothing where that is plain.
pub fn in_words(bound: Bound, problem: &Problem, rules: Rules) -> Option<String> {
    let fewer = count(bound.bins.checked_sub(1).filter(|&fewer| fewer > 0)?, "disc");
    let group = |item: usize| {
        let groups = problem.instance.groups();
        let name = problem.tracks[item].group().unwrap_or_default();
        (
            format!("the {} \"{name}\"", rules.group_by.noun_for(&problem.tracks)),
            groups.members(groups.of(item)).len(),
        )
    };
    Some(match bound.reason {
        Reason::Volume => format!("the tracks add up to more than fits on {fewer}"),
        Reason::Group(item) => {
            let (name, members) = group(item);
            format!(
                "{name} has {}, and a disc may hold {} of them",
                count(members, "track"),
                rules.max_per_album
            )
        }
        Reason::ItemCount => {
            format!("a disc may hold only {}", count(problem.instance.limits().items, "track"))
        }
        Reason::LargeItems => "the large tracks leave gaps that no others can fill".to_owned(),
        Reason::GroupAndLargeItems(item) => {
            format!("too few tracks of {} fit beside the large tracks", group(item).0)
        }
        Reason::Patterns => {
            format!("no mix of the ways to fill a disc gets all tracks onto {fewer}")
        }
        Reason::Exhaustion => format!("a complete search found no way onto {fewer}"),
    })
}

/// Where one group forces the count: the bound if a disc could hold one more track of a group.
pub fn bound_with_one_more(bound: Bound, problem: &Problem) -> Option<usize> {
    let (Reason::Group(_) | Reason::GroupAndLargeItems(_)) = bound.reason else { return None };
    let instance = problem.for_bounds();
    let limits = instance.limits().with_per_group(instance.limits().per_group + 1);
    let relaxed = Instance::new(instance.items().iter().copied(), limits).ok()?;
    Some(packing::lower_bound(&relaxed).bins).filter(|&fewer| fewer < bound.bins)
}
