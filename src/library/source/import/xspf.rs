//! XSPF playlists. A track without a location is planned from its tags.

use super::locate;
use super::locate::{Locator, Part};
use crate::Error;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::library::text::xml;
use crate::model::Field;
use crate::util::text::{Text, tidy};

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let mut locator = Locator::new(document, job);
    let mut track = Entry::default();
    let mut locations = Vec::new();
    let mut part = Part::default();
    xml::walk(document, |element| {
        let text = element.text;
        match element.path[1..] {
            ["trackList", "track", "title"] => track.tags.set_if_absent(Field::Title, text),
            ["trackList", "track", "creator"] => track.tags.set_if_absent(Field::Artist, text),
            ["trackList", "track", "album"] => track.tags.set_if_absent(Field::Album, text),
            ["trackList", "track", "duration"] => {
                track.measures.set_millis(element.number().ok().filter(|&millis| millis > 0))
            }
            ["trackList", "track", "location"] => locations.extend(tidy(text).map(Text::from)),
            ["trackList", "track", "extension", "option"] => part.read(text),
            ["trackList", "track"] => {
                let part = std::mem::take(&mut part);
                let track = std::mem::take(&mut track);
                match std::mem::take(&mut locations).iter().min_by_key(|url| locate::is_stream(url))
                {
                    Some(location) => locator.add((&**location).into(), track, part, found),
                    None => found.entries.push(track),
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}
