//! The list of files that exports have written into a folder. With it a later export skips what is
//! done and leaves every other file alone, and a scan passes over the copies.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::change::{folders_above, stays_inside};
use crate::util::text::caseless_key;
use crate::util::{atomic, paths};

pub const FILE_NAME: &str = ".mixtape-export";

/// A line that stands in the list while folders may be out of play order.
const UNSORTED: &str = "\nunsorted";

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
    pub modified: Option<SystemTime>,
    /// Of the content. Links have none, since that would mean reading the whole library.
    #[serde(default)]
    pub checksum: Option<u32>,
    /// A checksum of the tracks of the disc that the file belongs to.
    #[serde(default)]
    pub disc: Option<u32>,
    /// The name of the export that wrote it, if that had one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// Which song it is, since the chapters of two books can have the same names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub song: Option<u32>,
    /// For an image, which songs it holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub songs: Vec<u32>,
}

impl ManifestEntry {
    pub fn describe(name: &str, file: &Path, is_link: bool, disc: Option<u32>) -> io::Result<Self> {
        let metadata = fs::symlink_metadata(file)?;
        let checksum = if is_link { None } else { Some(checksum(file)?) };
        let bytes = metadata.len();
        let modified = modified(&metadata);
        Ok(Self {
            name: name.to_owned(),
            bytes,
            modified,
            checksum,
            disc,
            owner: None,
            song: None,
            songs: Vec::new(),
        })
    }

    /// Names that differ only in letter case are one, as on FAT.
    pub fn is_owned_by(&self, name: Option<&str>) -> bool {
        self.owner.as_deref().map(caseless_key) == name.map(caseless_key)
    }

    /// Whether this is a file within a disc's folder, and not an image or a playlist beside it.
    pub fn is_in_disc_folder(&self) -> bool {
        self.name.contains('/')
    }

    /// The entry for the same file once its first bytes have changed. Only its content identifies
    /// it then, so the checksum is worked out from the change, and the file is not read.
    pub fn with_new_start(&self, old: &[u8], new: &[u8]) -> Self {
        let rest = self.bytes - old.len() as u64;
        let mut change =
            crc32fast::Hasher::new_with_initial(crc32fast::hash(old) ^ crc32fast::hash(new));
        change.combine(&crc32fast::Hasher::new_with_initial_len(0, rest));
        let checksum = self.checksum.map(|sum| sum ^ change.finalize());
        Self { bytes: rest + new.len() as u64, modified: None, checksum, ..self.clone() }
    }

    /// Takes over the time that `file` has now.
    pub fn with_time_of(self, file: &Path) -> io::Result<Self> {
        Ok(Self { modified: modified(&fs::symlink_metadata(file)?), ..self })
    }

    /// Returns the record with today's time, if `file` is still the one that was written.
    fn confirmed(self, file: &Path) -> Option<Self> {
        let metadata = fs::symlink_metadata(file).ok().filter(|it| it.len() == self.bytes)?;
        let now = modified(&metadata);
        let is_same = match self.checksum {
            _ if now == self.modified && (now.is_some() || self.checksum.is_none()) => true,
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

pub fn checksum(file: &Path) -> io::Result<u32> {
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

fn is_spelled_so(folder: &Path, name: &str) -> bool {
    folders_above(name).chain([name]).all(|part| {
        let path = folder.join(part);
        let mut entries = fs::read_dir(atomic::folder_of(&path)).into_iter().flatten().flatten();
        entries.any(|entry| Some(&*entry.file_name()) == path.file_name())
    })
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
        let mut manifest = Self { folder: folder.to_owned(), owned };
        manifest.forget_old_spellings();
        manifest
    }

    /// Where letter case does not count, a file that was renamed in case answers to both its lines.
    fn forget_old_spellings(&mut self) {
        let mut spellings: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for name in self.owned.keys() {
            spellings.entry(caseless_key(name)).or_default().push(name.clone());
        }
        for names in spellings.into_values().filter(|names| names.len() > 1) {
            let (real, old): (Vec<_>, Vec<_>) =
                names.iter().partition(|name| is_spelled_so(&self.folder, name));
            old.iter().skip(usize::from(real.is_empty())).for_each(|name| self.forget(name));
        }
    }

    /// Whether the last export ended before it had put its folders into play order.
    pub fn is_unsorted(&self) -> bool {
        let text = fs::read(self.folder.join(FILE_NAME)).unwrap_or_default();
        String::from_utf8_lossy(&text).contains(UNSORTED)
    }

    /// The mark goes with the next [`Manifest::tidy`].
    pub fn mark_unsorted(&self) -> io::Result<()> {
        self.append(UNSORTED)
    }

    fn append(&self, line: &str) -> io::Result<()> {
        let mut file =
            OpenOptions::new().create(true).append(true).open(self.folder.join(FILE_NAME))?;
        file.write_all(line.as_bytes())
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
        self.append(&format!("\n{}", serde_json::to_string(&(&written, input_hash))?))?;
        self.owned.insert(written.name.clone(), (written, input_hash));
        Ok(())
    }

    /// Updates an entry without a line of its own. After a kill, its checksum still identifies the file.
    pub fn update(&mut self, written: ManifestEntry, input_hash: InputHash) {
        self.owned.insert(written.name.clone(), (written, input_hash));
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
        Self {
            name: name.to_owned(),
            bytes: 0,
            modified: None,
            checksum: None,
            disc: Some(disc),
            owner: None,
            song: None,
            songs: Vec::new(),
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;

    #[test]
    fn the_checksum_follows_a_change_of_the_first_bytes() {
        let folder = TestFolder::with(&[("old", "tag 9 and audio"), ("new", "tag 10 and audio")]);
        let entry = ManifestEntry::describe("a", &folder.join("old"), false, None).unwrap();
        let changed = entry.with_new_start(b"tag 9", b"tag 10");
        assert!(changed.clone().confirmed(&folder.join("new")).is_some());
        assert!(changed.confirmed(&folder.join("old")).is_none());
    }
}
