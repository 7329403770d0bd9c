//! Turns bytes into text: by their byte-order mark, as UTF-8, or by chardetng's guess.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use crate::error::advice;
use crate::{Error, Warning};

pub fn named(label: &str) -> Result<&'static Encoding, Error> {
    let known = Encoding::for_label_no_replacement(label.replace("latin-", "latin").as_bytes());
    known.ok_or_else(|| {
        Error::Setting(format!(
            "{label:?} is not a known encoding; try windows-1252, shift_jis or macintosh"
        ))
    })
}

pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Allow)
}

/// `subject` starts the sentence, as in "the text was".
pub fn warning(path: Option<&Path>, subject: &str, guess: &'static Encoding) -> Warning {
    Warning::new(path, format!("{subject} read as {}", guess.name()))
        .with_advice(advice::NAME_ENCODING)
}

pub fn is_utf16(head: &[u8]) -> bool {
    Encoding::for_bom(head).is_some_and(|(encoding, _)| !encoding.is_ascii_compatible())
}

/// UTF-32, and UTF-16 without a byte-order mark, have zeros beside each letter.
pub fn is_unsupported(head: &[u8]) -> bool {
    matches!(
        head,
        [0xff, 0xfe, 0, 0, ..]
            | [0, 0, 0xfe, 0xff, ..]
            | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..]
            | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..]
    )
}

pub fn is_binary(head: &[u8]) -> bool {
    // Single zeros separate paths, and a few more at the end are padding.
    let head =
        &head[..head.iter().rposition(|&byte| byte != 0).map_or(head.len(), |last| last + 1)];
    let odd = head.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count()
        + head.windows(2).filter(|pair| pair == &[0, 0]).count();
    !is_utf16(head) && odd * 50 > head.len()
}
