//! Finds the files of rows that have none: a streaming service's export, another machine's playlist.
//!
//! [`song`] reads both sides, [`index`] finds the candidates, and [`evidence`] weighs them.

mod evidence;
mod index;
mod song;

mod typos;

use crate::util::human::clock;
use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use self::index::Index;
use self::song::Song;
use self::typos::Typos;
use super::entry::Entry;
use super::listing::Listing;
use crate::model::{Field, Tags};
use crate::{Skipped, Track};

pub(crate) const NO_MATCH: &str = "no file matches";
/// Nobody reads more suggestions than this, and each costs a search.
const MAX_TYPO_SEARCHES: usize = 200;

/// Puts the best of the `own` tracks in the place of each entry without a file, or skips it.
/// A row's nearest candidate will do if the user has `added` it by hand.
pub fn find_files(listing: &mut Listing, own: &[Track], added: &[PathBuf]) {
    let rows: Vec<Option<Vec<Song>>> = listing
        .entries
        .par_iter()
        .map(|entry| {
            let has_file = !entry.is_guess && entry.path().is_some_and(Path::exists);
            (!has_file).then(|| Song::of_row(&entry.tags, entry.path(), entry.measures.millis()))
        })
        .collect();
    let wanted = index::wanted_songs(own, rows.iter().flatten().flatten());
    let index = Index::new(own, &wanted);
    let matches: Vec<Option<usize>> =
        rows.par_iter().map(|row| index.best(row.as_ref()?)).collect();

    let typos = LazyCell::new(|| Typos::new(own));
    let mut searches = 0..MAX_TYPO_SEARCHES;
    let entries = std::mem::take(&mut listing.entries);
    for ((entry, row), found) in entries.into_iter().zip(&rows).zip(matches) {
        let Some(readings) = row else {
            listing.entries.push(entry);
            continue;
        };
        let nearest = found
            .or_else(|| index.nearest(readings))
            .or_else(|| searches.next().and_then(|_| typos.likeliest(readings, &index)))
            .map(|track| &own[track]);
        let was_added = |track: &Track| added.iter().any(|it| Some(it.as_path()) == track.path());
        match nearest {
            Some(track) if found.is_some() || was_added(track) => {
                log::debug!("matched {:?} to {}", entry.name(), track.description());
                listing.entries.push(stand_in(track, &entry));
            }
            _ if entry.is_guess => listing.entries.push(entry),
            _ => listing.skipped.push(miss(entry, nearest)),
        }
    }
}

/// Whether a file with these `tags` and this length cannot be the song that a `row` describes.
pub fn contradicts(row: &Entry, tags: &Tags, millis: Option<u64>) -> bool {
    let rows = Song::of_row(&row.tags, None, row.measures.millis());
    let files = Song::of_file(tags, None, millis);
    // A player that knows no tags gives the file's name as its caption.
    let is_file_name =
        row.path().and_then(Path::file_stem).is_some_and(|stem| *stem == *row.name());
    let are_named = row.tags.has(Field::Title) && tags.has(Field::Title) && !is_file_name;
    rows.iter().all(|row| files.iter().all(|file| evidence::rules_out(row, file, are_named)))
}

fn miss(row: Entry, nearest: Option<&Track>) -> Skipped {
    const NOTICEABLE_MILLIS: u64 = 3000;
    let artist = row.text(Field::Artist).map(|artist| format!(" this song by {artist}"));
    let suggestion = nearest.map(|track| {
        let lengths = track
            .millis()
            .zip(row.measures.millis())
            .filter(|(own, listed)| own.abs_diff(*listed) > NOTICEABLE_MILLIS);
        let difference = lengths
            .map(|(own, listed)| format!(", which lasts {} and not {}", clock(own), clock(listed)));
        format!("; the nearest is {}{}", track.caption_with_album(), difference.unwrap_or_default())
    });
    let reason =
        format!("{NO_MATCH}{}{}", artist.unwrap_or_default(), suggestion.unwrap_or_default());
    let whole_file = nearest.filter(|track| track.start_sector().is_none()).and_then(Track::path);
    Skipped { nearest: whole_file.map(Path::to_owned), ..row.skip(reason) }
}

/// The file's own tags come first. A list may know more, such as the tempo.
fn stand_in(track: &Track, row: &Entry) -> Entry {
    let mut entry = Entry {
        location: track.location.clone(),
        tags: track.tags.clone(),
        group: track.group.clone(),
        measures: track.measures.clone(),
        ..Entry::default()
    };
    for field in [Field::Genre, Field::Year, Field::Rating, Field::Plays, Field::Bpm] {
        entry.tags.fill_field(field, &row.tags);
    }
    entry.tags.retain_playlists(|_| false);
    entry.tags.add_to_playlists(row.tags.playlists());
    entry.measures.is_listed = true;
    entry
}
