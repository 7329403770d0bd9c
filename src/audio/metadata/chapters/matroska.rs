//! The chapters of a Matroska file (RFC 9559, section 5.1.7).

use super::{Chapter, MAX_CHAPTERS};
use crate::audio::container::matroska::{child, children, segment};
use crate::audio::container::window::Window;

const CHAPTERS: u64 = 0x0043_a770;
const EDITION: u64 = 0x05b9;
const CHAPTER: u64 = 0x36;
const START_NANOS: u64 = 0x11;
const DISPLAY: u64 = 0x00;
const TITLE: u64 = 0x05;
const MAX_TITLE_BYTES: u64 = 1 << 12;

/// Those of the first edition, without the chapters within them.
pub fn chapters(file: &mut Window) -> Option<Vec<Chapter>> {
    let segment = segment(file)?;
    let editions = child(file, segment, CHAPTERS)?;
    let edition = child(file, editions, EDITION)?;
    let atoms = children(file, edition).filter(|(id, _)| *id == CHAPTER).take(MAX_CHAPTERS);
    let atoms: Vec<_> = atoms.collect();
    let chapters = atoms.into_iter().filter_map(|(_, atom)| {
        let time = child(file, atom.clone(), START_NANOS).filter(|it| it.end - it.start <= 8)?;
        let nanos = file.bytes_in(time)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        let title = child(file, atom, DISPLAY)
            .and_then(|display| child(file, display, TITLE))
            .and_then(|it| file.bytes_in(it.start..it.end.min(it.start + MAX_TITLE_BYTES)));
        Some(Chapter::new(nanos / 1_000_000, &String::from_utf8_lossy(&title.unwrap_or_default())))
    });
    Some(chapters.collect())
}
