//! Several algorithms on one library.

use crate::packing::{BEST, Packer, Packing};
use crate::{Amount, Error, ErrorKind, Library, Medium, Skipped, Track, Warning, packing};
use std::time::Instant;

use serde::Serialize;

use crate::model::Arrangement;
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::pack::split::Mixer;
use crate::packing::paper::DOES_NOT_APPLY;
use crate::util::human::{count, on_or_in};

/// A picture of how full the discs are shows at most this many of them.
const MAX_FILLS: usize = 200;

/// How the algorithms did on one library.
#[derive(Debug, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    /// No packing has fewer discs.
    pub lower_bound: usize,
    /// Whether one of the results meets the lower bound.
    pub optimal: bool,
    /// How many tracks were packed.
    pub tracks: usize,
    /// The same number, under its name in the CSV.
    pub items: usize,
    /// How many groups they have. A track with no group is in none.
    pub groups: usize,
    /// The most tracks that one group has, and at least 1.
    pub largest_group: usize,
    /// That of the medium.
    pub capacity: Amount,
    /// Whether the lower bound is known to be the optimum.
    pub proved: bool,
    /// What they were packed onto.
    pub medium: Medium,
    /// One for each algorithm that has given a valid packing.
    pub results: Vec<Outcome>,
    /// For each of the others, a sentence with its name and the cause.
    pub failures: Vec<String>,
    /// Tracks that could not be packed.
    pub skipped: Vec<Skipped>,
    /// Doubts about files that were used all the same.
    pub warnings: Vec<Warning>,
    /// Tracks that were left out on purpose, as in a plan.
    pub omitted: Vec<Skipped>,
    #[serde(skip)]
    pub(crate) unmatched: usize,
    /// What a disc and a track are called.
    #[serde(skip)]
    pub(crate) nouns: (&'static str, &'static str),
    /// The tracks that were packed, each with the room that it takes. [`Outcome::bins`] refers to these.
    #[serde(skip)]
    pub packed: Vec<Track>,
}

impl Comparison {
    /// `555 tracks on discs of 80min`
    pub(crate) fn heading(&self) -> String {
        let (disc, track) = self.nouns;
        format!(
            "{} {} {disc}s of {}",
            count(self.tracks, track),
            on_or_in(disc),
            self.medium.name()
        )
    }
}

/// How one algorithm did.
#[derive(Debug, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Outcome {
    /// Its name.
    pub algorithm: &'static str,
    #[serde(skip)]
    pub(crate) description: &'static str,
    /// Its position among the algorithms that were listed, whose names may repeat.
    #[serde(skip)]
    pub(crate) position: usize,
    /// How many discs it used.
    pub discs: usize,
    /// How many more those are than the lower bound.
    pub above_bound: usize,
    /// The discs divided by the lower bound.
    pub ratio: f64,
    /// The part of the discs' capacity that is used.
    pub fill: f64,
    /// Tracks beyond their artist's fair share of a disc.
    pub crowding: usize,
    /// What the paper proves about the algorithm on this kind of instance.
    pub guarantee: String,
    /// That guarantee as a number of discs, with the fewest that were found as OPT.
    pub at_most: Option<usize>,
    /// Not in the JSON unless asked for, so that the same input gives the same bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// For each disc, the positions of its tracks in [`Comparison::packed`].
    #[serde(skip)]
    pub bins: Vec<Vec<usize>>,
    /// How full the discs are, the fullest first. Of many discs, an even sample.
    #[serde(skip)]
    pub(crate) fills: Vec<f64>,
}

/// The request's own algorithm is ignored.
pub(crate) fn run(
    library: Library,
    algorithms: &[&dyn Packer],
    request: &Request,
) -> Result<Comparison, Error> {
    let Library { tracks, skipped, warnings, omitted, unmatched, .. } = library;
    let problem = Problem::from_sized(tracks, request)?;
    let instance = &problem.model.instance;
    let (mut results, mut failures) = (Vec::new(), Vec::new());
    let mut of_best = None;
    for (position, &algorithm) in algorithms.iter().enumerate() {
        let start = Instant::now();
        match request.with_checked(algorithm, |request| pack(&problem, &request)) {
            Ok((packing, proved)) => {
                let seconds = Some(start.elapsed().as_secs_f64());
                if std::ptr::eq(algorithm, BEST) {
                    of_best = Some((packing.bins.len(), proved));
                }
                results.push(Outcome {
                    seconds,
                    position,
                    ..outcome(algorithm, packing, &problem, &request.medium)
                });
            }
            Err(error) if error.kind() == ErrorKind::Algorithm => failures.push(error.to_string()),
            Err(error) => return Err(error),
        }
    }

    // The bound must not depend on the list, so it is always that of mixtape's own search.
    let quick_bound = packing::lower_bound(problem.model.for_bounds()).bins;
    let fewest_listed = results.iter().map(|outcome| outcome.discs).min();
    let (found, proved) = match of_best {
        Some(known) => known,
        None if fewest_listed == Some(quick_bound) => (quick_bound, quick_bound),
        None => pack(&problem, &Request { algorithm: BEST, ..request.clone() })
            .map(|(packing, proved)| (packing.bins.len(), proved))?,
    };
    let (lower_bound, fewest) =
        (proved.max(quick_bound), fewest_listed.unwrap_or(found).min(found));
    for outcome in &mut results {
        outcome.above_bound = outcome.discs - lower_bound;
        outcome.ratio = rounded(outcome.discs as f64 / lower_bound as f64);
        if request.is_papers_problem() {
            (outcome.guarantee, outcome.at_most) =
                algorithms[outcome.position].promise(instance, fewest);
        }
    }
    Ok(Comparison {
        lower_bound,
        optimal: fewest_listed == Some(lower_bound),
        tracks: problem.tracks.len(),
        items: problem.tracks.len(),
        groups: instance
            .groups()
            .iter()
            .filter(|members| instance.items()[members[0]].group.is_some())
            .count(),
        largest_group: instance.groups().largest().len(),
        capacity: request.medium.capacity(),
        proved: fewest == lower_bound,
        medium: request.medium.clone(),
        results,
        failures,
        skipped,
        warnings,
        omitted,
        unmatched,
        nouns: request.medium.nouns(problem.tracks.first()),
        packed: problem.tracks,
    })
}

/// What can be said of a packing before the others are known.
fn outcome(
    algorithm: &dyn Packer,
    packing: Packing,
    problem: &Problem,
    medium: &Medium,
) -> Outcome {
    let mut fills: Vec<f64> =
        packing.bins.iter().map(|bin| medium.share(used(problem, medium, bin))).collect();
    let fill = rounded(fills.iter().sum::<f64>() / fills.len() as f64);
    fills.sort_by(|a, b| b.total_cmp(a));
    Outcome {
        algorithm: algorithm.name(),
        description: algorithm.description(),
        position: 0,
        discs: packing.bins.len(),
        above_bound: 0,
        ratio: 1.0,
        fill,
        crowding: packing.crowding(&problem.model.instance),
        guarantee: DOES_NOT_APPLY.to_owned(),
        at_most: None,
        seconds: None,
        fills: fills.iter().copied().step_by(fills.len().div_ceil(MAX_FILLS)).collect(),
        bins: packing.bins,
    }
}

pub(crate) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn used(problem: &Problem, medium: &Medium, bin: &[usize]) -> Amount {
    let sizes = bin.iter().filter_map(|&item| problem.tracks[item].room());
    let unused_gaps =
        if medium.has_two_sides() { medium.gap() * bin.len().min(2) as u64 } else { 0 };
    medium.used(sizes) - unused_gaps.into()
}

/// Also returns the lower bound that the algorithm proved, or else 0.
fn pack(problem: &Problem, request: &Request) -> Result<(Packing, usize), Error> {
    let search = request.search;
    search.progress.begin(&format!("Packing with {}", request.algorithm.name()), None);
    if request.arrangement != Arrangement::Mixed {
        let split = request.arrangement.split(problem, request, search)?;
        return Ok((Packing::new(split.bins()), split.lower_bound));
    }
    let packing = Mixer::new(request, search).pack(&problem.model.instance);
    packing.check(&problem.model.instance)?;
    let proved = if packing.bound.is_some() { problem.model.bound(&packing).bins } else { 0 };
    Ok((packing, proved))
}
