//! Comparing and showing the text of tags.
//!
//! Each way to compare texts overlooks more than the one before it.
//!
//! | Function | Overlooks | Serves |
//! |---|---|---|
//! | [`composed`] | Unicode form | regular expressions |
//! | [`appearance`] | also invisible characters and kinds of space | a table's groups |
//! | [`caseless_key`] | Unicode form and letter case | file names, `field:=value` |
//! | [`searchable`] | also accents and typographic marks | the words of a query |
//! | [`fold`] | also spaces and punctuation | albums, artists, songs and column names |

use regex::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

use caseless::Caseless;
use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The text of a tag. Shared, because an album's tracks repeat most of theirs.
pub type Text = arcstr::ArcStr;

/// Hands out one copy of each text.
#[derive(Default)]
pub struct TextPool(HashSet<Text>);

impl TextPool {
    pub fn share(&mut self, text: &str) -> Text {
        if let Some(shared) = self.0.get(text) {
            return shared.clone();
        }
        let fresh = Text::from(text);
        self.0.insert(fresh.clone());
        fresh
    }
}

/// `text` without the padding that taggers and spreadsheets leave, if anything is left.
pub fn tidy(text: &str) -> Option<&str> {
    // Nearly every cell of a large table has no padding.
    if let [first, .., last] = text.as_bytes()
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return Some(text);
    }
    Some(
        text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}')
        }),
    )
    .filter(|text| !text.is_empty())
}

/// A key that is the same for spellings which differ only in case, spacing, Unicode form,
/// accents or punctuation.
pub fn fold(text: &str) -> String {
    let key = if text.is_ascii() {
        letters_and_digits(text.chars().map(|c| c.to_ascii_lowercase()))
    } else {
        letters_and_digits(text.nfkd().default_case_fold().nfkd().filter(|c| !is_decoration(c)))
    };
    // Some albums are called "÷" or "( )".
    if key.is_empty() { text.nfkc().filter(|c| !c.is_whitespace()).collect() } else { key }
}

/// U+02BC is an apostrophe that Unicode counts as a letter.
fn is_decoration(c: &char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{2b9}'..='\u{2bf}')
}

fn letters_and_digits(chars: impl Iterator<Item = char>) -> String {
    let mut key = String::with_capacity(32);
    let mut after_gap = false;
    for c in chars {
        let is_kept = c.is_alphanumeric() || (!c.is_ascii() && is_combining_mark(c));
        if c == '&' {
            key.push_str("and");
        } else if is_kept {
            // "1 12" and "11 2" stay apart.
            if after_gap && c.is_ascii_digit() && key.ends_with(|last: char| last.is_ascii_digit())
            {
                key.push('.');
            }
            key.push(c);
        }
        after_gap = !is_kept;
    }
    key
}

/// A key that is the same for names which Windows or macOS would take for one file.
pub fn caseless_key(name: &str) -> String {
    name.nfd().default_case_fold().collect()
}

/// `text` with each accent joined to its letter.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
}

/// `text` without case, accents and typographic marks, but with its spaces and punctuation.
pub fn searchable(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut plain = String::new();
    for character in text.nfkd().default_case_fold().nfkc() {
        match character {
            // Latin letters such as é, ø and ł, and quotation marks and dashes.
            'À'..='ɏ' | 'Ḁ'..='ỿ' | '‐'..='‟' => {
                plain += deunicode::deunicode_char(character).unwrap_or_default()
            }
            _ => {
                plain.extend(character.nfd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}')).nfc())
            }
        }
    }
    plain
}

/// A key that is the same for texts which look the same on a screen.
pub fn appearance(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains("  ") {
        return text.into();
    }
    let visible: String = text.chars().filter(|c| !is_invisible(c)).nfc().collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

fn is_invisible(c: &char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether a character could start a line or steer a terminal.
pub fn breaks_line(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with a space for each character that [`breaks_line`].
pub fn one_line(text: &str) -> Cow<'_, str> {
    if text.contains(breaks_line) { text.replace(breaks_line, " ").into() } else { text.into() }
}

/// `text` without what lets someone use the addresses in it: a password, and a query with its tokens.
pub fn without_secrets(text: &str) -> Cow<'_, str> {
    static PASSWORD: LazyLock<Regex> = LazyLock::new(|| pattern(r"(://[^/:\s]*:)[^/\s]+@"));
    static QUERY: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(\b(?:http|rtsp|mms)\w*://[^?\s]*\?)\S*[^\s:,;]"));
    fn pattern(text: &str) -> Regex {
        Regex::new(text).expect("the pattern is written here, and tested")
    }
    if !text.contains("://") {
        return text.into();
    }
    QUERY.replace_all(&PASSWORD.replace_all(text, "${1}***@"), "${1}***").into_owned().into()
}

/// At most the first `most` characters.
pub fn clip(text: &str, most: usize) -> &str {
    if text.len() <= most {
        return text;
    }
    text.char_indices().nth(most).map_or(text, |(end, _)| &text[..end])
}

/// Numbers texts from 0 by a key that is dear to work out, and works it out once for each text.
pub struct Interner<'a> {
    key: fn(&str) -> Option<String>,
    of_text: HashMap<&'a str, Option<u32>>,
    of_key: HashMap<String, u32>,
    latest: Option<(&'a str, Option<u32>)>,
}

impl<'a> Interner<'a> {
    /// A text for which `key` gives nothing gets no number.
    pub fn by(key: fn(&str) -> Option<String>) -> Self {
        Self { key, of_text: HashMap::default(), of_key: HashMap::default(), latest: None }
    }

    pub fn of(&mut self, text: Option<&'a str>) -> Option<u32> {
        let text = text?;
        if let Some((latest, number)) = self.latest
            && latest == text
        {
            return number;
        }
        let number = *self.of_text.entry(text).or_insert_with(|| {
            let fresh = self.of_key.len() as u32;
            Some(*self.of_key.entry((self.key)(text)?).or_insert(fresh))
        });
        self.latest = Some((text, number));
        number
    }

    /// The number that some text with this key has been given.
    pub fn of_key(&self, key: &str) -> Option<u32> {
        self.of_key.get(key).copied()
    }

    /// Every text so far that has a number, in no fixed order.
    pub fn texts(&self) -> impl Iterator<Item = (&'a str, u32)> {
        self.of_text.iter().filter_map(|(&text, &number)| Some((text, number?)))
    }
}

/// `word` with a capital letter.
pub fn capitalised(word: &str) -> String {
    let first = clip(word, 1);
    first.to_uppercase() + &word[first.len()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_overlooks_what_its_row_says() {
        assert_eq!(composed("e\u{301}"), "é");
        assert_eq!(appearance("a\u{a0} b\u{200b}"), "a b");
        assert_eq!(caseless_key("É"), caseless_key("e\u{301}"));
        assert_eq!(searchable("Don’t Stø p"), "don't sto p");
        assert_eq!(fold("R & B, Été!"), "randbete");
        assert_ne!(fold("1 12"), fold("11 2"));
    }

    #[test]
    fn an_address_loses_its_password_and_its_tokens() {
        for (text, shown) in [
            (
                "skipped https://me:p@ss@radio.invalid/live: no length",
                "skipped https://me:***@radio.invalid/live: no length",
            ),
            (
                "http://nas:4533/stream?u=me&p=secret: no length",
                "http://nas:4533/stream?***: no length",
            ),
            ("/music/Why?.mp3 by me@home", "/music/Why?.mp3 by me@home"),
        ] {
            assert_eq!(without_secrets(text), shown);
        }
    }
}
