//! Tags that claim to be Latin-1 and are in whichever code page their writer's computer used.
//!
//! One tag is too short to judge by, so all such text of a folder is judged together.

use std::collections::BTreeMap;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::Warning;
use crate::audio::decode_cp1252;
use crate::library::entry::Entry;
use crate::library::text::code_page::{ID3V1_BYTES, guess, is_latin, looks_garbled, warning};
use crate::model::{Field, tags};
use crate::util::paths;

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
        let of_folder = chosen.unwrap_or_else(|| guess(texts));
        for file in files {
            let encoding = match chosen {
                Some(chosen) => chosen,
                None if file.is_utf8() => UTF_8,
                // A folder of downloads may hold Björk beside Кино.
                None if !is_latin(of_folder) && !file.bytes().any(looks_garbled) => WINDOWS_1252,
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
