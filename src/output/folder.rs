//! The folder that outputs go to.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::refusal::Refusal;
use crate::util::unfinished;

/// While this lives, other runs of mixtape wait for the folder.
pub struct Claim {
    pub folder: PathBuf,
    is_new: bool,
    _lock: Option<File>,
}

impl Drop for Claim {
    /// A run that fails leaves no empty folder behind.
    fn drop(&mut self) {
        if self.is_new {
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

/// Windows cannot lock a folder, so there a file in it stands for it.
fn lock(folder: &Path) -> Option<File> {
    let stand_in = || File::create(folder.join(".mixtape-lock"));
    let handle = if cfg!(windows) { stand_in() } else { File::open(folder) };
    handle.ok().filter(|handle| handle.lock().is_ok())
}

/// Makes the folder, waits until no other run uses it, and clears what a killed run left there.
pub fn claim(folder: &Path) -> Result<Claim, Error> {
    let is_new = !exists(folder);
    fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    // Some network drives have no locks. Each file is still written atomically there.
    let lock = lock(folder);
    for entry in fs::read_dir(folder).map_err(Error::writing(folder))?.flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(unfinished::PREFIX.as_bytes()) {
            let path = entry.path();
            fs::remove_file(&path)
                .or_else(|_| fs::remove_dir_all(&path))
                .map_err(Error::writing(&path))?;
        }
    }
    Ok(Claim { folder: folder.to_owned(), is_new, _lock: lock })
}

pub fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

/// Whether `path` is a regular file with exactly the content of `other`.
pub fn holds(path: &Path, mut other: impl BufRead) -> bool {
    let mut compare = || -> io::Result<bool> {
        let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
        loop {
            let (ours, theirs) = (file.fill_buf()?, other.fill_buf()?);
            let count = ours.len().min(theirs.len());
            if count == 0 || ours[..count] != theirs[..count] {
                return Ok(ours.is_empty() && theirs.is_empty());
            }
            file.consume(count);
            other.consume(count);
        }
    };
    path.is_file() && compare().unwrap_or(false)
}

pub fn are_equal(path: &Path, other: &Path) -> bool {
    File::open(other).is_ok_and(|other| holds(path, BufReader::with_capacity(1 << 16, other)))
}

pub fn in_the_way(path: &Path) -> Error {
    Refusal::InTheWay { path: path.to_owned() }.into()
}
