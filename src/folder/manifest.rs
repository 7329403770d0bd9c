//! The list of files that exports have written into a folder. With it a later export skips what is
//! done and leaves every other file alone, and a scan passes over the copies.

use std::collections::BTreeMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::change::{folders_above, stays_inside};
use crate::util::{atomic, paths};

pub const FILE_NAME: &str = ".mixtape-export";

/// Time zones differ by multiples of this many seconds, and FAT counts in twos.
const CLOCK_SHIFT: u64 = 15 * 60;
const FAT_TICK: u64 = 2;

/// Tells whether a file from an earlier run is still what a job would make.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum InputHash {
    Always,
    Checksum(u32),
}

impl InputHash {
    /// From all `settings` that shape the result, and the state of the files that go into it.
    pub fn new<'p>(settings: &str, sources: impl IntoIterator<Item = &'p Path>) -> Self {
        let mut sum = crc32fast::Hasher::new();
        sum.update(settings.as_bytes());
        for source in sources {
            let state = fs::metadata(source)
                .and_then(|metadata| Ok((metadata.len(), metadata.modified()?)));
            sum.update(paths::to_bytes(source));
            sum.update(format!("{state:?}").as_bytes());
        }
        Self::Checksum(sum.finalize())
    }
}

/// A file as it was written. One that has been changed since is no longer ours.
#[derive(Clone, Serialize, Deserialize)]
pub struct ManifestEntry {
    /// Below the folder, with `/` between the parts.
    pub name: String,
    pub bytes: u64,
    modified: Option<SystemTime>,
    /// Of the content. Links have none, since that would mean reading the whole library.
    #[serde(default)]
    checksum: Option<u32>,
    /// A checksum of the tracks of the disc that the file belongs to.
    #[serde(default)]
    pub disc: Option<u32>,
}

impl ManifestEntry {
    pub fn describe(name: &str, file: &Path, is_link: bool, disc: Option<u32>) -> io::Result<Self> {
        let metadata = fs::symlink_metadata(file)?;
        let checksum = if is_link { None } else { Some(checksum(file)?) };
        let bytes = metadata.len();
        let modified = modified(&metadata);
        Ok(Self { name: name.to_owned(), bytes, modified, checksum, disc })
    }

    /// The same record with today's time, if `file` is still the one that was written.
    fn confirmed(self, file: &Path) -> Option<Self> {
        let metadata = fs::symlink_metadata(file).ok().filter(|it| it.len() == self.bytes)?;
        let now = modified(&metadata);
        let is_same = match self.checksum {
            _ if now == self.modified => true,
            Some(sum) => metadata.is_file() && checksum(file).ok() == Some(sum),
            None => is_clock_shift(now?, self.modified?),
        };
        is_same.then_some(Self { modified: now, ..self })
    }
}

fn modified(metadata: &fs::Metadata) -> Option<SystemTime> {
    metadata.modified().ok().filter(|&time| time >= SystemTime::UNIX_EPOCH)
}

fn is_clock_shift(a: SystemTime, b: SystemTime) -> bool {
    let gap = a.duration_since(b).unwrap_or_else(|earlier| earlier.duration());
    let is_zone = (gap.as_secs() + FAT_TICK) % CLOCK_SHIFT <= 2 * FAT_TICK;
    // A file that was changed within seconds of being written has not been through any shift.
    is_zone && gap > Duration::from_secs(2 * FAT_TICK) && gap < Duration::from_secs(27 * 3600)
}

fn checksum(file: &Path) -> io::Result<u32> {
    let mut reader = BufReader::with_capacity(1 << 17, File::open(file)?);
    let mut sum = crc32fast::Hasher::new();
    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(sum.finalize());
        }
        sum.update(bytes);
        let count = bytes.len();
        reader.consume(count);
    }
}

/// Every line of the manifest in `folder`. A kill can leave half a line, which costs only that one.
pub fn lines(folder: &Path) -> impl Iterator<Item = (ManifestEntry, InputHash)> + use<> {
    let path = Some(folder.join(FILE_NAME)).filter(|path| path.is_file());
    let file = path.and_then(|path| File::open(path).ok());
    let lines = file.into_iter().flat_map(|file| BufReader::new(file).split(b'\n'));
    lines
        .map_while(Result::ok)
        .filter_map(|line| serde_json::from_slice::<(ManifestEntry, InputHash)>(&line).ok())
        .filter(move |(written, _)| stays_inside(&written.name))
}

/// The files in a folder that are still as an export wrote them.
pub struct Manifest {
    folder: PathBuf,
    owned: BTreeMap<String, (ManifestEntry, InputHash)>,
}

impl Manifest {
    pub fn open(folder: &Path) -> Self {
        let mut owned = BTreeMap::new();
        for (written, input_hash) in lines(folder) {
            let file = folder.join(&written.name);
            // What lies behind a link is not in this folder, whatever the list says.
            let is_behind_link =
                folders_above(&written.name).any(|it| folder.join(it).is_symlink());
            if !is_behind_link && let Some(written) = written.confirmed(&file) {
                owned.insert(written.name.clone(), (written, input_hash));
            }
        }
        Self { folder: folder.to_owned(), owned }
    }

    /// What the file of this name was made from, if it is there and is ours.
    pub fn input_hash_of(&self, name: &str) -> Option<InputHash> {
        self.owned.get(name).map(|(_, input_hash)| *input_hash)
    }

    pub fn file(&self, name: &str) -> Option<&ManifestEntry> {
        self.owned.get(name).map(|(written, _)| written)
    }

    pub fn files(&self) -> impl Iterator<Item = &ManifestEntry> {
        self.owned.values().map(|(written, _)| written)
    }

    /// Call this before the file gets its name, so that no kill leaves a file that is not listed.
    pub fn record(&mut self, written: ManifestEntry, input_hash: InputHash) -> io::Result<()> {
        let line = format!("\n{}", serde_json::to_string(&(&written, input_hash))?);
        let mut file =
            OpenOptions::new().create(true).append(true).open(self.folder.join(FILE_NAME))?;
        file.write_all(line.as_bytes())?;
        self.owned.insert(written.name.clone(), (written, input_hash));
        Ok(())
    }

    pub fn forget(&mut self, name: &str) {
        self.owned.remove(name);
    }

    /// Rewrites the list without the files that are gone.
    pub fn tidy(&self) -> io::Result<()> {
        atomic::replace_durably(&self.folder.join(FILE_NAME), |out| {
            for line in self.owned.values() {
                write!(out, "\n{}", serde_json::to_string(line)?)?;
            }
            Ok(())
        })
    }
}

#[cfg(test)]
impl ManifestEntry {
    pub fn for_test(name: &str, disc: u32) -> Self {
        Self { name: name.to_owned(), bytes: 0, modified: None, checksum: None, disc: Some(disc) }
    }
}

#[cfg(test)]
impl Manifest {
    /// With files of these names, each made from the checksum 0.
    pub fn for_test(names: &[&str]) -> Self {
        let lines = names.iter().map(|&name| {
            (name.to_owned(), (ManifestEntry::for_test(name, 0), InputHash::Checksum(0)))
        });
        Self { folder: PathBuf::new(), owned: lines.collect() }
    }
}
