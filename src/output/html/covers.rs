//! The cover art of a report. Each picture is in the page once, however many discs show it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::audio::metadata::cover;
use crate::library::AlbumFiles;
use crate::{Disc, Track};

/// This many pictures fill the top of a front, and leave room for its title.
const GRIDS: [usize; 4] = [12, 6, 2, 1];
/// These keep the page modest, and the search for pictures short.
const MAX_ALBUMS_SEARCHED: usize = 300;
const MAX_BYTES: usize = 1_500_000;

pub struct Covers<'a> {
    pictures: Vec<Vec<u8>>,
    of_album: HashMap<Album<'a>, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Album<'a>(Option<&'a str>, Option<&'a std::path::Path>);

impl<'a> Album<'a> {
    fn of(track: &'a Track) -> Self {
        let has_album = track.album().is_some();
        Self(
            track.album(),
            track.path().and_then(|path| if has_album { path.parent() } else { Some(path) }),
        )
    }
}

impl<'a> Covers<'a> {
    pub fn find(discs: &[&'a Disc]) -> Self {
        // Every disc's first track comes before any disc's second, so that each gets a picture.
        let longest =
            discs.iter().map(|disc| disc.tracks.len()).max().unwrap_or(0).min(MAX_ALBUMS_SEARCHED);
        let in_turns = (0..longest)
            .flat_map(|index| discs.iter().filter_map(move |disc| disc.tracks.get(index)));
        let mut seen = HashSet::default();
        let firsts =
            in_turns.filter(|track| track.path().is_some() && seen.insert(Album::of(track)));
        let tracks: Vec<_> = firsts.take(MAX_ALBUMS_SEARCHED).collect();

        // A front is 120 mm wide, and these give it about 200 dpi where the page can afford that.
        let pixels = match tracks.len() {
            ..4 => 900,
            4..9 => 480,
            9..60 => 320,
            _ => 200,
        };
        let files = AlbumFiles::read(tracks.iter().copied());
        let found: Vec<_> = tracks
            .par_iter()
            .map(|&track| {
                cover::thumbnail(track.path()?, &files.covers(std::slice::from_ref(track)), pixels)
            })
            .collect();

        let mut covers = Self { pictures: Vec::new(), of_album: HashMap::default() };
        let mut bytes = 0;
        for (track, picture) in tracks.into_iter().zip(found) {
            let Some(picture) = picture else { continue };
            let index = covers.pictures.iter().position(|other| *other == picture);
            if index.is_none() && bytes + picture.len() > MAX_BYTES {
                continue;
            }
            covers.of_album.insert(Album::of(track), index.unwrap_or(covers.pictures.len()));
            if index.is_none() {
                bytes += picture.len();
                covers.pictures.push(picture);
            }
        }
        covers
    }

    /// A class for each picture, `art-0` and so on.
    pub fn style(&self) -> String {
        self.pictures
            .iter()
            .enumerate()
            .map(|(index, jpeg)| {
                format!(
                    ".art-{index} {{ background-image: url(data:image/jpeg;base64,{}); }}\n",
                    STANDARD.encode(jpeg)
                )
            })
            .collect()
    }

    /// The pictures for a disc's front.
    pub fn of(&self, disc: &'a Disc) -> Vec<usize> {
        let mut seen = HashSet::default();
        let known =
            disc.tracks.iter().filter_map(|track| self.of_album.get(&Album::of(track)).copied());
        let mut pictures: Vec<_> =
            known.filter(|&index| seen.insert(index)).take(GRIDS[0]).collect();
        if (3..GRIDS[1]).contains(&pictures.len()) {
            // Repeats fill the second row, in an order that puts none below itself.
            let repeats = if pictures.len() == 3 { [1, 2, 0] } else { [0, 1, 2] };
            pictures.extend(repeats.map(|index| pictures[index]));
        }
        pictures.truncate(GRIDS.into_iter().find(|&count| count <= pictures.len()).unwrap_or(0));
        pictures
    }
}
