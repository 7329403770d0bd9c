//! A lower bound in the user's terms.

use super::request::Request;
use crate::Track;
use crate::medium::scaled::ScaledInstance;
use crate::packing::{Bound, Reason};
use crate::util::human::{count, on_or_in};

/// Why one disc fewer cannot work, as the end of a sentence. Returns `None` where that is plain.
pub fn in_words(
    bound: Bound,
    model: &ScaledInstance,
    tracks: &[&Track],
    request: &Request,
) -> Option<String> {
    let (disc, track) = request.medium.nouns(tracks.first().copied());
    let groups = model.instance.groups();
    let name_and_size = |item: usize| {
        let noun = request.group_by().noun_for(tracks.iter().copied());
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
