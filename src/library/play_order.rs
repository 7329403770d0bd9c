//! The order in which the files of a folder are meant to be heard.

use foldhash::HashSet;
use rayon::prelude::*;

use super::entry::Entry;
use super::names::album_key;
use crate::model::{Field, Tags};
use crate::util::text::Interner;
use crate::util::{natural, paths, permute};

/// Sorts what each scan has found. Playlists and tables keep their own order.
pub fn sort(entries: &mut [Entry]) {
    for scan in entries.chunk_by_mut(|a, b| a.scan == b.scan).filter(|scan| scan[0].scan.is_some())
    {
        scan.par_sort_by_cached_key(|entry| {
            entry.path().map(|path| natural::key(paths::to_bytes(path)))
        });
        let mut by_folder: Vec<usize> = (0..scan.len()).collect();
        by_folder.sort_by_key(|&index| folder_of(&scan[index]));
        let folders: Vec<&[usize]> =
            by_folder.chunk_by(|&a, &b| folder_of(&scan[a]) == folder_of(&scan[b])).collect();
        for places in folders {
            let mut files: Vec<Entry> =
                places.iter().map(|&index| std::mem::take(&mut scan[index])).collect();
            sort_by_numbers(&mut files);
            for (&index, file) in places.iter().zip(files) {
                scan[index] = file;
            }
        }
        sort_across_folders(scan);
    }
}

/// An album may have a folder for each chapter or disc, whose names do not sort as they play.
fn sort_across_folders(files: &mut [Entry]) {
    let mut albums = Interner::by(album_key);
    let keys: Vec<Option<u32>> = files.iter().map(|it| albums.of(it.text(Field::Album))).collect();
    let mut rest = files;
    for run in keys.chunk_by(|a, b| a.is_some() && a == b) {
        let album = rest.split_off_mut(..run.len()).unwrap_or_default();
        let places: Option<Vec<_>> = album.iter().map(|file| disc_and_track(&file.tags)).collect();
        if let Some(places) = places.filter(|places| !places.is_sorted() && are_distinct(places)) {
            permute::sort_by_keys(album, &places);
        }
    }
}

/// Albums stay in the order of their names. Numbers that are missing or clash decide nothing.
fn sort_by_numbers(files: &mut Vec<Entry>) {
    let mut albums = Interner::by(album_key);
    let keys: Option<Vec<_>> = files
        .iter()
        .map(|file| Some((albums.of(file.text(Field::Album)), disc_and_track(&file.tags)?)))
        .collect();
    if let Some(keys) = keys.filter(|keys| are_distinct(keys)) {
        let mut keyed: Vec<_> = keys.into_iter().zip(files.drain(..)).collect();
        keyed.sort_by_key(|&(key, _)| key);
        files.extend(keyed.into_iter().map(|(_, file)| file));
    }
}

pub(crate) fn disc_and_track(tags: &Tags) -> Option<(u32, u32)> {
    let disc = tags.number(Field::DiscNumber).unwrap_or(1.0);
    Some((disc as u32, tags.number(Field::TrackNumber)? as u32))
}

pub(crate) fn are_distinct<T: std::hash::Hash + Eq>(keys: &[T]) -> bool {
    keys.iter().collect::<HashSet<_>>().len() == keys.len()
}

fn folder_of(entry: &Entry) -> Option<&[u8]> {
    entry.path().map(|path| paths::split(path).0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::library::entry::Origin;
    fn sorted(files: &[(&str, &str)]) -> Vec<String> {
        let mut entries: Vec<Entry> = files
            .iter()
            .map(|(name, number)| {
                let mut entry = Entry::at(name.into(), Origin::Subfolder);
                entry.tags.set_if_absent(Field::TrackNumber, number);
                Entry { scan: Some(std::num::NonZeroU64::MIN), ..entry }
            })
            .collect();
        sort(&mut entries);
        entries.iter().map(|entry| entry.name().into_owned()).collect()
    }

    #[test]
    fn numbers_decide_only_where_every_file_has_its_own() {
        assert_eq!(
            sorted(&[("a/Dawn", "2"), ("a/Dusk", "1"), ("a/CD 2/End", "1")]),
            ["End", "Dusk", "Dawn"]
        );
        assert_eq!(sorted(&[("a/10", "1"), ("a/2", "1")]), ["2", "10"]);
        assert_eq!(sorted(&[("a/10", "1"), ("a/2", "")]), ["2", "10"]);
    }
}
