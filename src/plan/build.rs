//! The steps from a library to a plan.

use super::order::Shuffler;
use super::problem::{self, Problem};
use super::{Disc, Plan, Remarks, Request, bitrate, keep, proof};
use crate::packing::{self, Packing};
use crate::{Error, Library};

impl Plan {
    /// Packs a library. The packing is checked against every rule before it is returned.
    pub fn new(library: Library, request: &Request) -> Result<Self, Error> {
        let kept_discs = request.keep.map(|earlier| earlier.discs.clone()).unwrap_or_default();
        Self::build(library, request, kept_discs).map_err(Error::released)
    }

    /// The same with errors that carry their data. `discs` are those of `request.keep`, which a
    /// caller that owns that plan can hand over in place of a copy.
    pub(crate) fn build(
        library: Library,
        request: &Request,
        mut discs: Vec<Disc>,
    ) -> Result<Self, Error> {
        let Library { mut tracks, mut skipped, mut warnings, group_by } = library;
        let rules = request.rules(group_by);
        warnings.extend(problem::prepare(&mut tracks, request));
        let keep::Remainder { kept, is_taken } = match request.keep {
            Some(earlier) => keep::take_over(earlier, &mut discs, &tracks, &request.medium, rules)?,
            None => keep::Remainder::default(),
        };
        let mut is_taken = is_taken.into_iter();
        tracks.retain(|_| is_taken.next() != Some(true));
        let settled =
            request.chooses_bitrate.then(|| bitrate::settle(&tracks, request)).transpose()?;
        let request = settled.as_ref().unwrap_or(request);
        let problem = Problem::new(tracks, request, &mut skipped)?;
        let usable = problem.tracks.len();
        if usable == 0 && discs.is_empty() {
            return Err(problem::nothing_usable(&skipped));
        }

        request.search.progress.begin("Packing", None);
        let (problem, packing) = pack(problem, request);
        packing.check(&problem.instance)?;
        let bound = problem.bound(&packing);
        let plan = Self {
            algorithm: request.algorithm.name().to_owned(),
            seed: request.search.seed,
            medium: request.medium.clone(),
            rules,
            convert: request.convert,
            lower_bound: discs.len() + bound.bins,
            optimal: bound.bins == packing.bins.len(),
            bound_reason: proof::in_words(bound, &problem, rules),
            remarks: Remarks { bound_with_one_more: proof::bound_with_one_more(bound, &problem) },
            left_out: request.discs.map(|_| usable - problem.tracks.len()),
            kept,
            discs: Vec::new(),
            skipped,
            warnings,
        };
        add_discs(&mut discs, problem, packing, request);
        Ok(Self { discs, ..plan })
    }
}

/// Packs every track, or a choice of them if they need more discs than are wanted.
fn pack(problem: Problem, request: &Request) -> (Problem, Packing) {
    let (instance, wanted) = (&problem.instance, request.discs.map_or(usize::MAX, usize::from));
    if request.discs.is_none() || packing::lower_bound(instance).bins <= wanted {
        let whole = request.algorithm.pack(instance, &request.search);
        if whole.bins.len() <= wanted {
            return (problem, whole);
        }
    }
    let (chosen, packing) = packing::select(instance, wanted, request.algorithm, &request.search);
    (problem.restricted_to(&chosen), packing)
}

fn add_discs(discs: &mut Vec<Disc>, mut problem: Problem, packing: Packing, request: &Request) {
    let first = discs.iter().map(|disc| disc.number).max().unwrap_or(0).saturating_add(1);
    let mut shuffler = Shuffler::new(&problem, request.search.seed);
    for (index, mut bin) in packing.bins.into_iter().enumerate() {
        shuffler.arrange(&mut bin);
        let used = problem.used(&bin, &request.medium);
        let tracks = bin.iter().map(|&item| std::mem::take(&mut problem.tracks[item])).collect();
        discs.push(Disc { number: first.saturating_add(index), used, tracks });
    }
}
