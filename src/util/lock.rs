//! Locks on folders, which the system releases however the process ends.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Windows cannot lock a folder, so there this file in it is locked.
const LOCK_FILE: &str = ".mixtape-lock";

pub struct Lock {
    _handle: File,
    folder: PathBuf,
}

impl Lock {
    /// Waits until no other process holds the folder. Returns `None` if its drive has no locks.
    pub fn wait_for(folder: &Path) -> Option<Self> {
        loop {
            let handle = open(folder).ok()?;
            handle.lock().ok()?;
            // A lock file that its last holder has removed no longer keeps anyone out.
            if !cfg!(windows) || folder.join(LOCK_FILE).exists() {
                return Some(Self { _handle: handle, folder: folder.to_owned() });
            }
        }
    }

    pub fn is_held(folder: &Path) -> bool {
        open(folder).is_ok_and(|handle| matches!(handle.try_lock(), Err(TryLockError::WouldBlock)))
    }

    /// Call this last, just before the lock is dropped.
    pub fn remove_traces(&self) {
        if cfg!(windows) {
            let _ = fs::remove_file(self.folder.join(LOCK_FILE));
        }
    }
}

fn open(folder: &Path) -> io::Result<File> {
    if cfg!(windows) {
        File::options().create(true).write(true).truncate(false).open(folder.join(LOCK_FILE))
    } else {
        File::open(folder)
    }
}
