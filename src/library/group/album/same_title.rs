//! Decides which tracks with one album title are of one album.

use foldhash::HashSet;

use super::run::Run;
use super::union_find::UnionFind;
use crate::library::entry::Entry;
use crate::library::names;
use crate::model::Field;

/// Two album artists with this many unnumbered tracks each have an album each.
const WHOLE_ALBUM: usize = 5;
/// This many artists with an uncommon title and no clashing numbers are a compilation.
const MANY_ARTISTS: usize = 3;

/// The tracks of one owner in one folder.
struct Share {
    run: usize,
    folder: Option<u32>,
    has_album_artist: bool,
    tracks: usize,
    /// Disc and track number, of those that have one.
    places: Vec<(Option<u32>, u32, u32)>,
}

/// Merges those of the `same`-titled runs that are one album.
pub fn merge(same: &[usize], tracks: &[Entry], runs: &[Run], albums: &mut UnionFind) {
    let mut same = same.to_vec();
    same.sort_by_key(|&run| (runs[run].owner, album_folder(runs, run)));
    let owners = same.chunk_by(|&a, &b| runs[a].owner == runs[b].owner);
    owners.clone().for_each(|of_owner| albums.merge(of_owner.iter().copied()));
    if owners.count() == 1 {
        return;
    }

    let shares = same.chunk_by(|&a, &b| {
        (runs[a].owner, album_folder(runs, a)) == (runs[b].owner, album_folder(runs, b))
    });
    let mut shares: Vec<Share> = shares.map(|share| Share::new(share, tracks, runs)).collect();
    shares.sort_by_key(|share| (share.folder, share.run));
    let title = tracks[runs[same[0]].tracks.start].text(Field::Album).and_then(names::album_key);
    let is_common = title.is_some_and(|key| names::is_common_title(&key));

    // In one folder, or in none that is known, only album artists can keep two albums apart.
    for in_folder in shares.chunk_by(|a, b| a.folder == b.folder) {
        let named = in_folder.iter().filter(|share| share.has_album_artist);
        let unnamed = in_folder.iter().filter(|share| !share.has_album_artist);
        albums.merge(
            without_clashes(named, is_common).into_iter().chain(unnamed.map(|share| share.run)),
        );
    }
    // Players that file by artist scatter a compilation over many folders.
    let scattered =
        shares.iter().filter(|share| !share.has_album_artist || !share.places.is_empty());
    let scattered = without_clashes(scattered, is_common);
    if !is_common && scattered.len() >= MANY_ARTISTS {
        albums.merge(scattered);
    }
}

fn album_folder(runs: &[Run], run: usize) -> Option<u32> {
    runs[run].folder.map(|folder| folder.album)
}

impl Share {
    fn new(members: &[usize], tracks: &[Entry], runs: &[Run]) -> Self {
        let mut share = Self {
            run: members[0],
            folder: runs[members[0]].folder.map(|folder| folder.album),
            has_album_artist: members.iter().any(|&run| runs[run].has_album_artist),
            tracks: 0,
            places: Vec::new(),
        };
        for run in members.iter().map(|&run| &runs[run]) {
            let disc_folder = run.folder.filter(|folder| folder.is_disc).map(|folder| folder.real);
            share.places.extend(tracks[run.tracks.clone()].iter().filter_map(|track| {
                let disc = track.tags.number(Field::DiscNumber).unwrap_or(1.0);
                Some((disc_folder, disc as u32, track.tags.number(Field::TrackNumber)? as u32))
            }));
            share.tracks += run.tracks.len();
        }
        share
    }
}

/// The runs of the first share, and of each later one that could be of the same album.
fn without_clashes<'a>(shares: impl Iterator<Item = &'a Share>, is_common: bool) -> Vec<usize> {
    let mut joined = Vec::new();
    let mut taken = HashSet::default();
    let mut has_whole_album = false;
    for share in shares {
        let is_whole = is_common || share.tracks >= WHOLE_ALBUM;
        let clashes = if share.places.is_empty() || taken.is_empty() {
            is_whole && has_whole_album
        } else {
            share.places.iter().any(|place| taken.contains(place))
        };
        if !clashes {
            joined.push(share.run);
            taken.extend(share.places.iter().copied());
            has_whole_album |= is_whole;
        }
    }
    joined
}
