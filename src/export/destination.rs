//! Brings an output folder up to date: it carries out a [`Schedule`], in steps that a second run
//! can go on from.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::consent::Consent;
use super::job::{Effort, Job};
use super::schedule::{FreeSpace, Room, Schedule};
use super::scope::Scope;
use super::stager::{Staged, Stager};
use super::{reuse, songs};
use crate::folder::manifest::{Manifest, ManifestEntry};
use crate::folder::{DirLock, Steps, manifest};
use crate::plan::DiscNames;
use crate::util::human::count;
use crate::util::text::caseless_key;
use crate::util::unfinished::without_interruption;
use crate::util::{human, in_order, paths};
use crate::{Error, ErrorKind, Plan, Progress, Warning, folder};

/// What an export has done, or in a dry run would do.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ExportReport {
    /// The files that were made.
    pub written: Vec<PathBuf>,
    /// The files of an earlier export that have gone.
    pub removed: Vec<PathBuf>,
    /// How many files were there already.
    pub unchanged: usize,
    /// Files among the discs that the user made or changed. They were left as they are.
    pub left: Vec<PathBuf>,
    /// Doubts about tracks that were written all the same.
    pub warnings: Vec<Warning>,
    /// What else the user should know, such as files that were retagged since packing.
    pub notes: Vec<String>,
}

/// Where an export goes, what it is called there, and what it may do there.
pub struct Destination<'a> {
    pub folder: &'a Path,
    pub names: DiscNames<'a>,
    pub consent: Consent,
    pub is_dry_run: bool,
}

/// When the new files get their names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    /// After the last is made, so that a run which fails leaves the earlier export whole.
    AllAtOnce,
    /// Each as soon as it is made, so that a second run can go on. Old files go last.
    FileByFile,
    /// Each as soon as it is made, after the old files have gone.
    AfterMakingRoom,
}

impl<'a> Destination<'a> {
    pub fn new(folder: &'a Path, names: DiscNames<'a>) -> Self {
        Self { folder, names, consent: Consent::default(), is_dry_run: false }
    }

    pub(super) fn update(
        &self,
        plan: &Plan,
        jobs: &[Job],
        scope: &Scope,
        progress: &dyn Progress,
    ) -> Result<ExportReport, Error> {
        let out = self.folder;
        let sources = plan.source_files();
        let lock = if self.is_dry_run { None } else { Some(DirLock::acquire(out)?) };
        if let Some(lock) = &lock {
            folder::recover(lock, &sources)?;
        }
        let manifest = open_manifest(scope, out)?;
        let exists = |name: &str| paths::exists(&out.join(name));
        let schedule = Schedule::new(jobs, &manifest, |file| scope.is_stale(file), exists);
        let pace = choose_pace(&schedule, scope, out)?;

        let gone = schedule.blocking.iter().chain(&schedule.obsolete);
        let written: Vec<PathBuf> = schedule.written().map(|name| out.join(name)).collect();
        let mut report = ExportReport {
            unchanged: jobs.iter().map(|job| job.names.len()).sum::<usize>() - written.len(),
            removed: gone
                .filter(|it| !scope.wants(&it.name))
                .map(|it| out.join(&it.name))
                .collect(),
            written,
            ..ExportReport::default()
        };
        let allowed = self.consent.check(&schedule, plan, out, progress);
        let Some(lock) = lock else {
            report.notes.extend(allowed.err().map(|objection| objection.to_string()));
            return Ok(report);
        };
        let earlier = schedule.leaving().chain(schedule.reused.iter().map(|(file, _)| file));
        let touched = earlier.map(|file| file.name.as_str()).chain(schedule.written());
        let touched = touched.chain(schedule.reused.iter().map(|(_, job)| job.name()));
        let steps =
            Steps::begin(&lock, touched.chain(schedule.unsorted.iter().copied()), &sources)?;
        allowed?;
        let stager = Stager::new(out, scope, &schedule.foreign, progress);
        let mut update = Update { out, schedule: &schedule, manifest, steps, deleted: Vec::new() };
        report.warnings = update.run(jobs, stager, pace)?;
        report.left = tidy_up(scope, out, &update.manifest)?;
        Ok(report)
    }
}

fn open_manifest(scope: &Scope, out: &Path) -> Result<Manifest, Error> {
    let path = out.join(manifest::FILE_NAME);
    if fs::symlink_metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(Error::in_the_way(&path));
    }
    let manifest = Manifest::open(out);
    if let Some(file) = manifest.files().find(|file| scope.would_take_from_another(file)) {
        return Err(Error::in_the_way(&out.join(&file.name)));
    }
    Ok(manifest)
}

fn choose_pace(schedule: &Schedule, scope: &Scope, out: &Path) -> Result<Pace, Error> {
    // Some network and phone file systems do not tell their size.
    let free = match fs4::statvfs(out).ok().filter(|space| space.total_space() > 0) {
        Some(space) => FreeSpace {
            bytes: space.available_space(),
            cluster: space.allocation_granularity().max(1),
        },
        None => FreeSpace { bytes: u64::MAX, cluster: 1 },
    };
    match schedule.room_in(free) {
        Room::Lacking(needed) => {
            let [needed, free] = [needed, free.bytes].map(human::bytes);
            let problem = format!(
                "{}: the export needs {needed} and the drive has {free} free",
                out.display()
            );
            Err(Error::new(ErrorKind::Write, problem).with_advice(if scope.is_refill {
                "free some space, or pack again with the stick's folder after --stick"
            } else {
                "free some space, or export fewer discs with --disc"
            }))
        }
        Room::InPlaceOfTheOld => Ok(Pace::AfterMakingRoom),
        // A stick is slow, and may be pulled at any time.
        Room::BesideTheOld if scope.is_refill || schedule.leaving().next().is_none() => {
            Ok(Pace::FileByFile)
        }
        Room::BesideTheOld => Ok(Pace::AllAtOnce),
    }
}

/// A schedule while it is carried out.
struct Update<'a> {
    out: &'a Path,
    schedule: &'a Schedule<'a>,
    manifest: Manifest,
    steps: Steps<'a>,
    deleted: Vec<&'a ManifestEntry>,
}

impl<'a> Update<'a> {
    fn run(&mut self, jobs: &[Job], stager: Stager, pace: Pace) -> Result<Vec<Warning>, Error> {
        let result = self.change_files(&stager, pace);
        // On a full drive, sorting needs the room of the drafts.
        drop(stager);
        // Even after a failure, what is there should play in order.
        let sorted = without_interruption(|| {
            self.steps.reorder(self.schedule.unsorted.iter().copied(), jobs.iter().map(Job::name))
        });
        self.steps.flush();
        result
            .and_then(|warnings| sorted.map(|()| warnings))
            .map_err(|cause| self.with_losses(cause))
    }

    fn change_files(&mut self, stager: &Stager, pace: Pace) -> Result<Vec<Warning>, Error> {
        let schedule = self.schedule;
        // Every refusal comes before anything has changed.
        for job in &schedule.contested {
            stager.stage(job)?;
        }
        let mut warnings = Vec::new();
        if pace == Pace::AllAtOnce {
            let mut waiting = Vec::new();
            stage_all(&schedule.due, stager, &mut warnings, |staged| {
                waiting.push(staged);
                Ok(())
            })?;
            without_interruption(|| {
                self.clear_the_way(pace)?;
                waiting.into_iter().try_for_each(|staged| self.put(staged))?;
                self.delete(&schedule.obsolete)
            })?;
            return Ok(warnings);
        }
        self.clear_the_way(pace)?;
        stage_all(&schedule.due, stager, &mut warnings, |staged| self.put(staged))?;
        self.delete(&schedule.obsolete)?;
        Ok(warnings)
    }

    /// Deletes what must go first, and renames what stays.
    fn clear_the_way(&mut self, pace: Pace) -> Result<(), Error> {
        let schedule = self.schedule;
        // On a full stick even this line may find no room until something has gone.
        let is_marked = schedule.unsorted.is_empty() || self.manifest.mark_unsorted().is_ok();
        self.delete(&schedule.blocking)?;
        if pace == Pace::AfterMakingRoom {
            self.delete(&schedule.replaced)?;
            self.delete(&schedule.obsolete)?;
        }
        if !is_marked {
            self.manifest
                .mark_unsorted()
                .map_err(Error::writing(&self.out.join(manifest::FILE_NAME)))?;
        }
        reuse::move_into_place(&schedule.reused, self.out, &mut self.manifest, &mut self.steps)
    }

    /// Passes over the files that have gone already.
    fn delete(&mut self, files: &'a [ManifestEntry]) -> Result<(), Error> {
        for file in files {
            if self.manifest.file(&file.name).is_some() {
                self.steps.delete(&file.name)?;
                self.manifest.forget(&file.name);
                self.deleted.push(file);
            }
        }
        Ok(())
    }

    fn put(&mut self, staged: Staged) -> Result<(), Error> {
        for (file, draft) in staged.drafts {
            let name = file.name.clone();
            let may_replace = self.manifest.file(&name).is_some();
            self.manifest
                .record(file, staged.input_hash)
                .map_err(Error::writing(&self.out.join(&name)))?;
            self.steps.put(&draft, &name, may_replace)?;
        }
        Ok(())
    }

    /// A failure must tell which songs have gone before it.
    fn with_losses(&self, cause: Error) -> Error {
        let lost = self.deleted.iter().filter(|file| songs::holds_songs(file));
        let lost: Vec<String> =
            lost.map(|file| format!("removed {}", self.out.join(&file.name).display())).collect();
        if lost.is_empty() {
            return cause;
        }
        let files = count(lost.len(), "file");
        Error::new(
            cause.kind(),
            format!("{cause}. Before that, {files} had to be removed to free space"),
        )
        .with_advice("run the export again to finish it")
        .with_details(lost)
    }
}

/// Makes the files, side by side if that helps, and hands them to `finish` in order.
fn stage_all(
    jobs: &[&Job],
    stager: &Stager,
    warnings: &mut Vec<Warning>,
    mut finish: impl FnMut(Staged) -> Result<(), Error>,
) -> Result<(), Error> {
    stager.progress.begin_bytes("Exporting", jobs.iter().map(|job| job.bytes).sum());
    let is_parallel = jobs.iter().any(|job| job.effort == Effort::Compute);
    let threads = if is_parallel { rayon::current_num_threads() } else { 1 };
    in_order::run(
        jobs.len(),
        threads,
        |index| stager.stage(jobs[index]),
        |_, mut staged| {
            warnings.append(&mut staged.warnings);
            finish(staged)
        },
    )
}

/// Returns the files among the discs that are not ours.
fn tidy_up(scope: &Scope, out: &Path, manifest: &Manifest) -> Result<Vec<PathBuf>, Error> {
    manifest.tidy().map_err(Error::writing(&out.join(manifest::FILE_NAME)))?;
    let names = manifest.files().map(|file| file.name.as_str());
    let ours: HashSet<&str> =
        names.flat_map(|name| folder::folders_above(name).chain([name])).collect();
    for name in ours.iter().chain([&manifest::FILE_NAME]) {
        folder::remove_apple_double(&out.join(name));
    }
    let ours: HashSet<String> = ours.into_iter().map(caseless_key).collect();
    Ok(scope.foreign_files(out, |name| ours.contains(&caseless_key(name))))
}
