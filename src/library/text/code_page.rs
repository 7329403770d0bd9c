//! Guesses the code page of short texts, such as the tags of a folder or the lines of a cue sheet.
//!
//! Text that reads like a Western language is left alone, whatever else it could be.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::Warning;
use crate::audio::decode_cp1252;
use crate::error::advice;

/// ID3v1 cuts text after this many bytes, even in the middle of a character.
pub const ID3V1_BYTES: usize = 30;
/// Western languages seldom have this many accented letters in a row.
const LONG_RUN: usize = 3;
/// Signs that stand beside letters in Western text.
const PUNCTUATION: &str = "‘’“”„–—…´«»¡¿°ºª·•©®™\u{a0}\u{ad}";

/// `subject` starts the sentence, as in "the text was".
pub fn warning(path: Option<&Path>, subject: &str, guess: &'static Encoding) -> Warning {
    Warning::new(path, format!("{subject} read as {}", guess.name()))
        .with_advice(advice::NAME_ENCODING)
}

/// The encoding of some short texts that belong together.
pub fn guess<'a>(texts: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    // An album's name on every track is no more evidence than it is once.
    let mut texts: Vec<_> = texts.collect();
    texts.sort_unstable();
    texts.dedup();
    let (garbled, plain): (Vec<&[u8]>, Vec<&[u8]>) = texts.iter().partition(|it| looks_garbled(it));
    if garbled.is_empty() {
        return WINDOWS_1252;
    }
    let is_mostly_garbled = garbled.len() > plain.len();
    match detect(&texts) {
        whole if is_latin(whole) && is_mostly_garbled && !is_latin(detect(&garbled)) => {
            detect(&garbled)
        }
        whole => whole,
    }
}

fn detect(texts: &[&[u8]]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for text in texts {
        // Half a character would rule out the very encoding that it is in.
        let last_run = text.iter().rev().take_while(|byte| !byte.is_ascii()).count();
        let is_cut = text.len() == ID3V1_BYTES && last_run % 2 == 1;
        detector.feed(&text[..text.len() - usize::from(is_cut)], false);
        detector.feed(b"\n", false);
    }
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether most of the letters that an encoding adds to ASCII are Latin ones.
pub fn is_latin(encoding: &'static Encoding) -> bool {
    encoding.decode_without_bom_handling(b"\xe4\xe9").0 == "äé"
}

/// Whether the Western reading has what no Western language would write.
pub fn looks_garbled(bytes: &[u8]) -> bool {
    let text: Vec<char> = decode_cp1252(bytes).chars().collect();
    let has_long_run = text.split(char::is_ascii).any(|run| {
        run.len() > LONG_RUN || run.iter().filter(|c| !is_punctuation(c)).count() >= LONG_RUN
    });
    let has_odd_pair = text.windows(2).any(|pair| {
        let in_word = pair.iter().all(|c| is_letter(c) || !c.is_ascii());
        let is_late_capital =
            pair[0].is_lowercase() && pair[1].is_uppercase() && !pair[1].is_ascii();
        in_word && (pair.iter().any(is_sign) || is_late_capital)
    });
    let has_word_without_ascii =
        text.split(|c| c.is_ascii() && !c.is_ascii_alphabetic()).any(|word| {
            word.len() > 1 && !word.iter().any(char::is_ascii) && word.iter().any(is_letter)
        });
    has_long_run || has_odd_pair || has_word_without_ascii
}

fn is_sign(c: &char) -> bool {
    !c.is_ascii() && !is_letter(c) && !is_punctuation(c)
}

fn is_letter(c: &char) -> bool {
    c.is_alphabetic() && !is_punctuation(c) && !"ƒˆµ".contains(*c)
}

fn is_punctuation(c: &char) -> bool {
    PUNCTUATION.contains(*c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn western_names_stay_and_cyrillic_is_found() {
        assert_eq!(guess([&b"Bj\xf6rk"[..], b"Sigur R\xf3s"].into_iter()), WINDOWS_1252);
        let russian = encoding_rs::WINDOWS_1251.encode("Группа крови").0;
        assert_eq!(guess([&russian[..]].into_iter()), encoding_rs::WINDOWS_1251);
    }
}
