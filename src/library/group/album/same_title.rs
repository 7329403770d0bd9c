//! Decides which tracks with one album title are of one album.
//!
//! The tracks of one artist are. For those of different artists, all that is known is weighed.

use std::cmp::Reverse;

use foldhash::HashSet;

use self::Finding::*;
use super::run::Run;
use super::union_find::UnionFind;
use crate::library::entry::Entry;
use crate::library::names;
use crate::library::play_order::disc_and_track;
use crate::model::Field;
use crate::util::text::fold;

/// Two artists' tracks are one album if their findings add up to this many points.
const ENOUGH: i32 = 2;
/// An artist with this many tracks could have an album alone.
const WHOLE_ALBUM: usize = 5;
const MANY_ARTISTS: usize = 3;
/// Two artists seldom choose one title of this many letters by chance.
const LONG_TITLE: usize = 12;
/// An artist is compared with this many earlier albums, which keeps the work linear.
const MAX_COMPARED: usize = 32;

#[derive(Debug, Clone, Copy)]
enum Finding {
    /// They are in one folder, which has nothing else.
    OwnFolder,
    /// They are in one folder among other albums, or in none that is known.
    SharedFolder,
    ManyArtists,
    NumbersFit,
    SameYear,
    LongTitle,
    OtherYear,
    OwnAlbumArtists,
    /// Each has enough tracks for an album, and no numbers show how they would fit together.
    TwoWholeAlbums,
    CommonTitle,
    /// That also happens where songs have kept the numbers of their first albums.
    NumbersClash,
    ManyNumbersClash,
}

impl Finding {
    fn points(self) -> i32 {
        match self {
            OwnFolder => 7,
            ManyArtists => 4,
            SharedFolder | NumbersFit => 3,
            SameYear => 2,
            LongTitle => 1,
            OtherYear => -2,
            OwnAlbumArtists | TwoWholeAlbums => -3,
            CommonTitle | NumbersClash => -4,
            ManyNumbersClash => -8,
        }
    }
}

/// One disc of a set: its folder, the title with its marker, and its number.
type Disc = (Option<u32>, String, u32);

/// The tracks of one artist, or of several that have been found to be one album.
#[derive(Default)]
struct Share {
    runs: Vec<usize>,
    /// The most tracks that one of its artists has.
    tracks: usize,
    folders: HashSet<Option<u32>>,
    own_folders: HashSet<u32>,
    years: HashSet<u32>,
    discs: HashSet<Disc>,
    /// Each track's disc and number.
    places: HashSet<(Disc, u32)>,
    /// Where a number comes twice already, another clash shows nothing.
    repeats_numbers: bool,
    has_album_artist: bool,
    is_compilation: bool,
}

/// What is known of a title as a whole.
struct Title {
    is_common: bool,
    is_long: bool,
    has_many_artists: bool,
}

/// Merges those of the `same`-titled runs that are one album.
pub fn merge(same: &[usize], tracks: &[Entry], runs: &[Run], albums: &mut UnionFind) {
    let mut same = same.to_vec();
    same.sort_by_key(|&run| runs[run].owner);
    let by_artist: Vec<&[usize]> = same.chunk_by(|&a, &b| runs[a].owner == runs[b].owner).collect();
    if let [only] = by_artist[..] {
        return albums.merge(only.iter().copied());
    }
    let mut shares: Vec<Share> = by_artist.iter().map(|it| Share::new(it, tracks, runs)).collect();
    shares.sort_by_key(|share| (Reverse(share.tracks), share.runs[0]));
    let title = Title::new(&tracks[runs[same[0]].tracks.start], &shares);

    let mut found: Vec<Share> = Vec::new();
    for share in shares {
        let earlier = found.iter_mut().rev().take(MAX_COMPARED);
        let scored = earlier.map(|album| (points(album, &share, &title), album));
        match scored.max_by_key(|(points, _)| *points) {
            Some((ENOUGH.., album)) => album.absorb(share),
            _ => found.push(share),
        }
    }
    found.into_iter().for_each(|album| albums.merge(album.runs));
}

fn points(album: &Share, share: &Share, title: &Title) -> i32 {
    let folder = folder(album, share);
    let are_two_acts = !album.is_compilation && !share.is_compilation;
    let findings = [
        folder,
        numbers(album, share),
        year(album, share).filter(|finding| are_two_acts || matches!(finding, SameYear)),
        (album.has_album_artist && share.has_album_artist).then_some(OwnAlbumArtists),
        title.is_common.then_some(CommonTitle),
        title.is_long.then_some(LongTitle),
        // Many artists have a "Greatest Hits", each in a folder of their own.
        (title.has_many_artists && (folder.is_some() || !title.is_common)).then_some(ManyArtists),
    ];
    findings.into_iter().flatten().map(Finding::points).sum()
}

fn folder(album: &Share, share: &Share) -> Option<Finding> {
    if !share.own_folders.is_disjoint(&album.own_folders) {
        return Some(OwnFolder);
    }
    (!share.folders.is_disjoint(&album.folders)).then_some(SharedFolder)
}

fn numbers(album: &Share, share: &Share) -> Option<Finding> {
    let are_comparable = |it: &Share| !it.places.is_empty() && !it.repeats_numbers;
    if !are_comparable(album) || !are_comparable(share) {
        return (album.tracks.min(share.tracks) >= WHOLE_ALBUM).then_some(TwoWholeAlbums);
    }
    Some(match share.places.intersection(&album.places).count() {
        // The numbers of two discs cannot clash, and so show nothing.
        0 if share.discs.is_disjoint(&album.discs) => return None,
        0 => NumbersFit,
        1 | 2 => NumbersClash,
        _ => ManyNumbersClash,
    })
}

fn year(album: &Share, share: &Share) -> Option<Finding> {
    let are_known = !album.years.is_empty() && !share.years.is_empty();
    are_known.then(|| if share.years.is_disjoint(&album.years) { OtherYear } else { SameYear })
}

impl Title {
    fn new(track: &Entry, shares: &[Share]) -> Self {
        let key = track.text(Field::Album).and_then(names::album_key).unwrap_or_default();
        let is_common = names::is_common_title(&key);
        let guests = shares
            .iter()
            .filter(|share| share.is_compilation || share.tracks < MANY_ARTISTS)
            .count();
        Self {
            is_common,
            is_long: !is_common && key.chars().count() >= LONG_TITLE,
            has_many_artists: shares.len() >= MANY_ARTISTS
                && (!is_common || 2 * guests > shares.len()),
        }
    }
}

impl Share {
    fn new(members: &[usize], tracks: &[Entry], runs: &[Run]) -> Self {
        let mut share = Self { runs: members.to_vec(), ..Self::default() };
        for run in members.iter().map(|&run| &runs[run]) {
            let first = &tracks[run.tracks.start];
            let owner = first.text(Field::AlbumArtist).and_then(names::artist_key);
            share.is_compilation |=
                first.tags.has(Field::Compilation) || owner.as_deref() == Some(names::VARIOUS);
            share.has_album_artist |= run.has_album_artist;
            share.tracks += run.tracks.len();
            share.folders.insert(run.folder.map(|folder| folder.album));
            share.own_folders.extend(run.folder.filter(|it| it.has_one_title).map(|it| it.album));

            let disc_folder = run.folder.filter(|folder| folder.is_disc).map(|folder| folder.real);
            let title = fold(first.text(Field::Album).unwrap_or_default());
            for tags in tracks[run.tracks.clone()].iter().map(|track| &track.tags) {
                share.years.extend(tags.number(Field::Year).map(|year| year as u32));
                if let Some((disc, number)) = disc_and_track(tags) {
                    let disc = (disc_folder, title.clone(), disc);
                    share.discs.insert(disc.clone());
                    share.repeats_numbers |= !share.places.insert((disc, number));
                }
            }
        }
        share
    }

    fn absorb(&mut self, other: Self) {
        self.repeats_numbers |= other.repeats_numbers || !other.places.is_disjoint(&self.places);
        self.has_album_artist |= other.has_album_artist;
        self.is_compilation |= other.is_compilation;
        self.runs.extend(other.runs);
        self.folders.extend(other.folders);
        self.own_folders.extend(other.own_folders);
        self.years.extend(other.years);
        self.discs.extend(other.discs);
        self.places.extend(other.places);
    }
}
