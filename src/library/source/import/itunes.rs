//! The XML library of iTunes and Music: a property list with a dictionary for each track.

use super::locate;
use super::unusable::{self, STREAM, SUBSCRIPTION};
use crate::Error;
use crate::audio::FileIssue;
use crate::library::entry::{Entry, Origin};
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::library::text::xml::{self, Element};
use crate::model::Field;
use crate::util::paths;
use crate::util::text::tidy;

#[derive(Default)]
struct Dictionary {
    track: Entry,
    unusable: Option<&'static str>,
}

pub fn read(document: &Document, found: &mut Listing, _: &crate::ReadOptions) -> Result<(), Error> {
    let mut is_in_tracks = false;
    let mut key = String::new();
    let mut entry = Dictionary::default();
    xml::walk(document, |element| {
        match element.path {
            ["plist", "dict", "key"] => is_in_tracks = element.text == "Tracks",
            _ if !is_in_tracks => {}
            ["plist", "dict", _, "dict", "key"] => element.text.clone_into(&mut key),
            ["plist", "dict", _, "dict", value] => {
                entry.set(&key, *value == "true", &element, document)?
            }
            ["plist", "dict", _, "dict"] => match std::mem::take(&mut entry) {
                Dictionary { track, unusable: Some(reason) } => {
                    found.skipped.push(track.skip(reason))
                }
                Dictionary { track, .. } => {
                    found.entries.push(Entry { origin: Origin::Export, ..track })
                }
            },
            _ => {}
        }
        Ok(())
    })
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
            "Name" => track.tags.set_if_absent(Field::Title, text),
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
            "Kind" => self.unusable = self.unusable.or(unusable::by_kind(text)),
            _ => {}
        }
        Ok(())
    }
}
