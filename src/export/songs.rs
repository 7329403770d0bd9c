//! Tells the songs in an export apart, whatever their numbers.

use std::path::Path;

use foldhash::HashMap;

use crate::audio;
use crate::folder::manifest::ManifestEntry;
use crate::util::text::{caseless_key, clip};

/// A longer number leaves less room for the words, so only their beginning is the same.
const KEY_CHARS: usize = 20;

/// The number that a file's name starts with, and its words: `007 Gulls - Dawn.mp3` has 7.
pub fn number_and_words(name: &str) -> (Option<usize>, &str) {
    let file = name.rsplit('/').next().unwrap_or_default();
    let words = file.trim_start_matches(|c: char| c.is_ascii_digit());
    (file[..file.len() - words.len()].parse().ok(), words.trim_start())
}

/// A key that is equal for every name that one song can get, and for some other songs too.
pub fn key(name: &str) -> String {
    caseless_key(clip(number_and_words(name).1, KEY_CHARS))
}

pub fn is_song(name: &str) -> bool {
    audio::has_audio_extension(Path::new(name))
}

/// Whether an exported file is a song, or an image of songs.
pub fn holds_songs(file: &ManifestEntry) -> bool {
    Song::from(file).is_audio() || file.name.ends_with(".iso")
}

/// A file that is in an export, or is to go there.
#[derive(Clone, Copy)]
pub struct Song<'a> {
    pub name: &'a str,
    /// The track's `song_id`, which earlier releases did not record.
    pub id: Option<u32>,
}

impl Song<'_> {
    pub fn is_audio(&self) -> bool {
        self.id.is_some() || is_song(self.name)
    }
}

impl<'a> From<&'a ManifestEntry> for Song<'a> {
    fn from(file: &'a ManifestEntry) -> Self {
        Self { name: &file.name, id: file.song }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Turnover {
    pub added: usize,
    /// The names of the songs that go, in order.
    pub removed: Vec<String>,
}

/// The songs that come and go when the files `new` take the place of `old`. An old file that has
/// no id is known by its name.
pub fn turnover<'a>(
    old: impl Iterator<Item = Song<'a>>,
    new: impl Iterator<Item = Song<'a>>,
) -> Turnover {
    let words = |song: Song| caseless_key(number_and_words(song.name).1);
    let mut by_id: HashMap<u32, Vec<&str>> = HashMap::default();
    let mut by_name: HashMap<String, Vec<&str>> = HashMap::default();
    for song in old.filter(Song::is_audio) {
        match song.id {
            Some(id) => by_id.entry(id).or_default().push(song.name),
            None => by_name.entry(words(song)).or_default().push(song.name),
        }
    }
    let mut added = 0;
    for song in new.filter(Song::is_audio) {
        // A name without an artist, such as `Track 1`, may be that of any song.
        let same_name =
            || by_name.get_mut(&words(song)).filter(|_| song.name.contains(" - "))?.pop();
        let same = song.id.and_then(|id| by_id.get_mut(&id)?.pop()).or_else(same_name);
        added += usize::from(same.is_none());
    }
    let left = by_id.into_values().chain(by_name.into_values()).flatten();
    let mut removed: Vec<String> = left.map(|name| number_and_words(name).1.to_owned()).collect();
    removed.sort();
    Turnover { added, removed }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_song_with_a_new_number_has_neither_come_nor_gone() {
        let old = ["a/001 A - Dawn.mp3", "a/002 A - Dusk.mp3", "a/a.m3u"];
        let new = ["b/01/001 A - Noon.mp3", "b/01/002 A - DAWN.mp3", "b/01/003 A - Dawn.mp3"];
        let [old, new] = [old, new].map(|names| names.map(|name| Song { name, id: None }));
        assert_eq!(
            turnover(old.into_iter(), new.into_iter()),
            Turnover { added: 2, removed: vec!["A - Dusk.mp3".into()] }
        );
    }

    #[test]
    fn an_id_counts_for_more_than_a_name() {
        let old = [("a/1 Intro.mp3", 1), ("a/2 Intro.mp3", 2)];
        let new = [("a/1 Intro.mp3", 3), ("a/2 Gulls - Intro.mp3", 2)];
        let [old, new] = [old, new].map(|it| it.map(|(name, id)| Song { name, id: Some(id) }));
        assert_eq!(
            turnover(old.into_iter(), new.into_iter()),
            Turnover { added: 1, removed: vec!["Intro.mp3".into()] }
        );
    }
}
