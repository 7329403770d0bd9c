//! The tracks of a plan that a query means.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use crate::error::Refusal;
use crate::library::Query;
use crate::model::Location;
use crate::util::paths;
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

/// The same location with no symbolic link on the way.
pub fn real(location: &Location) -> Location {
    Location { path: paths::real(&location.path).into(), start: location.start }
}

/// The tracks that could be one of these `files`, by their [`real`] locations.
pub fn by_file<'a>(plan: &Plan, files: impl Iterator<Item = &'a Path>) -> HashMap<Location, Place> {
    let names: HashSet<_> = files.map(Path::file_name).collect();
    let located = places(plan).filter_map(|(place, track)| Some((track.location.as_ref()?, place)));
    located
        .filter(|(it, _)| names.contains(&it.path.file_name()))
        .map(|(it, place)| (real(it), place))
        .collect()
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
