//! Finds the files of an earlier export that a new one needs again, and gives them their new names.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::io::Write;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::job::{Job, folder_of};
use super::songs;
use crate::Error;
use crate::audio::encode::id3;
use crate::folder::manifest::{InputHash, Manifest, ManifestEntry};
use crate::folder::{Steps, manifest};
use crate::util::text::caseless_key;
use crate::util::{atomic, paths};

/// How many earlier numbers are tried for a converted song, among those whose names begin alike.
const MAX_NUMBERS_TRIED: usize = 2000;

/// Earlier files that may serve again, by the words in their names. The input hash alone has too
/// few bits to tell 20,000 songs apart.
pub struct Spares<'m> {
    by_hash: HashMap<(String, u32), Vec<&'m ManifestEntry>>,
    by_size: HashMap<(String, u64), Vec<&'m ManifestEntry>>,
    numbers: HashMap<String, BTreeSet<usize>>,
    taken: HashSet<&'m str>,
}

impl<'m> Spares<'m> {
    pub fn new(earlier: &[&'m ManifestEntry], manifest: &Manifest) -> Self {
        let (by_hash, by_size, numbers, taken) = Default::default();
        let mut spares = Self { by_hash, by_size, numbers, taken };
        for &file in earlier.iter().filter(|file| folder_of(&file.name).is_some()) {
            let Some(InputHash::Checksum(hash)) = manifest.input_hash_of(&file.name) else {
                continue;
            };
            let key = songs::key(&file.name);
            spares.by_hash.entry((key.clone(), hash)).or_default().push(file);
            spares.by_size.entry((key.clone(), file.bytes)).or_default().push(file);
            spares.numbers.entry(key).or_default().extend(songs::number_and_words(&file.name).0);
        }
        spares
    }

    /// A file that has the content which `job` would make.
    pub fn take_for(&mut self, job: &Job) -> Option<&'m ManifestEntry> {
        let key = songs::key(job.name());
        let numbers = self.numbers.get(&key).into_iter().flatten().take(MAX_NUMBERS_TRIED);
        let earlier_hashes =
            job.hashes_at.iter().flat_map(|at| numbers.clone().flat_map(|&number| at(number)));
        let with_hash = |hash| match hash {
            InputHash::Checksum(hash) => {
                self.best_for(job, self.by_hash.get(&(key.clone(), hash))?.iter())
            }
            InputHash::Always => None,
        };
        // A file of the library that has moved has another hash, and is known by its content.
        let with_content = || {
            let same_size = self.by_size.get(&(key.clone(), job.bytes))?;
            let checksum = manifest::checksum(job.original?).ok();
            self.best_for(
                job,
                same_size.iter().filter(|file| checksum.is_some() && file.checksum == checksum),
            )
        };
        let file = [job.input_hash]
            .into_iter()
            .chain(earlier_hashes)
            .find_map(with_hash)
            .or_else(with_content)?;
        self.taken.insert(&file.name);
        Some(file)
    }

    /// Of equal files, one that has the job's name already need not move.
    fn best_for<'a>(
        &self,
        job: &Job,
        equal: impl Iterator<Item = &'a &'m ManifestEntry>,
    ) -> Option<&'m ManifestEntry>
    where
        'm: 'a,
    {
        equal
            .copied()
            .filter(|file| !self.taken.contains(&*file.name))
            .max_by_key(|file| file.name == job.name())
    }
}

/// Gives each file the name of its job. Every name that a file has on the way is in the manifest
/// first, so a kill loses none.
pub fn move_into_place(
    reused: &[(ManifestEntry, &Job)],
    out: &Path,
    manifest: &mut Manifest,
    steps: &mut Steps,
) -> Result<(), Error> {
    let wanted: HashSet<String> = reused.iter().map(|(_, job)| caseless_key(job.name())).collect();
    // A file whose name another one needs, in any letter case, steps aside first.
    let mut files = Vec::new();
    for (file, job) in reused {
        let is_in_the_way = file.name != job.name() && wanted.contains(&caseless_key(&file.name));
        let name = if is_in_the_way { aside_name(&file.name, out) } else { file.name.clone() };
        files.push(rename(file.clone(), name, out, manifest, steps)?);
    }
    for (file, (_, job)) in files.into_iter().zip(reused) {
        let file = rename(file, job.name().to_owned(), out, manifest, steps)?;
        bring_up_to_date(file, job, out, manifest)?;
    }
    Ok(())
}

/// Leading zeros leave the number and the words as they are, so a later run still knows the song.
fn aside_name(name: &str, out: &Path) -> String {
    let (folder, file) = name.rsplit_once('/').unwrap_or((folder_of(name).unwrap_or("."), name));
    let mut names = (4..).map(|zeros| format!("{folder}/{}{file}", "0".repeat(zeros)));
    names.find(|name| !paths::exists(&out.join(name))).unwrap_or_default()
}

fn rename(
    file: ManifestEntry,
    name: String,
    out: &Path,
    manifest: &mut Manifest,
    steps: &mut Steps,
) -> Result<ManifestEntry, Error> {
    if name == file.name {
        return Ok(file);
    }
    let hash = manifest.input_hash_of(&file.name).unwrap_or(InputHash::Always);
    let mut renamed = file.clone();
    renamed.name = name;
    manifest.record(renamed.clone(), hash).map_err(Error::writing(&out.join(&renamed.name)))?;
    steps.rename(&file.name, &renamed.name)?;
    manifest.forget(&file.name);
    Ok(renamed)
}

/// Gives the file the number and the time of its new place.
fn bring_up_to_date(
    mut file: ManifestEntry,
    job: &Job,
    out: &Path,
    manifest: &mut Manifest,
) -> Result<(), Error> {
    let path = out.join(&file.name);
    file.song = job.song;
    if let Some(tag) =
        job.tag.as_ref().filter(|_| manifest.input_hash_of(&file.name) != Some(job.input_hash))
    {
        file =
            renumber(&file, &path, tag, |changed| manifest.record(changed.clone(), job.input_hash))
                .map_err(Error::writing(&path))?;
    }
    job.set_time(&path);
    manifest.update(file.with_time_of(&path).map_err(Error::writing(&path))?, job.input_hash);
    Ok(())
}

/// `announce` hears of the new content before it is written.
fn renumber(
    file: &ManifestEntry,
    path: &Path,
    tag: &[u8],
    announce: impl FnOnce(&ManifestEntry) -> io::Result<()>,
) -> io::Result<ManifestEntry> {
    let mut audio = File::open(path)?;
    let old = id3::read(&mut audio)?;
    let new = id3::padded(tag.to_vec(), old.len());
    let changed = file.with_new_start(&old, &new);
    announce(&changed)?;
    if new.len() == old.len() {
        File::options().write(true).open(path)?.write_all(&new)?;
    } else {
        // Older releases left no room in the tag, so the audio is copied once, as it is.
        let top =
            path.ancestors().nth(file.name.matches('/').count() + 1).unwrap_or(Path::new("."));
        let scratch = crate::util::unfinished::Scratch::new(top)?;
        let draft = scratch.path().join("file");
        io::copy(&mut io::Read::chain(&new[..], audio), &mut File::create(&draft)?)?;
        atomic::flush_file(&draft)?;
        atomic::move_file(&draft, path)?;
    }
    Ok(changed)
}
