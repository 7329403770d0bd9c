//! Album detection: which tracks are of one album.
//!
//! A wrong split breaks the promise silently, while a wrong merge can only cost discs. So every
//! step here only merges, and in doubt it does. Where albums are to stay whole, `strict` then takes
//! the doubtful ones apart again.

mod run;
mod same_title;
mod strict;
mod union_find;

use foldhash::{HashMap, HashSet};

use self::run::{Run, folder_of};
use self::strict::Member;
use self::union_find::UnionFind;
use super::InDoubt;
use crate::library::entry::{Entry, Origin};
use crate::library::{file_names, names};
use crate::model::Field;
use crate::util::paths;
use crate::util::text::Text;

/// A folder with more tracks than this is a heap of downloads, not an album.
const MAX_UNTAGGED_ALBUM_TRACKS: usize = 40;

/// For each track, the name of its album. Different albums get different names.
pub fn labels(tracks: &[Entry], doubt: InDoubt) -> Vec<Option<Text>> {
    let runs = run::runs(tracks);
    let is_in_album = runs.iter().map(|run| run.title.is_some()).collect();
    let mut rule = Rule { tracks, runs: &runs, albums: UnionFind::new(runs.len()), is_in_album };
    for same in rule.classes(|run| run.title) {
        same_title::merge(&same, tracks, &runs, &mut rule.albums);
    }
    rule.merge_releases();
    rule.merge_folders();
    match doubt {
        InDoubt::Merge => rule.labels(),
        InDoubt::KeepApart => rule.strict_labels(),
    }
}

struct Rule<'a> {
    tracks: &'a [Entry],
    runs: &'a [Run],
    /// Sets of runs.
    albums: UnionFind,
    is_in_album: Vec<bool>,
}

impl<'a> Rule<'a> {
    fn first_track(&self, run: usize) -> &'a Entry {
        &self.tracks[self.runs[run].tracks.start]
    }

    /// The runs that have a key, in one list for each key.
    fn classes<K: Ord>(&self, key: impl Fn(&'a Run) -> Option<K>) -> Vec<Vec<usize>> {
        let keyed =
            self.runs.iter().enumerate().filter_map(|(index, run)| Some((key(run)?, index)));
        let mut keyed: Vec<(K, usize)> = keyed.collect();
        keyed.sort_unstable();
        let classes = keyed.chunk_by(|a, b| a.0 == b.0);
        classes.map(|class| class.iter().map(|(_, index)| *index).collect()).collect()
    }

    fn merge(&mut self, runs: &[usize]) {
        self.albums.merge(runs.iter().copied());
        runs.iter().for_each(|&run| self.is_in_album[run] = true);
    }

    fn merge_releases(&mut self) {
        for same in self.classes(|run| {
            let id = self.tracks[run.tracks.start].text(Field::ReleaseId)?;
            // Some taggers write an id of zeros.
            id.contains(|c| !matches!(c, '0' | '-')).then(|| id.to_ascii_lowercase())
        }) {
            self.merge(&same);
        }
    }

    /// Untagged tracks go by their folder, and the disc folders of an album belong together even
    /// where each disc has a title of its own.
    fn merge_folders(&mut self) {
        for mut together in self.classes(|run| run.folder.map(|folder| folder.album)) {
            let runs = self.runs;
            together.sort_by_key(|&run| runs[run].folder.map(|folder| folder.real));
            let mut members = Vec::new();
            for folder in together.chunk_by(|&a, &b| runs[a].folder == runs[b].folder) {
                let (tagged, mut untagged): (Vec<usize>, Vec<usize>) =
                    folder.iter().partition(|&&run| runs[run].title.is_some());
                untagged.retain(|&run| self.first_track(run).origin == Origin::Subfolder);
                if untagged
                    .first()
                    .is_some_and(|&run| self.are_singles(&untagged) || self.is_heap(run))
                {
                    untagged.clear();
                }
                let is_disc = runs[folder[0]].folder.is_some_and(|folder| folder.is_disc);
                if (is_disc || !untagged.is_empty()) && self.are_one_album(&tagged) {
                    members.extend(tagged);
                }
                members.extend(untagged);
            }
            self.merge(&members);
        }
    }

    /// Whether these runs have no numbers, and no artist has most of their tracks.
    fn are_singles(&self, runs: &[usize]) -> bool {
        let tracks: Vec<&Entry> =
            runs.iter().flat_map(|&run| &self.tracks[self.runs[run].tracks.clone()]).collect();
        let is_numbered = |track: &Entry| {
            track.tags.has(Field::TrackNumber)
                || track
                    .path()
                    .is_some_and(|it| paths::split(it).1.first().is_some_and(u8::is_ascii_digit))
        };
        if 2 * tracks.iter().filter(|track| is_numbered(track)).count() > tracks.len() {
            return false;
        }
        let mut artists: Vec<String> =
            tracks.iter().filter_map(|track| artist_of_single(track)).collect();
        artists.sort_unstable();
        let most = artists.chunk_by(|a, b| a == b).map(<[String]>::len).max().unwrap_or(0);
        2 * artists.len() > tracks.len() && 3 * most <= 2 * artists.len()
    }

    fn is_heap(&self, run: usize) -> bool {
        let folder = paths::from_bytes(folder_of(self.first_track(run)).unwrap_or_default());
        file_names::count_audio_files(&folder) > MAX_UNTAGGED_ALBUM_TRACKS
    }

    fn are_one_album(&mut self, runs: &[usize]) -> bool {
        runs.windows(2).all(|pair| self.albums.find(pair[0]) == self.albums.find(pair[1]))
    }

    fn labels(mut self) -> Vec<Option<Text>> {
        let mut members: Vec<(usize, usize)> = (0..self.runs.len())
            .filter(|&run| self.is_in_album[run])
            .map(|run| (self.albums.find(run), run))
            .collect();
        members.sort_unstable();

        let mut labels = vec![None; self.tracks.len()];
        let mut names = UniqueNames::default();
        for album in members.chunk_by(|a, b| a.0 == b.0) {
            let name = names.claim(self.name(album.iter().map(|&(_, run)| run)));
            log::debug!("{name:?} is one album, made of {} runs of tracks", album.len());
            for &(_, run) in album {
                labels[self.runs[run].tracks.clone()].fill(Some(name.clone()));
            }
        }
        labels
    }

    fn strict_labels(mut self) -> Vec<Option<Text>> {
        let mut members = Vec::with_capacity(self.tracks.len());
        for (index, run) in self.runs.iter().enumerate() {
            let loose_album = self.albums.find(index);
            let member = |track| Member {
                index: track,
                track: &self.tracks[track],
                run_index: index,
                run,
                loose_album,
            };
            members.extend(run.tracks.clone().map(member));
        }
        let mut labels = vec![None; self.tracks.len()];
        let mut names = UniqueNames::default();
        for album in strict::albums(members) {
            let name = names.claim(match album.iter().any(|it| it.run.title.is_some()) {
                true => self.name(album.iter().map(|it| it.run_index)),
                false => strict::name_of_untagged(&album),
            });
            album.iter().for_each(|it| labels[it.index] = Some(name.clone()));
        }
        labels
    }

    /// `Artist - Album`, or the last two parts of the folder's path.
    fn name(&self, album: impl Iterator<Item = usize> + Clone) -> String {
        let mut tagged = album.clone().filter(|&run| self.runs[run].title.is_some());
        let Some(first) = tagged.clone().min_by_key(|&run| !self.runs[run].has_album_artist) else {
            let track = album.map(|run| self.first_track(run)).next();
            let folder = String::from_utf8_lossy(track.and_then(folder_of).unwrap_or_default());
            let start = folder.rmatch_indices(['/', '\\']).nth(1).map_or(0, |(at, _)| at + 1);
            return if folder.is_empty() {
                "Unknown album".to_owned()
            } else {
                // A plan that moves between systems keeps its groups.
                folder[start..].replace(std::path::MAIN_SEPARATOR, "/")
            };
        };
        let track = self.first_track(first);
        let is_mixed = track.tags.has(Field::Compilation)
            || tagged.any(|run| self.runs[run].owner != self.runs[first].owner);
        let owner = track.text(Field::AlbumArtist).or(if is_mixed {
            Some(names::VARIOUS_NAME)
        } else {
            track.text(Field::Artist)
        });
        let title = names::plain_title(track.text(Field::Album).unwrap_or_default());
        owner.map_or(title.clone(), |owner| format!("{owner} - {title}"))
    }
}

/// A download with no tags is mostly called `Artist - Title`.
fn artist_of_single(track: &Entry) -> Option<String> {
    let artist = track.text(Field::AlbumArtist).or(track.text(Field::Artist));
    match artist {
        Some(artist) => names::lead_artist_key(artist),
        None => names::lead_artist_key(track.name().split_once(" - ")?.0),
    }
}

#[derive(Default)]
struct UniqueNames {
    taken: HashSet<Text>,
    repeats: HashMap<String, usize>,
}

impl UniqueNames {
    /// `wanted`, or `wanted (2)` and so on.
    fn claim(&mut self, wanted: String) -> Text {
        let mut name = Text::from(wanted.as_str());
        while !self.taken.insert(name.clone()) {
            let count = self.repeats.entry(wanted.clone()).or_insert(1);
            *count += 1;
            name = format!("{wanted} ({count})").into();
        }
        name
    }
}
