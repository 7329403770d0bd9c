//! The best quality at which a whole library fits on so many discs.

use std::time::Instant;

use super::Request;
use super::problem::Problem;
use crate::audio::encode::BITRATES;
use crate::error::Refusal;
use crate::medium::conversion::Convert;
use crate::{Error, GroupBy, Track, packing};

/// Below this, music is not worth a disc.
const MIN_KBPS: u32 = 96;

/// `request` with the highest bit rate at which every track fits on its `discs`.
pub fn highest_that_fits<'a>(
    tracks: &[Track],
    request: &Request<'a>,
    group_by: GroupBy,
    started: Instant,
) -> Result<Request<'a>, Error> {
    let wanted = request.discs.map_or(usize::MAX, usize::from);
    let rates: Vec<u32> = BITRATES.into_iter().rev().filter(|&kbps| kbps > MIN_KBPS).collect();
    // A track that fits no disc at the lowest rate is no reason to lower the others.
    let smallest =
        Problem::new(tracks.to_vec(), &at_rate(request, MIN_KBPS), group_by, &mut Vec::new())?;
    for kbps in rates {
        let trial = at_rate(request, kbps);
        let problem = Problem::new(tracks.to_vec(), &trial, group_by, &mut Vec::new())?;
        if problem.tracks.len() == smallest.tracks.len()
            && packing::lower_bound(&problem.instance).bins <= wanted
            && discs_for(&problem, &trial, started)? <= wanted
        {
            return Ok(trial);
        }
    }
    let lowest = at_rate(request, MIN_KBPS);
    match discs_for(&smallest, &lowest, started)? {
        needed if needed <= wanted => Ok(lowest),
        needed => {
            let is_for_albums = smallest.is_bound_by_a_group();
            Err(Refusal::NoBitrateFits { kbps: MIN_KBPS, wanted, needed, is_for_albums }.into())
        }
    }
}

fn at_rate<'a>(request: &Request<'a>, kbps: u32) -> Request<'a> {
    let convert = Some(Convert { kbps: Some(kbps), ..request.convert.unwrap_or_default() });
    Request { convert, chooses_bitrate: false, ..request.clone() }
}

/// A trial leaves most of the time, so that the packing itself can get at least as far.
fn discs_for(problem: &Problem, request: &Request, started: Instant) -> Result<usize, Error> {
    let search = request.search.with_rest_of_time(started).with_part_of_time(4);
    let trial = Request { discs: None, theme: None, search, ..request.clone() };
    Ok(super::split::split(problem, &trial)?.discs.len())
}
