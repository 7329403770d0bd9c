//! PLS playlists: lines of `File1=path`, to be played in the order of their numbers.

use foldhash::HashMap;

use super::locate;
use super::locate::{Locator, Part};
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::{Document, Line};

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), crate::Error> {
    let mut entries: Vec<_> = document.lines(b"\r\n").filter_map(entry).collect();
    entries.sort_by_key(|(number, _)| *number);
    let mut locator = Locator::new(document, job);
    let values: HashMap<String, &str> = document
        .lines(b"\r\n")
        .filter_map(|line| line.text.split_once('='))
        .map(|(key, value)| (key.trim().to_ascii_lowercase(), value))
        .collect();
    for (number, location) in entries {
        let mut entry = Entry::default();
        if locate::is_stream(location.text.trim()) {
            let [caption, seconds] = ["title", "length"]
                .map(|key| values.get(&format!("{key}{number}")).copied().unwrap_or_default());
            locate::describe(&mut entry, caption, seconds);
        }
        locator.add(location, entry, Part::default(), found);
        if let Some(caption) = values.get(&format!("title{number}")) {
            locate::describe_if_gone(
                found,
                caption,
                values.get(&format!("length{number}")).unwrap_or(&""),
                job,
            );
        }
    }
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

fn entry(line: Line<'_>) -> Option<(u64, Line<'_>)> {
    let (key, text) = line.text.split_once('=')?;
    let number = key.trim().to_ascii_lowercase().strip_prefix("file")?.parse().ok()?;
    let raw = line.raw.splitn(2, |&byte| byte == b'=').nth(1)?;
    (!text.trim().is_empty()).then_some((number, Line { text, raw }))
}
