//! Finds the files of an earlier export that a new one needs again, and gives them their new names.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::io::Write;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::job::{Job, Numbering, folder_of};
use super::songs;
use crate::Error;
use crate::audio::encode::id3;
use crate::folder::Steps;
use crate::folder::manifest::{InputHash, Manifest, ManifestEntry};
use crate::util::text::caseless_key;
use crate::util::{atomic, paths};

/// Of converted songs whose names begin alike, so many numbers are tried for one job.
const MAX_NUMBERS_TRIED: usize = 2000;

/// For each job, the one of the `earlier` files that has its content, if there is one.
pub fn find<'m>(
    jobs: &[Job],
    earlier: &[&'m ManifestEntry],
    manifest: &Manifest,
) -> Vec<Option<&'m ManifestEntry>> {
    // The hash alone has too few bits to tell 20,000 songs apart.
    let mut files: HashMap<(String, u32), Vec<&ManifestEntry>> = HashMap::default();
    let mut numbers: HashMap<String, BTreeSet<usize>> = HashMap::default();
    for &file in earlier {
        if let Some(InputHash::Checksum(hash)) = manifest.input_hash_of(&file.name) {
            files.entry((songs::key(&file.name), hash)).or_default().push(file);
            numbers
                .entry(songs::key(&file.name))
                .or_default()
                .extend(songs::number_and_words(&file.name).0);
        }
    }
    let mut found = Vec::new();
    for job in jobs {
        let key = songs::key(&job.names[0]);
        let earlier_numbers = numbers.get(&key).into_iter().flatten().take(MAX_NUMBERS_TRIED);
        let renumbered = job
            .numbering
            .iter()
            .flat_map(|it| earlier_numbers.clone().map(|&number| (it.hash_with)(number)));
        found.push([job.input_hash].into_iter().chain(renumbered).find_map(|hash| {
            let InputHash::Checksum(hash) = hash else { return None };
            let same = files.get_mut(&(key.clone(), hash))?;
            let in_place = same.iter().position(|file| file.name == job.names[0]);
            Some(same.swap_remove(in_place.or(same.len().checked_sub(1))?))
        }));
    }
    found
}

/// Renames each file to the name of its job. Every name that a file has on the way is in the
/// manifest first, so a kill loses none.
pub fn rename_all(
    moves: &[(&ManifestEntry, &Job)],
    out: &Path,
    manifest: &mut Manifest,
    steps: &mut Steps,
) -> Result<(), Error> {
    let wanted: HashSet<String> =
        moves.iter().map(|(_, job)| caseless_key(&job.names[0])).collect();
    // A file whose name another one needs, in any letter case, steps aside first.
    let mut files = Vec::new();
    for &(file, _) in moves {
        let mut file = file.clone();
        if wanted.contains(&caseless_key(&file.name)) {
            file = rename(file.clone(), aside_name(&file.name, out), out, manifest, steps)?;
        }
        files.push(file);
    }
    for (file, (_, job)) in files.into_iter().zip(moves) {
        let file = rename(file, job.names[0].clone(), out, manifest, steps)?;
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
    let hash = manifest.input_hash_of(&file.name).unwrap_or(InputHash::Always);
    let mut renamed = file.clone();
    renamed.name = name;
    manifest.record(renamed.clone(), hash).map_err(Error::writing(&out.join(&renamed.name)))?;
    steps.rename(&file.name, &renamed.name)?;
    manifest.forget(&file.name);
    Ok(renamed)
}

/// Gives the file the number and the time of its new place.
pub fn bring_up_to_date(
    mut file: ManifestEntry,
    job: &Job,
    out: &Path,
    manifest: &mut Manifest,
) -> Result<(), Error> {
    let path = out.join(&file.name);
    if let Some(numbering) = job
        .numbering
        .as_ref()
        .filter(|_| manifest.input_hash_of(&file.name) != Some(job.input_hash))
    {
        file = renumber(&file, &path, numbering, |changed| {
            manifest.record(changed.clone(), job.input_hash)
        })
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
    numbering: &Numbering,
    announce: impl FnOnce(&ManifestEntry) -> io::Result<()>,
) -> io::Result<ManifestEntry> {
    let mut audio = File::open(path)?;
    let old = id3::read(&mut audio)?;
    let new = id3::padded(numbering.tag.clone(), old.len());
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
