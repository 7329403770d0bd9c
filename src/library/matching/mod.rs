//! Finds the files of rows that have none: a streaming service's export, another machine's playlist.
//!
//! A wrong song is worse than a missing one, so a row needs its artist and its title to match.

mod artist;
mod song;
mod title;

use std::cmp::Reverse;
use std::path::Path;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use self::song::Song;
use super::listing::Listing;
use super::select::unique;
use crate::Track;
use crate::library::entry::{Entry, Origin};
use crate::model::Field;

pub(crate) const NO_MATCH: &str = "no file matches";

/// Puts the best of the `own` tracks in the place of each entry without a file, or skips it.
pub fn find_files(listing: &mut Listing, own: &[Track]) {
    let rows: Vec<Option<Vec<Song>>> = listing
        .entries
        .par_iter()
        .map(|entry| {
            let has_file = entry.path().is_some_and(Path::exists);
            (!has_file).then(|| Song::readings(&entry.tags, entry.path(), entry.measures.millis()))
        })
        .collect();
    let index = Index::of(own, rows.iter().flatten().flatten());
    let matches: Vec<Option<usize>> =
        rows.par_iter().map(|row| index.best(row.as_ref()?)).collect();
    for ((entry, row), found) in
        std::mem::take(&mut listing.entries).into_iter().zip(&rows).zip(matches)
    {
        match found {
            None if row.is_none() => listing.entries.push(entry),
            Some(track) => {
                log::debug!("matched {:?} to {}", entry.name(), own[track].description());
                listing.entries.push(stand_in(&own[track], &entry));
            }
            None => {
                let reason = entry.text(Field::Artist).map_or(NO_MATCH.to_owned(), |artist| {
                    format!("{NO_MATCH} this song by {artist}")
                });
                listing.skipped.push(entry.skip(reason));
            }
        }
    }
}

/// The file's own tags come first. A list may know more, such as the tempo.
fn stand_in(track: &Track, row: &Entry) -> Entry {
    let mut entry = Entry {
        location: track.location.clone(),
        tags: track.tags.clone(),
        group: track.group.clone(),
        measures: track.measures.clone(),
        origin: if track.measures.are_from_file { Origin::Export } else { Origin::Table },
        scan: None,
    };
    for field in [Field::Genre, Field::Year, Field::Rating, Field::Plays, Field::Bpm] {
        entry.tags.fill_field(field, &row.tags);
    }
    entry.tags.retain_playlists(|_| false);
    entry.tags.add_to_playlists(row.tags.playlists());
    entry.measures.is_listed = true;
    entry
}

/// The own tracks whose titles are wanted, by their title and each of their artists.
struct Index<'a> {
    own: &'a [Track],
    songs: Vec<(usize, Song)>,
    by_names: HashMap<(String, String), Vec<usize>>,
}

impl<'a> Index<'a> {
    fn of<'r>(own: &'a [Track], wanted: impl Iterator<Item = &'r Song>) -> Self {
        let titles: HashSet<&str> = wanted.map(|song| song.title.key.as_str()).collect();
        let with_files = own.par_iter().enumerate().filter(|(_, track)| track.path().is_some());
        let songs: Vec<(usize, Song)> = with_files
            .flat_map_iter(|(index, track)| {
                // The title alone rules most tracks out, and is the cheaper to read.
                let is_ruled_out = track.performer().is_some()
                    && track.title().is_some_and(|title| {
                        !titles.contains(title::Title::parse(title).key.as_str())
                    });
                let readings = if is_ruled_out {
                    Vec::new()
                } else {
                    Song::readings(&track.tags, track.path(), track.millis())
                };
                readings.into_iter().map(move |song| (index, song))
            })
            .collect();
        let mut by_names: HashMap<(String, String), Vec<usize>> = HashMap::default();
        for (position, (_, song)) in songs.iter().enumerate() {
            song.keys().for_each(|key| by_names.entry(key).or_default().push(position));
        }
        Self { own, songs, by_names }
    }

    /// The nearest in length wins, and then the better copy.
    fn best(&self, readings: &[Song]) -> Option<usize> {
        readings.iter().find_map(|row| {
            let candidates = row
                .keys()
                .filter_map(|key| self.by_names.get(&key))
                .flatten()
                .map(|&position| &self.songs[position]);
            let best = candidates.filter(|(_, song)| song.stands_in_for(row)).min_by_key(
                |(index, song)| {
                    let track = &self.own[*index];
                    (
                        song.distance_from(row),
                        Reverse(unique::quality(track, track.millis().unwrap_or(1))),
                        *index,
                    )
                },
            );
            best.map(|(index, _)| *index)
        })
    }
}
