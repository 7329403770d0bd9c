//! The tag of a converted track. ID3v2.3 is the newest version that every car player reads.

use std::io;
use std::io::Read;

use crate::audio::container::id3::to_synchsafe;
use crate::model::{Field, Tags};

const HEADER_BYTES: usize = 10;
const FRAMES: [(&[u8; 4], Field); 8] = [
    (b"TIT2", Field::Title),
    (b"TPE1", Field::Artist),
    (b"TPE2", Field::AlbumArtist),
    (b"TALB", Field::Album),
    (b"TCOM", Field::Composer),
    (b"TCON", Field::Genre),
    (b"TYER", Field::Year),
    (b"TCMP", Field::Compilation),
];
/// Each is a free-form frame under the name of its field.
const GAIN_FIELDS: [Field; 4] =
    [Field::TrackGain, Field::TrackPeak, Field::AlbumGain, Field::AlbumPeak];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReplayGain {
    Kept,
    Dropped,
}

/// The most that a track number adds: a frame's header, its encoding and six digits.
pub const MAX_NUMBER_BYTES: u64 = 17;

/// `title` stands in for a missing one.
pub fn tag(tags: &Tags, title: &str, number: Option<usize>, gain: ReplayGain) -> Vec<u8> {
    let texts = FRAMES.into_iter().filter_map(|(name, field)| {
        Some((name, tags.shown(field).or((field == Field::Title).then_some(title.into()))?))
    });
    let gains = GAIN_FIELDS.into_iter().filter(|_| gain == ReplayGain::Kept).filter_map(|field| {
        let value = tags.text(field).filter(|value| value.is_ascii())?;
        Some((b"TXXX", format!("{}\0{value}", field.info().name).into()))
    });
    let mut frames = Vec::new();
    for (name, text) in
        texts.chain(gains).chain(number.map(|number| (b"TRCK", number.to_string().into())))
    {
        let content = encoded(&text);
        frames.extend(name);
        frames.extend((content.len() as u32).to_be_bytes());
        frames.extend([0, 0]);
        frames.extend(content);
    }
    let size = to_synchsafe(frames.len());
    [b"ID3\x03\0\0", &size[..], &frames].concat()
}

/// `tag` with zeros at its end, so that its length is at least `bytes`.
pub fn padded(mut tag: Vec<u8>, bytes: usize) -> Vec<u8> {
    tag.resize(bytes.max(tag.len()), 0);
    let size = to_synchsafe(tag.len() - HEADER_BYTES);
    tag[6..HEADER_BYTES].copy_from_slice(&size);
    tag
}

/// The tag that a converted file starts with.
pub fn read(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut tag = vec![0; HEADER_BYTES];
    file.read_exact(&mut tag)?;
    let size = tag[6..].iter().fold(0, |size, &byte| size << 7 | u64::from(byte));
    file.take(size).read_to_end(&mut tag)?;
    Ok(tag)
}

/// Players take bytes above ASCII in their own code page, so any other text is UTF-16.
fn encoded(text: &str) -> Vec<u8> {
    if text.is_ascii() {
        return [&[0], text.as_bytes()].concat();
    }
    [1, 0xff, 0xfe].into_iter().chain(text.encode_utf16().flat_map(u16::to_le_bytes)).collect()
}
