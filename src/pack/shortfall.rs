//! A selection that has less than was asked for: fewer discs, or one that is under half full.

use super::report::Obstacle;
use super::request::Request;
use crate::model::{Warning, WarningKind};
use crate::plan::Plan;
use crate::util::human::{count, percent};

/// A stick takes what there is, so it never falls short. Nor does a disc that has as many tracks as
/// were asked for.
pub fn warning(plan: &Plan, request: &Request, obstacle: Obstacle) -> Option<Warning> {
    let wanted = request.discs.filter(|_| !plan.medium.is_refilled())?.get();
    let (discs, noun) = (plan.new_discs(), plan.noun());
    let with_places = discs
        .iter()
        .filter(|disc| request.max_tracks.is_none_or(|most| disc.tracks.len() < most.get()));
    let emptiest =
        with_places.min_by_key(|disc| disc.used).filter(|disc| plan.medium.share(disc.used) < 0.5);
    let result = match emptiest {
        _ if discs.len() < wanted => {
            format!("{} could be made, and not {wanted}", count(discs.len(), noun))
        }
        Some(disc) => {
            format!("{noun} {} is only {} full", disc.number, percent(plan.medium.share(disc.used)))
        }
        None => return None,
    };
    let tracks = discs.iter().map(|disc| disc.tracks.len()).sum();
    let (cause, advice) = match (plan.left_out, obstacle) {
        (Some(0), _) if plan.kept.is_some() && !request.rotates => (
            format!(
                "the library is running out, with {} left",
                count(tracks, &format!("unused {}", plan.item_noun()))
            ),
            Some("add music, or add --rotate"),
        ),
        (Some(0), _) => (format!("the choice has only {}", count(tracks, plan.item_noun())), None),
        (_, Obstacle::GroupLimit) => {
            (obstacle.in_words(plan), Some("--max-per-album auto allows more"))
        }
        _ => (obstacle.in_words(plan), None),
    };
    let warning = Warning::new(None, format!("{result}, since {cause}"));
    Some(Warning { kind: Some(WarningKind::Shortfall), advice, ..warning })
}
