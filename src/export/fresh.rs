//! Gives a changed disc a new folder.
//!
//! Many players take the files of a FAT stick in the order of their directory entries, and FAT
//! reuses entries that were freed. Only a new folder, filled in play order, plays in that order.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::plan::DiscNames;
use crate::util::unfinished::without_interruption;

/// Not a hidden name, since after a kill this folder may hold files of the user's.
const ASIDE: &str = "mixtape-aside";

/// Makes `folder` anew with these `subfolders`, and moves whatever it held into the new one.
pub fn renew(folder: &Path, subfolders: &[PathBuf]) -> io::Result<()> {
    let aside = folder.with_extension(ASIDE);
    without_interruption(|| {
        fs::rename(folder, &aside)?;
        fs::create_dir(folder)?;
        subfolders.iter().try_for_each(fs::create_dir_all)?;
        merge(&aside, folder)
    })
}

/// Finishes what a kill left half done.
pub fn recover(out: &Path) -> io::Result<()> {
    for entry in fs::read_dir(out)?.flatten() {
        let path = entry.path();
        let is_disc = DiscNames::number_in(&entry.file_name().to_string_lossy()).is_some();
        if is_disc
            && path.extension().is_some_and(|end| end == ASIDE)
            && entry.file_type()?.is_dir()
        {
            merge(&path, &path.with_extension(""))?;
        }
    }
    Ok(())
}

/// Moves the content of `from` into `to`, and replaces nothing.
fn merge(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        match fs::symlink_metadata(&target) {
            Err(_) => fs::rename(entry.path(), target)?,
            Ok(there) if there.is_dir() && entry.file_type()?.is_dir() => {
                merge(&entry.path(), &target)?
            }
            Ok(_) => {}
        }
    }
    fs::remove_dir(from)
}
