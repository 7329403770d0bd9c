//! Remembers what was read from each file. Any doubt about the cache means reading the file again.

use std::cell::Cell;
use std::fs;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

use foldhash::HashSet;
use serde::{Deserialize, Serialize, Serializer};

use crate::audio::AudioInfo;
use crate::util::{atomic, paths};

/// Raise the last number when [`AudioInfo`], or the way that they are read, changes.
const HEADER: &[u8] = concat!("mixtape scan cache ", env!("CARGO_PKG_VERSION"), " 12\n").as_bytes();
/// Entries of other libraries are dropped past this many, since every run loads them all.
const MAX_UNUSED: usize = 1_000_000;

/// What must be unchanged for an entry to count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    pub bytes: u64,
    modified: Option<u128>,
    /// When anything about it last changed. A tagger can put the other time back, but not this one.
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        let modified = metadata.modified().ok().map(|time| match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos(),
            Err(before) => !before.duration().as_nanos(),
        });
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let changed = (0, 0);
        Self { bytes: metadata.len(), modified, changed }
    }
}

/// Entries stay encoded until they are asked for, which makes opening the cache cheap.
#[derive(Default)]
pub struct Cache {
    file: Option<PathBuf>,
    content: OnceLock<Vec<u8>>,
}

/// Each path with its encoded entry, sorted by path. A scan asks in nearly that order, so this is
/// quicker than a hash map, which would jump all over the memory.
pub struct Index<'a>(Vec<(&'a [u8], &'a [u8])>);

impl Cache {
    pub fn open(folder: Option<&Path>) -> Self {
        Self { file: folder.map(|folder| folder.join("scan.bin")), content: OnceLock::new() }
    }

    /// Reads the file, which can go on beside the listing of the folders.
    pub fn index(&self) -> Index<'_> {
        Index(self.read_entries().unwrap_or_default())
    }

    fn read_entries(&self) -> Option<Vec<(&[u8], &[u8])>> {
        let file = self.file.as_ref().filter(|file| file.is_file())?;
        let content = self.content.get_or_init(|| fs::read(file).unwrap_or_default());
        let (checksum, body) = content.strip_prefix(HEADER)?.split_first_chunk()?;
        let is_intact = crc32fast::hash(body) == u32::from_le_bytes(*checksum);
        is_intact.then(|| postcard::from_bytes::<Vec<(&[u8], &[u8])>>(body).ok())?
    }

    /// Encodes an entry for [`Cache::save`], unless nothing will be saved.
    pub fn encode(&self, stamp: Stamp, info: &AudioInfo) -> Option<Vec<u8>> {
        self.file.as_ref().and(stamp.modified)?;
        postcard::to_stdvec(&(stamp, info)).ok()
    }

    /// Adds the `fresh` entries. `used` lists every path of this run, where those are known.
    /// A failure costs only time on the next run, so it is not reported.
    pub fn save<'a>(
        &self,
        Index(mut old): Index<'a>,
        fresh: &[(&'a Path, &'a [u8])],
        used: Option<impl Iterator<Item = &'a Path>>,
    ) -> Option<()> {
        if fresh.is_empty() {
            return None;
        }
        let file = self.file.as_ref()?;
        if let Some(used) = used.filter(|_| old.len() > MAX_UNUSED) {
            let used: HashSet<&[u8]> = used.map(paths::to_bytes).collect();
            if old.iter().filter(|(path, _)| !used.contains(path)).count() > MAX_UNUSED {
                old.retain(|(path, _)| used.contains(path));
            }
        }
        // The sort is stable, so of two entries for a path the fresh one stays.
        let fresh = fresh.iter().map(|&(path, entry)| (paths::to_bytes(path), entry));
        let mut entries: Vec<_> = fresh.chain(old).collect();
        entries.sort_by_key(|&(path, _)| path);
        entries.dedup_by_key(|&mut (path, _)| path);
        let pairs = entries.into_iter().map(|(path, entry)| (Bytes(path), Bytes(entry)));
        let body = postcard::to_stdvec(&pairs.collect::<Vec<_>>()).ok()?;

        fs::create_dir_all(file.parent()?).ok()?;
        // A drive without permissions, such as FAT, still takes the cache.
        let _ = atomic::make_private(file.parent()?);
        let parts = [HEADER, &crc32fast::hash(&body).to_le_bytes(), &body];
        atomic::replace(file, |out| parts.iter().try_for_each(|part| out.write_all(part))).ok()
    }
}

/// Serde would write a plain slice byte by byte.
struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

impl Index<'_> {
    pub fn get(&self, path: &Path, stamp: Stamp) -> Option<AudioInfo> {
        let position = self.position_of(paths::to_bytes(path))?;
        let (stored, info): (Stamp, AudioInfo) = postcard::from_bytes(self.0[position].1).ok()?;
        (stored == stamp).then_some(info)
    }

    fn position_of(&self, wanted: &[u8]) -> Option<usize> {
        thread_local! {
            /// Each thread goes through its files in order, so this guess saves most searches.
            static AFTER_LAST_FOUND: Cell<usize> = const { Cell::new(0) };
        }
        let guess = AFTER_LAST_FOUND.get();
        let position = match self.0.get(guess) {
            Some(&(path, _)) if path == wanted => guess,
            _ => self.0.binary_search_by_key(&wanted, |&(path, _)| path).ok()?,
        };
        AFTER_LAST_FOUND.set(position + 1);
        Some(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_found_in_any_order() {
        let index = Index(vec![(b"a", b""), (b"b", b""), (b"d", b"")]);
        let positions = [b"a", b"b", b"c", b"d", b"d", b"a"].map(|path| index.position_of(path));
        assert_eq!(positions, [Some(0), Some(1), None, Some(2), Some(2), Some(0)]);
    }
}
