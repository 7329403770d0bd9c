//! Works out all that an export would write, rename and delete, without touching anything.

use super::job::{Effort, Job, folder_of};
use std::collections::BTreeSet;
use std::path::Path;

use foldhash::HashSet;

use super::reuse;
use crate::folder::manifest::{InputHash, Manifest, ManifestEntry};
use crate::util::text::caseless_key;

/// The folders in which an export works, and the manifest while it is rewritten.
const SPARE_CLUSTERS: u64 = 10;
const MANIFEST_BYTES_PER_FILE: u64 = 1000;

#[derive(Default)]
pub struct Schedule<'j> {
    /// Files that are there already, and need only the name, number or time of a new place.
    pub reused: Vec<(ManifestEntry, &'j Job<'j>)>,
    /// The jobs that have a file to write.
    pub due: Vec<&'j Job<'j>>,
    /// The jobs that have the name of somebody else's file. That passes only if it equals ours.
    pub contested: Vec<&'j Job<'j>>,
    /// The names of those files.
    pub foreign: HashSet<&'j str>,
    /// Earlier files that must go before another can have their name.
    pub blocking: Vec<ManifestEntry>,
    /// Earlier files that a new one of the same name replaces.
    pub replaced: Vec<ManifestEntry>,
    /// Earlier files that can stay until all else is done.
    pub obsolete: Vec<ManifestEntry>,
    /// The folders whose entries will not be in play order.
    pub unsorted: BTreeSet<&'j str>,
}

/// What a drive has left.
#[derive(Clone, Copy)]
pub struct FreeSpace {
    pub bytes: u64,
    pub cluster: u64,
}

/// Whether the new files find room.
#[derive(Debug, PartialEq, Eq)]
pub enum Room {
    BesideTheOld,
    InPlaceOfTheOld,
    /// Even then, this many bytes would have to be free.
    Lacking(u64),
}

impl<'j> Schedule<'j> {
    /// `manifest` has the files of earlier exports, and `exists` knows of any other.
    pub fn new(
        jobs: &'j [Job<'j>],
        manifest: &Manifest,
        is_stale: impl Fn(&ManifestEntry) -> bool,
        exists: impl Fn(&str) -> bool,
    ) -> Self {
        let open: Vec<&Job> = jobs.iter().filter(|job| !is_done(job, manifest)).collect();
        let needed: HashSet<&str> = open.iter().flat_map(|job| job.names()).collect();
        let earlier: Vec<&ManifestEntry> = manifest
            .files()
            .filter(|file| is_stale(file) || needed.contains(&*file.name))
            .collect();

        // Where letter case does not count, an earlier file may answer to the name of a new one.
        let ours: HashSet<String> = earlier.iter().map(|file| caseless_key(&file.name)).collect();
        let is_foreign = |name: &&str| exists(name) && !ours.contains(&caseless_key(name));
        let mut schedule = Self {
            foreign: needed.iter().copied().filter(is_foreign).collect(),
            ..Self::default()
        };

        let mut spares = reuse::Spares::new(&earlier, manifest);
        for job in open {
            let foreign_names = job.names().filter(|name| schedule.foreign.contains(name)).count();
            if foreign_names > 0 {
                schedule.contested.push(job);
            } else if let Some(file) = spares.take_for(job) {
                schedule.reused.push((file.clone(), job));
                continue;
            }
            if foreign_names < job.names.len() {
                schedule.due.push(job);
            }
        }
        schedule.sort_out(&earlier, &needed);
        schedule.unsorted = schedule.folders_to_sort(jobs, manifest);
        schedule
    }

    /// Decides when each of the `earlier` files goes that is not used again.
    fn sort_out(&mut self, earlier: &[&ManifestEntry], needed: &HashSet<&str>) {
        let reused: HashSet<&str> = self.reused.iter().map(|(file, _)| &*file.name).collect();
        let written: HashSet<&str> = self.due.iter().flat_map(|job| job.names()).collect();
        let needed: HashSet<String> = needed.iter().map(|name| caseless_key(name)).collect();
        for &file in earlier.iter().filter(|file| !reused.contains(&*file.name)) {
            if written.contains(&*file.name) {
                self.replaced.push(file.clone());
            } else if needed.contains(&caseless_key(&file.name)) {
                self.blocking.push(file.clone());
            } else {
                self.obsolete.push(file.clone());
            }
        }
    }

    /// FAT lists entries as they were made, and fills gaps. Only adding to the end keeps the order.
    fn folders_to_sort(&self, jobs: &'j [Job<'j>], manifest: &Manifest) -> BTreeSet<&'j str> {
        let moved = self.reused.iter().filter(|(file, job)| file.name != job.name());
        let moved = moved.flat_map(|(file, job)| [&*file.name, job.name()]);
        let changed: HashSet<&str> =
            self.leaving().map(|file| &*file.name).chain(moved).filter_map(folder_of).collect();
        let due: HashSet<&str> = self.due.iter().map(|job| job.name()).collect();
        let was_interrupted = manifest.is_unsorted();

        let mut unsorted = BTreeSet::new();
        let mut has_new_files = HashSet::default();
        for job in jobs {
            let Some(folder) = folder_of(job.name()) else { continue };
            let is_new = due.contains(job.name());
            if is_new {
                has_new_files.insert(folder);
            }
            let follows_a_new_file = !is_new && has_new_files.contains(folder);
            if was_interrupted || follows_a_new_file || changed.contains(folder) {
                unsorted.insert(folder);
            }
        }
        unsorted
    }

    /// The earlier files whose content will be gone.
    pub fn leaving(&self) -> impl Iterator<Item = &ManifestEntry> {
        self.blocking.iter().chain(&self.replaced).chain(&self.obsolete)
    }

    /// The names of the files to write.
    pub fn written(&self) -> impl Iterator<Item = &str> {
        self.due.iter().flat_map(|job| job.names()).filter(|name| !self.foreign.contains(name))
    }

    pub fn room_in(&self, free: FreeSpace) -> Room {
        let on_drive = |bytes: u64| bytes.div_ceil(free.cluster).saturating_mul(free.cluster);
        let scratch = self.due.iter().map(|job| job.scratch_bytes).max().unwrap_or(0);
        let taken =
            self.due.iter().map(|job| on_drive(job.bytes)).fold(scratch, u64::saturating_add);
        let freed: u64 = self.leaving().map(|file| on_drive(file.bytes)).sum();

        let folders: HashSet<_> = self.written().map(|name| Path::new(name).parent()).collect();
        let spare = (SPARE_CLUSTERS + 2 * folders.len() as u64) * free.cluster
            + MANIFEST_BYTES_PER_FILE * (self.due.len() + self.reused.len()) as u64;
        match taken.saturating_sub(freed) {
            needed if needed > free.bytes => Room::Lacking(needed),
            _ if taken.saturating_add(spare) > free.bytes => Room::InPlaceOfTheOld,
            _ => Room::BesideTheOld,
        }
    }
}

fn is_done(job: &Job, manifest: &Manifest) -> bool {
    // A song may keep its name, and still get another place in the order of times.
    let has_its_time = |file: &ManifestEntry| {
        job.modified.is_none() || job.effort == Effort::Link || file.modified == job.modified
    };
    job.input_hash != InputHash::Always
        && manifest.file(job.name()).is_some_and(has_its_time)
        && job.names().all(|name| manifest.input_hash_of(name) == Some(job.input_hash))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn job(name: &str, input_hash: u32) -> Job<'static> {
        Job::new([name.to_owned()], InputHash::Checksum(input_hash), 100, |_| Ok(Vec::new()))
    }

    /// Each of the `earlier` files was made from the checksum 0.
    fn schedule<'j>(jobs: &'j [Job<'j>], earlier: &[&str], foreign: &[&str]) -> Schedule<'j> {
        let is_stale = |file: &ManifestEntry| jobs.iter().all(|job| job.name() != file.name);
        Schedule::new(jobs, &Manifest::for_test(earlier), is_stale, |name| foreign.contains(&name))
    }

    fn names(files: &[ManifestEntry]) -> Vec<&str> {
        files.iter().map(|file| file.name.as_str()).collect()
    }

    #[test]
    fn an_interrupted_export_only_adds_what_is_missing() {
        let jobs = [job("d/1 a", 0), job("d/2 b", 0)];
        let schedule = schedule(&jobs, &["d/1 a"], &[]);
        assert_eq!(schedule.written().collect::<Vec<_>>(), ["d/2 b"]);
        assert_eq!((schedule.leaving().count(), schedule.unsorted.len()), (0, 0));
    }

    #[test]
    fn a_changed_disc_is_put_into_play_order() {
        let jobs = [job("d/1 a", 7), job("d/2 b", 0), job("d/3 C", 7), job("e/1 d", 0)];
        let schedule = schedule(&jobs, &["d/1 a", "d/2 b", "d/3 c", "d/4 x", "e/1 d"], &[]);
        assert_eq!(names(&schedule.replaced), ["d/1 a"]);
        assert_eq!(names(&schedule.blocking), ["d/3 c"]);
        assert_eq!(names(&schedule.obsolete), ["d/4 x"]);
        assert_eq!(schedule.unsorted, BTreeSet::from(["d"]));
    }

    #[test]
    fn a_song_with_a_new_number_is_renamed() {
        let jobs = [job("d/1 b", 0)];
        let schedule = schedule(&jobs, &["d/1 a", "d/2 b"], &[]);
        assert_eq!((schedule.due.len(), &*schedule.reused[0].0.name), (0, "d/2 b"));
        assert_eq!(names(&schedule.obsolete), ["d/1 a"]);
    }

    #[test]
    fn somebody_elses_file_is_not_written() {
        let jobs = [job("a.iso", 0)];
        let schedule = schedule(&jobs, &[], &["a.iso"]);
        assert_eq!((schedule.written().count(), schedule.contested.len()), (0, 1));
    }

    #[test]
    fn an_earlier_export_goes_first_only_where_there_is_no_room_for_both() {
        let jobs = [job("new", 7)];
        let mut schedule = schedule(&jobs, &["old"], &[]);
        schedule.obsolete[0].bytes = 60;
        let rooms =
            [2000, 99, 40, 39].map(|bytes| schedule.room_in(FreeSpace { bytes, cluster: 1 }));
        assert_eq!(
            rooms,
            [Room::BesideTheOld, Room::InPlaceOfTheOld, Room::InPlaceOfTheOld, Room::Lacking(40)]
        );
    }
}
