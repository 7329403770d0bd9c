//! Changes that are made one by one and need no free space, for a drive that may be full.

use std::fs;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::change::{Change, folders_above};
use super::lock::DirLock;
use super::{reorder, transaction};
use crate::Error;
use crate::util::{atomic, paths};

/// Unlike a [`Transaction`](crate::folder::Transaction), it takes nothing back.
pub struct Steps<'a> {
    root: &'a Path,
    to_flush: HashSet<PathBuf>,
}

impl<'a> Steps<'a> {
    /// Refuses to begin if one of the `planned` changes would touch one of `sources`.
    pub fn begin(
        folder: &'a DirLock,
        planned: &[Change],
        sources: &[&Path],
    ) -> Result<Self, Error> {
        transaction::check(folder.path(), planned, sources)?;
        Ok(Self { root: folder.path(), to_flush: HashSet::default() })
    }

    pub fn delete(&mut self, name: &str) -> Result<(), Error> {
        let path = self.root.join(name);
        let is_folder = fs::symlink_metadata(&path).is_ok_and(|it| it.is_dir());
        let removed = if is_folder { fs::remove_dir_all(&path) } else { fs::remove_file(&path) };
        removed.map_err(Error::writing(&path))?;
        self.tidy_around(name);
        Ok(())
    }

    /// Never replaces a file.
    pub fn rename(&mut self, from: &str, to: &str) -> Result<(), Error> {
        let target = self.root.join(to);
        if paths::exists(&target) {
            return Err(Error::in_the_way(&target));
        }
        fs::create_dir_all(atomic::folder_of(&target))
            .and_then(|()| atomic::move_file(&self.root.join(from), &target))
            .map_err(Error::writing(&target))?;
        self.to_flush.insert(atomic::folder_of(&target).to_owned());
        self.tidy_around(from);
        Ok(())
    }

    /// Makes the folder `name` anew, so that it lists the `files` in their order, and others after them.
    pub fn reorder<'n>(
        &mut self,
        name: &str,
        files: impl Iterator<Item = &'n str>,
    ) -> Result<(), Error> {
        let mut ranks: HashMap<PathBuf, usize> = HashMap::default();
        for (rank, file) in files.enumerate() {
            for part in folders_above(file).chain([file]) {
                ranks.entry(self.root.join(part)).or_insert(rank);
            }
        }
        let folder = self.root.join(name);
        reorder::reorder(&folder, &|path| ranks.get(path).copied())
            .map_err(Error::writing(&folder))?;
        self.to_flush.extend(ranks.into_keys().filter_map(|it| Some(it.parent()?.to_owned())));
        Ok(())
    }

    /// Waits until the drive has the changes.
    pub fn finish(self) {
        self.to_flush.iter().for_each(|folder| atomic::flush_folder(folder));
    }

    fn tidy_around(&mut self, name: &str) {
        remove_apple_double(&self.root.join(name));
        for folder in folders_above(name).rev().map(|folder| self.root.join(folder)) {
            // Only an empty folder can be removed like this.
            if fs::remove_dir(&folder).is_err() {
                self.to_flush.insert(folder);
                return;
            }
            remove_apple_double(&folder);
        }
        self.to_flush.insert(self.root.to_owned());
    }
}

/// macOS keeps the attributes of a file on FAT in `._NAME`, which simple players list as a song.
pub fn remove_apple_double(path: &Path) {
    const MAGIC: [u8; 4] = [0, 5, 0x16, 7];
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let double = path.with_file_name(format!("._{name}"));
    let mut start = [0; 4];
    if double.is_file()
        && File::open(&double).and_then(|mut it| it.read_exact(&mut start)).is_ok()
        && start == MAGIC
    {
        let _ = fs::remove_file(double);
    }
}
