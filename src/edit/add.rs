//! Puts tracks onto discs, from the sources or from other discs.

use std::path::{Path, PathBuf};

use super::editor::{Editor, Verb};
use super::find;
use super::find::Place;
use super::insert::{Inserter, Shortage};
use crate::library::Query;
use crate::model::are_of_one_album;
use crate::pack::history;
use crate::plan::disc::Slot;
use crate::{Error, ErrorKind, Track};

/// What to add to a plan.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Addition {
    /// An audio file, or all those of a folder.
    File(PathBuf),
    /// The one track of the plan or its sources that matches.
    Match(Query),
}

/// The tracks that an addition stands for.
#[derive(Default)]
struct Found {
    on_discs: Vec<Place>,
    new: Vec<Track>,
}

pub fn add(editor: &mut Editor, addition: &Addition) -> Result<(), Error> {
    let Found { on_discs, new } = match addition {
        Addition::Match(query) => by_query(editor, query)?,
        Addition::File(path) => by_path(editor, path)?,
    };
    match (addition, &new[..]) {
        (Addition::File(path), [_, ..]) => editor.remember_as_added([path.as_path()]),
        (_, [track]) if track.start_sector().is_none() => editor.remember_as_added(track.file()),
        _ => {}
    }
    let (staying, moving): (Vec<Place>, Vec<Place>) =
        on_discs.into_iter().partition(|place| editor.named.is_none_or(|disc| disc == place.disc));
    for place in staying {
        let name = editor.plan.discs[place.disc].tracks[place.position].caption();
        editor.notes.push(format!("{} has {name} already", editor.name_of(place.disc)));
    }

    let (origins, moved): (Vec<usize>, Vec<Track>) = editor.take(moving)?.into_iter().unzip();
    for ((track, from), to) in moved.iter().zip(origins).zip(put_on_discs(editor, &moved)?) {
        editor.note_as_moved(track, from, to);
    }
    let new = editor.measure_all(new)?;
    editor.give_up_order_unless_placed(&new);
    let discs = put_on_discs(editor, &new)?;
    editor.note_as_added(&new, &discs);
    Ok(())
}

fn by_path(editor: &mut Editor, path: &Path) -> Result<Found, Error> {
    let tracks = editor.reader.files(editor.plan, vec![path.to_owned()])?;
    let places: Vec<Place> = find::places(editor.plan).map(|(place, _)| place).collect();
    let by_file = find::by_file(editor.plan, tracks.iter().filter_map(Track::path));
    let twins = history::twins_of(editor.plan.tracks(), &tracks);
    let mut found = Found::default();
    for (track, twin) in tracks.into_iter().zip(twins) {
        if let Some(&place) = track.location.as_ref().and_then(|it| by_file.get(&find::real(it))) {
            found.on_discs.push(place);
            continue;
        }
        // A twin whose own file is still there is another copy, which the user may want as well.
        let has_gone = |place: &Place| {
            editor.plan.discs[place.disc].tracks[place.position]
                .path()
                .is_some_and(|it| !it.exists())
        };
        let Some(place) = twin.map(|twin| places[twin as usize]).filter(has_gone) else {
            found.new.push(track);
            continue;
        };
        let known = &mut editor.plan.discs[place.disc].tracks[place.position];
        if history::is_same_file(known, &track) {
            let change = format!("{} at {}", known.caption(), track.description());
            known.location = track.location;
            editor.record(Verb::Find, change);
        }
        found.on_discs.push(place);
    }
    Ok(found)
}

/// A plan that has no sources can still move a track of its own, or take a dropped one back.
fn by_query(editor: &mut Editor, query: &Query) -> Result<Found, Error> {
    if let Some(number) = query.bare_number() {
        let problem = format!("a bare {number} is a track's number, and a track to add has none");
        return Err(Error::impossible(problem)
            .with_advice(format!("if that is a title, write title:{number}")));
    }
    let plan = &*editor.plan;
    let (candidates, unread) = match editor.reader.sources(plan) {
        Ok(sources) => (sources, None),
        Err(error) => (plan.dropped(), Some(error)),
    };
    let query = &query.among(plan.discs.iter().flat_map(|disc| &disc.tracks).chain(candidates));
    let mut new: Vec<Track> = candidates.iter().filter(|it| query.matches(it)).cloned().collect();
    let mut twins = history::twins_of(plan.tracks(), &new).into_iter();
    new.retain(|_| twins.next().flatten().is_none());
    let matching = find::places(plan).filter(|(_, track)| query.matches(track));
    let on_discs: Vec<Place> = matching.map(|(place, _)| place).collect();
    if on_discs.is_empty() && new.is_empty() && unread.is_none() {
        new = editor.reader.own_tracks(plan)?;
        new.retain(|track| query.matches(track));
    }
    match (on_discs.len() + new.len(), unread) {
        (1, _) => Ok(Found { on_discs, new }),
        (0, Some(error)) => Err(error),
        (0, None) => {
            let problem = format!("no track of the plan's sources matches {}", query.text());
            Err(Error::new(ErrorKind::NoTracks, problem)
                .with_advice("try other words, or give the path of a file"))
        }
        _ => Err(find::not_one(plan, query, &on_discs, &new)),
    }
}

/// Each track goes where the plan's arrangement wants it, or else onto the first disc with room.
/// Returns the disc of each.
fn put_on_discs(editor: &mut Editor, tracks: &[Track]) -> Result<Vec<usize>, Error> {
    if tracks.is_empty() {
        return Ok(Vec::new());
    }
    editor.add_up();
    let arrangement = editor.plan.rules.arrangement();
    let open = editor.open_discs();
    let mut wanted = arrangement.places_for(tracks, &editor.plan.discs);
    if !arrangement.keeps_albums() {
        editor.vacancies.retain(|slot| open.binary_search(&slot.disc).is_ok());
        for places in
            wanted.iter_mut().filter(|places| places.is_empty()).take(editor.vacancies.len())
        {
            places.push(editor.vacancies.remove(0));
        }
    }
    let plan = &*editor.plan;
    let mut finder = DiscFinder {
        inserter: Inserter::new(plan, &editor.covers),
        smallest: tracks.iter().filter_map(|it| plan.medium.payload(it)).min().unwrap_or_default(),
        open: &open,
        first_with_room: 0,
    };
    let mut wanted = wanted.into_iter();
    let mut discs: Vec<usize> = Vec::new();
    for run in tracks.chunk_by(|a, b| arrangement.keeps_albums() && are_of_one_album(a, b)) {
        let places: Vec<Vec<Slot>> = wanted.by_ref().take(run.len()).collect();
        let is_new_album = run.len() > 1 && places.iter().all(Vec::is_empty);
        if is_new_album && let Ok(disc) = finder.append(run) {
            discs.extend(run.iter().map(|_| disc));
            continue;
        }
        for (track, mut places) in run.chunks(1).zip(places) {
            // Once a track has gone on to the next disc, those after it must not go back.
            places.retain(|slot| {
                !arrangement.keeps_order() || discs.last().is_none_or(|&last| slot.disc >= last)
            });
            let disc = finder.insert(track, &places).map_err(|shortage| {
                let reason = match (shortage, &open[..]) {
                    (Some(shortage), &[only]) => {
                        format!("{} {}", editor.name_of(only), shortage.describe(plan))
                    }
                    _ => "no disc that is still to be burned has space for it".to_owned(),
                };
                Error::impossible(format!("{} does not fit: {reason}", track[0].caption()))
                    .with_advice(crate::error::advice::FREE_SPACE)
            })?;
            discs.push(disc);
        }
    }
    let insertions = finder.inserter.finish();
    editor.put(insertions)?;
    Ok(discs)
}

struct DiscFinder<'a> {
    inserter: Inserter<'a>,
    /// The indices of the discs that may get a track, in rising order.
    open: &'a [usize],
    /// The open discs before this one have no room even for the `smallest` track.
    first_with_room: usize,
    smallest: crate::Amount,
}

impl<'a> DiscFinder<'a> {
    fn insert(&mut self, track: &'a [Track], wanted: &[Slot]) -> Result<usize, Option<Shortage>> {
        for &slot in wanted.iter().filter(|slot| self.open.binary_search(&slot.disc).is_ok()) {
            if self.inserter.try_insert(slot, track).is_ok() {
                return Ok(slot.disc);
            }
        }
        self.append(track)
    }

    /// The error says why the last disc would not do, if one was tried.
    fn append(&mut self, tracks: &'a [Track]) -> Result<usize, Option<Shortage>> {
        while self.first_with_room + 1 < self.open.len()
            && self.inserter.free(self.open[self.first_with_room]) < self.smallest
        {
            self.first_with_room += 1;
        }
        let mut shortage = None;
        for &disc in &self.open[self.first_with_room..] {
            match self.inserter.try_append(disc, tracks) {
                Ok(()) => return Ok(disc),
                Err(cause) => shortage = Some(cause),
            }
        }
        Err(shortage)
    }
}
