//! ID3 tags of every version, read leniently: a damaged frame costs only itself.
//!
//! See ID3v2.4.0, "Main Structure" (sections 4 and 6) and "Native Frames", and ID3v2.3.0, section 3.3.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};
use lofty::id3::v1::GENRES;

use super::chapters::Chapter;
use super::{RawTags, decode_cp1252};
use crate::audio::container::id3::{HEADER_BYTES, Header, V1_BYTES, synchsafe};
use crate::audio::container::window::Window;
use crate::model::Field;

/// The format flags of a frame in version 4, and in version 3.
const V4_GROUPED: u8 = 0x40;
const V4_COMPRESSED_OR_ENCRYPTED: u8 = 0x0c;
const V4_UNSYNCHRONISED: u8 = 0x02;
const V4_HAS_LENGTH: u8 = 0x01;
const V3_COMPRESSED_OR_ENCRYPTED: u8 = 0xc0;
const V3_GROUPED: u8 = 0x20;

const MAX_TAGS: usize = 16;
const MAX_FRAMES: usize = 10_000;
/// A cue sheet is the longest text that is wanted.
const MAX_FRAME_BYTES: u64 = 1 << 20;
/// The title of a chapter comes before its picture.
const MAX_CHAPTER_BYTES: u64 = 2 << 10;
const MAX_UNSYNCHRONISED_TAG_BYTES: u64 = 64 << 20;

/// Reads the tags that follow one another from `start` on.
pub fn read_v2(file: &mut Window, mut start: u64, found: &mut RawTags) {
    for _ in 0..MAX_TAGS {
        let Some(header @ Header { version: version @ 2..=4, .. }) =
            file.bytes_at(start).and_then(Header::parse)
        else {
            return;
        };
        let end = start + HEADER_BYTES + header.body_bytes;
        let body = start + HEADER_BYTES..end.min(file.length());
        let tag = Tag {
            version,
            is_unsynchronised: header.is_unsynchronised(),
            is_extended: header.is_extended(),
            is_chapter: false,
        };
        // Before version 4 the sizes of frames count their bytes as restored.
        if tag.is_unsynchronised && version < 4 {
            let limited = body.start..body.end.min(body.start + MAX_UNSYNCHRONISED_TAG_BYTES);
            let bytes = restored(&file.bytes_in(limited).unwrap_or_default());
            tag.read_frames_in(&bytes, found);
        } else {
            tag.read_frames(body, &mut |range| file.bytes_in(range), found);
        }
        start += header.tag_bytes();
    }
}

/// Reads a tag that stands after the audio, and is found by its footer.
pub fn read_appended_v2(file: &mut Window, found: &mut RawTags) {
    for end in [file.length(), file.length().saturating_sub(V1_BYTES)] {
        let footer = file.bytes_at::<10>(end.saturating_sub(HEADER_BYTES));
        if let Some(footer) = footer.and_then(Header::parse_footer)
            && let Some(start) = end.checked_sub(footer.tag_bytes())
        {
            read_v2(file, start, found);
        }
    }
}

pub fn read_v1(file: &mut Window, found: &mut RawTags) {
    let tag = file.bytes_at::<128>(file.length().saturating_sub(V1_BYTES));
    let Some(tag) = tag.filter(|tag| tag.starts_with(b"TAG")) else { return };
    const COMMENT_END: usize = 125;
    const TRACK_NUMBER: usize = 126;
    const GENRE: usize = 127;
    const YEAR: usize = 93;
    let places = [
        (Field::Title, 3..33),
        (Field::Artist, 33..63),
        (Field::Album, 63..93),
        (Field::Year, YEAR..97),
    ];
    for (field, place) in places {
        // What follows the first zero is left over from an earlier text.
        found.add_legacy(field, tag[place].split(|&byte| byte == 0).next().unwrap_or_default());
    }
    if tag[COMMENT_END] == 0 {
        found.tags.set_if_absent(Field::TrackNumber, &tag[TRACK_NUMBER].to_string());
    }
    // A tag that was only filled with zeros does not mean genre 0, which is Blues.
    if tag[GENRE] > 0 || tag[YEAR] > 0 {
        found.tags.set_if_absent(Field::Genre, GENRES.get(usize::from(tag[GENRE])).unwrap_or(&""));
    }
}

struct Tag {
    version: u8,
    is_unsynchronised: bool,
    is_extended: bool,
    /// Whether these are the frames within a chapter, which has no chapters itself.
    is_chapter: bool,
}

impl Tag {
    fn read_frames_in(&self, bytes: &[u8], found: &mut RawTags) {
        let mut read =
            |at: Range<u64>| Some(bytes.get(at.start as usize..at.end as usize)?.to_vec());
        self.read_frames(0..bytes.len() as u64, &mut read, found);
    }
    fn read_frames(
        &self,
        body: Range<u64>,
        read: &mut dyn FnMut(Range<u64>) -> Option<Vec<u8>>,
        found: &mut RawTags,
    ) -> Option<()> {
        let (name_bytes, header_bytes) = if self.version == 2 { (3, 6) } else { (4, 10) };
        let mut position = body.start;
        if self.is_extended && self.version > 2 {
            let size = read(position..position + 4)?;
            // Some programs set the flag and write no such header.
            if !is_frame_name(&size) {
                position += if self.version == 3 { 4 + number(&size) } else { synchsafe(&size) };
            }
        }
        for _ in 0..MAX_FRAMES {
            let start = Some(position + header_bytes).filter(|&start| start <= body.end)?;
            let header =
                read(position..start).filter(|header| is_frame_name(&header[..name_bytes]))?;
            let name = &header[..name_bytes];
            let size = &header[name_bytes..2 * name_bytes];
            let mut length = number(size);
            // Version 4 counts in sevens of bits, though iTunes did not.
            if self.version == 4 && length > 0x7f && size.iter().all(u8::is_ascii) {
                let mut is_followed_by_frame = |length: u64| {
                    read(start + length..start + length + 4)
                        .is_some_and(|next| is_frame_name(&next))
                };
                let sevens = synchsafe(size);
                if is_followed_by_frame(sevens) || !is_followed_by_frame(length) {
                    length = sevens;
                }
            }
            position = start + length;
            if matches!(name, [b'T', ..] | b"POPM" | b"POP" | b"PCNT" | b"CNT" | b"COMM" | b"COM") {
                let content = read(start..position.min(body.end).min(start + MAX_FRAME_BYTES))?;
                if let Some(content) = self.unwrapped(content, *header.get(9).unwrap_or(&0)) {
                    read_frame(name, &content, found);
                }
            } else if name == b"CHAP" && !self.is_chapter {
                let content = read(start..position.min(body.end).min(start + MAX_CHAPTER_BYTES))?;
                let content =
                    self.unwrapped(content, *header.get(9).unwrap_or(&0)).unwrap_or_default();
                if let Some((id, chapter)) =
                    content.split(|&byte| byte == 0).next().zip(self.chapter(&content))
                {
                    found.chapters.add_with_id(id, chapter);
                }
            } else if name == b"CTOC" {
                found.chapters.add_contents(&read(
                    start..position.min(body.end).min(start + MAX_FRAME_BYTES),
                )?);
            }
        }
        Some(())
    }

    /// An id, four numbers of which the first is the start, and then frames of its own.
    fn chapter(&self, content: &[u8]) -> Option<Chapter> {
        let (numbers, frames) =
            content.splitn(2, |&byte| byte == 0).nth(1)?.split_at_checked(16)?;
        let inner = Tag { is_unsynchronised: false, is_extended: false, is_chapter: true, ..*self };
        let mut own = RawTags::default();
        inner.read_frames_in(frames, &mut own);
        Some(Chapter::new(number(&numbers[..4]), own.tags.text(Field::Title).unwrap_or_default()))
    }

    /// A frame without what its `flags` have added. Returns `None` if it is compressed or encrypted.
    fn unwrapped(&self, content: Vec<u8>, flags: u8) -> Option<Vec<u8>> {
        match self.version {
            4 if flags & V4_COMPRESSED_OR_ENCRYPTED == 0 => {
                let is_unsynchronised = flags & V4_UNSYNCHRONISED != 0 || self.is_unsynchronised;
                let mut content = if is_unsynchronised { restored(&content) } else { content };
                let added = usize::from(flags & V4_GROUPED != 0)
                    + 4 * usize::from(flags & V4_HAS_LENGTH != 0);
                content.drain(..added.min(content.len()));
                Some(content)
            }
            3 if flags & V3_GROUPED != 0 && flags & V3_COMPRESSED_OR_ENCRYPTED == 0 => {
                content.get(1..).map(<[u8]>::to_vec)
            }
            2 | 3 if flags & V3_COMPRESSED_OR_ENCRYPTED == 0 => Some(content),
            _ => None,
        }
    }
}

fn read_frame(name: &[u8], content: &[u8], found: &mut RawTags) -> Option<()> {
    // Some programs write the short names of version 2 into later versions.
    let field = match name.strip_suffix(b"\0").unwrap_or(name).trim_ascii_end() {
        b"TIT2" | b"TT2" => Field::Title,
        b"TPE1" | b"TP1" => Field::Artist,
        b"TPE2" | b"TP2" => Field::AlbumArtist,
        b"TALB" | b"TAL" => Field::Album,
        b"TCOM" | b"TCM" => Field::Composer,
        b"TCON" | b"TCO" => Field::Genre,
        b"TDRC" | b"TYER" | b"TYE" | b"TDRL" => Field::Year,
        b"TBPM" | b"TBP" => Field::Bpm,
        b"TPOS" | b"TPA" => Field::DiscNumber,
        b"TRCK" | b"TRK" => Field::TrackNumber,
        b"TCMP" | b"TCP" => Field::Compilation,
        b"TSRC" | b"TRC" => Field::Isrc,
        b"TSOP" | b"TSP" => Field::ArtistSort,
        // Only a podcast has the id of its episode.
        b"TGID" | b"TID" => {
            found.tags.set_if_absent(Field::Spoken, "podcast");
            return None;
        }
        b"TXXX" | b"TXX" => return read_free_text(content, found),
        b"COMM" | b"COM" => return read_gapless_note(content, found),
        b"POPM" | b"POP" => return read_rating(content, found),
        b"PCNT" | b"CNT" => return read_plays(content, found),
        _ => return None,
    };
    let (&encoding, _) = content.split_first()?;
    let text = text_bytes(content)?;
    let text = if field == Field::Genre { genre_names(&text).into() } else { text };
    found.add_values(field, &text, !matches!(encoding, 1..=3));
    Some(())
}

fn read_free_text(content: &[u8], found: &mut RawTags) -> Option<()> {
    let text = text_bytes(content)?;
    let (name, value) = text.split_at(text.iter().position(|&byte| byte == 0)?);
    let value = &value[1..];
    found.add_named(&decode_cp1252(name), value.strip_suffix(b"\0").unwrap_or(value));
    Some(())
}

/// A comment has a language of three letters between its encoding and its name.
fn read_gapless_note(content: &[u8], found: &mut RawTags) -> Option<()> {
    let without_language = [content.get(..1)?, content.get(4..)?].concat();
    let text = text_bytes(&without_language)?;
    found.add_named("iTunSMPB", text.strip_prefix(b"iTunSMPB\0")?);
    Some(())
}

/// An address, a rating from 1 to 255, and a count of plays. The steps are those of Windows.
fn read_rating(content: &[u8], found: &mut RawTags) -> Option<()> {
    let (rating, plays) = content.splitn(2, |&byte| byte == 0).nth(1)?.split_first()?;
    let stars = [1, 32, 96, 160, 224].iter().filter(|&least| rating >= least).count();
    found.add_stars(Some(stars as f32));
    read_plays(plays, found)
}

fn read_plays(counter: &[u8], found: &mut RawTags) -> Option<()> {
    (4..=8)
        .contains(&counter.len())
        .then(|| found.tags.set_if_absent(Field::Plays, &number(counter).to_string()))
}

/// The text after a frame's encoding byte, with UTF-16 turned into UTF-8.
fn text_bytes(content: &[u8]) -> Option<Cow<'_, [u8]>> {
    let (&encoding, bytes) = content.split_first()?;
    if !matches!(encoding, 1 | 2) {
        return Some(bytes.into());
    }
    let is_big_endian = match bytes {
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => true,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => false,
        _ => encoding == 2,
    };
    // An odd length means that the closing zeros were cut short, perhaps into the last letter.
    let mut even = bytes.to_vec();
    even.resize(bytes.len().next_multiple_of(2), 0);
    let order = if is_big_endian { UTF_16BE } else { UTF_16LE };
    let text = order.decode_without_bom_handling(&even).0;
    Some(text.replace('\u{feff}', "").into_bytes().into())
}

/// `17` or `(17)` is that genre of ID3v1's list, and `(17)Indie` is `Indie`. Zeros separate the names.
fn genre_names(text: &[u8]) -> Vec<u8> {
    let mut names: Vec<&[u8]> = Vec::new();
    for mut value in text.split(|&byte| byte == 0) {
        let mut was_code = false;
        while let Some((code, rest)) = leading_code(value) {
            names.push(GENRES.get(usize::from(code)).unwrap_or(&"").as_bytes());
            value = rest;
            was_code = true;
        }
        if !value.is_empty() {
            if was_code {
                names.pop();
            }
            names.push(value);
        }
    }
    names.join(&0)
}

fn leading_code(value: &[u8]) -> Option<(u8, &[u8])> {
    let (code, rest) = match value {
        [b'(', inner @ ..] => {
            let end = inner.iter().position(|&byte| byte == b')')?;
            (&inner[..end], &inner[end + 1..])
        }
        _ => (value, &[][..]),
    };
    Some((str::from_utf8(code).ok()?.parse().ok()?, rest))
}

fn is_frame_name(name: &[u8]) -> bool {
    matches!(name[3..], [] | [b'A'..=b'Z' | b'0'..=b'9' | b' ' | 0])
        && name[..3].iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// Undoes unsynchronisation, which put a zero after each 0xFF.
fn restored(bytes: &[u8]) -> Vec<u8> {
    let before = std::iter::once(&0).chain(bytes);
    before.zip(bytes).filter(|pair| *pair != (&0xff, &0)).map(|(_, &byte)| byte).collect()
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::container::id3::to_synchsafe;

    fn tag(version: u8, flags: u8, body: &[u8]) -> RawTags {
        let size = to_synchsafe(body.len());
        let mut found = RawTags::default();
        read_v2(
            &mut Window::of_bytes(&[b"ID3", &[version, 0, flags][..], &size, body].concat()),
            0,
            &mut found,
        );
        found
    }

    fn frame(name: &[u8], flags: u8, content: &[u8]) -> Vec<u8> {
        [name, &[0, 0, 0, content.len() as u8, 0, flags], content].concat()
    }

    #[test]
    fn popularimeter_ratings_have_the_steps_of_windows() {
        for (byte, stars) in [
            (0, None),
            (1, Some(1.0)),
            (64, Some(2.0)),
            (128, Some(3.0)),
            (196, Some(4.0)),
            (255, Some(5.0)),
        ] {
            let found = tag(3, 0, &frame(b"POPM", 0, &[b'a', 0, byte, 0, 0, 1, 2]));
            assert_eq!(found.tags.number(Field::Rating), stars, "{byte}");
            assert_eq!(found.tags.number(Field::Plays), Some(258.0));
        }
    }

    #[test]
    fn version_3_is_unsynchronised_as_a_whole() {
        // The size counts the bytes as restored.
        let body = [&b"TIT2\0\0\0\x04\0\0\0A\xff\0B"[..], &frame(b"TALB", 0, b"\0Next")].concat();
        let found = tag(3, 0x80, &body);
        assert_eq!(found.tags.text(Field::Title), Some("AÿB"));
        assert_eq!(found.tags.text(Field::Album), Some("Next"));
    }

    #[test]
    fn version_4_is_unsynchronised_frame_by_frame() {
        let found =
            tag(4, 0, &frame(b"TIT2", V4_UNSYNCHRONISED | V4_HAS_LENGTH, b"\0\0\0\x04\0A\xff\0B"));
        assert_eq!(found.tags.text(Field::Title), Some("AÿB"));
    }

    #[test]
    fn an_encrypted_frame_costs_only_itself() {
        let found = tag(
            3,
            0,
            &[frame(b"TIT2", 0x40, b"\0xx"), frame(b"TPE1", 0, b"\x01\xff\xfeB\0")].concat(),
        );
        assert_eq!([Field::Title, Field::Artist].map(|it| found.tags.text(it)), [None, Some("B")]);
    }

    #[test]
    fn version_2_has_short_names_and_numbered_genres() {
        assert_eq!(tag(2, 0, b"TCO\0\0\x05\0(17)").tags.text(Field::Genre), Some("Rock"));
    }

    #[test]
    fn all_genres_and_artists_of_a_frame_are_kept() {
        for text in [&b"\x03Pop\0Rock"[..], b"\0(13)(17)", b"\x0013\x0017\0", b"\0(13)(20)Rock"] {
            assert_eq!(
                tag(4, 0, &frame(b"TCON", 0, text)).tags.text(Field::Genre),
                Some("Pop; Rock")
            );
        }
        assert_eq!(
            tag(4, 0, &frame(b"TPE1", 0, b"\x01\xff\xfeA\0\0\0\xff\xfeB\0"))
                .tags
                .text(Field::Artist),
            Some("A; B")
        );
    }
}
