//! Makes a folder anew, with its entries in play order.
//!
//! Many players take the files of a FAT stick in the order of their directory entries, and FAT
//! reuses entries that were freed. Only a new folder, filled in play order, plays in that order.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::util::paths;

/// What is added to the old folder's name. It is not hidden, since after a kill that folder may
/// hold files of the user's.
pub const ASIDE: &str = ".mixtape-aside";

fn aside_of(folder: &Path) -> PathBuf {
    let mut name = folder.as_os_str().to_owned();
    name.push(ASIDE);
    name.into()
}

/// The place of an entry, by its final path. Those with none come last, in name order.
type Rank<'a> = &'a dyn Fn(&Path) -> Option<usize>;

/// Also finishes the job where a kill has interrupted it. After a failure, such as a drive with no
/// room for a new folder, the old folder is back under its name.
pub fn reorder(folder: &Path, rank: Rank) -> io::Result<()> {
    let aside = aside_of(folder);
    if !paths::exists(&aside) {
        if !paths::exists(folder) {
            return Ok(());
        }
        fs::rename(folder, &aside)?;
    }
    move_entries(&aside, folder, rank).inspect_err(|_| {
        if !paths::exists(folder) || move_entries(folder, &aside, rank).is_ok() {
            // If even this fails, the next run finds the folder that was set aside.
            let _ = fs::rename(&aside, folder);
        }
    })
}

/// Moves the content of `from` into `to`, and replaces nothing.
fn move_entries(from: &Path, to: &Path, rank: Rank) -> io::Result<()> {
    fs::create_dir_all(to)?;
    let mut entries = fs::read_dir(from)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_cached_key(|entry| {
        (rank(&to.join(entry.file_name())).unwrap_or(usize::MAX), entry.file_name())
    });
    for entry in entries {
        let target = to.join(entry.file_name());
        let occupant = fs::symlink_metadata(&target).ok();
        if entry.file_type()?.is_dir() && occupant.as_ref().is_none_or(fs::Metadata::is_dir) {
            move_entries(&entry.path(), &target, rank)?;
        } else if occupant.is_none() {
            crate::util::atomic::move_file(&entry.path(), &target)?;
        }
    }
    fs::remove_dir(from)
}
