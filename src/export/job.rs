//! A piece of an export: files that are made together, and what they are made from.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::songs::Song;
use crate::folder::manifest::InputHash;
use crate::{Error, Progress, Warning};

/// Makes a job's files, and returns what the user should know about them.
type Make<'a> = Box<dyn Fn(&Work) -> Result<Vec<Warning>, Error> + Sync + 'a>;

pub struct Job<'a> {
    /// Paths below the output folder, with `/` between the parts.
    pub names: Vec<String>,
    pub input_hash: InputHash,
    /// About how much it writes, and how much more it needs while it runs.
    pub bytes: u64,
    pub scratch_bytes: u64,
    pub effort: Effort,
    /// The time that its files get, if not the present. A link never gets one: it is the user's file.
    pub modified: Option<SystemTime>,
    pub make: Make<'a>,
    /// For a converted track, whose tag has its number.
    pub numbering: Option<Numbering<'a>>,
    /// For the file of one track, its `song_id`.
    pub song: Option<u32>,
}

/// Lets a file that was converted for another place on the disc be used again.
pub struct Numbering<'a> {
    /// The job's input hash if its track had this number.
    pub hash_with: Box<dyn Fn(usize) -> InputHash + Sync + 'a>,
    /// The tag that the file must have now.
    pub tag: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// It only links to a file of the library.
    Link,
    /// It waits for a drive, or uses every core itself. Such jobs run one at a time.
    Write,
    /// It keeps one core busy. Such jobs run side by side.
    Compute,
}

impl<'a> Job<'a> {
    pub fn new(
        names: impl Into<Vec<String>>,
        input_hash: InputHash,
        bytes: u64,
        make: impl Fn(&Work) -> Result<Vec<Warning>, Error> + Sync + 'a,
    ) -> Self {
        let names = names.into();
        let make = Box::new(make);
        Self {
            names,
            input_hash,
            bytes,
            scratch_bytes: 0,
            effort: Effort::Write,
            modified: None,
            make,
            numbering: None,
            song: None,
        }
    }

    pub fn as_song(&self) -> Song<'_> {
        Song { name: &self.names[0], id: self.song }
    }

    /// Some network drives take no time, and the file is as good without.
    pub fn set_time(&self, file: &Path) {
        if let Some(time) = self.modified.filter(|_| self.effort != Effort::Link) {
            let _ = std::fs::File::options()
                .write(true)
                .open(file)
                .and_then(|it| it.set_modified(time));
        }
    }
}

/// The disc's folder that a file of this name is in, if any.
pub fn folder_of(name: &str) -> Option<&str> {
    name.split_once('/').map(|(folder, _)| folder)
}

/// What a job is given to work with.
pub struct Work<'a> {
    /// Where to make each of its files. None exists yet.
    pub files: &'a [PathBuf],
    /// A folder on the same drive that is removed afterwards.
    pub scratch: &'a Path,
    /// Where its first file will end up.
    pub target: &'a Path,
    /// Counts bytes.
    pub progress: &'a dyn Progress,
}

impl Work<'_> {
    /// For `map_err`: names the file that the user will know, not the unfinished one.
    pub fn failed(&self) -> impl Fn(io::Error) -> Error {
        Error::writing(self.target)
    }
}
