//! M3U and M3U8 playlists. Tags and durations come from the files, not from `#EXTINF`,
//! which serves only to find a file that has gone, or one track of an album in one file.

use super::locate;
use super::locate::{Locator, Part};
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), crate::Error> {
    let mut locator = Locator::new(document, job);
    let mut part = Part::default();
    let mut about = None;
    for line in document.lines(b"\r\n") {
        // Playlists that were joined have byte-order marks in the middle.
        let text = line.text.trim_start_matches([' ', '\t', '\u{feff}']);
        if let Some(option) = text.strip_prefix("#EXTVLCOPT:") {
            part.read(option);
        } else if let Some(rest) = text.strip_prefix("#EXTINF:") {
            // Some services leave out the comma.
            let caption = rest.split_once(',').or(rest.split_once(' '));
            add_caption_alone(std::mem::replace(&mut about, caption), found, job);
        } else if !text.starts_with('#') {
            let before = found.entries.len();
            let mut entry = Entry::default();
            if let Some((seconds, caption)) = about.filter(|_| locate::is_stream(text.trim())) {
                locate::describe(&mut entry, caption, seconds);
            }
            locator.add(line, entry, std::mem::take(&mut part), found);
            if found.entries.len() == before {
                about = None;
                continue;
            }
            let (seconds, caption) = about.take().unwrap_or_default();
            if let Some(path) =
                found.entries.last().filter(|it| it.start().is_none()).and_then(Entry::path)
            {
                found.captions.entry(path.to_owned()).or_default().push(caption.to_owned());
            }
            locate::describe_if_gone(found, caption, seconds, job);
        }
    }
    add_caption_alone(about, found, job);
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

/// A caption that no path follows names a song, which only matching can find.
fn add_caption_alone(about: Option<(&str, &str)>, found: &mut Listing, job: &ReadJob) {
    if let Some((seconds, caption)) = about.filter(|_| !job.sources.own_files.is_empty()) {
        let mut entry = Entry::default();
        locate::describe(&mut entry, caption, seconds);
        found.entries.push(entry);
    }
}
