//! The playlists of Windows Media Player.

use super::locate;
use super::locate::{Locator, Part};
use crate::Error;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::library::text::xml;

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let mut locator = Locator::new(document, job);
    xml::walk(document, |element| {
        if is_named(&element, "smartPlaylist") {
            return Err(
                "an auto playlist holds rules and no tracks; save its tracks as a playlist".into(),
            );
        } else if is_named(&element, "media") {
            let source =
                element.attribute.ok_or("this <media> has no src; save the playlist again")?;
            locator.add(source.into(), Entry::default(), Part::default(), found);
        }
        Ok(())
    })?;
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

fn is_named(element: &xml::Element, name: &str) -> bool {
    element.path.last().is_some_and(|last| last.eq_ignore_ascii_case(name))
}
