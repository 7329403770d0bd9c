//! Puts a track onto a disc, from the sources or from another disc.

use std::path::{Path, PathBuf};

use super::editor::Editor;
use super::find::{self, Place};
use super::fit;
use crate::error::Refusal;
use crate::library::Query;
use crate::plan::{AlbumLimit, SavedRequest, SourcePath, keep};
use crate::util::human::count;
use crate::util::paths;
use crate::{Error, Fault, FaultKind, GroupBy, Skipped, Track};

#[derive(Debug, Clone)]
pub enum Addition {
    File(PathBuf),
    Match(Query),
}

enum Found {
    OnDisc(Place),
    New(Box<Track>),
}

pub fn add(editor: &mut Editor, addition: &Addition) -> Result<(), Error> {
    match addition {
        Addition::Match(query) => {
            let found = by_query(editor, query)?;
            put(editor, found)
        }
        Addition::File(path) => tracks_of_file(editor, path)?.into_iter().try_for_each(|track| {
            let found = find::places(editor.plan).find(|(_, known)| is_same_file(known, &track));
            put(
                editor,
                found
                    .map_or_else(|| Found::New(Box::new(track)), |(place, _)| Found::OnDisc(place)),
            )
        }),
    }
}

fn is_same_file(a: &Track, b: &Track) -> bool {
    let (Some(a_path), Some(b_path)) = (a.path(), b.path()) else { return false };
    a.start_sector() == b.start_sector()
        && a_path.file_name() == b_path.file_name()
        && paths::real(a_path) == paths::real(b_path)
}

/// Read alone, a file would miss the album that it shares with the others of its folder.
pub fn tracks_of_file(editor: &Editor, file: &Path) -> Result<Vec<Track>, Error> {
    let alone = editor.read(&SavedRequest {
        sources: vec![SourcePath(file.to_owned())],
        ..SavedRequest::default()
    })?;
    Ok(alone
        .into_iter()
        .map(|mut track| {
            let folder = track.path().and_then(Path::parent);
            let neighbour = editor.plan.tracks().find(|other| {
                other.path().and_then(Path::parent) == folder
                    && other.album() == track.album()
                    && other.group.is_some()
            });
            if let Some(neighbour) = neighbour
                && editor.plan.rules.group_by == GroupBy::Album
            {
                track.group = neighbour.group.clone();
            }
            track
        })
        .collect())
}

/// A plan that has no sources can still move a track of its own, or take a dropped one back.
fn by_query(editor: &mut Editor, query: &Query) -> Result<Found, Error> {
    let (mut new, unread): (Vec<Track>, _) = match editor.sources() {
        Ok(sources) => {
            let query = query.among(sources.iter());
            (sources.iter().filter(|track| query.matches(track)).cloned().collect(), None)
        }
        Err(error) => (
            editor.plan.dropped().iter().filter(|track| query.matches(track)).cloned().collect(),
            Some(error),
        ),
    };
    let query = &query.among(editor.plan.discs.iter().flat_map(|disc| &disc.tracks).chain(&new));
    let known: Vec<(Place, &Track)> =
        find::places(editor.plan).filter(|(_, track)| query.matches(track)).collect();
    let mut twins = keep::twins_of(editor.plan.tracks(), &new).into_iter();
    new.retain(|_| twins.next().flatten().is_none());
    match (&known[..], &new[..], unread) {
        ([(place, _)], [], _) => Ok(Found::OnDisc(*place)),
        ([], [track], _) => Ok(Found::New(Box::new(track.clone()))),
        ([], [], Some(error)) => Err(error),
        _ => Err(find::not_one(
            query,
            &known.iter().map(|(_, track)| *track).chain(&new).collect::<Vec<_>>(),
        )),
    }
}

fn put(editor: &mut Editor, found: Found) -> Result<(), Error> {
    let (disc, track) = match found {
        Found::OnDisc(place) if editor.named.is_none_or(|disc| disc == place.disc) => {
            let name = editor.plan.discs[place.disc].tracks[place.position].caption();
            editor.notes.push(format!("{name} is on {} already", editor.name_of(place.disc)));
            return Ok(());
        }
        Found::OnDisc(place) => {
            let track = editor.take(place)?;
            let disc = put_on_first_with_room(editor, &track)?;
            editor.has_other_tracks = true;
            editor.changes.push(format!(
                "Moved {} from {} to {}",
                track.caption(),
                editor.name_of(place.disc),
                editor.name_of(disc)
            ));
            (disc, track)
        }
        Found::New(track) => {
            let track = measured(editor, *track)?;
            let disc = put_on_first_with_room(editor, &track)?;
            editor.note_as_added(disc, &track);
            (disc, track)
        }
    };
    note_broken_rule(editor, disc, &track);
    Ok(())
}

pub fn measured(editor: &mut Editor, track: Track) -> Result<Track, Error> {
    let mut skipped = Vec::new();
    let track = editor.measure(vec![track], &mut skipped)?.pop();
    track.ok_or_else(|| {
        Error::Impossible(skipped.first().map(Skipped::describe).unwrap_or_default())
    })
}

fn put_on_first_with_room(editor: &mut Editor, track: &Track) -> Result<usize, Error> {
    let open = editor.open_discs();
    let mut reason = "no disc that is still to be burned has room for it".to_owned();
    for &index in &open {
        let plan = &*editor.plan;
        let disc = &plan.discs[index];
        let is_full = !editor.changed.contains(&index)
            && disc.used + plan.medium.payload(track).unwrap_or_default() > plan.medium.capacity();
        if is_full && open.len() > 1 {
            continue;
        }
        match fit::with(disc, std::slice::from_ref(track), plan, &editor.covers) {
            Ok(disc) => {
                editor.tracks_to_change(index)?;
                editor.plan.discs[index] = disc;
                return Ok(index);
            }
            Err(fault) if open.len() == 1 => reason = lack_of_room(editor, index, &fault),
            Err(_) => {}
        }
    }
    Err(Refusal::NoRoom { track: track.caption(), reason }.into())
}

fn lack_of_room(editor: &Editor, disc: usize, fault: &Fault) -> String {
    let name = editor.name_of(disc);
    match fault.kind {
        FaultKind::Overfull { excess, .. } => {
            format!("{name} would be too full by {}", editor.plan.medium.describe(excess))
        }
        FaultKind::TooManyTracks { limit, .. } => {
            format!("{name} may hold only {}", count(limit, editor.plan.item_noun()))
        }
        _ => format!("with it, {fault}"),
    }
}

pub fn note_broken_rule(editor: &mut Editor, disc: usize, track: &Track) {
    let (AlbumLimit::AtMost(limit), Some(group)) = (editor.plan.rules.asked_limit(), track.group())
    else {
        return;
    };
    let tracks =
        editor.plan.discs[disc].tracks.iter().filter(|other| other.group() == Some(group)).count();
    if tracks > limit.get() {
        let noun = editor.plan.rules.group_by.noun_for([track]);
        editor.notes.push(format!(
            "{} now has {tracks} tracks of the {noun} \"{group}\", where the {noun} rule allows \
             {limit}",
            editor.name_of(disc)
        ));
    }
}
