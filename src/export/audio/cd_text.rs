//! Titles and performers as CD-TEXT can hold them: ISO-8859-1, and not many bytes.

use unicode_normalization::UnicodeNormalization;

use crate::Disc;
use crate::library::names::VARIOUS_NAME;
use crate::plan::DiscTitle;

/// A disc has 253 packs of 12 bytes for text. Each kind of text starts a pack of its own.
const PACKS: usize = 253;
const PACK_BYTES: usize = 12;
/// Cue sheets allow no more.
const MAX_CHARS: usize = 80;

#[derive(Debug)]
pub struct CdText {
    /// The disc's, then each track's.
    pub entries: Vec<TextEntry>,
}

#[derive(Debug)]
pub struct TextEntry {
    pub title: Vec<u8>,
    pub performer: Vec<u8>,
}

impl CdText {
    pub fn new(disc: &Disc, names: DiscTitle) -> Self {
        let title = names.title.unwrap_or_else(|| format!("Mixtape {}", disc.number));
        let artist = names.artist.as_deref().unwrap_or(VARIOUS_NAME);
        let mut entries = vec![text_entry(&title, Some(artist))];
        entries
            .extend(disc.tracks.iter().map(|track| text_entry(&track.name(), track.performer())));

        let longest = (1..=MAX_CHARS)
            .rev()
            .find(|&longest| {
                packs_needed(&entries, longest, |e| &e.title)
                    + packs_needed(&entries, longest, |e| &e.performer)
                    <= PACKS
            })
            .unwrap_or(1);
        for entry in &mut entries {
            entry.title.truncate(longest);
            entry.performer.truncate(longest);
        }
        Self { entries }
    }
}

/// Only the longest texts are cut, and all to one length.
fn packs_needed(entries: &[TextEntry], longest: usize, text: fn(&TextEntry) -> &[u8]) -> usize {
    entries
        .iter()
        .map(|entry| text(entry).len().min(longest) + 1)
        .sum::<usize>()
        .div_ceil(PACK_BYTES)
}

fn text_entry(title: &str, performer: Option<&str>) -> TextEntry {
    TextEntry {
        title: latin1(title).unwrap_or_else(|| b"Untitled".into()),
        // cdrdao wants a performer on every track if any has one.
        performer: performer.and_then(latin1).unwrap_or_else(|| b"Unknown".into()),
    }
}

/// Other scripts are transliterated. Neither kind of sheet can hold `"` or `\` in every reader.
fn latin1(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for character in text.nfc().take(4 * MAX_CHARS) {
        match u8::try_from(character) {
            Ok(byte) => bytes.push(byte),
            Err(_) => bytes.extend(deunicode::deunicode_char(character).unwrap_or("?").bytes()),
        }
    }
    let safe = bytes.into_iter().map(|byte| match byte {
        b'"' => b'\'',
        b'\\' => b'/',
        ..0x20 | 0x7f..0xa0 => b' ',
        _ => byte,
    });
    Some(safe.collect::<Vec<u8>>().trim_ascii().to_vec()).filter(|bytes| !bytes.is_empty())
}
