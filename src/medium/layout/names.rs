//! Names that Joliet, FAT and Windows all take.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::model::Field;
use crate::util::paths;
use crate::{Track, audio};

pub const JOLIET_NAME: usize = 64;
/// A Joliet path has at most 240 bytes: two for each character, and a few for slashes and version.
pub const JOLIET_PATH: usize = 116;

/// `001 Artist - Title.mp3`. The number makes it unique, and no reserved name such as `CON`.
pub fn file_name(track: &Track, caption: &str, number: &str, max_chars: usize) -> String {
    let extension = extension(track);
    let dot = if extension.is_empty() { "" } else { "." };
    let room =
        max_chars.min(JOLIET_NAME) - number.len() - 1 - dot.len() - extension.chars().count();
    let stem = legal(caption, room);
    let space = if stem.is_empty() { "" } else { " " };
    [number, space, &stem, dot, &extension].concat()
}

/// At most `most` characters that Joliet, FAT and Windows all take.
pub fn legal(text: &str, most: usize) -> String {
    let mut legal = String::with_capacity(text.len());
    if text.is_ascii() {
        legal.extend(text.chars().take(most).map(legal_char));
    } else {
        legal.extend(text.nfc().take(most).map(legal_char));
    }
    legal.truncate(legal.trim_end_matches(['.', ' ']).len());
    legal
}

const MAX_EXTENSION_CHARS: usize = 8;

/// A part of a file that is not converted is written as WAV.
fn extension(track: &Track) -> String {
    let own_name =
        String::from_utf8_lossy(track.path().map_or(&[][..], |path| paths::split(path).1));
    let own = own_name.rsplit_once('.').map_or("", |(_, extension)| extension);
    match track.conversion() {
        Some(_) => "mp3".to_owned(),
        None if track.start_sector().is_some() => "wav".to_owned(),
        // Players go by the name, which may be wrong.
        None if track.tags.text(Field::Format) == Some("mp3")
            && !own.eq_ignore_ascii_case("mp3") =>
        {
            "mp3".to_owned()
        }
        None if own.eq_ignore_ascii_case("mp3") => match track.tags.text(Field::Format) {
            Some("aac" | "alac") => "m4a".to_owned(),
            Some(format)
                if audio::has_audio_extension(Path::new(&format!("a.{format}")))
                    || ["ts", "flv", "avi", "mpg"].contains(&format) =>
            {
                format.to_owned()
            }
            _ => own.to_owned(),
        },
        None => legal(own, MAX_EXTENSION_CHARS),
    }
}

fn legal_char(c: char) -> char {
    match c {
        '<' | '>' | ':' | '"' | '/' | '\\' | '|' | '?' | '*' | ';' | '\u{fffd}'.. => '_',
        // VLC takes a line of a playlist for a URL, in which these two mean something.
        '#' | '%' => '_',
        // These change the direction of the text, and could show an extension backwards.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '_',
        _ if c.is_control() || c.is_whitespace() => ' ',
        _ => c,
    }
}

/// It leaves room for a number that tells two folders apart.
pub fn folder_name(text: &str, max_chars: usize) -> String {
    let name =
        legal(text.trim_start_matches(['.', ' ']), max_chars.min(JOLIET_NAME - " (30000)".len()));
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let is_device = ["con", "prn", "aux", "nul"].contains(&stem.as_str())
        || stem
            .strip_suffix(|c: char| c.is_ascii_digit())
            .is_some_and(|port| ["com", "lpt"].contains(&port));
    if name.is_empty() || is_device { format!("_{name}") } else { name }
}

/// No name that the track can get is longer.
pub fn longest_name(track: &Track, caption: &str) -> String {
    const LONGEST_NUMBER: &str = "30000";
    file_name(track, caption, LONGEST_NUMBER, JOLIET_NAME)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_legal_and_keeps_its_extension() {
        let track =
            Track::for_test(&format!("path=/a.flac|artist=AC/DC|title=Who? {}", "x".repeat(90)));
        let name = file_name(&track, &track.caption(), "007", 99);
        assert!(name.starts_with("007 AC_DC - Who_ xx") && name.ends_with("x.flac"));
        assert_eq!(name.len(), JOLIET_NAME);
    }

    #[test]
    fn a_folder_is_never_hidden_a_device_or_a_way_up() {
        assert_eq!(
            ["..", ".hack", "Aux", "COM1.x", "R.E.M."].map(|name| folder_name(name, 99)),
            ["_", "hack", "_Aux", "_COM1.x", "R.E.M"]
        );
    }
}
