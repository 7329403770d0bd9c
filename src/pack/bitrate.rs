//! The best quality at which a whole library fits on a given number of discs.

use super::long;
use super::problem::Problem;
use super::request::Request;
use crate::audio::encode::BITRATES;
use crate::packing::Search;
use crate::util::human::count;
use crate::{Bitrate, Error, Silent, Track, packing};

/// Below this, music is not worth a disc.
const MIN_KBPS: u32 = 96;

/// The highest bit rate at which every track fits on the settings' `discs`.
pub fn highest_that_fits(tracks: &[Track], request: &Request) -> Result<u32, Error> {
    let wanted = request.discs.map_or(usize::MAX, usize::from);
    let at_rate = |kbps| Request {
        bitrate: Some(Bitrate::Fixed(kbps)),
        discs: None,
        theme: None,
        search: Search { progress: &Silent, ..request.search },
        ..request.clone()
    };
    let problem_for = |request: &Request| {
        let mut tracks = tracks.to_vec();
        let mut skipped = Vec::new();
        long::cut(&mut tracks, std::iter::empty(), request)?;
        Problem::new(tracks, request, &mut skipped).map(|problem| (problem, skipped.len()))
    };
    // A track that fits no disc at the lowest rate is no reason to lower the others.
    let lowest = at_rate(MIN_KBPS);
    let (smallest, always_skipped) = problem_for(&lowest)?;
    for kbps in BITRATES.into_iter().rev().filter(|&kbps| kbps > MIN_KBPS) {
        let trial = at_rate(kbps);
        let (problem, skipped) = problem_for(&trial)?;
        if skipped == always_skipped
            && packing::lower_bound(&problem.model.instance).bins <= wanted
            && discs_needed(&problem, &trial)? <= wanted
        {
            return Ok(kbps);
        }
    }
    match discs_needed(&smallest, &lowest)? {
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
fn discs_needed(problem: &Problem, request: &Request) -> Result<usize, Error> {
    let search = request.rest_of_search().with_part_of_time(4);
    Ok(request.arrangement.split(problem, request, search)?.discs.len())
}
