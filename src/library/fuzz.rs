//! The readers of text, for the fuzzer.

use std::path::Path;

use super::group::InDoubt;
use super::listing::Listing;
use super::text::cue_sheet::Sheet;
use super::text::document::Document;
use super::{Query, ReadJob, SheetText, group, source};
use crate::GroupBy;

fn document(bytes: &[u8]) -> Option<Document> {
    Document::new(Path::new("input"), "/none".into(), bytes.to_vec(), &ReadJob::default()).ok()
}

/// The text of a sheet, without its audio.
pub fn cue_sheet(bytes: &[u8]) {
    let Some(document) = document(bytes) else { return };
    let _ = Sheet::parse(&document);
    let copy = SheetText::new(document.text, 0);
    assert!(copy.renamed(|_| Some("01 Dawn.flac")).len() as u64 <= copy.max_bytes());
}

/// A query, and the message for a bad one.
pub fn query(bytes: &[u8]) {
    let _ = String::from_utf8_lossy(bytes)
        .parse::<Query>()
        .map(|query| query.among([].iter()))
        .map_err(|error| error.to_string());
}

/// Tables, playlists and players' exports.
pub fn list(bytes: &[u8]) {
    let Some(document) = document(bytes) else { return };
    // A line that names a real folder would have it scanned.
    if document.text.split(['\r', '\n', '\0']).any(|line| {
        !line.is_empty() && Path::new(&line.trim().trim_matches('"').replace('\\', "/")).is_dir()
    }) {
        return;
    }
    let mut found = Listing::default();
    if source::read_document(&document, &mut found, &ReadJob::default()).is_ok() {
        let doubt = if bytes.len() % 2 == 0 { InDoubt::Merge } else { InDoubt::KeepApart };
        group::assign(&mut found, GroupBy::Album, doubt);
    }
}
