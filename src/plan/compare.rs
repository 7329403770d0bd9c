//! Every algorithm on one library.

use std::time::Instant;

use serde::Serialize;

use super::problem::{self, Problem};
use super::settings::Settings;
use super::solver::Solver;
use super::split::Mixer;
use super::{AlbumLimit, Arrangement, Omitted, choice};
use crate::packing::{ALGORITHMS, Guarantee, Packing};
use crate::{Amount, Error, Library, Medium, Skipped, Warning};

/// How the algorithms did on one library.
#[derive(Debug, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    /// No packing has fewer discs.
    pub lower_bound: usize,
    /// How many tracks were packed.
    pub tracks: usize,
    /// What they were packed onto.
    pub medium: Medium,
    /// One for each algorithm.
    pub results: Vec<Outcome>,
    /// Tracks that could not be packed.
    pub skipped: Vec<Skipped>,
    /// Doubts about files that were used all the same.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub(crate) omitted: Omitted,
    /// What a disc and a track are called.
    #[serde(skip)]
    pub(crate) nouns: (&'static str, &'static str),
}

/// How one algorithm did.
#[derive(Debug, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Outcome {
    /// Its name.
    pub algorithm: &'static str,
    /// How many discs it used.
    pub discs: usize,
    /// How many more those are than the lower bound.
    pub above_bound: usize,
    /// The part of the discs' capacity that is used.
    pub fill: f64,
    /// Tracks beyond their artist's fair share of a disc.
    pub crowding: usize,
    /// What the paper proves about the algorithm on this kind of instance.
    pub guarantee: String,
    /// Not in the JSON unless asked for, so that the same input gives the same bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
}

/// The solver's own algorithm is ignored.
pub(crate) fn compare(
    mut library: Library,
    settings: &Settings,
    solver: Solver,
) -> Result<Comparison, Error> {
    let omitted = choice::choose_for(settings, &mut library, None)?.omitted;
    let Library { tracks, mut skipped, warnings, .. } = library;
    let problem = Problem::new(tracks, settings, &mut skipped)?;
    let medium = &settings.medium;
    if problem.tracks.is_empty() {
        return Err(problem::nothing_usable(&skipped));
    }
    // The paper proves nothing about sides, shares or split albums.
    let is_papers_problem = medium.sides() == 1
        && settings.album_limit != AlbumLimit::FairShare
        && settings.arrangement == Arrangement::Mixed;
    let mut lower_bound = 0;
    let mut results = Vec::new();
    for algorithm in ALGORITHMS {
        solver.search.progress.begin(&format!("Packing with {}", algorithm.name()), None);
        let start = Instant::now();
        let (packing, proved) =
            pack(&problem, settings, Solver { algorithm: *algorithm, ..solver })?;
        let time = start.elapsed();
        packing.check(&problem.model.instance)?;
        lower_bound = lower_bound.max(proved);
        let filled: f64 =
            packing.bins.iter().map(|bin| medium.share(used(&problem, medium, bin))).sum();
        results.push(Outcome {
            algorithm: algorithm.name(),
            discs: packing.bins.len(),
            above_bound: 0,
            fill: (filled / packing.bins.len() as f64 * 1e6).round() / 1e6,
            crowding: packing.crowding(&problem.model.instance),
            guarantee: if is_papers_problem {
                algorithm.guarantee(&problem.model.instance)
            } else {
                Guarantee::None
            }
            .to_string(),
            seconds: Some(time.as_secs_f64()),
        });
    }
    results.iter_mut().for_each(|outcome| outcome.above_bound = outcome.discs - lower_bound);
    Ok(Comparison {
        lower_bound,
        tracks: problem.tracks.len(),
        medium: medium.clone(),
        results,
        skipped,
        warnings,
        omitted,
        nouns: medium.nouns(problem.tracks.first()),
    })
}

fn used(problem: &Problem, medium: &Medium, bin: &[usize]) -> Amount {
    let sizes = bin.iter().filter_map(|&item| problem.tracks[item].room());
    let unused_gaps = if medium.sides() == 1 { 0 } else { medium.gap() * bin.len().min(2) as u64 };
    medium.used(sizes) - unused_gaps.into()
}

/// Also returns the lower bound that the algorithm proved, or else 0.
fn pack(problem: &Problem, settings: &Settings, solver: Solver) -> Result<(Packing, usize), Error> {
    if settings.arrangement != Arrangement::Mixed {
        let split = settings.arrangement.split(
            problem,
            &Settings { discs: None, ..settings.clone() },
            solver,
        )?;
        return Ok((Packing::new(split.bins()), split.lower_bound));
    }
    let packing = Mixer::new(settings, solver).pack(&problem.model.instance);
    let proved = if packing.bound.is_some() { problem.model.bound(&packing).bins } else { 0 };
    Ok((packing, proved))
}
