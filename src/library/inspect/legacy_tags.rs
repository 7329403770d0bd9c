//! Tags that claim to be Latin-1 and are in whichever code page their writer's computer used.
//!
//! One tag is too short to judge by, so all such text of a folder is judged together.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::{Encoding, UTF_8};

use crate::Warning;
use crate::audio::decode_cp1252;
use crate::library::entry::Entry;
use crate::library::text::encoding::{guess, warning};
use crate::model::{Field, tags};
use crate::util::paths;

/// ID3v1 cuts text after this many bytes, even in the middle of a character.
const ID3V1_BYTES: usize = 30;

/// The fields of one entry whose encoding is unknown.
pub struct LegacyTags {
    pub entry: usize,
    pub texts: Vec<(Field, Vec<u8>)>,
}

impl LegacyTags {
    fn bytes(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.texts.iter().map(|(_, bytes)| &bytes[..])
    }

    fn is_utf8(&self) -> bool {
        self.bytes().all(|bytes| match str::from_utf8(bytes) {
            Ok(_) => true,
            Err(error) => {
                let is_cut = bytes.len() == ID3V1_BYTES && error.error_len().is_none();
                is_cut && !bytes[..error.valid_up_to()].is_ascii()
            }
        })
    }
}

/// Reads the tags again in the `chosen` encoding, or in the one that their folder suggests.
pub fn repair(
    entries: &mut [Entry],
    legacy: &[LegacyTags],
    chosen: Option<&'static Encoding>,
) -> Vec<Warning> {
    let mut folders: BTreeMap<Vec<u8>, Vec<&LegacyTags>> = BTreeMap::new();
    for file in legacy {
        let folder = entries[file.entry].path().map(|path| paths::split(path).0.to_vec());
        folders.entry(folder.unwrap_or_default()).or_default().push(file);
    }

    let mut warnings = Vec::new();
    for files in folders.values() {
        let texts = files.iter().filter(|file| !file.is_utf8()).flat_map(|file| file.bytes());
        // An album's name on every track is no more evidence than it is once.
        let texts: Vec<&[u8]> =
            texts.map(without_cut_character).collect::<BTreeSet<_>>().into_iter().collect();
        let of_folder = guess(&texts.join(&b'\n'));
        for file in files {
            let encoding = match chosen {
                Some(chosen) => chosen,
                None if file.is_utf8() => UTF_8,

                None => of_folder,
            };
            let entry = &mut entries[file.entry];
            log::debug!("{:?}: reading the tags as {}", entry.path(), encoding.name());
            if read_again(entry, file, encoding) && chosen.is_none() {
                warnings.push(warning(
                    entry.path(),
                    "the tags do not give their encoding, and were",
                    encoding,
                ));
            }
        }
    }
    warnings
}

/// Returns true if any field changed.
fn read_again(entry: &mut Entry, file: &LegacyTags, encoding: &'static Encoding) -> bool {
    let mut has_changed = false;
    for (field, bytes) in &file.texts {
        let before = decode_cp1252(bytes);
        let after = encoding.decode_without_bom_handling(bytes).0;
        // A table may have given the field another value, which stands.
        if before != after && entry.text(*field) == tags::clean(&before).as_deref() {
            entry.tags.set_text(*field, None);
            entry.tags.set_if_absent(*field, after.trim_end_matches(char::REPLACEMENT_CHARACTER));
            has_changed = true;
        }
    }
    has_changed
}

/// Half a character would rule out the very encoding that it is in.
fn without_cut_character(text: &[u8]) -> &[u8] {
    let last_run = text.iter().rev().take_while(|byte| !byte.is_ascii()).count();
    &text[..text.len() - usize::from(text.len() == ID3V1_BYTES && last_run % 2 == 1)]
}
