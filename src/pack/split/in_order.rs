//! The tracks as their sources have them, cut into discs.

use std::ops::Range;

use super::draft::{Draft, Split};
use super::parts;
use super::parts::Part;
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::packing::in_order::{Break, Sequence};
use crate::plan::disc::Slot;
use crate::util::human::count;
use crate::{Disc, Error, Medium, Track};

pub fn split(problem: &Problem, request: &Request) -> Result<Split, Error> {
    let sequence = sequence(problem, request);
    let bins = sequence.split(request.discs.map_or(usize::MAX, usize::from));
    let discs: Vec<Draft> = bins
        .into_iter()
        .map(|sides| Draft { sides: sides.into_iter().map(Range::collect).collect(), theme: None })
        .collect();
    let mut split = Split { lower_bound: discs.len(), reason: None, discs };
    split.check(&problem.model.instance)?;
    if split.discs.len() > 1 {
        split.reason = Some(format!(
            "in this order, the tracks need more than {}",
            count(split.discs.len() - 1, request.medium.noun())
        ));
    }
    Ok(split)
}

pub fn fewest_discs(problem: &Problem, request: &Request) -> usize {
    sequence(problem, request).fewest_bins()
}

fn sequence(problem: &Problem, request: &Request) -> Sequence {
    let medium = &request.medium;
    let with = |breaks: &[Break]| Sequence::new(&problem.model.instance, breaks, medium.sides());
    if !request.arrangement.keeps_albums() {
        // Every disc has room for one gap that it does not need, so its first track must have one.
        let gap = problem.model.units_of(medium.gap().into());
        let breaks =
            problem.tracks.iter().map(|track| Break::Bin(if track.runs_on() { gap } else { 0 }));
        return with(&breaks.collect::<Vec<_>>());
    }
    let albums = parts::cut_albums(problem, medium);
    let mut breaks = between_albums(problem, medium, &albums);
    let anywhere = with(&breaks);
    // A set is cut only between its own discs, if that costs no disc.
    for parts in albums.iter().filter(|parts| parts.len() > 1) {
        let cut = parts::between_own_discs(problem, medium, parts);
        let cut = cut.as_ref().unwrap_or(parts);
        let starts_a_disc =
            |at: usize| !parts::are_on_one_disc(&problem.tracks[at - 1], &problem.tracks[at]);
        if cut[1..].iter().all(|part| starts_a_disc(part.tracks.start)) {
            let inner = cut.iter().flat_map(|part| part.tracks.clone().skip(1));
            inner.filter(|&at| !starts_a_disc(at)).for_each(|at| breaks[at] = Break::Nothing);
        }
    }
    let at_own_discs = with(&breaks);
    if at_own_discs.fewest_bins() <= anywhere.fewest_bins() { at_own_discs } else { anywhere }
}

/// An album may break only where it must: between sides if it is longer than one, and between
/// discs if it is larger than one.
fn between_albums(problem: &Problem, medium: &Medium, albums: &[Vec<Part>]) -> Vec<Break> {
    let limits = problem.model.instance.limits();
    let mut breaks = Vec::new();
    for parts in albums {
        let first = parts[0].tracks.start;
        let tracks: usize = parts.iter().map(|part| part.tracks.len()).sum();
        let within = match parts.len() {
            1 => Break::Nothing,
            2 if medium.has_two_sides() && tracks <= limits.items.min(limits.per_group) => {
                Break::Side
            }
            _ => Break::Bin(problem.model.units_of(medium.folder_size(&problem.tracks[first]))),
        };
        breaks.push(Break::Bin(0));
        breaks.resize(first + tracks, within);
    }
    breaks
}

/// Records the order of `discs`, which follow the `kept` ones, so that it can be checked later.
pub fn number_in_order(discs: &mut [Disc], kept: &[Disc]) {
    let last = kept.iter().flat_map(|disc| &disc.tracks).filter_map(Track::sequence).max();
    for (track, count) in discs.iter_mut().flat_map(|disc| &mut disc.tracks).zip(1..) {
        track.set_sequence(Some(last.unwrap_or(0).saturating_add(count)));
    }
}

/// After the track that comes before it in the sources, or before the one that follows.
pub fn places_for(added: &[Track], discs: &[Disc]) -> Vec<Vec<Slot>> {
    let numbered = Slot::before_each(discs).filter_map(|(slot, it)| Some((it.sequence()?, slot)));
    let mut placed: Vec<(u32, Slot)> = numbered.collect();
    placed.sort_by_key(|&(sequence, _)| sequence);
    let between_neighbours = |sequence: u32| -> Vec<Slot> {
        let (earlier, later) = placed.split_at(placed.partition_point(|&(it, _)| it < sequence));
        let after = earlier.last().map(|(_, slot)| slot.next());
        after.into_iter().chain(later.first().map(|&(_, slot)| slot)).collect()
    };
    added.iter().map(|track| track.sequence().map(between_neighbours).unwrap_or_default()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::arrangement::order_faults;

    fn discs(sequences: &[&[u32]]) -> Vec<Disc> {
        let disc = |numbers: &&[u32]| {
            let mut disc = Disc::for_test(1, &Medium::default(), &vec!["title=A"; numbers.len()]);
            disc.tracks
                .iter_mut()
                .zip(*numbers)
                .for_each(|(it, &number)| it.set_sequence(Some(number)));
            disc
        };
        sequences.iter().map(disc).collect()
    }

    #[test]
    fn a_track_between_two_discs_may_end_one_or_open_the_other() {
        let places = places_for(&discs(&[&[3, 9]])[0].tracks, &discs(&[&[1, 2], &[4]]));
        let slot = |disc, position| Slot { disc, position, side: None };
        assert_eq!(places, [vec![slot(0, 2), slot(1, 0)], vec![slot(1, 1)]]);
    }

    #[test]
    fn order_counts_across_new_discs_and_within_kept_ones() {
        let swapped = discs(&[&[1, 3], &[2, 4]]);
        assert_eq!(order_faults(&swapped).len(), 1);
        assert!(
            swapped.iter().all(|disc| crate::Arrangement::InOrder.faults_within(disc).is_empty())
        );
        assert_eq!(order_faults(&discs(&[&[2, 1]])).len(), 1);
    }
}
