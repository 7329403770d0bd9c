//! The folder `Artist/Album` of each album on a disc.

use foldhash::{HashMap, HashSet};

use super::names::folder_name;
use crate::library::names::VARIOUS_NAME;
use crate::library::{lead_artist_key, plain_title};
use crate::util::text::caseless_key;
use crate::{Track, library};

/// With these, Joliet's longest path leaves a file at least 26 characters.
const MAX_ARTIST_CHARS: usize = 40;
const MAX_FOLDER_CHARS: usize = 80;

pub struct AlbumFolder {
    pub path: String,
    /// The highest number of a track in it.
    pub highest: usize,
}

/// By group. No two albums share a folder, on a file system that overlooks case either.
pub fn album_folders(tracks: &[Track]) -> HashMap<Option<&str>, AlbumFolder> {
    let mut folders: HashMap<Option<&str>, AlbumFolder> = HashMap::default();
    let mut artists: HashMap<String, String> = HashMap::default();
    let mut taken = HashSet::default();
    for track in tracks {
        let Some(place) = track.on_album() else { continue };
        let folder = folders.entry(track.group()).or_insert_with(|| {
            let [artist, title] = artist_and_title(track);
            let artist = folder_name(&artist, MAX_ARTIST_CHARS);
            let title = folder_name(&title, MAX_FOLDER_CHARS - artist.chars().count());
            // The folders of singles are called by numbers, and playlists stand beside them.
            let is_number = artist.bytes().all(|byte| byte.is_ascii_digit());
            let is_playlist =
                [".m3u", ".m3u8"].iter().any(|it| artist.to_lowercase().ends_with(it));
            let artist =
                if is_playlist || (is_number && tracks.iter().any(|it| it.on_album().is_none())) {
                    artist + "_"
                } else {
                    artist
                };
            let artist = artists.entry(caseless_key(&artist)).or_insert(artist);
            let mut path = format!("{artist}/{title}");
            for copy in 2.. {
                if taken.insert(caseless_key(&path)) {
                    break;
                }
                path = format!("{artist}/{title} ({copy})");
            }
            AlbumFolder { path, highest: 0 }
        });
        folder.highest = folder.highest.max(place.number as usize);
    }
    folders
}

/// Album detection has called the group `Artist - Title`, or by the end of its folder's path.
pub fn artist_and_title(track: &Track) -> [String; 2] {
    let group = track.group().unwrap_or_default();
    let mut folders = group.rsplit(['/', '\\']);
    let last_folder = folders.next().unwrap_or_default();
    let title = track.album().filter(|album| library::names::album_key(album).is_some());
    let artist = match (track.album_artist(), track.artist()) {
        (Some(artist), _) => artist,
        _ if group.starts_with(VARIOUS_NAME) => VARIOUS_NAME,
        (None, Some(artist)) if lead_artist_key(artist).is_some() => artist,
        _ => folders.next().unwrap_or("Unknown Artist"),
    };
    [artist.to_owned(), title.map_or_else(|| last_folder.to_owned(), plain_title)]
}
