//! Rhythmbox's `rhythmdb.xml`. Only entries of the type `song` are tracks.

use super::document::Document;
use super::xml;
use crate::Error;
use crate::audio::Field;
use crate::library::entry::{Entry, Listing, Origin};
use crate::util::paths;
use crate::util::text::tidy;

pub fn read(document: &Document, found: &mut Listing) -> Result<(), Error> {
    let (mut track, mut is_hidden) = (Entry::default(), false);
    xml::walk(document, |element| {
        let text = if element.text == "Unknown" { "" } else { element.text };
        match element.path[1..] {
            ["entry", "title"] => track.tags.offer(Field::Title, text),
            ["entry", "artist"] => track.tags.offer(Field::Artist, text),
            ["entry", "album-artist"] => track.tags.offer(Field::AlbumArtist, text),
            ["entry", "album"] => track.tags.offer(Field::Album, text),
            ["entry", "mb-albumid"] => track.tags.offer(Field::ReleaseId, text),
            ["entry", "disc-number"] => track.tags.offer(Field::DiscNumber, text),
            ["entry", "track-number"] => track.tags.offer(Field::TrackNumber, text),
            ["entry", "file-size"] => {
                track.measures.bytes = Some(element.number()?).filter(|&bytes| bytes > 0)
            }
            ["entry", "duration"] => {
                track.measures.millis =
                    element.number()?.checked_mul(1000).filter(|&millis| millis > 0)
            }
            ["entry", "location"] => track.set_path(tidy(element.text).map(paths::from_text)),
            ["entry", "hidden"] => is_hidden = element.text == "1",
            ["entry"] => {
                let entry = Entry { origin: Origin::Export, ..std::mem::take(&mut track) };
                match (element.kind, std::mem::take(&mut is_hidden)) {
                    (Some("song"), true) => {
                        found.skipped.push(entry.skip("Rhythmbox lists the file as missing"))
                    }
                    (Some("song"), false) => found.entries.push(entry),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    })
}
