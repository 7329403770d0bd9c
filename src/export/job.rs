//! A piece of an export: files that are made together, and what they are made from.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::songs::Song;
use crate::folder::manifest::InputHash;
use crate::{Disc, Error, Progress, Track, Warning};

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
    /// The file of the library that it copies as it is.
    pub original: Option<&'a Path>,
    /// For a track that is converted or cut: the input hashes that its file has if it was made
    /// for the place with this number.
    pub hashes_at: Option<Box<dyn Fn(usize) -> [InputHash; 2] + Sync + 'a>>,
    /// For a converted track, the tag with the number of its present place.
    pub tag: Option<Vec<u8>>,
    /// For the file of one track, its `song_id`.
    pub song: Option<u32>,
    /// For an image, the `song_id` of each of its tracks.
    pub songs: Vec<u32>,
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
            original: None,
            hashes_at: None,
            tag: None,
            songs: Vec::new(),
            song: None,
        }
    }

    /// The name of its first file.
    pub fn name(&self) -> &str {
        &self.names[0]
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// For a job that makes an image of this disc.
    pub fn of_disc(self, disc: &Disc) -> Self {
        Self { songs: disc.tracks.iter().map(Track::song_id).collect(), ..self }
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
