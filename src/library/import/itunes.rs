//! The XML library of iTunes and Music: a property list with a dictionary for each track.

use super::document::Document;
use super::locate::{self, STREAM};
use super::xml::{self, Element};
use crate::Error;
use crate::library::{Library, Origin, Track};
use crate::util::paths;
use crate::util::text::{Text, tidy};

#[derive(Default)]
struct Entry {
    track: Track,
    unusable: Option<&'static str>,
}

pub fn read(document: &Document, found: &mut Library) -> Result<(), Error> {
    let (mut is_in_tracks, mut key, mut entry) = (false, String::new(), Entry::default());
    xml::walk(document, |element| {
        match element.path {
            ["plist", "dict", "key"] => is_in_tracks = element.text == "Tracks",
            _ if !is_in_tracks => {}
            ["plist", "dict", _, "dict", "key"] => element.text.clone_into(&mut key),
            ["plist", "dict", _, "dict", value] => {
                entry.set(&key, *value == "true", &element, document)?
            }
            ["plist", "dict", _, "dict"] => match std::mem::take(&mut entry) {
                Entry { track, unusable: Some(reason) } => found.skipped.push(track.skip(reason)),
                Entry { track, .. } => found.tracks.push(Track { origin: Origin::Export, ..track }),
            },
            _ => {}
        }
        Ok(())
    })
}

impl Entry {
    fn set(
        &mut self,
        key: &str,
        is_true: bool,
        value: &Element,
        document: &Document,
    ) -> Result<(), String> {
        let (track, text) = (&mut self.track, || tidy(value.text).map(Text::from));
        match key {
            "Name" => track.title = text(),
            "Artist" => track.artist = text(),
            "Album Artist" => track.album_artist = text(),
            "Album" => track.album = text(),
            "Compilation" => track.clues.compilation = is_true,
            "Disc Number" => track.clues.disc = value.text.parse().ok(),
            "Track Number" => track.clues.number = value.text.parse().ok(),
            "Size" => track.bytes = Some(value.number()?),
            "Total Time" => track.millis = Some(value.number()?).filter(|&millis| millis > 0),
            "Location" if locate::is_stream(value.text) => self.unusable = Some(STREAM),
            "Location" => {
                track.path = tidy(value.text)
                    .map(|url| paths::resolve(&document.folder, &paths::from_text(url)));
            }
            "Track Type" if value.text == "URL" => self.unusable = Some(STREAM),
            "Has Video" | "Movie" | "Music Video" | "TV Show" if is_true => {
                self.unusable = Some(super::VIDEO)
            }
            "Kind" => self.unusable = self.unusable.or(super::unusable_kind(value.text)),
            _ => {}
        }
        Ok(())
    }
}
