//! The user's own songs that could be what a list asks for, found without weighing them all.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::evidence::ENOUGH;
use super::song::Song;
use super::{evidence, song};
use crate::Track;
use crate::library::names::Title;
use crate::library::select::copies;

/// Of the songs under one key, this many of the nearest length are weighed.
const MAX_WEIGHED: usize = 64;

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Isrc(&'a str),
    Title(&'a str),
    TitleAndName(&'a str, &'a str),
    TitleAndAlbum(&'a str, &'a str),
}

fn keys(song: &Song) -> impl Iterator<Item = Key<'_>> {
    let with_title = song.title.keys().flat_map(|title| {
        let names = song.names().map(move |name| Key::TitleAndName(title, name));
        names.chain(song.album.iter().map(move |album| Key::TitleAndAlbum(title, &album.main)))
    });
    with_title.chain(song.isrc.as_deref().map(Key::Isrc))
}

/// One way to read the own track with this index.
pub struct OwnSong {
    pub track: usize,
    pub song: Song,
}

/// The readings of those `own` tracks whose title or code some row has, shortest first.
pub fn wanted_songs<'a>(
    own: &[Track],
    rows: impl Iterator<Item = &'a Song> + Clone,
) -> Vec<OwnSong> {
    let wanted_titles: HashSet<&str> = rows.clone().flat_map(|row| row.title.keys()).collect();
    let codes: HashSet<&str> = rows.filter_map(|row| row.isrc.as_deref()).collect();
    let is_wanted = |track: &Track| match track.title().filter(|_| track.performer().is_some()) {
        // The title alone rules most tracks out, and is the cheaper to read.
        Some(title) => {
            Title::parse(title).keys().any(|title| wanted_titles.contains(title))
                || song::isrc(&track.tags).is_some_and(|code| codes.contains(&*code))
        }
        None => true,
    };
    let wanted = own.par_iter().enumerate().filter(|(_, it)| it.path().is_some() && is_wanted(it));
    let mut songs: Vec<OwnSong> = wanted
        .flat_map_iter(|(track, it)| {
            Song::of_file(&it.tags, it.path(), it.millis())
                .into_iter()
                .map(move |song| OwnSong { track, song })
        })
        .collect();
    songs.sort_by_key(|own| own.song.millis);
    songs
}

pub struct Index<'a> {
    own: &'a [Track],
    songs: HashMap<Key<'a>, Vec<&'a OwnSong>>,
}

impl<'a> Index<'a> {
    pub fn new(own: &'a [Track], wanted: &'a [OwnSong]) -> Self {
        let mut songs: HashMap<Key, Vec<&OwnSong>> = HashMap::default();
        for own in wanted {
            for key in keys(&own.song).chain(own.song.title.keys().map(Key::Title)) {
                songs.entry(key).or_default().push(own);
            }
        }
        Self { own, songs }
    }

    /// The track with the most points, if they are enough.
    pub fn best(&self, readings: &'a [Song]) -> Option<usize> {
        readings.iter().find_map(|row| {
            let candidates = keys(row).flat_map(|key| self.under(&key, row));
            let scored = candidates.map(|&own| (evidence::points(row, &own.song), own));
            self.winner(row, scored.filter(|&(points, _)| points >= ENOUGH))
                .or_else(|| self.by_title_alone(row))
        })
    }

    /// The track of this title that has the most points, however few they are.
    pub fn nearest(&self, readings: &'a [Song]) -> Option<usize> {
        readings.iter().find_map(|row| {
            let by_title = row.title.keys().map(Key::Title).filter(|_| row.credit.is_none());
            let candidates = keys(row).chain(by_title).flat_map(|key| self.under(&key, row));
            self.winner(row, candidates.map(|&own| (evidence::points(row, &own.song), own)))
        })
    }

    /// The own tracks that have the title of this reading.
    pub fn with_title_of(&self, row: &'a Song) -> impl Iterator<Item = usize> {
        self.under(&Key::Title(&row.title.key), row).iter().map(|own| own.track)
    }

    /// A title without an artist matches only if no other artist has it.
    fn by_title_alone(&self, row: &'a Song) -> Option<usize> {
        let all = self
            .songs
            .get(&Key::Title(&row.title.key))
            .filter(|all| row.credit.is_none() && all.len() <= MAX_WEIGHED)?;
        let scored = all.iter().map(|&own| (evidence::points_of_sole_artist(row, &own.song), own));
        let fitting: Vec<_> = scored.filter(|&(points, _)| points >= ENOUGH).collect();
        let (_, first) = fitting.first()?;
        let is_by_first = |own: &OwnSong| {
            let credits = own.song.credit.as_ref().zip(first.song.credit.as_ref());
            own.track == first.track
                || credits.is_some_and(|(ours, theirs)| ours.is_same_act(theirs))
        };
        fitting
            .iter()
            .all(|(_, own)| is_by_first(own))
            .then(|| self.winner(row, fitting.iter().copied()))?
    }

    fn under(&self, key: &Key<'a>, row: &Song) -> &[&'a OwnSong] {
        let songs = self.songs.get(key).map_or(&[][..], Vec::as_slice);
        let middle = songs.partition_point(|own| own.song.millis < row.millis);
        let start = middle.saturating_sub(MAX_WEIGHED / 2);
        &songs[start..songs.len().min(start + MAX_WEIGHED)]
    }

    /// Of equal points the nearest in length wins, in whole seconds since lists round them, and then
    /// the better copy.
    fn winner(
        &self,
        row: &Song,
        scored: impl Iterator<Item = (i32, &'a OwnSong)>,
    ) -> Option<usize> {
        let best = scored.max_by_key(|&(points, own)| {
            let seconds_apart =
                evidence::gap(row, &own.song).map_or(u64::MAX, |gap| (gap + 500) / 1000);
            let track = &self.own[own.track];
            let quality = copies::quality(track, track.millis().unwrap_or(1));
            (points, Reverse(seconds_apart), quality, Reverse(own.track))
        });
        best.map(|(_, own)| own.track)
    }
}
