//! The tracks of a plan that a query means.

use crate::error::Refusal;
use crate::library::Query;
use crate::{Error, Plan, Track};

/// So many candidates are listed.
const MAX_LISTED: usize = 10;

/// Both are indices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub disc: usize,
    pub position: usize,
}

pub fn places(plan: &Plan) -> impl Iterator<Item = (Place, &Track)> {
    plan.discs.iter().enumerate().flat_map(|(disc, it)| {
        it.tracks.iter().enumerate().map(move |(position, track)| (Place { disc, position }, track))
    })
}

pub fn all(plan: &Plan, query: &Query, disc: Option<usize>) -> Result<Vec<Place>, Error> {
    let query = &Query::prepare(
        std::slice::from_ref(query),
        plan.discs.iter().flat_map(|disc| &disc.tracks),
    )?[0];
    let searched = places(plan).filter(|(place, _)| disc.is_none_or(|disc| disc == place.disc));
    Ok(searched.filter(|(_, track)| query.matches(track)).map(|(place, _)| place).collect())
}

pub fn one(plan: &Plan, query: &Query, disc: Option<usize>) -> Result<Place, Error> {
    match all(plan, query, disc)?[..] {
        [place] => Ok(place),
        ref several => Err(not_one(
            query,
            &several.iter().map(|it| &plan.discs[it.disc].tracks[it.position]).collect::<Vec<_>>(),
        )),
    }
}

pub fn not_one(query: &Query, candidates: &[&Track]) -> Error {
    let names = candidates.iter().take(MAX_LISTED).map(|track| match track.album() {
        Some(album) => format!("{} ({album})", track.caption()),
        None => track.caption(),
    });
    Refusal::NotOneMatch {
        query: query.text().to_owned(),
        matches: candidates.len(),
        names: names.collect(),
    }
    .into()
}
