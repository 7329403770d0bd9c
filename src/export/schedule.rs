//! Works out all that an export would create and delete, without touching anything.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::job::{Job, folder_of};
use crate::folder::Change;
use crate::folder::manifest::{InputHash, Manifest, ManifestEntry};
use crate::util::text::caseless_key;

pub struct Schedule<'j> {
    /// Deletions come first, and then the new files in the order of their jobs.
    pub changes: Vec<Change>,
    /// The jobs that have a file to write.
    pub due: Vec<&'j Job<'j>>,
    /// The jobs that have the name of somebody else's file. That passes only if it equals ours.
    pub contested: Vec<&'j Job<'j>>,
    /// How many files are there already.
    pub already_done: usize,
    /// The files that go without a successor.
    pub stale: Vec<String>,
    /// The size of each file that is deleted.
    pub freed: Vec<u64>,
}

impl<'j> Schedule<'j> {
    /// `manifest` has the files of earlier exports, and `exists` knows of any other.
    pub fn new(
        jobs: impl IntoIterator<Item = &'j Job<'j>> + Clone,
        manifest: &Manifest,
        is_stale: impl Fn(&ManifestEntry) -> bool,
        exists: impl Fn(&str) -> bool,
    ) -> Self {
        let mut deleted: Vec<&ManifestEntry> =
            manifest.files().filter(|file| is_stale(file)).collect();
        let stale = deleted.iter().map(|file| file.name.clone()).collect();
        let mut created = Vec::new();
        let mut due = Vec::new();
        let mut contested = Vec::new();
        // Where letter case does not count, a stale file may have the name of a new one.
        let leaving: HashSet<String> =
            deleted.iter().map(|file| caseless_key(&file.name)).collect();
        let is_taken = |name: &str| exists(name) && !leaving.contains(&caseless_key(name));
        for job in jobs.clone().into_iter().filter(|job| !is_done(job, manifest)) {
            let names = job.names.iter().map(String::as_str);
            let ours: Vec<&str> =
                names.filter(|name| manifest.file(name).is_some() || !is_taken(name)).collect();
            if ours.len() < job.names.len() {
                contested.push(job);
            }
            if !ours.is_empty() {
                due.push(job);
            }
            deleted.extend(ours.iter().filter_map(|name| manifest.file(name)));
            created.extend(ours);
        }
        Self {
            changes: changes(&deleted, &created, manifest),
            due,
            contested,
            already_done: jobs.into_iter().map(|job| job.names.len()).sum::<usize>()
                - created.len(),
            stale,
            freed: deleted.iter().map(|file| file.bytes).collect(),
        }
    }

    pub fn deletes_anything(&self) -> bool {
        matches!(self.changes.first(), Some(Change::Delete(_)))
    }
}

fn is_done(job: &Job, manifest: &Manifest) -> bool {
    job.input_hash != InputHash::Always
        && job.names.iter().all(|name| manifest.input_hash_of(name) == Some(job.input_hash))
}

/// A disc's folder is reordered where it has gaps that FAT would fill, and again where new files
/// belong before old ones.
fn changes(deleted: &[&ManifestEntry], created: &[&str], manifest: &Manifest) -> Vec<Change> {
    let deleted_names: HashSet<&str> = deleted.iter().map(|file| file.name.as_str()).collect();
    let staying = manifest.files().map(|file| file.name.as_str());
    let last_staying: BTreeMap<&str, &str> = staying
        .filter(|name| !deleted_names.contains(name))
        .filter_map(|name| Some((folder_of(name)?, name)))
        .collect();
    let filled: BTreeSet<&str> = created.iter().filter_map(|name| folder_of(name)).collect();
    let thinned: BTreeSet<&str> = deleted_names.iter().filter_map(|name| folder_of(name)).collect();
    let out_of_order: BTreeSet<&str> = created
        .iter()
        .filter_map(|&name| {
            folder_of(name).filter(|it| last_staying.get(it).is_some_and(|&last| name < last))
        })
        .collect();

    let mut changes: Vec<Change> =
        deleted.iter().map(|file| Change::Delete(file.name.clone())).collect();
    changes.extend(thinned.intersection(&filled).map(|&folder| Change::Reorder(folder.into())));
    changes.extend(created.iter().map(|&name| Change::Create(name.into())));
    changes.extend(out_of_order.into_iter().map(|folder| Change::Reorder(folder.into())));
    changes
}

#[cfg(test)]
mod tests {
    use super::Change::*;
    use super::*;

    fn job(name: &str, input_hash: u32) -> Job<'static> {
        Job::new([name.to_owned()], InputHash::Checksum(input_hash), 0, |_| Ok(Vec::new()))
    }

    fn schedule<'j>(jobs: &'j [Job<'j>], earlier: &[&str], foreign: &[&str]) -> Schedule<'j> {
        let is_stale = |file: &ManifestEntry| jobs.iter().all(|job| job.names[0] != file.name);
        Schedule::new(jobs, &Manifest::for_test(earlier), is_stale, |name| foreign.contains(&name))
    }

    #[test]
    fn an_interrupted_export_only_adds_what_is_missing() {
        let jobs = [job("d/1", 0), job("d/2", 0)];
        let schedule = schedule(&jobs, &["d/1"], &[]);
        assert_eq!(schedule.changes, [Create("d/2".into())]);
        assert_eq!((schedule.already_done, schedule.deletes_anything()), (1, false));
    }

    #[test]
    fn a_changed_disc_is_put_into_play_order() {
        let jobs = [job("d/1", 7), job("d/2", 0)];
        let expected = [
            Delete("d/3".into()),
            Delete("d/1".into()),
            Reorder("d".into()),
            Create("d/1".into()),
            Reorder("d".into()),
        ];
        assert_eq!(schedule(&jobs, &["d/1", "d/2", "d/3"], &[]).changes, expected);
    }

    #[test]
    fn somebody_elses_file_is_in_no_change() {
        let jobs = [job("a.iso", 0)];
        let schedule = schedule(&jobs, &[], &["a.iso"]);
        assert_eq!(
            (schedule.changes.len(), schedule.due.len(), schedule.contested.len()),
            (0, 0, 1)
        );
    }
}
