//! Folders of unfinished work, which go away when the work ends, fails or is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use super::lock::Lock;

/// Unfinished work is named like this, so that a later run can tell it from the user's files.
pub const PREFIX: &str = ".mixtape-unfinished-";

/// Global, because an interruption comes from outside every call.
static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static DELICATE_STEP: Mutex<()> = Mutex::new(());

/// A folder that is removed with its content when dropped.
pub struct Scratch {
    path: PathBuf,
    /// Shows other runs that the folder is in use.
    lock: Option<Lock>,
}

impl Scratch {
    pub fn new(parent: &Path) -> io::Result<Self> {
        let mut live = lock(&LIVE);
        let path = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent)?.keep();
        live.push(path.clone());
        Ok(Self { lock: Lock::wait_for(&path), path })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Keeps the folder for the next run, as a kill would.
    pub fn leave_behind(mut self) {
        lock(&LIVE).retain(|path| *path != self.path);
        drop(self.lock.take());
        std::mem::forget(self);
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut live = lock(&LIVE);
        // Windows keeps a folder in which a file is open.
        drop(self.lock.take());
        // What cannot be removed now is cleared by the next run.
        let _ = fs::remove_dir_all(&self.path);
        live.retain(|path| *path != self.path);
    }
}

/// Whether `path` is unfinished work that no living run holds.
pub fn is_abandoned(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.starts_with(PREFIX.as_bytes()) && !(path.is_dir() && Lock::is_held(path))
}

/// Removes what killed runs have left in a folder of temporary files.
pub fn clear_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_abandoned(&entry.path()) {
            // It may be another user's.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Runs a few quick renames that an interruption must not split.
pub fn without_interruption<T>(step: impl FnOnce() -> T) -> T {
    let _guard = lock(&DELICATE_STEP);
    step()
}

/// Removes all unfinished work and ends the process.
pub fn abandon_and_exit(status: i32) -> ! {
    let _no_more_steps = lock(&DELICATE_STEP);
    let live = lock(&LIVE);
    for path in live.iter() {
        // Other threads are still at work. Under a new name they can add nothing to the folder.
        let doomed = path.with_extension("gone");
        let _ = fs::remove_dir_all(if fs::rename(path, &doomed).is_ok() { &doomed } else { path });
    }
    std::process::exit(status)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
