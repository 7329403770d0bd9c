//! Changes that are made one by one and need no free space, for a drive that may be full.

use std::fs;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::change::folders_above;
use super::lock::DirLock;
use super::reorder;
use crate::Error;
use crate::util::{atomic, paths};

/// Unlike a [`Transaction`](crate::folder::Transaction), it takes nothing back.
pub struct Steps<'a> {
    root: &'a Path,
    to_flush: HashSet<PathBuf>,
}

impl<'a> Steps<'a> {
    /// Refuses to begin if changing the entries of these `names` would touch one of `sources`.
    pub fn begin<'n>(
        folder: &'a DirLock,
        names: impl IntoIterator<Item = &'n str>,
        sources: &[&Path],
    ) -> Result<Self, Error> {
        super::sources::require_harmless(folder.path(), names, sources)?;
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
        self.put(&self.root.join(from), to, false)?;
        self.tidy_around(from);
        Ok(())
    }

    /// Gives a file of the same drive this name. A file that it replaces is never missing.
    pub fn put(&mut self, file: &Path, name: &str, may_replace: bool) -> Result<(), Error> {
        let target = self.root.join(name);
        if !may_replace && paths::exists(&target) {
            return Err(Error::in_the_way(&target));
        }
        fs::create_dir_all(atomic::folder_of(&target))
            .and_then(|()| atomic::move_file(file, &target))
            .map_err(Error::writing(&target))?;
        self.to_flush.extend(folders_above(name).chain([""]).map(|folder| self.root.join(folder)));
        Ok(())
    }

    /// Makes the `folders` anew, so that they list the `files` in their order, and others after them.
    pub fn reorder<'n>(
        &mut self,
        folders: impl Iterator<Item = &'n str>,
        files: impl Iterator<Item = &'n str>,
    ) -> Result<(), Error> {
        let mut ranks: HashMap<PathBuf, usize> = HashMap::default();
        for (rank, file) in files.enumerate() {
            for part in folders_above(file).chain([file]) {
                ranks.entry(self.root.join(part)).or_insert(rank);
            }
        }
        for folder in folders.map(|name| self.root.join(name)) {
            reorder::reorder(&folder, &|path| ranks.get(path).copied())
                .map_err(Error::writing(&folder))?;
            let inside = walkdir::WalkDir::new(folder)
                .into_iter()
                .flatten()
                .filter(|entry| entry.file_type().is_dir());
            self.to_flush
                .extend(inside.map(walkdir::DirEntry::into_path).chain([self.root.to_owned()]));
        }
        Ok(())
    }

    /// Waits until the drive has the changes.
    pub fn flush(&self) {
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
