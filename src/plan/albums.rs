//! Gets tracks ready to be packed as whole albums: in track order, numbered, and with their covers.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::audio::metadata::cover;
use crate::library::{are_distinct, disc_and_track};
use crate::medium::Unit;
use crate::model::{AlbumPlace, Cover};
use crate::util::permute::sort_by_keys;
use crate::util::text::Text;
use crate::{Disc, Medium, Track, library};

/// Albums come in the order of their first tracks. Each track has its room already.
pub fn prepare(tracks: &mut [Track], medium: &Medium) {
    let mut firsts: HashMap<&str, usize> = HashMap::default();
    let albums: Vec<usize> = tracks
        .iter()
        .enumerate()
        .map(|(index, track)| {
            track.group().map_or(index, |group| *firsts.entry(group).or_insert(index))
        })
        .collect();
    sort_by_keys(tracks, &albums);

    let albums: Vec<&mut [Track]> =
        tracks.chunk_by_mut(are_of_one_album).filter(|album| album[0].group().is_some()).collect();
    albums.into_par_iter().for_each(|album| {
        number_tracks(album, medium);
        let largest = album.iter().filter_map(Track::room).max().unwrap_or_default();
        let cover = find_cover(album, medium)
            .filter(|cover| largest + medium.album_size(Some(cover)) <= medium.room_for_one());
        set_folder(&mut album[0], true, cover, medium);
    });
}

pub fn are_of_one_album(a: &Track, b: &Track) -> bool {
    a.group().is_some() && a.group() == b.group()
}

/// The tags' own numbers stand, unless some are missing, clash, or start again on a second disc.
fn number_tracks(album: &mut [Track], medium: &Medium) {
    let tagged: Option<Vec<(u32, u32)>> =
        album.iter().map(|track| disc_and_track(&track.tags)).collect();
    let mut numbers: Vec<u32> = (1..=album.len() as u32).collect();
    if let Some(mut tagged) = tagged.filter(|tagged| are_distinct(tagged)) {
        album.sort_by_key(|track| disc_and_track(&track.tags));
        tagged.sort_unstable();
        if tagged.is_sorted_by(|a, b| a.1 < b.1 && b.1 < 10_000) && tagged[0].1 < 10_000 {
            numbers = tagged.into_iter().map(|(_, number)| number.max(1)).collect();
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

/// Only a medium of files takes a cover.
pub fn find_cover(album: &[Track], medium: &Medium) -> Option<Cover> {
    if medium.unit != Unit::Bytes {
        return None;
    }
    let folders = library::album_folders(album.first()?.path()?);
    let path = folders.into_iter().find_map(|folder| cover::files_in(folder).into_iter().next())?;
    Some(Cover { bytes: path.metadata().ok()?.len(), path })
}

/// Looks for a cover again if it has gone or grown. It is left out unless it fits its planned room.
pub fn follow_cover(track: &mut Track, medium: &Medium) {
    let Some(planned) = track.cover() else { return };
    let is_intact = planned.path.metadata().is_ok_and(|file| file.len() <= planned.bytes);
    if is_intact || !track.path().is_some_and(std::path::Path::exists) {
        return;
    }
    let found =
        find_cover(std::slice::from_ref(track), medium).filter(|it| it.bytes <= planned.bytes);
    set_folder(track, true, found, medium);
}

/// The cover of each album among these tracks.
pub fn covers<'a>(tracks: impl Iterator<Item = &'a Track>) -> HashMap<Text, Cover> {
    tracks.filter_map(|track| Some((track.group.clone()?, track.cover()?.clone()))).collect()
}

/// Gives the room of each album's folder to its first track on the disc.
pub fn open_folders(disc: &mut Disc, covers: &HashMap<Text, Cover>, medium: &Medium) {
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

fn set_folder(track: &mut Track, has_folder: bool, cover: Option<Cover>, medium: &Medium) {
    let number = track.on_album().map_or(1, |place| place.number);
    change_place(track, AlbumPlace { number, has_folder, cover }, medium);
}

fn change_place(track: &mut Track, place: AlbumPlace, medium: &Medium) {
    let beyond_size = track.room().unwrap_or_default() - medium.size(track).unwrap_or_default();
    track.set_on_album(Some(place));
    track.set_room(medium.size(track).map(|size| size + beyond_size));
}
