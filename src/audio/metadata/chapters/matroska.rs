//! The chapters of a Matroska file (RFC 9559, section 5.1.7).

use super::{Chapter, MAX_CHAPTERS};
use crate::audio::container::matroska::{child, children, segment};
use crate::audio::container::window::Window;
use std::ops::Range;

const CHAPTERS: u64 = 0x0043_a770;
const EDITION: u64 = 0x05b9;
const IS_DEFAULT: u64 = 0x05db;
const CHAPTER: u64 = 0x36;
const START_NANOS: u64 = 0x11;
const DISPLAY: u64 = 0x00;
const TITLE: u64 = 0x05;
const MAX_TITLE_BYTES: u64 = 1 << 12;
const MAX_DEPTH: usize = 8;

/// The innermost chapters of the default edition, or else of the first.
pub fn chapters(file: &mut Window) -> Option<Vec<Chapter>> {
    let segment = segment(file)?;
    let list = child(file, segment, CHAPTERS)?;
    let editions = all_of(file, list, EDITION);
    let default = editions.iter().find(|&edition| number(file, edition, IS_DEFAULT) == Some(1));
    let mut chapters = Vec::new();
    for atom in all_of(file, default.or(editions.first())?.clone(), CHAPTER) {
        add_innermost(file, atom, 1, &mut chapters);
    }
    Some(chapters)
}

fn add_innermost(file: &mut Window, atom: Range<u64>, depth: usize, chapters: &mut Vec<Chapter>) {
    if chapters.len() >= MAX_CHAPTERS {
        return;
    }
    if depth < MAX_DEPTH {
        for inner in all_of(file, atom.clone(), CHAPTER) {
            add_innermost(file, inner, depth + 1, chapters);
        }
    }
    // Of chapters that start together only the first is kept, and so this comes after those within.
    if let Some(nanos) = number(file, &atom, START_NANOS) {
        let title = child(file, atom, DISPLAY)
            .and_then(|display| child(file, display, TITLE))
            .and_then(|it| file.bytes_in(it.start..it.end.min(it.start + MAX_TITLE_BYTES)));
        chapters.push(Chapter::new(
            nanos / 1_000_000,
            &String::from_utf8_lossy(&title.unwrap_or_default()),
        ));
    }
}

fn all_of(file: &mut Window, parent: Range<u64>, id: u64) -> Vec<Range<u64>> {
    let found = children(file, parent).filter(|(other, _)| *other == id);
    found.map(|(_, content)| content).take(MAX_CHAPTERS).collect()
}

fn number(file: &mut Window, parent: &Range<u64>, id: u64) -> Option<u64> {
    let content = child(file, parent.clone(), id).filter(|it| it.end - it.start <= 8)?;
    Some(file.bytes_in(content)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}
