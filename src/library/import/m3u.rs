//! M3U and M3U8 playlists. Tags and durations come from the files, not from `#EXTINF`.

use super::document::Document;
use super::locate::{self, Locator};
use crate::library::entry::{Entry, Listing};

pub fn read(document: &Document, found: &mut Listing) {
    let mut locator = Locator::new(&document.folder);
    // Playlists that were joined have byte-order marks in the middle.
    let is_comment = |text: &str| text.trim_start_matches([' ', '\t', '\u{feff}']).starts_with('#');
    for line in document.lines(b"\r\n").filter(|line| !is_comment(line.text)) {
        locator.add(line, Entry::default(), found);
    }
    locate::mark_top_folder(&mut found.entries);
}
