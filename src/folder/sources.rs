//! Finds a source that some changes would harm, by whatever path that source is reached.
//!
//! A source is harmed when a directory entry on the way to it goes: the file's own, a symbolic
//! link's, or a folder's. Another hard link to the same file is another entry, and may go.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::folder::folders_above;
use crate::util::file_id::FileId;
use crate::{Error, ErrorKind};

/// Linux follows no more links in one path.
const MAX_LINKS: usize = 40;

/// A directory entry, whatever letter case, link or mount point it was reached by.
#[derive(PartialEq, Eq, Hash)]
struct EntryId {
    folder: FileId,
    file: FileId,
}

/// Refuses to make, move or remove the entries of these `names` below `root` if that would harm
/// one of `sources`, or lead out of the folder.
pub fn require_harmless<'n>(
    root: &Path,
    names: impl IntoIterator<Item = &'n str>,
    sources: &[&Path],
) -> Result<(), Error> {
    let names: Vec<&str> = names.into_iter().collect();
    // A symbolic link in the place of a subfolder would lead the changes elsewhere.
    let folders: BTreeSet<&str> = names.iter().flat_map(|name| folders_above(name)).collect();
    for path in folders.into_iter().map(|folder| root.join(folder)) {
        if fs::symlink_metadata(&path).is_ok_and(|metadata| !metadata.is_dir()) {
            return Err(Error::in_the_way(&path));
        }
    }
    let touched: Vec<PathBuf> = names.iter().map(|name| root.join(name)).collect();
    let Some(source) = first_harmed(&touched, sources) else { return Ok(()) };
    let problem = "the plan is made from this file, and writing there would change or remove it";
    Err(Error::new(ErrorKind::Protected, format!("{}: {problem}", source.display()))
        .with_advice("use another --out"))
}

/// Returns the first of `sources` that would be lost or changed if the `touched` paths were removed.
fn first_harmed<'a>(touched: &[PathBuf], sources: &[&'a Path]) -> Option<&'a Path> {
    let touched = Touched(touched.iter().filter_map(|path| entry_id(path)).collect());
    if touched.0.is_empty() {
        return None;
    }
    // A library has far fewer folders than files, so each folder is followed once.
    let folders: HashSet<&Path> = sources.iter().filter_map(|path| path.parent()).collect();
    let folders: Vec<&Path> = folders.into_iter().collect();
    let ways: Vec<Way> =
        folders.par_iter().map(|folder| touched.follow_from_here(folder)).collect();
    let ways: HashMap<&Path, Way> = folders.into_iter().zip(ways).collect();
    sources.par_iter().copied().find_first(|source| {
        let way = match (source.parent(), source.file_name()) {
            (Some(folder), Some(name)) => match &ways[folder] {
                Way::Clear(real) => touched.follow(real.clone(), Path::new(name), MAX_LINKS),
                blocked => blocked.clone(),
            },
            _ => touched.follow_from_here(source),
        };
        way == Way::Touched
    })
}

/// Where a path leads.
#[derive(Clone, PartialEq)]
enum Way {
    /// To this path without links, past nothing that is touched.
    Clear(PathBuf),
    Touched,
    Nowhere,
}

struct Touched(HashSet<EntryId>);

impl Touched {
    fn follow_from_here(&self, path: &Path) -> Way {
        match std::env::current_dir() {
            Ok(here) if path.is_relative() => {
                self.follow(PathBuf::new(), &here.join(path), MAX_LINKS)
            }
            _ => self.follow(PathBuf::new(), path, MAX_LINKS),
        }
    }

    /// Follows `path` from the folder `place` as the system would, one entry at a time.
    fn follow(&self, mut place: PathBuf, path: &Path, links_left: usize) -> Way {
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => _ = place.pop(),
                Component::Prefix(_) | Component::RootDir => place.push(part),
                Component::Normal(name) => match self.step(place, Path::new(name), links_left) {
                    Way::Clear(next) => place = next,
                    blocked => return blocked,
                },
            }
        }
        Way::Clear(place)
    }

    fn step(&self, folder: PathBuf, name: &Path, links_left: usize) -> Way {
        let entry = folder.join(name);
        let Some(id) = entry_id(&entry) else { return Way::Nowhere };
        if self.0.contains(&id) {
            return Way::Touched;
        }
        match fs::read_link(&entry) {
            Ok(_) if links_left == 0 => Way::Nowhere,
            Ok(target) => self.follow(folder, &target, links_left - 1),
            Err(_) => Way::Clear(entry),
        }
    }
}

fn entry_id(path: &Path) -> Option<EntryId> {
    let file = FileId::of(path, &fs::symlink_metadata(path).ok()?);
    let folder = crate::util::atomic::folder_of(path);
    Some(EntryId { folder: FileId::of(folder, &fs::metadata(folder).ok()?), file })
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;
    use crate::util::testing::TestFolder;

    #[test]
    fn a_source_is_harmed_by_any_entry_on_the_way_to_it_and_by_no_other() {
        let folder = TestFolder::with(&[("out/disc/a.mp3", ""), ("music/b.mp3", "")]);
        symlink("../out/disc/a.mp3", folder.join("music/link.mp3")).unwrap();
        symlink("out/disc", folder.join("shortcut")).unwrap();
        symlink("../../music/b.mp3", folder.join("out/disc/soft.mp3")).unwrap();
        symlink("../out/disc/soft.mp3", folder.join("music/relay.mp3")).unwrap();
        symlink("loop", folder.join("loop")).unwrap();
        fs::hard_link(folder.join("music/b.mp3"), folder.join("out/disc/hard.mp3")).unwrap();
        for (touched, source, is_harmed) in [
            ("out/disc/a.mp3", "out/disc/a.mp3", true),
            ("out/disc/a.mp3", "music/link.mp3", true),
            ("out/disc/a.mp3", "shortcut/a.mp3", true),
            ("out/disc/a.mp3", "shortcut/../disc/a.mp3", true),
            ("shortcut/a.mp3", "out/disc/a.mp3", true),
            ("out/disc", "music/link.mp3", true),
            ("out/disc/soft.mp3", "music/relay.mp3", true),
            ("out/disc/soft.mp3", "music/b.mp3", false),
            ("out/disc/hard.mp3", "music/b.mp3", false),
            ("out/disc/a.mp3", "music/missing.mp3", false),
            ("out/disc/a.mp3", "loop/a.mp3", false),
        ] {
            let harmed = first_harmed(&[folder.join(touched)], &[&folder.join(source)]).is_some();
            assert_eq!(harmed, is_harmed, "{touched} and {source}");
        }
    }
}
