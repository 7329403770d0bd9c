//! The tracks as their sources have them, cut into discs.

use std::ops::Range;

use super::draft::{Draft, Split};
use super::parts;
use crate::packing::in_order::{Break, Sequence};
use crate::plan::problem::Problem;
use crate::util::human::count;
use crate::{Error, Medium, Request};

pub fn split(problem: &Problem, request: &Request) -> Result<Split, Error> {
    let sequence = sequence(problem, request);
    let bins = sequence.split(request.discs.map_or(usize::MAX, usize::from));
    let discs: Vec<Draft> = bins
        .into_iter()
        .map(|sides| Draft { sides: sides.into_iter().map(Range::collect).collect(), theme: None })
        .collect();
    let mut split = Split { lower_bound: discs.len(), reason: None, discs };
    split.check(&problem.instance)?;
    if split.discs.len() > 1 {
        split.reason = Some(format!(
            "in this order, the tracks do not fit on {}",
            count(split.discs.len() - 1, request.medium.noun())
        ));
    }
    Ok(split)
}

pub fn sequence(problem: &Problem, request: &Request) -> Sequence {
    let breaks = if request.has_whole_albums {
        between_albums(problem, &request.medium)
    } else {
        vec![Break::Bin(0); problem.tracks.len()]
    };
    Sequence::new(&problem.instance, &breaks, request.medium.sides())
}

/// An album may break only where it must: between sides if it is longer than one, and between
/// discs if it is larger than one.
fn between_albums(problem: &Problem, medium: &Medium) -> Vec<Break> {
    let limits = problem.instance.limits();
    let mut breaks = Vec::new();
    for parts in parts::cut_albums(problem, medium) {
        let first = parts[0].tracks.start;
        let tracks: usize = parts.iter().map(|part| part.tracks.len()).sum();
        let within = match parts.len() {
            1 => Break::Nothing,
            2 if medium.sides() == 2 && tracks <= limits.items.min(limits.per_group) => Break::Side,
            _ => Break::Bin(problem.units_of(medium.folder_size(&problem.tracks[first]))),
        };
        breaks.push(Break::Bin(0));
        breaks.resize(first + tracks, within);
    }
    breaks
}
