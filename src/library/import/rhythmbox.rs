//! Rhythmbox's `rhythmdb.xml`. Only entries of the type `song` are tracks.

use super::document::Document;
use super::xml;
use crate::Error;
use crate::library::{Library, Origin, Track};
use crate::util::paths;
use crate::util::text::{Text, tidy};

pub fn read(document: &Document, found: &mut Library) -> Result<(), Error> {
    let (mut track, mut is_hidden) = (Track::default(), false);
    xml::walk(document, |element| {
        let text = || tidy(element.text).filter(|&text| text != "Unknown").map(Text::from);
        match element.path[1..] {
            ["entry", "title"] => track.title = text(),
            ["entry", "artist"] => track.artist = text(),
            ["entry", "album-artist"] => track.album_artist = text(),
            ["entry", "album"] => track.album = text(),
            ["entry", "mb-albumid"] => track.clues.release_id = text(),
            ["entry", "disc-number"] => track.clues.disc = element.text.parse().ok(),
            ["entry", "track-number"] => track.clues.number = element.text.parse().ok(),
            ["entry", "file-size"] => {
                track.bytes = Some(element.number()?).filter(|&bytes| bytes > 0)
            }
            ["entry", "duration"] => {
                track.millis = element.number()?.checked_mul(1000).filter(|&millis| millis > 0)
            }
            ["entry", "location"] => track.path = tidy(element.text).map(paths::from_text),
            ["entry", "hidden"] => is_hidden = element.text == "1",
            ["entry"] => {
                let entry = Track { origin: Origin::Export, ..std::mem::take(&mut track) };
                match (element.kind, std::mem::take(&mut is_hidden)) {
                    (Some("song"), true) => {
                        found.skipped.push(entry.skip("Rhythmbox lists the file as missing"))
                    }
                    (Some("song"), false) => found.tracks.push(entry),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    })
}
