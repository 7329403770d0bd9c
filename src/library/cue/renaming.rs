//! Copies a cue sheet for audio files that get other names.

use std::path::Path;

use crate::Error;
use crate::library::text::cue_sheet::MAX_BYTES;
use crate::library::text::document::read_text;
use crate::util::text::{caseless_key, composed};

/// What a `FILE` line can grow to: a name of 64 characters, its quotation marks and two words.
const MAX_FILE_LINE_BYTES: u64 = 4 * 64 + 20;
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A file's name without its extension, the same in any letter case. A sheet often names the WAV
/// file that a FLAC was made from.
pub fn stem_key(file: &Path) -> String {
    caseless_key(&composed(&file.file_stem().unwrap_or_default().to_string_lossy()))
}

pub struct SheetText {
    text: String,
    file_bytes: u64,
}

impl SheetText {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let metadata = path.metadata().map_err(Error::reading(path))?;
        if !metadata.is_file() || metadata.len() > MAX_BYTES {
            return Err(Error::in_file(path, "this is not a cue sheet"));
        }
        Ok(Self::new(read_text(path)?.0, metadata.len()))
    }

    pub fn new(text: String, file_bytes: u64) -> Self {
        Self { text, file_bytes }
    }

    /// The [`stem_key`] of each audio file that the sheet names.
    pub fn stems(&self) -> impl Iterator<Item = String> {
        self.lines().filter_map(file_and_kind).map(|(stem, _)| stem)
    }

    pub fn max_bytes(&self) -> u64 {
        let renamed = self.text.len() as u64 + self.stems().count() as u64 * MAX_FILE_LINE_BYTES;
        self.file_bytes.max(renamed + BYTE_ORDER_MARK.len() as u64)
    }

    /// In UTF-8. A file for which `new_name` has none keeps its line.
    pub fn renamed<'a>(&self, new_name: impl Fn(&str) -> Option<&'a str>) -> String {
        let lines = self.lines().map(|line| {
            let end = &line[line.trim_end_matches(['\r', '\n']).len()..];
            file_and_kind(line)
                .and_then(|(stem, kind)| Some(format!("FILE \"{}\" {kind}{end}", new_name(&stem)?)))
                .unwrap_or_else(|| line.to_owned())
        });
        let text: String = lines.collect();
        // Without the mark, players take a sheet to be in the system's code page.
        if text.is_ascii() { text } else { BYTE_ORDER_MARK.to_owned() + &text }
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.split_inclusive(['\r', '\n'])
    }
}

fn file_and_kind(line: &str) -> Option<(String, &str)> {
    let (command, rest) = line.trim().split_once([' ', '\t'])?;
    if !command.eq_ignore_ascii_case("FILE") {
        return None;
    }
    let (name, kind) = match rest.trim_start().strip_prefix('"') {
        Some(quoted) => quoted.rsplit_once('"')?,
        None => rest.rsplit_once([' ', '\t']).unwrap_or((rest, "")),
    };
    let name = name.rsplit(['/', '\\']).next()?.trim();
    Some((
        stem_key(Path::new(name)),
        Some(kind.trim()).filter(|it| !it.is_empty()).unwrap_or("WAVE"),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_names_of_known_files_change() {
        let text = "TITLE \"FILE\"\r\nfile \"C:\\Rips\\Dawn.wav\" WAVE\r\nFILE dusk.mp3 MP3\r\n";
        let sheet = SheetText::new(text.into(), 0);
        let dawn = stem_key(Path::new("DAWN.flac"));
        let renamed = sheet.renamed(|stem| (stem == dawn).then_some("01 Dämmerung.flac"));
        assert_eq!(
            renamed,
            "\u{feff}TITLE \"FILE\"\r\nFILE \"01 Dämmerung.flac\" WAVE\r\nFILE dusk.mp3 MP3\r\n"
        );
        assert!(renamed.len() as u64 <= sheet.max_bytes());
    }
}
