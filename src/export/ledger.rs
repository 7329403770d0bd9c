//! The list of files that exports have written into a folder. It lets a later run skip what is
//! done and replace what is outdated, and leave every other file alone.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::job::Recipe;
use crate::output::folder;
use crate::{Error, ledger};

/// A file as it was written. One that has been changed since is no longer ours.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Entry {
    name: String,
    bytes: u64,
    modified: Option<SystemTime>,
}

impl Entry {
    fn of(name: &str, file: &Path) -> io::Result<Self> {
        let metadata = fs::symlink_metadata(file)?;
        let modified = metadata.modified().ok().filter(|&time| time >= SystemTime::UNIX_EPOCH);
        Ok(Self { name: name.to_owned(), bytes: metadata.len(), modified })
    }
}

pub struct Ledger {
    out: PathBuf,
    entries: HashMap<Entry, Recipe>,
}

impl Ledger {
    pub fn open(out: &Path) -> Result<Self, Error> {
        let path = out.join(ledger::FILE_NAME);
        if fs::symlink_metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(folder::in_the_way(&path));
        }
        // A kill can leave half a line, which costs only that one entry.
        let lines = File::open(path)
            .into_iter()
            .flat_map(|file| BufReader::new(file).split(b'\n').map_while(Result::ok));
        let entries =
            lines.filter_map(|line| serde_json::from_slice::<(Entry, Recipe)>(&line).ok());
        let stays_inside = |name: &str| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        };
        Ok(Self {
            out: out.to_owned(),
            entries: entries.filter(|(entry, _)| stays_inside(&entry.name)).collect(),
        })
    }

    /// What the file of this name was made from, if it is there and is ours.
    pub fn recipe_of(&self, name: &str) -> Option<Recipe> {
        self.entries.get(&Entry::of(name, &self.out.join(name)).ok()?).copied()
    }

    /// Every name that was ours when the ledger was opened, or earlier.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(|entry| entry.name.as_str())
    }

    /// Call this before `file` gets its `name`, so that no kill leaves a file that is not listed.
    pub fn record(&self, name: &str, file: &Path, recipe: Recipe) -> io::Result<()> {
        let line = format!("\n{}", serde_json::to_string(&(Entry::of(name, file)?, recipe))?);
        OpenOptions::new()
            .create(true)
            .append(true)
            .open(self.out.join(ledger::FILE_NAME))?
            .write_all(line.as_bytes())
    }
}
