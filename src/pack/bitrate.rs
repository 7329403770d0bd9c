//! The best quality at which a whole library fits on so many discs.

use super::long;
use super::problem::Problem;
use super::settings::Settings;
use super::solver::Solver;
use crate::audio::encode::BITRATES;
use crate::util::human::count;
use crate::{Bitrate, Error, Silent, Track, packing};

/// Below this, music is not worth a disc.
const MIN_KBPS: u32 = 96;

/// The highest bit rate at which every track fits on the settings' `discs`.
pub fn highest_that_fits(
    tracks: &[Track],
    settings: &Settings,
    solver: Solver,
) -> Result<u32, Error> {
    let wanted = settings.discs.map_or(usize::MAX, usize::from);
    let at_rate = |kbps| Settings {
        bitrate: Some(Bitrate::Fixed(kbps)),
        discs: None,
        theme: None,
        ..settings.clone()
    };
    let problem_for = |settings: &Settings| {
        let mut tracks = tracks.to_vec();
        let mut skipped = Vec::new();
        long::cut(&mut tracks, std::iter::empty(), settings, &Silent)?;
        Problem::new(tracks, settings, &mut skipped).map(|problem| (problem, skipped.len()))
    };
    // A track that fits no disc at the lowest rate is no reason to lower the others.
    let lowest = at_rate(MIN_KBPS);
    let (smallest, always_skipped) = problem_for(&lowest)?;
    for kbps in BITRATES.into_iter().rev().filter(|&kbps| kbps > MIN_KBPS) {
        let trial = at_rate(kbps);
        let (problem, skipped) = problem_for(&trial)?;
        if skipped == always_skipped
            && packing::lower_bound(&problem.model.instance).bins <= wanted
            && discs_needed(&problem, &trial, solver)? <= wanted
        {
            return Ok(kbps);
        }
    }
    match discs_needed(&smallest, &lowest, solver)? {
        needed if needed <= wanted => Ok(MIN_KBPS),
        needed => {
            let discs = count(needed, "disc");
            let problem =
                format!("even at {MIN_KBPS} kbit/s these tracks need {discs}, and not {wanted}");
            Err(Error::impossible(problem).with_advice(
                match smallest.model.is_bound_by_a_group() {
                    true => "an album forces that, so add --max-per-album auto".to_owned(),
                    false => format!("use --discs {needed}, or choose fewer tracks with --where"),
                },
            ))
        }
    }
}

/// A trial leaves most of the time, so that the packing itself can get at least as far.
fn discs_needed(problem: &Problem, settings: &Settings, solver: Solver) -> Result<usize, Error> {
    let solver = solver.with_rest_of_time().with_part_of_time(4);
    Ok(settings.arrangement.split(problem, settings, solver)?.discs.len())
}
