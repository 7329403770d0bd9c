//! Every algorithm on one library.

use std::time::Instant;

use serde::Serialize;

use super::Request;
use super::problem::{self, Problem};
use crate::packing::ALGORITHMS;
use crate::{Error, Library, Medium, Skipped, Warning};

#[derive(Serialize)]
pub struct Comparison {
    pub lower_bound: usize,
    pub tracks: usize,
    pub medium: Medium,
    pub results: Vec<Outcome>,
    pub skipped: Vec<Skipped>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize)]
pub struct Outcome {
    pub algorithm: &'static str,
    pub discs: usize,
    pub above_bound: usize,
    /// The part of the discs' capacity that is used.
    pub fill: f64,
    /// Tracks beyond their artist's fair share of a disc.
    pub crowding: usize,
    pub guarantee: String,
    /// Not in the JSON unless asked for, so that the same input gives the same bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
}

/// Of `request`, the algorithm is ignored.
pub fn compare(library: Library, request: &Request) -> Result<Comparison, Error> {
    let Library { mut tracks, mut skipped, mut warnings, .. } = library;
    warnings.extend(problem::prepare(&mut tracks, request));
    let (problem, medium) = (Problem::new(tracks, request, &mut skipped)?, &request.medium);
    if problem.tracks.is_empty() {
        return Err(problem::nothing_usable(&skipped));
    }
    let mut lower_bound = 0;
    let mut results = Vec::new();
    for algorithm in ALGORITHMS {
        request.search.progress.begin(&format!("Packing with {}", algorithm.name()), None);
        let start = Instant::now();
        let packing = algorithm.pack(&problem.instance, &request.search);
        let time = start.elapsed();
        packing.check(&problem.instance)?;
        if packing.bound.is_some() {
            lower_bound = lower_bound.max(problem.bound(&packing).bins);
        }
        let filled: f64 =
            packing.bins.iter().map(|bin| medium.share(problem.used(bin, medium))).sum();
        results.push(Outcome {
            algorithm: algorithm.name(),
            discs: packing.bins.len(),
            above_bound: 0,
            fill: (filled / packing.bins.len() as f64 * 1e6).round() / 1e6,
            crowding: packing.crowding(&problem.instance),
            guarantee: algorithm.guarantee(&problem.instance).to_string(),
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
    })
}
