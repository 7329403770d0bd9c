//! The path of each file on a disc.

use super::albums::album_folders;
use super::names::{JOLIET_NAME, JOLIET_PATH, file_name, legal};
use crate::Track;
use crate::model::{ExtraFile, PictureFormat};
use crate::util::text::clip;
use crate::util::{human, paths};

/// Some car players show no more files of a folder.
pub const TRACKS_PER_FOLDER: usize = 100;

/// The relative path of each track. Those that are in no album's folder sort in play order.
pub fn track_paths(tracks: &[Track]) -> Vec<String> {
    let folders = album_folders(tracks);
    let count = tracks.iter().filter(|track| track.on_album().is_none()).count();
    let mut singles = 0;
    let mut paths = Vec::with_capacity(tracks.len());
    for track in tracks {
        paths.push(match track.on_album() {
            Some(place) => {
                let folder = &folders[&track.group()];
                let number = human::padded(place.number as usize, folder.highest, 2);
                let max_chars = JOLIET_PATH - folder.path.chars().count();
                format!("{}/{}", folder.path, file_name(track, &track.name(), &number, max_chars))
            }
            None => {
                singles += 1;
                single_path(track, singles - 1, count)
            }
        });
    }
    paths
}

pub fn cover_paths(tracks: &[Track]) -> Vec<(String, &ExtraFile)> {
    let folders = album_folders(tracks);
    let covers = tracks
        .iter()
        .filter_map(|track| Some((&folders.get(&track.group())?.path, track.cover()?)));
    covers
        .map(|(folder, cover)| {
            let is_png = cover.embedded == Some(PictureFormat::Png)
                || paths::extension(&cover.path) == "png";
            let extension = if is_png { "png" } else { "jpg" };
            (format!("{folder}/cover.{extension}"), cover)
        })
        .collect()
}

/// Players find lyrics by the name of their track.
pub fn companion_path(track_path: &str, file: &ExtraFile) -> String {
    let extension = legal(&paths::extension(&file.path), 3);
    let stem = track_path.rsplit_once('.').filter(|(_, end)| !end.contains('/'));
    let stem = stem.map_or(track_path, |(stem, _)| stem);
    let (folder, name) = stem.rsplit_once('/').unwrap_or(("", stem));
    let room = JOLIET_NAME.min(JOLIET_PATH - folder.chars().count()) - 1 - extension.len();
    format!("{folder}/{}.{extension}", clip(name, room))
}

fn single_path(track: &Track, index: usize, count: usize) -> String {
    let name = file_name(track, &track.caption(), &human::padded(index + 1, count, 3), JOLIET_PATH);
    // The playlist is one more file in the top folder.
    if count < TRACKS_PER_FOLDER {
        return name;
    }
    let folder = human::padded(index / TRACKS_PER_FOLDER + 1, count.div_ceil(TRACKS_PER_FOLDER), 2);
    format!("{folder}/{name}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::AlbumPlace;
    #[test]
    fn albums_get_folders_of_their_own_and_singles_numbers() {
        let mut tracks = [
            "artist=Gulls|album=Hits|group=a",
            "artist=GULLS|album=hits (CD 2)|group=b",
            "group=Terns/Live",
            "artist=Auk",
        ]
        .map(|tags| Track::for_test(&format!("path=/a.mp3|title=Dawn|{tags}")));
        for track in &mut tracks[..3] {
            track.set_on_album(Some(AlbumPlace { number: 7, ..AlbumPlace::default() }));
        }
        assert_eq!(
            track_paths(&tracks),
            [
                "Gulls/Hits/07 Dawn.mp3",
                "Gulls/hits (2)/07 Dawn.mp3",
                "Terns/Live/07 Dawn.mp3",
                "001 Auk - Dawn.mp3"
            ]
        );
    }
}
