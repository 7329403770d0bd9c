//! A track's cover art: a picture in its tags, or a file beside it.

use std::fs;
use std::path::{Path, PathBuf};

use lofty::config::{ParseOptions, ParsingMode};
use lofty::file::TaggedFileExt;
use lofty::picture::PictureType;
use lofty::probe::Probe;

use crate::model::PictureFormat;
use crate::util::panics::without_panic;

/// Larger pictures are passed over. A sleeve scanned at 600 dpi has about 3,000 pixels a side.
pub const MAX_BYTES: u64 = 16 << 20;

/// A square JPEG of at most `pixels` a side, from the first picture that can be read.
pub fn thumbnail(track: &Path, files: &[PathBuf], pixels: u32) -> Option<Vec<u8>> {
    if !track.is_file() {
        return None;
    }
    let embedded = without_panic(|| embedded(track)).flatten().unwrap_or_default();
    embedded
        .into_iter()
        .chain(files.iter().flat_map(fs::read))
        .find_map(|it| without_panic(|| super::thumbnail::shrunk(&it, pixels as usize)).flatten())
}

/// The first picture in a track's tags that players can show.
pub fn in_tags(track: &Path) -> Option<(PictureFormat, Vec<u8>)> {
    without_panic(|| embedded(track))??.into_iter().find_map(|picture| match picture[..] {
        [0xff, 0xd8, ..] => Some((PictureFormat::Jpeg, picture)),
        [0x89, b'P', b'N', b'G', ..] => Some((PictureFormat::Png, picture)),
        _ => None,
    })
}

/// The front comes first.
fn embedded(track: &Path) -> Option<Vec<Vec<u8>>> {
    let options = ParseOptions::new().parsing_mode(ParsingMode::Relaxed).read_properties(false);
    let file = Probe::open(track).ok()?.options(options).guess_file_type().ok()?.read().ok()?;
    let mut pictures: Vec<_> = file.tags().iter().flat_map(|tag| tag.pictures()).collect();
    pictures.retain(|picture| picture.data().len() as u64 <= MAX_BYTES);
    pictures.sort_by_key(|picture| picture.pic_type() != PictureType::CoverFront);
    Some(pictures.into_iter().map(|picture| picture.data().to_vec()).collect())
}
