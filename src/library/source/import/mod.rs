//! Sources that are files: each is recognised by its content and read by a module of its own.

mod bpplib;
mod captions;
mod itunes;
mod json;
mod json_items;
mod locate;
mod m3u;
pub mod or_library;
mod other_problems;
mod path_list;
mod pls;
mod rhythmbox;
mod sizes;
mod spotify;
mod table;
#[cfg(test)]
mod tests;
mod unusable;
mod wpl;
mod xspf;

use crate::library::cue::named_tracks;
use std::path::Path;

use crate::library::cue;
use crate::library::entry::{Entry, Origin};
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::text::cue_sheet::Sheet;
use crate::library::text::document::{Content, Document};
use crate::library::text::{document, limits, xml};
use crate::util::paths;
use crate::{Error, audio};

/// Adds what the file `source` is or lists.
pub fn import(source: &Path, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let is_audio = (audio::has_audio_extension(source) && source.exists())
        || named_tracks::sheet_and_position(source).is_some();
    match if is_audio { Content::Audio } else { document::load(source, job)? } {
        Content::Text(document) => read(&document, found, job),
        Content::Audio => {
            let base = std::env::current_dir().map_err(Error::reading(source))?;
            found.entries.push(Entry::at(paths::resolve(&base, source), Origin::TopFolder));
            Ok(())
        }
    }
}

/// A kind of source.
struct Format {
    name: &'static str,
    recognises: fn(&Document) -> bool,
    read: fn(&Document, &mut Listing, &ReadJob) -> Result<(), Error>,
}

/// The first that recognises a document reads it, so those with the surest signs come first.
const FORMATS: &[Format] = &[
    Format { name: "PLS", recognises: |it| starts_with(it, "[playlist]"), read: pls::read },
    Format { name: "M3U", recognises: is_m3u, read: m3u::read },
    Format {
        name: "a cue sheet",
        recognises: is_cue_sheet,
        read: |document, found, _| cue::read_source(document, found),
    },
    Format { name: "iTunes", recognises: |it| has_root(it, "plist"), read: itunes::read },
    Format { name: "Rhythmbox", recognises: |it| has_root(it, "rhythmdb"), read: rhythmbox::read },
    Format { name: "XSPF", recognises: |it| has_root(it, "playlist"), read: xspf::read },
    Format { name: "WPL", recognises: |it| has_root(it, "smil"), read: wpl::read },
    Format { name: "other XML", recognises: is_xml, read: refuse_xml },
    Format { name: "JSON", recognises: Document::is_structured, read: json::read },
    Format { name: "BPPLIB", recognises: bpplib::is_one, read: bpplib::read },
    Format { name: "the OR-Library", recognises: or_library::is_one, read: or_library::read },
    Format {
        name: "another problem",
        recognises: other_problems::is_one,
        read: other_problems::refuse,
    },
    Format { name: "a table", recognises: table::Layout::exists_in, read: table::read_text },
    Format { name: "JSON strings", recognises: json::is_list_of_strings, read: json::read },
    Format { name: "lines of Artist - Title", recognises: captions::is_one, read: captions::read },
    Format { name: "a list of paths", recognises: path_list::is_one, read: path_list::read },
    Format { name: "damaged JSON", recognises: is_named_json, read: json::read },
];

fn starts_with(document: &Document, word: &str) -> bool {
    document.text.trim_start().get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word))
}

fn is_m3u(document: &Document) -> bool {
    starts_with(document, "#EXT") || matches!(&*paths::extension(&document.name), "m3u" | "m3u8")
}

fn is_cue_sheet(document: &Document) -> bool {
    paths::extension(&document.name) == "cue" || Sheet::is_one(document.text.trim_start())
}

fn is_named_json(document: &Document) -> bool {
    matches!(&*paths::extension(&document.name), "json" | "jsonl" | "jspf")
}

fn is_xml(document: &Document) -> bool {
    document.is_structured() && starts_with(document, "<")
}

fn has_root(document: &Document, name: &str) -> bool {
    is_xml(document) && xml::root(document).is_ok_and(|root| root.eq_ignore_ascii_case(name))
}

fn refuse_xml(document: &Document, _: &mut Listing, _: &ReadJob) -> Result<(), Error> {
    Err(document.fault(format!(
        "XML that starts with <{}> is not an iTunes, Rhythmbox, XSPF or WPL file; export one of those, or CSV",
        xml::root(document)?.to_ascii_lowercase()
    )))
}

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    match FORMATS.iter().find(|format| (format.recognises)(document)) {
        Some(format) => {
            log::debug!("{}: read as {}", document.name.display(), format.name);
            (format.read)(document, found, job)?;
        }
        // With music to look in, any other lines are titles.
        None if !job.sources.own_files.is_empty() => captions::read(document, found, job)?,
        None => return Err(document.fault(table::NO_HEADER)),
    }
    if found.entries.len() > limits::MAX_ROWS {
        return Err(limits::too_many_rows(&document.name));
    }
    Ok(())
}
