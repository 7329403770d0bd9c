//! The tracks of a plan that a query means.

use std::ops::RangeInclusive;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use crate::library::Query;
use crate::model::Location;
use crate::util::{human, paths};
use crate::{Error, ErrorKind, Plan, Track};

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

/// Spells a location with no symbolic link on the way.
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

/// The tracks that a query names by the numbers that `show` prints, if it does.
pub fn by_number(
    plan: &Plan,
    query: &Query,
    disc: Option<usize>,
) -> Result<Option<Vec<Place>>, Error> {
    let Some(numbers) = numbers_in(query) else { return Ok(None) };
    let disc = disc.or((plan.discs.len() == 1).then_some(0)).ok_or_else(|| {
        Error::impossible(format!("each {} has its own numbers", plan.noun())).with_advice(format!(
            "say which one with --disc, or write title:{} if that is a title",
            query.text().trim_start_matches("number:")
        ))
    })?;
    let count = plan.discs[disc].tracks.len();
    let positions = (0..count).filter(|position| numbers.contains(&((position + 1) as f64)));
    let found: Vec<Place> = positions.map(|position| Place { disc, position }).collect();
    if found.is_empty() {
        return Err(no_such_number(plan, query.text(), count));
    }
    Ok(Some(found))
}

/// A bare number is never text, since many track numbers are in some title or name.
pub fn numbers_in(query: &Query) -> Option<RangeInclusive<f64>> {
    query.numbers().or(query.bare_number().map(|number| f64::from(number)..=f64::from(number)))
}

/// One track to move. A number means the plan as it was shown, so it is looked up before any change.
pub enum Target<'a> {
    Match(&'a Query),
    Known { disc: usize, track: Box<Track> },
}

impl<'a> Target<'a> {
    pub fn new(plan: &Plan, query: &'a Query, disc: Option<usize>) -> Result<Self, Error> {
        match by_number(plan, query, disc)?.as_deref() {
            None => Ok(Self::Match(query)),
            Some(&[Place { disc, position }]) => {
                Ok(Self::Known { disc, track: Box::new(plan.discs[disc].tracks[position].clone()) })
            }
            Some(several) => Err(not_one(plan, query, several, &[])),
        }
    }

    pub fn place(&self, plan: &Plan, named: Option<usize>) -> Result<Place, Error> {
        match self {
            Self::Match(query) => match all(plan, query, named)?[..] {
                [place] => Ok(place),
                ref several => Err(not_one(plan, query, several, &[])),
            },
            Self::Known { disc, track } => {
                let position = plan.discs[*disc].tracks.iter().position(|it| are_alike(it, track));
                position.map(|position| Place { disc: *disc, position }).ok_or_else(|| {
                    Error::Impossible(format!(
                        "{} cannot be both dropped and moved",
                        track.caption()
                    ))
                })
            }
        }
    }
}

pub fn are_alike(a: &Track, b: &Track) -> bool {
    (&a.location, a.title(), a.artist(), a.group())
        == (&b.location, b.title(), b.artist(), b.group())
}

pub fn all(plan: &Plan, query: &Query, disc: Option<usize>) -> Result<Vec<Place>, Error> {
    let query = &Query::prepare(
        std::slice::from_ref(query),
        plan.discs.iter().flat_map(|disc| &disc.tracks),
    )?[0];
    let searched = places(plan).filter(|(place, _)| disc.is_none_or(|disc| disc == place.disc));
    Ok(searched.filter(|(_, track)| query.matches(track)).map(|(place, _)| place).collect())
}

/// The error for a query that matches these tracks of the plan and of its sources.
pub fn not_one(plan: &Plan, query: &Query, on_discs: &[Place], others: &[Track]) -> Error {
    let placed = on_discs.iter().map(|place| {
        let disc = &plan.discs[place.disc];
        let name = disc.tracks[place.position].caption_with_album();
        format!("{} {}, number {}: {name}", plan.noun(), disc.number, place.position + 1)
    });
    let others = others.iter().map(|track| match track.path() {
        Some(path) => format!("{}: {}", track.caption_with_album(), path.display()),
        None => track.caption_with_album(),
    });
    let (query, matches) = (query.text(), on_discs.len() + others.len());
    if matches == 0 {
        return Error::new(ErrorKind::NoTracks, format!("no track matches {query}"))
            .with_advice(how_to_list(plan));
    }
    Error::impossible(format!(
        "{query} must match one track, and matches {}",
        human::number(matches)
    ))
    .with_advice("pick one by its --disc and number or by its path, or add a word")
    .with_details(placed.chain(others))
}

pub fn no_such_number(plan: &Plan, number: &str, tracks: usize) -> Error {
    let tracks = human::count(tracks, "track");
    Error::impossible(format!("there is no track {number}, as the disc has {tracks}"))
        .with_advice(how_to_list(plan))
}

fn how_to_list(plan: &Plan) -> String {
    format!("to see the tracks, run: {}", plan.command("show"))
}
