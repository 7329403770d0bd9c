//! Gives each track its group.

mod album;
pub mod genre;

use crate::util::human::some_of;
use crate::util::text::{Interner, Text, appearance, caseless_key, fold};
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::entry::{Entry, Origin};
use super::listing::Listing;
use super::names::lead_artist_key;
use crate::model::Field;
use crate::util::paths;
use crate::{GroupBy, Track, Warning};

/// What to do with tracks that may or may not be of one album.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InDoubt {
    /// To keep an album's tracks off one disc. A wrong merge can only cost discs.
    Merge,
    /// To keep albums whole. A wrong merge would spoil two.
    KeepApart,
}

/// A `group` from a table overrides album detection. Under the other rules it stays only with the
/// tracks that have no artist, or no path.
pub fn assign(listing: &mut Listing, group_by: GroupBy, doubt: InDoubt) {
    let twins = unify_given_groups(&mut listing.entries);
    listing.warnings.extend(twins);
    let tracks = &mut listing.entries;
    let groups = match group_by {
        GroupBy::Album => album::labels(tracks, doubt),
        GroupBy::Artist => artists(tracks),
        GroupBy::Folder => folders(tracks),
    };
    for (track, group) in tracks.iter_mut().zip(groups) {
        let given = track.group.take();
        track.group = if group_by == GroupBy::Album { given.or(group) } else { group.or(given) };
    }
}

/// Gives one spelling to groups that differ only in letter case or width, or in nothing that shows.
/// Those that differ in accents or punctuation stay apart, with a warning.
fn unify_given_groups(tracks: &mut [Entry]) -> Vec<Warning> {
    let mut spellings: HashMap<Text, Text> = HashMap::default();
    let mut by_key: HashMap<String, Text> = HashMap::default();
    let mut by_letters: HashMap<String, Text> = HashMap::default();
    let (mut merged, mut apart) = (Vec::new(), Vec::new());
    let mut first_spelling = |name: &Text| {
        let key = caseless_key(&appearance(name).nfkc().collect::<String>());
        let first = by_key.entry(key).or_insert_with(|| name.clone()).clone();
        let near = by_letters.entry(fold(name)).or_insert_with(|| first.clone());
        if appearance(&first) != appearance(name) {
            merged.push(format!("{first:?} and {name:?}"));
        } else if first == *name && near != name {
            apart.push(format!("{near:?} and {name:?}"));
        }
        first
    };
    for group in tracks.iter_mut().filter_map(|track| track.group.as_mut()) {
        *group = spellings.entry(group.clone()).or_insert_with_key(&mut first_spelling).clone();
    }
    let about = |pairs: &[String], verdict: &str| {
        (!pairs.is_empty())
            .then(|| Warning::new(None, format!("the groups {} {verdict}", some_of(pairs))))
    };
    let merged = about(&merged, "were taken for one").map(Warning::into_note);
    merged
        .into_iter()
        .chain(about(&apart, "are not the same; spell them alike if they should be"))
        .collect()
}

/// Groups tracks that are already in a plan by another rule.
pub(crate) fn regroup(tracks: &mut [&mut Track], group_by: GroupBy) {
    let mut listing =
        Listing { entries: tracks.iter().map(to_entry).collect(), ..Listing::default() };
    assign(&mut listing, group_by, InDoubt::Merge);
    for (track, entry) in tracks.iter_mut().zip(listing.entries) {
        track.group = entry.group;
    }
}

fn to_entry(track: &&mut Track) -> Entry {
    Entry {
        location: track.location.clone(),
        tags: track.tags.clone(),
        // Only a table's own group is worth keeping, and music has others.
        group: if track.is_music() { None } else { track.group.clone() },
        origin: Origin::Subfolder,
        ..Entry::default()
    }
}

/// Each artist goes by the shortest spelling, which is the one without guests.
fn artists(tracks: &[Entry]) -> Vec<Option<Text>> {
    let mut leads = Interner::by(lead_artist_key);
    let numbers: Vec<_> = tracks
        .iter()
        .map(|track| leads.of(track.text(Field::Artist).or(track.text(Field::AlbumArtist))))
        .collect();
    let mut spellings: Vec<_> =
        leads.texts().map(|(name, lead)| (lead, name.len(), name)).collect();
    spellings.sort_unstable();
    spellings.dedup_by_key(|(lead, ..)| *lead);
    let names: Vec<Text> = spellings.into_iter().map(|(.., name)| name.into()).collect();
    numbers.into_iter().map(|number| Some(names[number? as usize].clone())).collect()
}

fn folders(tracks: &[Entry]) -> Vec<Option<Text>> {
    let mut names: HashMap<&[u8], Text> = HashMap::default();
    let folders = tracks.iter().map(|track| track.path().map(|path| paths::split(path).0));
    folders
        .map(|folder| {
            Some(
                names
                    .entry(folder?)
                    .or_insert_with_key(|folder| {
                        paths::to_text(&paths::from_bytes(folder)).as_ref().into()
                    })
                    .clone(),
            )
        })
        .collect()
}
