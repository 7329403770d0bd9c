//! XSPF playlists. A track without a location is planned from its tags.

use super::document::Document;
use super::locate::{self, Locator};
use super::xml;
use crate::Error;
use crate::library::{Library, Track};
use crate::util::text::{Text, tidy};

pub fn read(document: &Document, found: &mut Library) -> Result<(), Error> {
    let mut locator = Locator::new(&document.folder);
    let (mut track, mut locations) = (Track::default(), Vec::new());
    xml::walk(document, |element| {
        let text = || tidy(element.text).map(Text::from);
        match element.path[1..] {
            ["trackList", "track", "title"] => track.title = text(),
            ["trackList", "track", "creator"] => track.artist = text(),
            ["trackList", "track", "album"] => track.album = text(),
            ["trackList", "track", "duration"] => {
                track.millis = element.number().ok().filter(|&millis| millis > 0)
            }
            ["trackList", "track", "location"] => locations.extend(text()),
            ["trackList", "track"] => {
                let track = std::mem::take(&mut track);
                match std::mem::take(&mut locations).iter().min_by_key(|url| locate::is_stream(url))
                {
                    Some(location) => locator.add((&**location).into(), track, found),
                    None => found.tracks.push(track),
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    locate::mark_top_folder(&mut found.tracks);
    Ok(())
}
