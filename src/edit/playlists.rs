//! Takes over what the user has deleted, added or moved in a plan's playlists.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::editor::{Editor, Verb};
use super::find;
use super::find::Place;
use crate::model::Location;
use crate::output::beside::EditedPlaylist;
use crate::util::paths;
use crate::{Error, Track};

/// Tracks by the real paths of their files, each with the disc that it comes from, if any.
type Pool = HashMap<PathBuf, VecDeque<(Option<usize>, Track)>>;

pub fn take_over(editor: &mut Editor, playlists: &[EditedPlaylist]) -> Result<(), Error> {
    if playlists.is_empty() {
        return Ok(());
    }
    let lines: Vec<&Location> = playlists.iter().flat_map(|it| &it.locations).collect();
    let mut pool = Pool::default();
    // New tracks find their place in the order while the others are still on their discs.
    let new = new_tracks(editor, &lines)?;
    let lifted = lift(editor, playlists, &lines)?.into_iter().map(|(disc, it)| (Some(disc), it));
    for (origin, track) in lifted.chain(new.into_iter().map(|track| (None, track))) {
        let file = track.path().map(paths::real).unwrap_or_default();
        pool.entry(file).or_default().push_back((origin, track));
    }

    let (mut added, mut added_to) = (Vec::new(), Vec::new());
    for playlist in playlists {
        let (disc, file) = (playlist.disc, playlist.file.display());
        editor.record(Verb::Take, format!("the order of {} from {file}", editor.name_of(disc)));
        let mut listed = Vec::new();
        for location in &playlist.locations {
            for (origin, mut track) in draw(&mut pool, location, playlist)? {
                track.set_side(playlist.side);
                match origin {
                    Some(origin) if origin == disc => {}
                    Some(origin) => editor.note_as_moved(&track, origin, disc),
                    None => {
                        added.push(track.clone());
                        added_to.push(disc);
                    }
                }
                listed.push(track);
            }
        }
        let tracks = editor.tracks_to_change(disc)?;
        let end_of_side = tracks.partition_point(|other| other.side() <= playlist.side);
        tracks.splice(end_of_side..end_of_side, listed);
    }
    editor.remember_as_added(added.iter().filter_map(Track::file));
    editor.give_up_order_unless_placed(&added);
    editor.note_as_added(&added, &added_to);

    let unlisted = pool.into_values().flatten().filter_map(|(origin, it)| Some((origin?, it)));
    let mut dropped: Vec<(usize, Track)> = unlisted.collect();
    dropped.sort_by(|a, b| (a.0, &a.1.location).cmp(&(b.0, &b.1.location)));
    dropped.into_iter().for_each(|(disc, track)| editor.note_as_dropped(disc, track));
    Ok(())
}

/// Takes the tracks of the edited playlists off their discs, and those of other discs that they list.
fn lift(
    editor: &mut Editor,
    playlists: &[EditedPlaylist],
    lines: &[&Location],
) -> Result<Vec<(usize, Track)>, Error> {
    let edited: HashSet<_> = playlists.iter().map(|it| (it.disc, it.side)).collect();
    // No playlist can list a track that has no path.
    let (mut places, own): (Vec<Place>, HashSet<PathBuf>) = find::places(editor.plan)
        .filter(|(place, track)| edited.contains(&(place.disc, track.side())))
        .filter_map(|(place, track)| Some((place, paths::real(track.path()?))))
        .unzip();
    let by_file = find::by_file(editor.plan, lines.iter().map(|line| &*line.path));
    let listed = lines.iter().map(|line| find::real(line));
    let from_elsewhere = listed.filter(|line| line.start.is_some() || !own.contains(&*line.path));
    places.extend(from_elsewhere.filter_map(|line| by_file.get(&line)));
    editor.take(places)
}

/// What a line of a playlist means. A player may have dropped where in its file a track starts.
fn draw(
    pool: &mut Pool,
    line: &Location,
    playlist: &EditedPlaylist,
) -> Result<Vec<(Option<usize>, Track)>, Error> {
    let of_file = pool.entry(paths::real(&line.path)).or_default();
    if line.start.is_none() && of_file.front().is_some_and(|(origin, _)| origin.is_none()) {
        return Ok(of_file.drain(..).collect());
    }
    let found =
        of_file.iter().position(|(_, it)| line.start.is_none() || it.start_sector() == line.start);
    found.and_then(|index| of_file.remove(index)).map(|track| vec![track]).ok_or_else(|| {
        let file = line.path.display();
        let problem = match line.start {
            None => format!("{file} is in the playlists twice; delete one of its lines"),
            Some(_) => format!("a part of {file} is in the playlists twice, or starts where no track does; fix that line"),
        };
        Error::in_file(&playlist.file, problem)
    })
}

/// The tracks of the `lines` that the plan does not have.
fn new_tracks(editor: &mut Editor, lines: &[&Location]) -> Result<Vec<Track>, Error> {
    let known = find::by_file(editor.plan, lines.iter().map(|line| &*line.path));
    let known_files: HashSet<&Path> = known.keys().map(|location| &*location.path).collect();
    let is_known = |line: &Location| {
        known.contains_key(line) || (line.start.is_none() && known_files.contains(&*line.path))
    };
    let unknown: Vec<&Location> =
        lines.iter().copied().filter(|it| !is_known(&find::real(it))).collect();
    let mut seen = HashSet::default();
    let files =
        unknown.iter().map(|line| line.path.to_path_buf()).filter(|it| seen.insert(it.clone()));
    let (mut files, mut absent): (Vec<PathBuf>, Vec<PathBuf>) = files.partition(|it| it.exists());

    // A table may know of a file that is not there.
    let mut tracks = Vec::new();
    if !absent.is_empty() {
        let sources = editor.reader.sources(editor.plan).unwrap_or_default();
        let by_path: HashMap<&Path, &Track> =
            sources.iter().filter_map(|it| Some((it.path()?, it))).collect();
        tracks.extend(absent.iter().filter_map(|file| by_path.get(&**file).copied().cloned()));
        absent.retain(|file| !by_path.contains_key(&**file));
        files.append(&mut absent);
    }
    if !files.is_empty() {
        tracks.extend(editor.reader.files(editor.plan, files.clone())?);
    }
    let read: HashSet<PathBuf> = tracks.iter().filter_map(Track::path).map(paths::real).collect();
    if let Some(file) = files.iter().find(|file| !read.contains(&paths::real(file))) {
        return Err(Error::in_file(
            file,
            "this is not an audio file that can be read; delete its line",
        ));
    }
    let wanted: HashSet<Location> = unknown.into_iter().map(find::real).collect();
    tracks.retain(|track| {
        let part = track.location.as_ref().map(find::real);
        part.is_some_and(|it| {
            wanted.contains(&it) || wanted.contains(&Location { start: None, ..it })
        })
    });
    editor.measure_all(tracks)
}
