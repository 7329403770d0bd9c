//! Carries out jobs so that a kill leaves no partial file and nobody else's file is overwritten.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::fresh;
use super::job::{Effort, Job, Work, folder_of};
use super::stale::Scope;
use crate::ledger::{self, Ledger, Recipe, Written};
use crate::output::folder;
use crate::refusal::Refusal;
use crate::util::unfinished::{Scratch, without_interruption};
use crate::util::{atomic, in_order};
use crate::{Error, Progress, Warning};

#[derive(Default)]
pub struct Report {
    pub written: usize,
    pub already_done: usize,
    /// Files of an earlier plan.
    pub removed: usize,
    /// Files among the discs that the user made or changed.
    pub left: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
}

pub fn carry_out(
    jobs: &[Job],
    scope: &Scope,
    out: &Path,
    progress: &dyn Progress,
) -> Result<Report, Error> {
    let _claim = folder::claim(out)?;
    fresh::recover(out).map_err(Error::writing(out))?;
    let ledger_path = out.join(ledger::FILE_NAME);
    if fs::symlink_metadata(&ledger_path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(folder::in_the_way(&ledger_path));
    }
    let scratch = Scratch::new(out).map_err(Error::writing(out))?;
    let workshop = Workshop { out, scratch: scratch.path(), scope, progress };
    let mut destination =
        Destination { workshop, ledger: Ledger::open(out), report: Report::default() };

    // Every refusal comes before anything has changed.
    for name in jobs.iter().flat_map(|job| &job.names) {
        check_way_to(out, name)?;
    }
    let stale = destination.stale_files();
    destination.check_space(jobs, &stale)?;
    let due = jobs.iter().filter(|job| !destination.is_done(job));
    progress.begin_bytes("Exporting", due.map(|job| job.bytes).sum());
    let jobs = destination.without_work_of_others(jobs)?;

    let thinned: HashSet<&str> = stale.iter().filter_map(|name| folder_of(name)).collect();
    for name in &stale {
        destination.remove(name)?;
    }
    destination.report.removed = stale.len();
    destination.fill(&jobs, &thinned)?;

    let Destination { ledger, mut report, .. } = destination;
    drop(scratch);
    ledger.tidy().map_err(Error::writing(&ledger_path))?;
    report.left = scope.strangers(out, |name| ledger.file(name).is_some());
    Ok(report)
}

/// A symbolic link in place of a disc's folder would lead the files out of `out`.
fn check_way_to(out: &Path, name: &str) -> Result<(), Error> {
    let mut folders = name.match_indices('/').map(|(end, _)| out.join(&name[..end]));
    let is_no_folder = |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|it| !it.is_dir());
    folders.find(is_no_folder).map_or(Ok(()), |path| Err(folder::in_the_way(&path)))
}

/// Makes files, on any thread, and leaves them in the scratch folder.
#[derive(Clone, Copy)]
struct Workshop<'a> {
    out: &'a Path,
    scratch: &'a Path,
    scope: &'a Scope,
    progress: &'a dyn Progress,
}

/// The files of one job, still in the scratch folder.
struct Made {
    folder: Scratch,
    records: Vec<Written>,
    warnings: Vec<Warning>,
}

impl Made {
    fn file(&self, index: usize) -> PathBuf {
        self.folder.path().join(format!("file-{index}"))
    }
}

impl Workshop<'_> {
    fn make(&self, job: &Job) -> Result<Made, Error> {
        let target = self.out.join(&job.names[0]);
        let folder = Scratch::new(self.scratch).map_err(Error::writing(&target))?;
        let mut made = Made { folder, records: Vec::new(), warnings: Vec::new() };
        let files: Vec<PathBuf> = (0..job.names.len()).map(|index| made.file(index)).collect();
        let (scratch, progress) = (made.folder.path(), self.progress);
        made.warnings = (job.make)(&Work { files: &files, scratch, target: &target, progress })?;
        for (name, file) in job.names.iter().zip(&files) {
            let record =
                Written::of(name, file, job.effort == Effort::Link, self.scope.content_of(name));
            made.records.push(record.map_err(Error::writing(&target))?);
        }
        Ok(made)
    }
}

struct Destination<'a> {
    workshop: Workshop<'a>,
    ledger: Ledger,
    report: Report,
}

impl Destination<'_> {
    fn path(&self, name: &str) -> PathBuf {
        self.workshop.out.join(name)
    }

    fn is_done(&self, job: &Job) -> bool {
        job.recipe != Recipe::Always
            && job.names.iter().all(|name| self.ledger.recipe_of(name) == Some(job.recipe))
    }

    fn is_foreign(&self, name: &str) -> bool {
        self.ledger.file(name).is_none() && folder::exists(&self.path(name))
    }

    fn stale_files(&self) -> Vec<String> {
        let Workshop { out, scope, .. } = self.workshop;
        let stale = self.ledger.files().filter(|file| scope.is_stale(file));
        stale.map(|file| file.name.clone()).filter(|name| check_way_to(out, name).is_ok()).collect()
    }

    fn check_space(&self, jobs: &[Job], stale: &[String]) -> Result<(), Error> {
        let size_of = |name: &String| self.ledger.file(name).map_or(0, |file| file.bytes);
        // A file that is replaced takes room twice, but only until the new one is whole.
        let mut lasting = 0u64;
        let mut passing = 0u64;
        for job in jobs.iter().filter(|job| !self.is_done(job)) {
            let replaced = size_of(&job.names[0]).min(job.bytes);
            lasting = lasting.saturating_add(job.bytes - replaced);
            passing = passing.max(job.scratch_bytes.saturating_add(replaced));
        }
        let needed =
            lasting.saturating_add(passing).saturating_sub(stale.iter().map(size_of).sum());
        match fs4::available_space(self.workshop.out) {
            Ok(free) if free < needed => {
                Err(Refusal::NoSpace { folder: self.workshop.out.to_owned(), needed, free }.into())
            }
            _ => Ok(()),
        }
    }

    /// A stranger's file passes only if it equals ours, and then it stays the stranger's.
    fn without_work_of_others<'j>(
        &mut self,
        jobs: &'j [Job<'j>],
    ) -> Result<Vec<&'j Job<'j>>, Error> {
        let mut remaining = Vec::new();
        for job in jobs {
            let is_foreign: Vec<bool> =
                job.names.iter().map(|name| self.is_foreign(name)).collect();
            if is_foreign.contains(&true) {
                let made = self.workshop.make(job)?;
                for (index, name) in job.names.iter().enumerate() {
                    if is_foreign[index] && !folder::are_equal(&self.path(name), &made.file(index))
                    {
                        return Err(folder::in_the_way(&self.path(name)));
                    }
                }
            }
            if is_foreign.contains(&false) {
                remaining.push(job);
            } else {
                self.report.already_done += job.names.len();
            }
        }
        Ok(remaining)
    }

    fn remove(&mut self, name: &str) -> Result<(), Error> {
        let path = self.path(name);
        fs::remove_file(&path).map_err(Error::writing(&path))?;
        self.ledger.forget(name);
        // This succeeds only for folders that are now empty.
        for (end, _) in name.rmatch_indices('/') {
            let _ = fs::remove_dir(self.path(&name[..end]));
        }
        Ok(())
    }

    /// Makes the files, side by side if that helps, and gives them their names in order.
    /// `thinned` are the folders that have lost files.
    fn fill(&mut self, jobs: &[&Job], thinned: &HashSet<&str>) -> Result<(), Error> {
        let is_done: Vec<bool> = jobs.iter().map(|job| self.is_done(job)).collect();
        let is_parallel = jobs.iter().any(|job| job.effort == Effort::Compute);
        let threads = if is_parallel { rayon::current_num_threads() } else { 1 };
        let workshop = self.workshop;
        let make = |index: usize| (!is_done[index]).then(|| workshop.make(jobs[index])).transpose();

        // The jobs of the current folder, and where its old files wait.
        let mut batch = 0..0;
        let mut parked = None;
        in_order::run(jobs.len(), threads, make, |index, made| {
            let job = jobs[index];
            if index == batch.end {
                let in_folder = jobs[index..].iter().take_while(|it| it.folder() == job.folder());
                batch = index..index + in_folder.count();
                let has_lost_files = job.folder().is_some_and(|folder| thinned.contains(folder));
                parked = self.renew_if_changed(
                    &jobs[batch.clone()],
                    &is_done[batch.clone()],
                    has_lost_files,
                )?;
            }
            if let Some(made) = made {
                return self.install(job, made);
            }
            self.report.already_done += job.names.len();
            let Some(parked) = &parked else { return Ok(()) };
            let (waiting, target) = ((index - batch.start).to_string(), self.path(&job.names[0]));
            fs::rename(parked.path().join(waiting), &target).map_err(Error::writing(&target))
        })?;

        let targets: Vec<PathBuf> = jobs.iter().map(|job| self.path(&job.names[0])).collect();
        let folders: HashSet<&Path> = targets.iter().filter_map(|path| path.parent()).collect();
        folders.into_iter().for_each(atomic::flush_folder);
        Ok(())
    }

    /// Empties a disc's folder and makes it anew, unless the new files only add to its end.
    /// Returns where the files that are still good wait, each under the index of its job.
    fn renew_if_changed(
        &mut self,
        jobs: &[&Job],
        is_done: &[bool],
        has_lost_files: bool,
    ) -> Result<Option<Scratch>, Error> {
        let Some(folder) = jobs[0].folder().map(|name| self.path(name)) else { return Ok(None) };
        let Some(first_due) = is_done.iter().position(|&is_done| !is_done) else { return Ok(None) };
        let is_there = |job: &&Job| self.ledger.file(&job.names[0]).is_some();
        if !folder.is_dir() || !(has_lost_files || jobs[first_due..].iter().any(is_there)) {
            return Ok(None);
        }
        let parked = Scratch::new(self.workshop.scratch).map_err(Error::writing(&folder))?;
        let mut subfolders = Vec::new();
        for (index, job) in jobs.iter().enumerate() {
            let path = self.path(&job.names[0]);
            if is_done[index] {
                fs::rename(&path, parked.path().join(index.to_string()))
                    .map_err(Error::writing(&path))?;
            } else if self.ledger.file(&job.names[0]).is_some() {
                fs::remove_file(&path).map_err(Error::writing(&path))?;
                self.ledger.forget(&job.names[0]);
            }
            subfolders.extend(path.parent().map(Path::to_owned));
        }
        subfolders.dedup();
        fresh::renew(&folder, &subfolders).map_err(Error::writing(&folder))?;
        Ok(Some(parked))
    }

    fn install(&mut self, job: &Job, mut made: Made) -> Result<(), Error> {
        // A file with a flaw is made again by the next run, so that the flaw is named again.
        let recipe = if made.warnings.is_empty() { job.recipe } else { Recipe::Always };
        self.report.warnings.append(&mut made.warnings);
        for (index, record) in std::mem::take(&mut made.records).into_iter().enumerate() {
            if self.is_foreign(&record.name) {
                continue;
            }
            let (file, target) = (made.file(index), self.path(&record.name));
            if job.effort != Effort::Link {
                atomic::flush_file(&file).map_err(Error::writing(&target))?;
            }
            let moved = without_interruption(|| {
                fs::create_dir_all(target.parent().unwrap_or(self.workshop.out))?;
                self.ledger.record(record, recipe)?;
                fs::rename(&file, &target)
            });
            moved.map_err(Error::writing(&target))?;
            self.report.written += 1;
        }
        Ok(())
    }
}
