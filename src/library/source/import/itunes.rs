//! The XML of iTunes and Music: a property list with a dictionary for each track and each playlist.
//!
//! The tracks are filed by their ids, and only the playlists have an order.

use std::mem::take;

use foldhash::HashMap;

use super::unusable::{STREAM, SUBSCRIPTION};
use super::{locate, unusable};
use crate::Error;
use crate::audio::FileIssue;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::select::spoken;
use crate::library::text::document::Document;
use crate::library::text::xml;
use crate::library::text::xml::Element;
use crate::model::tags::PlaylistEntry;
use crate::model::{Field, tags};
use crate::util::paths;
use crate::util::permute::sort_by_keys;
use crate::util::text::{Text, tidy};

#[derive(Default)]
struct Dictionary {
    id: Option<u64>,
    track: Entry,
    unusable: Option<&'static str>,
}

#[derive(Default)]
struct Playlist {
    name: Option<Text>,
    /// The whole library.
    is_master: bool,
    /// A folder, or one that the program keeps for itself, such as "Music" or "Podcasts".
    is_built_in: bool,
    ids: Vec<u64>,
}

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let (mut section, mut key) = (String::new(), String::new());
    let (mut tracks, mut track) = (Vec::new(), Dictionary::default());
    let (mut playlists, mut playlist) = (Vec::new(), Playlist::default());
    xml::walk(document, |element| {
        match (section.as_str(), element.path) {
            (_, ["plist", "dict", "key"]) => element.text.clone_into(&mut section),
            (_, ["plist", "dict", _, "dict", "key"]) => element.text.clone_into(&mut key),
            ("Tracks", ["plist", "dict", _, "dict", value]) => {
                track.set(&key, *value == "true", &element, document)?
            }
            ("Tracks", ["plist", "dict", _, "dict"]) => tracks.push(take(&mut track)),
            ("Playlists", ["plist", "dict", _, "dict", value]) => {
                playlist.set(&key, value, element.text)
            }
            ("Playlists", ["plist", "dict", _, "dict", "array", "dict", "integer"]) => {
                playlist.ids.push(element.number()?)
            }
            ("Playlists", ["plist", "dict", _, "dict"]) => playlists.push(take(&mut playlist)),
            _ => {}
        }
        Ok(())
    })?;
    apply(playlists, &mut tracks);
    for Dictionary { mut track, unusable, .. } in tracks {
        match unusable {
            Some(reason) if !unusable::can_be_matched(reason, job) => {
                found.skipped.push(unusable::skip(track, reason));
                continue;
            }
            Some(_) => track.set_path(None),
            None => {}
        }
        found.entries.push(track);
    }
    Ok(())
}

/// Notes each track's playlists. An export of playlists, and not of the library, takes their order.
fn apply(mut playlists: Vec<Playlist>, tracks: &mut [Dictionary]) {
    let index_of: HashMap<u64, usize> =
        tracks.iter().enumerate().filter_map(|(index, track)| Some((track.id?, index))).collect();
    let is_library = playlists.len() > 1 && playlists.iter().any(|playlist| playlist.is_master);
    playlists.sort_by_key(|playlist| playlist.is_built_in);
    let mut places = vec![(usize::MAX, 0); tracks.len()];
    for (number, playlist) in playlists.iter().enumerate().filter(|(_, it)| !it.is_master) {
        let name = playlist.name.clone().filter(|_| !playlist.is_built_in);
        for (&index, position) in playlist.ids.iter().filter_map(|id| index_of.get(id)).zip(1..) {
            places[index] = places[index].min((number, position));
            let entry = name.clone().map(|name| PlaylistEntry { name, position });
            tracks[index].track.tags.add_to_playlists(entry.as_slice());
        }
    }
    if !is_library {
        sort_by_keys(tracks, &places);
    }
}

impl Playlist {
    fn set(&mut self, key: &str, kind: &str, text: &str) {
        match key {
            "Name" => self.name = tags::clean(text).map(|name| Text::from(&*name)),
            "Master" => self.is_master = kind == "true",
            "Folder" => self.is_built_in |= kind == "true",
            "Distinguished Kind" => self.is_built_in = true,
            _ => {}
        }
    }
}

impl Dictionary {
    fn set(
        &mut self,
        key: &str,
        is_true: bool,
        value: &Element,
        document: &Document,
    ) -> Result<(), String> {
        let track = &mut self.track;
        let text = value.text;
        match key {
            "Track ID" => self.id = value.number().ok(),
            "Name" => track.tags.set_if_absent(Field::Title, text),
            "Sort Artist" => track.tags.set_if_absent(Field::ArtistSort, text),
            "Date Added" => track.tags.set_if_absent(Field::Added, text),
            "Podcast" | "Audiobook" | "iTunesU" if is_true => {
                track.tags.set_if_absent(Field::Spoken, spoken::MEDIA_KIND)
            }
            "Artist" => track.tags.set_if_absent(Field::Artist, text),
            "Album Artist" => track.tags.set_if_absent(Field::AlbumArtist, text),
            "Album" => track.tags.set_if_absent(Field::Album, text),
            "Compilation" => {
                track.tags.set_if_absent(Field::Compilation, if is_true { "1" } else { "0" })
            }
            "Disc Number" => track.tags.set_if_absent(Field::DiscNumber, text),
            "Track Number" => track.tags.set_if_absent(Field::TrackNumber, text),
            "Size" => track.measures.set_bytes(Some(value.number()?)),
            "Total Time" => {
                track.measures.set_millis(Some(value.number()?).filter(|&millis| millis > 0))
            }
            "Location" if locate::is_stream(value.text) => self.unusable = Some(STREAM),
            "Location" => {
                track.set_path(
                    tidy(value.text)
                        .map(|url| paths::resolve(&document.folder, &paths::from_text(url))),
                );
            }
            "Track Type" if value.text == "URL" => self.unusable = Some(STREAM),
            "Has Video" | "Movie" | "Music Video" | "TV Show" if is_true => {
                self.unusable = Some(FileIssue::Video.cause())
            }
            "Track Type" if text == "Remote" => {
                self.unusable = self.unusable.or(Some(SUBSCRIPTION))
            }
            "Apple Music" if is_true => self.unusable = Some(SUBSCRIPTION),
            "Protected" if is_true => {
                self.unusable = self.unusable.or(Some(FileIssue::Protected.cause()))
            }
            "Composer" => track.tags.set_if_absent(Field::Composer, text),
            "Genre" => track.tags.set_if_absent(Field::Genre, text),
            "Year" => track.tags.set_if_absent(Field::Year, text),
            "BPM" => track.tags.set_if_absent(Field::Bpm, text),
            "Play Count" => track.tags.set_if_absent(Field::Plays, text),
            "Rating" => track.tags.set_percent_rating(text),
            // The album's rating, which iTunes shows in grey.
            "Rating Computed" if is_true => track.tags.set_number(Field::Rating, None),
            "Kind" => {
                self.unusable = self.unusable.or(unusable::by_kind(text));
                if spoken::is_kind(text) {
                    track.tags.set_if_absent(Field::Spoken, spoken::MEDIA_KIND);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
