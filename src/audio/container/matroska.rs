//! The elements of a Matroska or WebM file, and what its tracks hold (RFC 9559).

use std::ops::Range;

use super::mp4::Contents;
use super::window::Window;

const MAGIC: [u8; 4] = [0x1a, 0x45, 0xdf, 0xa3];
/// The ids of elements are written here without the bit that marks their length.
const SEGMENT: u64 = 0x0853_8067;
/// A cluster holds a few seconds, so this is more than a week of audio.
const MAX_ELEMENTS: usize = 200_000;

const CODEC_ID: u8 = 0x86;
const CLUSTER: [u8; 4] = [0x1f, 0x43, 0xb6, 0x75];
/// The tracks are described before the first cluster, and before any attached picture.
const HEAD_BYTES: u64 = 32 << 10;

/// The content of the element that holds all others.
pub fn segment(file: &mut Window) -> Option<Range<u64>> {
    (file.bytes_at(0)? == MAGIC).then_some(())?;
    child(file, 0..file.length(), SEGMENT)
}

pub fn child(file: &mut Window, parent: Range<u64>, id: u64) -> Option<Range<u64>> {
    children(file, parent).find(|(found, _)| *found == id).map(|(_, content)| content)
}

/// The id and the content of each element in `parent`.
pub fn children(file: &mut Window, parent: Range<u64>) -> impl Iterator<Item = (u64, Range<u64>)> {
    let mut position = parent.start;
    let elements = std::iter::from_fn(move || {
        let id = variable_integer(file, &mut position)?;
        let size = variable_integer(file, &mut position)?;
        let content = position..(position + size).min(parent.end);
        position += size;
        (content.start <= parent.end).then_some((id, content))
    });
    elements.take(MAX_ELEMENTS)
}

/// Each number starts with as many zero bits as it has further bytes, and then a one.
fn variable_integer(file: &mut Window, position: &mut u64) -> Option<u64> {
    let [first @ 1..=255] = file.bytes_at(*position)? else { return None };
    let length = u64::from(first.leading_zeros()) + 1;
    let bytes = file.bytes_in(*position..*position + length)?;
    *position += length;
    Some(bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)) ^ 1 << (7 * length))
}

pub fn contents(file: &mut Window) -> Contents {
    let head = file.bytes_in(0..HEAD_BYTES.min(file.length())).unwrap_or_default();
    let end = head.windows(4).position(|bytes| bytes == CLUSTER).unwrap_or(head.len());
    let mut contents = Contents::default();
    for bytes in head[..end].windows(5) {
        match bytes {
            [CODEC_ID, 0x83..=0xa0, b'A', b'_', b'A'..=b'Z'] => contents.audio_streams += 1,
            [CODEC_ID, 0x83..=0xa0, b'V', b'_', b'A'..=b'Z'] => contents.has_video = true,
            _ => {}
        }
    }
    contents
}
