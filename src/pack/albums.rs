//! Gets tracks ready to be packed as whole albums: in track order, numbered, and with their covers.

use std::path::Path;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::album_extras::Extras;
use crate::library::names::VARIOUS_NAME;
use crate::library::{are_distinct, disc_and_track};
use crate::model::track_number::TRACKS_PER_SIDE;
use crate::model::{AlbumPlace, ExtraFile, are_of_one_album};
use crate::util::permute::sort_by_keys;
use crate::util::text::Text;
use crate::{Amount, Disc, Medium, Plan, Track};

/// Albums come in the order of their first tracks. Each track has its room already.
/// No track grows beyond `room`.
pub fn prepare(tracks: &mut [Track], room: Amount, medium: &Medium) {
    let mut firsts: HashMap<&str, usize> = HashMap::default();
    let albums: Vec<usize> = tracks
        .iter()
        .enumerate()
        .map(|(index, track)| {
            track.group().map_or(index, |group| *firsts.entry(group).or_insert(index))
        })
        .collect();
    sort_by_keys(tracks, &albums);
    let extras = Extras::beside(tracks, medium);

    let albums: Vec<&mut [Track]> =
        tracks.chunk_by_mut(are_of_one_album).filter(|album| album[0].group().is_some()).collect();
    albums.into_par_iter().for_each(|album| {
        number_tracks(album, medium);
        if let Some(extras) = &extras {
            add_companions(album, extras, room, medium);
        }
        let largest = album.iter().filter_map(Track::room).max().unwrap_or_default();
        let cover = extras
            .as_ref()
            .and_then(|extras| extras.cover(album))
            .filter(|cover| largest + medium.album_size(Some(cover)) <= room);
        set_folder(&mut album[0], true, cover, medium);
    });
}

/// A sheet that names several files goes with the first of them.
fn add_companions(album: &mut [Track], extras: &Extras, room: Amount, medium: &Medium) {
    let mut taken = HashSet::default();
    for track in album {
        let mut companions = extras.companions(track);
        companions.retain(|file| taken.insert(file.path.clone()));
        set_companions(track, companions, medium);
        if track.room() > Some(room - medium.album_size(None)) {
            set_companions(track, Vec::new(), medium);
        }
    }
}

fn set_companions(track: &mut Track, companions: Vec<ExtraFile>, medium: &Medium) {
    if let Some(place) = track.on_album().filter(|place| place.companions != companions) {
        change_place(track, AlbumPlace { companions, ..place.clone() }, medium);
    }
}

/// Whether the track is on an album of many artists, of which its tags name none.
pub fn is_by_various_artists(track: &Track) -> bool {
    track.album_artist().is_none()
        && track.group().is_some_and(|group| group.starts_with(VARIOUS_NAME))
}

/// Gives an album among the `added` tracks another name, if `plan` has one of its name that
/// already has those track numbers.
pub fn rename_namesakes(added: &mut [Track], plan: &Plan) {
    let places = plan.tracks().filter_map(|it| Some((it.group()?, it.on_album()?.number)));
    let places: HashSet<(&str, u32)> = places.collect();
    let names: HashSet<&str> = places.iter().map(|&(name, _)| name).collect();
    for album in added.chunk_by_mut(are_of_one_album).filter(|album| album.len() > 1) {
        let Some(name) = album[0].group.clone() else { continue };
        let numbers = album.iter().filter_map(|track| disc_and_track(&track.tags));
        if numbers.into_iter().any(|(disc, number)| disc == 1 && places.contains(&(&name, number)))
        {
            let free = (2..).map(|it| format!("{name} ({it})")).find(|it| !names.contains(&**it));
            album.iter_mut().for_each(|track| track.group = free.as_deref().map(Into::into));
        }
    }
}

/// The tags' own numbers stand, unless some are missing, clash, or start again on a second disc.
fn number_tracks(album: &mut [Track], medium: &Medium) {
    let place = |track: &Track| {
        disc_and_track(&track.tags).map(|(disc, number)| (disc, number, track.start_sector()))
    };
    let tagged: Option<Vec<_>> = album.iter().map(place).collect();
    let mut numbers: Vec<u32> = (1..=album.len() as u32).collect();
    if let Some(mut tagged) = tagged.filter(|tagged| are_distinct(tagged)) {
        album.sort_by_key(place);
        tagged.sort_unstable();
        if tagged.is_sorted_by(|a, b| a.1 < b.1 && b.1 < TRACKS_PER_SIDE)
            && tagged[0].1 < TRACKS_PER_SIDE
        {
            numbers = tagged.into_iter().map(|(_, number, _)| number.max(1)).collect();
        }
    }
    for (track, number) in album.iter_mut().zip(numbers) {
        set_number(track, number, medium);
    }
}

pub fn set_number(track: &mut Track, number: u32, medium: &Medium) {
    let place = track.on_album().cloned().unwrap_or_default();
    change_place(track, AlbumPlace { number, ..place }, medium);
}

/// Looks again for the extra files of a track if they have gone or grown. Each is left out unless
/// it fits the room that was planned for it.
pub fn follow_extras(track: &mut Track, medium: &Medium) {
    if track.extra_files().all(ExtraFile::is_intact) || !track.path().is_some_and(Path::exists) {
        return;
    }
    let album = std::slice::from_ref(&*track);
    let Some(extras) = Extras::beside(album, medium) else { return };
    let follow = |planned: &ExtraFile, found: Option<ExtraFile>| match planned.is_intact() {
        true => Some(planned.clone()),
        false => found.filter(|it| it.bytes <= planned.bytes),
    };
    let cover = track.cover().and_then(|planned| follow(planned, extras.cover(album)));
    let found = extras.companions(track);
    let companions = track.companions().iter().filter_map(|planned| {
        let same_kind = found.iter().find(|it| it.path.extension() == planned.path.extension());
        follow(planned, same_kind.cloned())
    });
    let companions = companions.collect();
    if let Some(place) = track.on_album() {
        change_place(track, AlbumPlace { cover, companions, ..place.clone() }, medium);
    }
}

/// The cover of each album among these tracks.
pub fn covers<'a>(tracks: impl Iterator<Item = &'a Track>) -> HashMap<Text, ExtraFile> {
    tracks.filter_map(|track| Some((track.group.clone()?, track.cover()?.clone()))).collect()
}

/// Gives the room of each album's folder to its first track on the disc.
pub fn open_folders(disc: &mut Disc, covers: &HashMap<Text, ExtraFile>, medium: &Medium) {
    let mut seen = HashSet::default();
    for track in disc.tracks.iter_mut().filter(|track| track.on_album().is_some()) {
        let is_first = seen.insert(track.group.clone());
        let cover = if is_first {
            track.group().and_then(|group| covers.get(group)).cloned()
        } else {
            None
        };
        if track.on_album().is_some_and(|place| place.has_folder != is_first) {
            set_folder(track, is_first, cover, medium);
        }
    }
    disc.add_up(medium);
}

fn set_folder(track: &mut Track, has_folder: bool, cover: Option<ExtraFile>, medium: &Medium) {
    let place = track.on_album().cloned().unwrap_or(AlbumPlace { number: 1, ..Default::default() });
    change_place(track, AlbumPlace { has_folder, cover, ..place }, medium);
}

fn change_place(track: &mut Track, place: AlbumPlace, medium: &Medium) {
    let beyond_size = track.room().unwrap_or_default() - medium.size(track).unwrap_or_default();
    track.set_on_album(Some(place));
    track.set_room(medium.size(track).map(|size| size + beyond_size));
}
