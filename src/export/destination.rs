//! Carries out jobs so that a kill leaves no partial file and nobody else's file is overwritten.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::job::{Job, Recipe, Work};
use super::ledger::Ledger;
use crate::output::folder;
use crate::refusal::Refusal;
use crate::util::atomic::UNFINISHED;
use crate::{Error, Progress, Warning};

#[derive(Default)]
pub struct Report {
    pub written: usize,
    pub already_done: usize,
    pub warnings: Vec<Warning>,
}

pub fn carry_out(jobs: Vec<Job>, out: &Path, progress: &dyn Progress) -> Result<Report, Error> {
    let _claim = folder::claim(out)?;
    let ledger = Ledger::open(out)?;
    let destination = Destination { out, ledger, progress, warnings: RefCell::default() };
    let names: HashSet<&str> = jobs.iter().flat_map(|job| &job.names).map(String::as_str).collect();
    names.iter().try_for_each(|name| destination.check_way_to(name))?;

    let (done, mut due): (Vec<&Job>, Vec<&Job>) =
        jobs.iter().partition(|job| destination.is_done(job));
    destination.check_space(&due)?;
    progress.begin_bytes("Exporting", due.iter().map(|job| job.bytes).sum());
    // A stranger's file passes only if it equals ours. Those jobs go first, so that a refusal
    // comes before anything has changed.
    due.sort_by_cached_key(|job| !job.names.iter().any(|name| destination.is_foreign(name)));
    due.iter().try_for_each(|job| destination.run(job))?;
    destination.remove_outdated(&names)?;

    let files = |jobs: &[&Job]| jobs.iter().map(|job| job.names.len()).sum();
    Ok(Report {
        written: files(&due),
        already_done: files(&done),
        warnings: destination.warnings.take(),
    })
}

struct Destination<'a> {
    out: &'a Path,
    ledger: Ledger,
    progress: &'a dyn Progress,
    warnings: RefCell<Vec<Warning>>,
}

impl Destination<'_> {
    /// A symbolic link in place of a disc's folder would lead the files out of `out`.
    fn check_way_to(&self, name: &str) -> Result<(), Error> {
        let folders = name.match_indices('/').map(|(end, _)| self.out.join(&name[..end]));
        let is_no_folder =
            |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_dir());
        folders.into_iter().find(is_no_folder).map_or(Ok(()), |path| Err(folder::in_the_way(&path)))
    }

    fn is_done(&self, job: &Job) -> bool {
        job.recipe != Recipe::Always
            && job.names.iter().all(|name| self.ledger.recipe_of(name) == Some(job.recipe))
    }

    fn is_foreign(&self, name: &str) -> bool {
        folder::exists(&self.out.join(name)) && self.ledger.recipe_of(name).is_none()
    }

    fn check_space(&self, jobs: &[&Job]) -> Result<(), Error> {
        // A file that is replaced takes room twice, but only until the new one is whole.
        let (mut lasting, mut passing) = (0u64, 0u64);
        for job in jobs {
            let replaced = fs::symlink_metadata(self.out.join(&job.names[0]))
                .map_or(0, |old| old.len().min(job.bytes));
            lasting = lasting.saturating_add(job.bytes - replaced);
            passing = passing.max(job.scratch_bytes.saturating_add(replaced));
        }
        let needed = lasting.saturating_add(passing);
        match fs4::available_space(self.out) {
            Ok(free) if free < needed => {
                Err(Refusal::NoSpace { folder: self.out.to_owned(), needed, free }.into())
            }
            _ => Ok(()),
        }
    }

    fn run(&self, job: &Job) -> Result<(), Error> {
        let scratch = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .tempdir_in(self.out)
            .map_err(Error::writing(self.out))?;
        let files: Vec<PathBuf> = (0..job.names.len())
            .map(|index| scratch.path().join(format!("file-{index}")))
            .collect();
        let targets: Vec<PathBuf> = job.names.iter().map(|name| self.out.join(name)).collect();
        (job.make)(&Work {
            files: &files,
            scratch: scratch.path(),
            target: &targets[0],
            progress: self.progress,
            warnings: &self.warnings,
        })?;

        let mut moves = Vec::new();
        for ((name, file), target) in job.names.iter().zip(&files).zip(&targets) {
            if !self.is_foreign(name) {
                moves.push((name, file, target));
            } else if !folder::are_equal(target, file) {
                return Err(folder::in_the_way(target));
            }
        }
        moves.into_iter().try_for_each(|(name, file, target)| {
            let install = || {
                fs::create_dir_all(target.parent().unwrap_or(self.out))?;
                self.ledger.record(name, file, job.recipe)?;
                fs::rename(file, target)
            };
            install().map_err(Error::writing(target))
        })
    }

    /// Our files from another plan would overfill the folder of a disc.
    fn remove_outdated(&self, current: &HashSet<&str>) -> Result<(), Error> {
        fn disc_folder(name: &str) -> Option<&str> {
            name.split_once('/').map(|(folder, _)| folder)
        }
        let folders: HashSet<&str> = current.iter().copied().filter_map(disc_folder).collect();
        for name in self.ledger.names().filter(|name| !current.contains(name)) {
            let is_in_the_mix = disc_folder(name).is_some_and(|folder| folders.contains(folder));
            if is_in_the_mix
                && self.check_way_to(name).is_ok()
                && self.ledger.recipe_of(name).is_some()
            {
                let path = self.out.join(name);
                fs::remove_file(&path).map_err(Error::writing(&path))?;
                // This succeeds only for a subfolder that is now empty.
                let _ = path.parent().map(fs::remove_dir);
            }
        }
        Ok(())
    }
}
