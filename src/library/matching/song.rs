//! What a row or a file says of its song. A caption or a path can be read in several ways.

use std::path::Path;

use crate::library::names::{Album, Credit, Lyrics, Title, without_disc};
use crate::model::{Field, Tags, name_of};
use crate::util::text::fold;

/// How many dashes of a caption are tried as the one after the artist.
const MAX_DASHES: usize = 4;

#[derive(Debug)]
pub struct Song {
    pub title: Title,
    pub credit: Option<Credit>,
    pub sort_name: Option<Credit>,
    pub composer: Option<Credit>,
    pub album: Option<Album>,
    pub millis: Option<u64>,
    pub isrc: Option<String>,
    /// It has no credit, but its folders may well name one, which this reading ignores.
    pub has_folders: bool,
}

/// One way to take a name apart.
#[derive(Clone, Copy)]
struct Reading<'a> {
    artist: Option<&'a str>,
    title: &'a str,
    album: Option<&'a str>,
}

impl Song {
    /// One for a file with proper tags, and otherwise the ways to read its name and its folders.
    pub fn of_file(tags: &Tags, path: Option<&Path>, millis: Option<u64>) -> Vec<Self> {
        Self::read(tags, path, millis, false)
    }

    /// The likeliest comes first. A list may also have its columns or its dashes in other ways.
    pub fn of_row(tags: &Tags, path: Option<&Path>, millis: Option<u64>) -> Vec<Self> {
        Self::read(tags, path, millis, true)
    }

    fn read(tags: &Tags, path: Option<&Path>, millis: Option<u64>, is_row: bool) -> Vec<Self> {
        let name = name_of(tags, path).replace(char::is_whitespace, " ");
        let name = name.replace(" – ", " - ").replace(" — ", " - ");
        let name = if tags.has(Field::Title) { &name } else { without_number(&name) };
        let artist = tags.text(Field::Artist).or(tags.text(Field::AlbumArtist));
        let as_given = Reading { artist, title: name, album: tags.text(Field::Album) };
        let song = |reading| Self::new(reading, tags, millis);
        let mut songs: Vec<Self> =
            Some(song(as_given)).filter(|it| it.credit.is_some()).into_iter().collect();
        let has_artist = !songs.is_empty();
        if has_artist && !is_row {
            return songs;
        }

        // A video's title often names the artist, where its channel does not.
        let names = [name, without_number(name)];
        let names = &names[..if names[0] == names[1] { 1 } else { 2 }];
        let mut readings: Vec<Reading> =
            names.iter().flat_map(|name| captions(name, as_given)).collect();
        let path = path.map(Path::to_string_lossy).filter(|_| !has_artist);
        readings.extend(path.iter().flat_map(|path| of_path(path, as_given)));
        if is_row && !has_artist {
            readings.extend(names.iter().flat_map(|name| other_captions(name, as_given)));
        }
        songs.extend(readings.into_iter().map(song).filter(|song| song.credit.is_some()));
        if !has_artist {
            let folder = path.as_deref().and_then(|path| folders(path).next()).filter(|_| is_row);
            let album = as_given.album.or(folder);
            songs.extend(names.iter().map(|&title| Self {
                has_folders: folder.is_some(),
                ..song(Reading { title, album, ..as_given })
            }));
        }
        songs
    }

    fn new(reading: Reading, tags: &Tags, millis: Option<u64>) -> Self {
        Self {
            title: Title::parse(reading.title),
            credit: reading.artist.and_then(Credit::parse),
            sort_name: tags.text(Field::ArtistSort).and_then(Credit::parse_sort_name),
            composer: tags.text(Field::Composer).and_then(Credit::parse),
            album: reading.album.and_then(Album::parse),
            millis: millis.filter(|&it| it > 0),
            isrc: isrc(tags),
            has_folders: false,
        }
    }

    pub fn is_live(&self) -> bool {
        self.title.live.is_some() || self.album.as_ref().is_some_and(|album| album.is_live)
    }

    pub fn lyrics(&self) -> Option<Lyrics> {
        self.title.lyrics.or(self.album.as_ref().and_then(|album| album.lyrics))
    }

    /// The artist's names in every form, and the composer's.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        [&self.credit, &self.sort_name, &self.composer].into_iter().flatten().flat_map(|it| {
            it.names.iter().chain(Some(&it.words).filter(|all| **all != it.names[0]))
        })
    }
}

pub fn isrc(tags: &Tags) -> Option<String> {
    const LENGTH: usize = 12;
    let code = fold(&tags.text(Field::Isrc)?.replace(['-', ' '], ""));
    // Some rippers write zeros where a disc has no code.
    (code.len() == LENGTH && code.starts_with(|c: char| c.is_ascii_alphabetic())).then_some(code)
}

fn halves(caption: &str) -> impl Iterator<Item = (&str, &str)> {
    let dashes = caption.match_indices(" - ").take(MAX_DASHES);
    dashes.map(|(at, dash)| (&caption[..at], &caption[at + dash.len()..]))
}

/// `Artist - Title`
fn captions<'a>(caption: &'a str, known: Reading<'a>) -> impl Iterator<Item = Reading<'a>> {
    halves(caption).map(move |(artist, title)| Reading { artist: Some(artist), title, ..known })
}

/// `Artist - Album - Title` as beets prints it, `Title - Artist`, and `Title by Artist`.
fn other_captions<'a>(caption: &'a str, known: Reading<'a>) -> Vec<Reading<'a>> {
    let mut readings = Vec::new();
    for (artist, rest) in halves(caption).take(1) {
        let with_album =
            |(album, title)| Reading { artist: Some(artist), title, album: Some(album) };
        readings.extend(halves(rest).map(with_album));
    }
    let turned = halves(caption).chain(caption.rsplit_once(" by "));
    readings.extend(turned.map(|(title, artist)| Reading { artist: Some(artist), title, ..known }));
    readings
}

/// From the file upwards, without those such as `CD1`.
fn folders(path: &str) -> impl Iterator<Item = &str> {
    path.rsplit(['/', '\\']).skip(1).filter(|it| without_disc(it).as_deref() != Some(""))
}

/// `Artist/Album/03 Title.mp3`, and the other usual ways to file a song.
fn of_path<'a>(path: &'a str, known: Reading<'a>) -> Vec<Reading<'a>> {
    let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let folders: Vec<&str> = folders(path).take(2).collect();
    let known = Reading { album: known.album.or(folders.first().copied()), ..known };
    let mut readings: Vec<Reading> = captions(without_number(stem), known).collect();
    for folder in folders.iter().rev() {
        let artist = folder.split(" - ").next();
        readings.extend([without_number(stem), stem, known.title].map(|title| Reading {
            artist,
            title,
            ..known
        }));
    }
    readings
}

/// `Dusk` for `03 Dusk`, `1-03. Dusk` or `03 - Dusk`.
pub fn without_number(name: &str) -> &str {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
    let title = rest.trim_start_matches([' ', '.', '-', '_', ')']);
    let has_number = (1..=5).contains(&(name.len() - rest.len())) && title.len() < rest.len();
    if has_number && !title.is_empty() { title } else { name }
}
