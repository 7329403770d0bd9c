//! Tells the songs in an export apart by the names of their files, whatever their numbers.

use std::path::Path;

use foldhash::HashMap;

use crate::audio;
use crate::util::text::{caseless_key, clip};

/// A longer number leaves less room for the words, so only their beginning is the same.
const KEY_CHARS: usize = 20;

/// The number that a file's name starts with, and its words: `007 Gulls - Dawn.mp3` has 7.
pub fn number_and_words(name: &str) -> (Option<usize>, &str) {
    let file = name.rsplit('/').next().unwrap_or_default();
    let words = file.trim_start_matches(|c: char| c.is_ascii_digit());
    (file[..file.len() - words.len()].parse().ok(), words.trim_start())
}

/// The same for every name that one song can get, and for some other songs too.
pub fn key(name: &str) -> String {
    caseless_key(clip(number_and_words(name).1, KEY_CHARS))
}

pub fn is_song(name: &str) -> bool {
    audio::has_audio_extension(Path::new(name))
}

#[derive(Debug, PartialEq, Eq)]
pub struct Turnover {
    pub added: usize,
    pub removed: usize,
}

/// How many songs come and go when the files `new` take the place of `old`.
pub fn turnover<'a>(
    old: impl Iterator<Item = &'a str>,
    new: impl Iterator<Item = &'a str>,
) -> Turnover {
    let mut balances: HashMap<String, isize> = HashMap::default();
    for (name, step) in old.map(|it| (it, -1)).chain(new.map(|it| (it, 1))) {
        if is_song(name) {
            *balances.entry(caseless_key(number_and_words(name).1)).or_default() += step;
        }
    }
    let total = |sign: isize| balances.values().map(|it| (sign * it).max(0) as usize).sum();
    Turnover { added: total(1), removed: total(-1) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_song_with_a_new_number_has_neither_come_nor_gone() {
        let old = ["a/001 Dawn.mp3", "a/002 Dusk.mp3", "a/a.m3u"];
        let new = ["b/01/001 Noon.mp3", "b/01/002 DAWN.mp3", "b/01/003 Dawn.mp3"];
        assert_eq!(turnover(old.into_iter(), new.into_iter()), Turnover { added: 2, removed: 1 });
    }
}
