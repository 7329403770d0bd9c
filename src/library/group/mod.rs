//! Gives each track its group.

mod album;
pub mod genre;

use foldhash::HashMap;

use super::entry::{Entry, Origin};
use super::listing::Listing;
use super::names::lead_artist_key;
use crate::model::Field;
use crate::util::paths;
use crate::util::text::{Interner, Text, appearance, fold};
use crate::{GroupBy, Track, Warning};

const MAX_TWINS_NAMED: usize = 5;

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

/// Gives groups that look the same one spelling. Those that only nearly do stay apart, with a warning.
fn unify_given_groups(tracks: &mut [Entry]) -> Option<Warning> {
    let mut spellings: HashMap<Text, Text> = HashMap::default();
    let mut by_appearance: HashMap<String, Text> = HashMap::default();
    let mut by_letters: HashMap<String, Text> = HashMap::default();
    let mut twins = Vec::new();
    for group in tracks.iter_mut().filter_map(|track| track.group.as_mut()) {
        let first_spelling = |name: &Text| {
            let first_look = || {
                let near = by_letters.entry(fold(name)).or_insert_with(|| name.clone());
                if near != name {
                    twins.push(format!("{near:?} and {name:?}"));
                }
                name.clone()
            };
            by_appearance.entry(appearance(name).into_owned()).or_insert_with(first_look).clone()
        };
        *group = spellings.entry(group.clone()).or_insert_with_key(first_spelling).clone();
    }
    twins.truncate(MAX_TWINS_NAMED);
    let cause = format!(
        "the groups {} are not the same; spell them alike if they should be",
        twins.join(", ")
    );
    (!twins.is_empty()).then(|| Warning::new(None, cause))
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
