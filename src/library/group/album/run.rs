//! Runs: neighbouring tracks with the same folder and tags, which album detection takes as one.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::library::entry::Entry;
use crate::library::names;
use crate::model::Field;
use crate::util::paths;
use crate::util::text::{Interner, clip};

/// ID3v1 cuts a title at this many characters.
const ID3V1_TITLE: usize = 30;

/// The numbers here stand for names; equal numbers mean the same name.
pub struct Run {
    pub tracks: Range<usize>,
    pub title: Option<u32>,
    /// The leading album artist, or else the leading artist.
    pub owner: Option<u32>,
    pub has_album_artist: bool,
    pub folder: Option<Folder>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Folder {
    pub real: u32,
    /// One number for `Album`, `Album/CD1` and `Album/CD2`.
    pub album: u32,
    pub is_disc: bool,
    /// Whether all tagged tracks of the album's folder have one title.
    pub has_one_title: bool,
}

pub fn runs(tracks: &[Entry]) -> Vec<Run> {
    let runs: Vec<&[Entry]> =
        tracks.par_chunk_by(|a, b| what_counts(a) == what_counts(b)).collect();
    // The titles take the most memory, and only this thread could use that again afterwards.
    let mut folders = Vec::new();
    let mut owners = Vec::new();
    let titles = rayon::in_place_scope(|scope| {
        scope.spawn(|_| (folders, owners) = (folders_of(&runs), owners_of(&runs)));
        titles_of(&runs)
    });
    note_mixed_folders(&mut folders, &titles);
    let mut start = 0;
    let numbered = runs.iter().enumerate().map(|(index, run)| {
        let tracks = start..start + run.len();
        start = tracks.end;
        let (owner, has_album_artist) = owners[index];
        Run { tracks, title: titles[index], owner, has_album_artist, folder: folders[index] }
    });
    numbered.collect()
}

fn note_mixed_folders(folders: &mut [Option<Folder>], titles: &[Option<u32>]) {
    let mut first_titles = vec![None; folders.len()];
    let mut is_mixed = vec![false; folders.len()];
    for (folder, title) in
        folders.iter().zip(titles).filter_map(|(folder, title)| folder.zip(*title))
    {
        let album = folder.album as usize;
        is_mixed[album] |= *first_titles[album].get_or_insert(title) != title;
    }
    folders.iter_mut().flatten().for_each(|it| it.has_one_title = !is_mixed[it.album as usize]);
}

fn titles_of(runs: &[&[Entry]]) -> Vec<Option<u32>> {
    let mut titles = Interner::by(names::key_of_all_editions);
    let mut numbers: Vec<_> = runs.iter().map(|run| titles.of(run[0].text(Field::Album))).collect();
    let shortened = shortened_titles(&titles);
    for title in numbers.iter_mut().flatten() {
        *title = *shortened.get(title).unwrap_or(title);
    }
    numbers
}

/// Each run's owner, and whether that is an album artist.
fn owners_of(runs: &[&[Entry]]) -> Vec<(Option<u32>, bool)> {
    let mut artists = Interner::by(names::lead_artist_key);
    let owners = runs.iter().map(|run| {
        let track = &run[0];
        let album_artist = artists.of(track.text(Field::AlbumArtist));
        let stand_in = if track.tags.has(Field::Compilation) {
            Some(names::VARIOUS)
        } else {
            track.text(Field::Artist)
        };
        (album_artist.or_else(|| artists.of(stand_in)), album_artist.is_some())
    });
    owners.collect()
}

fn folders_of(runs: &[&[Entry]]) -> Vec<Option<Folder>> {
    let mut folders = Folders::default();
    runs.iter().map(|run| folder_of(&run[0]).map(|path| folders.number(path))).collect()
}

pub fn folder_of(track: &Entry) -> Option<&[u8]> {
    track.path().map(|path| paths::split(path).0)
}

fn what_counts(track: &Entry) -> impl PartialEq {
    let names = [Field::Album, Field::AlbumArtist, Field::Artist, Field::ReleaseId];
    let is_compilation = track.tags.has(Field::Compilation);
    (names.map(|field| track.text(field)), folder_of(track), is_compilation, track.origin)
}

/// Maps each long title to its ID3v1 stump, where some track has that stump as its title.
fn shortened_titles(titles: &Interner) -> HashMap<u32, u32> {
    let stumps: foldhash::HashSet<u32> =
        titles.texts().filter(|(text, _)| is_stump(text)).map(|(_, title)| title).collect();
    let long = titles.texts().filter(|(text, _)| text.len() > ID3V1_TITLE && !stumps.is_empty());
    let mut pairs: Vec<(u32, u32)> = long
        .filter_map(|(text, title)| {
            Some((title, titles.of_key(&names::key_of_all_editions(clip(text, ID3V1_TITLE))?)?))
        })
        .filter(|(title, stump)| title != stump && stumps.contains(stump))
        .collect();
    pairs.sort_unstable();
    pairs.into_iter().collect()
}

/// A stump is a character shorter where the cut fell after a space.
fn is_stump(text: &str) -> bool {
    (ID3V1_TITLE - 1..=ID3V1_TITLE).contains(&text.chars().count())
}

#[derive(Default)]
struct Folders<'a> {
    known: HashMap<&'a [u8], Folder>,
    /// By a folder, and by what its disc folders are called apart from the marker.
    albums: HashMap<(&'a [u8], String), u32>,
}

impl<'a> Folders<'a> {
    fn number(&mut self, path: &'a [u8]) -> Folder {
        let real = self.known.len() as u32;
        let fresh = self.albums.len() as u32;
        *self.known.entry(path).or_insert_with(|| {
            let start = path.iter().rposition(|byte| matches!(byte, b'/' | b'\\')).unwrap_or(0);
            let name = String::from_utf8_lossy(path.get(start + 1..).unwrap_or_default());
            let rest = names::without_disc(&name);
            let is_disc = rest.is_some();
            let key = rest.map_or((path, String::new()), |rest| (&path[..start], rest));
            Folder {
                real,
                album: *self.albums.entry(key).or_insert(fresh),
                is_disc,
                has_one_title: true,
            }
        })
    }
}
