//! Lines of `Artist - Title`, as people type a list or paste it.

use std::path::Path;

use crate::error::advice;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::model::Field;
use crate::{Error, audio};

const DASHES: [&str; 3] = ["-", "–", "—"];

/// Text from a web page may have any kind of space around its dash.
fn is_caption(line: &str) -> bool {
    line.split_whitespace().skip(1).any(|word| DASHES.contains(&word))
}

fn lines(document: &Document) -> impl Iterator<Item = &str> {
    document.lines(b"\r\n").map(|line| line.text.trim()).filter(|line| !line.starts_with('#'))
}

/// A list of paths may have dashes too.
pub fn is_one(document: &Document) -> bool {
    let sample: Vec<&str> = lines(document).take(100).collect();
    let captions = sample.iter().filter(|line| {
        is_caption(line)
            && !audio::has_audio_extension(Path::new(line))
            && !document.folder.join(line).exists()
    });
    2 * captions.count() >= sample.len().max(1)
}

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    if job.sources.own_files.is_empty() {
        return Err(document
            .fault("these lines name songs, and no files")
            .with_advice(advice::MATCH));
    }
    let mut lines = lines(document).peekable();
    if let Some(heading) = lines.next_if(|line| !is_caption(line) && is_one(document)) {
        found.warn(&document.name, format!("the first line, {heading:?}, was taken for a heading"));
    }
    for line in lines {
        let mut entry = Entry::default();
        entry.tags.set_if_absent(Field::Title, line.trim_start_matches(['-', '*', '•']));
        found.entries.push(entry);
    }
    Ok(())
}
