//! The folder that outputs go to.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use crate::Error;
use crate::refusal::Refusal;
use crate::util::atomic::UNFINISHED;

/// While this lives, other runs of mixtape wait for the folder.
pub struct Claim {
    _lock: Option<File>,
}

/// Makes the folder, waits until no other run uses it, and clears what a killed run left there.
pub fn claim(folder: &Path) -> Result<Claim, Error> {
    fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    // Not every system can lock a folder. Each file is still written atomically there.
    let lock = File::open(folder).ok().filter(|handle| handle.lock().is_ok());
    for entry in fs::read_dir(folder).map_err(Error::writing(folder))?.flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(UNFINISHED.as_bytes()) {
            let path = entry.path();
            fs::remove_file(&path)
                .or_else(|_| fs::remove_dir_all(&path))
                .map_err(Error::writing(&path))?;
        }
    }
    Ok(Claim { _lock: lock })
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
