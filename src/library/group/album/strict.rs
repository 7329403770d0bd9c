//! Albums as their owner would file them: in doubt, two folders are two albums.

use std::hash::Hash;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::MAX_UNTAGGED_ALBUM_TRACKS;
use super::run::Run;
use crate::library::entry::{Entry, Origin};
use crate::library::{are_distinct, disc_and_track, names};
use crate::model::Field;
use crate::util::text::fold;
use crate::util::{natural, paths};

/// A folder is compared with this many earlier albums of its name, which keeps the work linear.
const MAX_NAMESAKES: usize = 16;
/// A folder belongs to an album if it has more than this many of its tracks for each untagged one.
const TAGGED_PER_STRAY: usize = 2;

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub index: usize,
    pub track: &'a Entry,
    pub run_index: usize,
    pub run: &'a Run,
    /// Equal for the tracks that are one album if all doubts are settled by merging.
    pub loose_album: usize,
}

type Album<'a> = Vec<Member<'a>>;
/// A disc's own folder, a disc number and a track number.
type Place = (Option<u32>, (u32, u32));

impl Member<'_> {
    fn folder(&self) -> Option<u32> {
        self.run.folder.map(|folder| folder.album)
    }

    fn place(&self) -> Option<Place> {
        let disc_folder = self.run.folder.filter(|folder| folder.is_disc).map(|folder| folder.real);
        Some((disc_folder, disc_and_track(&self.track.tags)?))
    }

    /// What can tell two albums of one name apart, the surest first.
    fn marks(&self) -> [Option<String>; 4] {
        let tags = &self.track.tags;
        [
            tags.text(Field::ReleaseId).map(str::to_ascii_lowercase),
            tags.shown(Field::Year).map(Into::into),
            self.run.owner.map(|owner| owner.to_string()),
            self.track.path().map(paths::extension),
        ]
    }
}

/// In the order of their first tracks. A track that is in none is a single.
pub fn albums(members: Vec<Member>) -> Vec<Album> {
    let (tagged, untagged): (Album, Album) =
        members.into_iter().partition(|it| it.run.title.is_some());
    let mut albums = Vec::new();
    for namesakes in
        grouped(tagged, |it| (it.loose_album, it.track.text(Field::Album).and_then(names::edition)))
    {
        let in_folders = grouped(namesakes, Member::folder).into_iter().flat_map(namesakes_apart);
        albums.extend(join_across_folders(in_folders));
    }

    let mut in_folder: HashMap<Option<u32>, HashSet<usize>> = HashMap::default();
    for (index, album) in albums.iter().enumerate() {
        album.iter().for_each(|it| _ = in_folder.entry(it.folder()).or_default().insert(index));
    }
    let files = untagged.into_iter().filter(|it| it.track.origin.is_file()).collect();
    for mut folder in grouped(files, Member::folder) {
        match in_folder.get(&folder[0].folder()) {
            Some(neighbours) if neighbours.len() == 1 => {
                neighbours.iter().for_each(|&only| adopt(&mut albums[only], &mut folder));
            }
            None if is_an_album(&folder) => albums.push(folder),
            _ => {}
        }
    }
    albums.iter_mut().for_each(|album| album.sort_by_key(|it| it.index));
    albums.sort_by_key(|album| album[0].index);
    albums
}

/// In the order in which each key first appears.
fn grouped<'a, K: Hash + Eq>(members: Album<'a>, key: impl Fn(&Member<'a>) -> K) -> Vec<Album<'a>> {
    let mut positions = HashMap::default();
    let mut groups: Vec<Album> = Vec::new();
    for member in members {
        let position = *positions.entry(key(&member)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(member);
    }
    groups
}

fn has_clashes(album: &[Member]) -> bool {
    !are_distinct(&album.iter().filter_map(Member::place).collect::<Vec<_>>())
}

/// The tracks of one title in one folder are several albums if their numbers clash and something
/// tells them apart, or if the title is one that every artist uses.
fn namesakes_apart(album: Album) -> Vec<Album> {
    let first = album[0];
    let title = first.track.text(Field::Album).and_then(names::album_key).unwrap_or_default();
    if names::is_common_title(&title) && first.folder().is_some() && !is_in_own_folder(&first) {
        return grouped(album, |it| it.run.owner);
    }
    if !has_clashes(&album) {
        return vec![album];
    }
    // Taggers that number every track 1 have not made an album of each.
    let is_plausible = |parts: &Vec<Album>| {
        2 * parts.len() <= album.len() && !parts.iter().any(|part| has_clashes(part))
    };
    let ways = (0..first.marks().len())
        .map(|which| grouped(album.clone(), |it| it.marks()[which].clone()));
    ways.into_iter().find(is_plausible).unwrap_or(vec![album.clone()])
}

/// Folders are one album only if all their tracks are numbered, and nothing speaks against it.
fn join_across_folders<'a>(parts: impl Iterator<Item = Album<'a>>) -> Vec<Album<'a>> {
    let mut albums: Vec<(Album, Option<HashSet<Place>>)> = Vec::new();
    for mut part in parts {
        let places: Option<HashSet<Place>> = part.iter().map(Member::place).collect();
        let continued = albums.iter_mut().rev().take(MAX_NAMESAKES).find(|(album, taken)| {
            let are_apart =
                taken.as_ref().zip(places.as_ref()).is_some_and(|(a, b)| a.is_disjoint(b));
            are_apart && may_continue(&album[0], &part[0])
        });
        match continued {
            Some((album, taken)) => {
                album.append(&mut part);
                taken.get_or_insert_default().extend(places.into_iter().flatten());
            }
            None => albums.push((part, places)),
        }
    }
    albums.into_iter().map(|(album, _)| album).collect()
}

fn may_continue(first: &Member, next: &Member) -> bool {
    let ([id, year, owner, _], [next_id, next_year, next_owner, _]) = (first.marks(), next.marks());
    match id.zip(next_id) {
        _ if first.folder() == next.folder() => false,
        Some((id, next_id)) => id == next_id,
        // The songs of a compilation are from many years.
        None if first.track.tags.has(Field::Compilation) || owner != next_owner => true,
        None => year.zip(next_year).is_none_or(|(year, next_year)| year == next_year),
    }
}

/// Whether the folder of a track, or the one above a disc's, is called after its album.
fn is_in_own_folder(member: &Member) -> bool {
    let title = member.track.text(Field::Album).and_then(names::album_key).unwrap_or_default();
    let folders = member.track.path().map(names::album_folders).unwrap_or_default();
    folders.iter().any(|folder| fold(&name_of(folder)).contains(&title))
}

/// Tracks without an album tag join the one album of their folder, unless they are strangers to it.
fn adopt<'a>(album: &mut Album<'a>, untagged: &mut Album<'a>) {
    let folder = untagged[0].folder();
    let here: Vec<&Member> = album.iter().filter(|it| it.folder() == folder).collect();
    let is_own = here.first().is_some_and(|it| is_in_own_folder(it));
    let is_mostly_the_album = here.len() > TAGGED_PER_STRAY * untagged.len();
    if is_own || is_mostly_the_album {
        let owners: HashSet<Option<u32>> = here.iter().map(|it| it.run.owner).collect();
        untagged.retain(|it| is_own || it.run.owner.is_none() || owners.contains(&it.run.owner));
        album.append(untagged);
    }
}

/// Whether a folder of tracks without an album tag is an album or a book, and not a heap.
fn is_an_album(folder: &[Member]) -> bool {
    let is_small_subfolder =
        folder.len() <= MAX_UNTAGGED_ALBUM_TRACKS && folder[0].track.origin == Origin::Subfolder;
    let starts_with_number = |it: &Member| file_name(it).starts_with(|c: char| c.is_ascii_digit());
    if has_many_artists(folder) {
        return is_small_subfolder && folder.iter().all(starts_with_number);
    }
    let numbered = folder.iter().filter(|it| natural::has_number(&file_name(it))).count();
    // An introduction or the credits may have no number.
    is_small_subfolder || (numbered > 1 && 10 * numbered >= 9 * folder.len())
}

fn has_many_artists(folder: &[Member]) -> bool {
    folder.iter().filter_map(|it| it.run.owner).collect::<HashSet<_>>().len() > 1
}

fn file_name(member: &Member) -> String {
    member.track.path().and_then(Path::file_stem).unwrap_or_default().to_string_lossy().into_owned()
}

fn name_of(folder: &Path) -> String {
    folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `Artist/Album`, from the last folders of its path. A set is not called after its first disc.
pub fn name_of_untagged(album: &[Member]) -> String {
    let folders = album[0].track.path().into_iter().flat_map(Path::ancestors).skip(1).take(3);
    let mut parts: Vec<String> = folders.map(name_of).filter(|name| !name.is_empty()).collect();
    if let Some(rest) = parts.first().and_then(|name| names::without_disc(name)) {
        let disc = parts.remove(0);
        if !rest.is_empty() && parts.first().is_none_or(|above| fold(above) != rest) {
            parts.insert(0, names::plain_title(&disc));
        }
    }
    match &parts[..] {
        [title, ..] if has_many_artists(album) => format!("{}/{title}", names::VARIOUS_NAME),
        [title, artist, ..] => format!("{artist}/{title}"),
        [title] => title.clone(),
        [] => "Unknown album".to_owned(),
    }
}
