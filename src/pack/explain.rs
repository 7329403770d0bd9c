//! Puts into words how an algorithm gets to its packing.

use super::problem::Problem;
use super::request::Request;
use crate::model::Amount;
use crate::packing::paper::{Refusal, Step};
use crate::plan::Disc;
use crate::util::human::{count, number};
use crate::{Track, packing};
use foldhash::HashMap;

/// For one of the paper's algorithms, a line for each track. For a search, the bounds that it
/// starts from; it reports its own steps as it goes.
pub fn explain(problem: &Problem, request: &Request) {
    let (algorithm, progress) = (request.algorithm, request.search.progress);
    if request.arrangement.keeps_order() {
        return progress.explain("the order is kept, so each disc takes the next tracks that fit");
    } else if algorithm.searches() {
        let bounds = packing::quick_bounds(problem.model.for_bounds());
        return bounds
            .iter()
            .filter(|it| it.bins > 0)
            .for_each(|it| progress.explain(&it.sentence()));
    }
    let (disc, _) = request.medium.nouns(problem.tracks.first());
    progress.explain(&format!("{}: {}", algorithm.name(), algorithm.description()));
    let mut loads: HashMap<usize, Amount> = HashMap::default();
    for step in algorithm.steps(&problem.model.instance) {
        let track = &problem.tracks[step.item];
        let room = track.room().unwrap_or_default();
        let load = loads.entry(step.bin).or_default();
        *load = *load + room;
        let [size, load] = [room, *load].map(|amount| request.medium.describe(amount));
        progress.explain(&format!("{}; load now {load}", sentence(&step, track, &size, disc)));
    }
}

/// What each disc holds in the end, whichever algorithm has run.
pub fn loads(discs: &[Disc], request: &Request) {
    let medium = &request.medium;
    for disc in discs {
        let (noun, item) = medium.nouns(disc.tracks.first());
        let [load, capacity] = [disc.used, medium.capacity()].map(|amount| medium.describe(amount));
        let items = count(disc.tracks.len(), item);
        request.search.progress.explain(&format!(
            "{noun} {} has {items}, with a load of {load} of {capacity}",
            disc.number
        ));
    }
}

/// `a2 (50, group a): colour 1, opens bin 3; bin 2 already has its group`
fn sentence(step: &Step, track: &Track, size: &str, disc: &str) -> String {
    let group = track.group().map(|group| format!(", group {group}")).unwrap_or_default();
    let colour = step.colour.map(|colour| format!("colour {colour}, ")).unwrap_or_default();
    let verb = if step.is_new_bin { "opens" } else { "joins" };
    let mut parts = vec![format!(
        "{} ({size}{group}): {colour}{verb} {disc} {}",
        track.name(),
        number(step.bin + 1)
    )];
    if step.earlier_refusals > 0 {
        parts.push(format!(
            "{} refused it",
            count(step.earlier_refusals, &format!("earlier {disc}"))
        ));
    }
    for &(bin, refusal) in &step.refusals {
        let reason = match refusal {
            Refusal::TooLarge => "has too little space left",
            Refusal::GroupLimit => "already has its group",
            Refusal::ItemLimit => "has reached the limit on its count",
            Refusal::NoPlace => "has no place left for an item of the largest size",
        };
        parts.push(format!("{disc} {} {reason}", number(bin + 1)));
    }
    if step.is_new_bin && step.refusals.is_empty() && step.bin > 0 {
        parts.push(format!("the earlier {disc}s have other colours"));
    }
    parts.join("; ")
}
