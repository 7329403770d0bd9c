//! Carries out the jobs of an export in its output folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::job::{Effort, Job};
use super::schedule::Schedule;
use super::scope::Scope;
use super::stager::{Staged, Stager};
use crate::error::Refusal;
use crate::folder::manifest::{self, Manifest};
use crate::folder::{self, Change, DirLock, Transaction};
use crate::util::{in_order, paths};
use crate::{Error, Progress, Warning};

/// What an export has done.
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

/// When the new files get their names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Pace {
    /// After the last is made, so that a run which fails leaves the earlier export whole.
    AllAtOnce,
    /// After the deletions, each as soon as it is made, so that a second run can go on.
    FileByFile,
}

/// `sources` are the files that must not change.
pub fn carry_out(
    jobs: &[Job],
    scope: &Scope,
    out: &Path,
    sources: &[&Path],
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    let lock = DirLock::acquire(out)?;
    folder::recover(&lock, sources)?;
    let manifest_path = out.join(manifest::FILE_NAME);
    if fs::symlink_metadata(&manifest_path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(Refusal::InTheWay { path: manifest_path }.into());
    }
    let mut manifest = Manifest::open(out);
    let schedule = Schedule::new(
        jobs,
        &manifest,
        |file| scope.is_stale(file),
        |name| paths::exists(&out.join(name)),
    );
    let transaction = Transaction::begin(&lock, schedule.changes.clone(), sources)?;
    // Some network and phone file systems report a size of 0, which means that it is unknown.
    let space = fs4::statvfs(out).ok().filter(|space| space.total_space() > 0);

    let cluster = space.as_ref().map_or(0, |it| it.allocation_granularity());
    let free = space.map_or(u64::MAX, |it| it.available_space());
    let pace = if scope.is_refill {
        check_refill(&schedule, free, cluster.max(1), out)?
    } else {
        choose_pace(&schedule, free, out)?
    };

    let stager = Stager { out, drafts: transaction.drafts().clone(), scope, progress };
    progress.begin_bytes("Exporting", schedule.due.iter().map(|job| job.bytes).sum());
    // Every refusal comes before anything has changed.
    for job in &schedule.contested {
        stager.stage(job)?;
    }
    let mut report = fill(&schedule, &stager, transaction, pace, &mut manifest)?;
    manifest.tidy().map_err(Error::writing(&manifest_path))?;
    report.left = scope.foreign_files(out, |name| manifest.file(name).is_some());
    Ok(report)
}

fn choose_pace(schedule: &Schedule, free: u64, out: &Path) -> Result<Pace, Refusal> {
    let scratch = schedule.due.iter().map(|job| job.scratch_bytes).max().unwrap_or(0);
    let bytes = schedule.due.iter().map(|job| job.bytes).fold(scratch, u64::saturating_add);
    let needed = bytes.saturating_sub(schedule.freed.iter().sum());
    if free < needed {
        Err(Refusal::NoSpace { folder: out.to_owned(), needed, free })
    } else if schedule.deletes_anything() && free >= bytes {
        Ok(Pace::AllAtOnce)
    } else {
        Ok(Pace::FileByFile)
    }
}

/// The old filling goes first, so that there need never be room for both.
fn check_refill(schedule: &Schedule, free: u64, cluster: u64, out: &Path) -> Result<Pace, Refusal> {
    let taken =
        schedule.due.iter().map(|job| job.bytes.div_ceil(cluster)).fold(0, u64::saturating_add);
    let freed: u64 = schedule.freed.iter().map(|bytes| bytes.div_ceil(cluster)).sum();
    match taken.saturating_sub(freed).saturating_mul(cluster) {
        needed if needed > free => Err(Refusal::NoSpace { folder: out.to_owned(), needed, free }),
        _ => Ok(Pace::FileByFile),
    }
}

/// Makes the files, side by side if that helps, and gives them their names in order.
fn fill(
    schedule: &Schedule,
    stager: &Stager,
    mut transaction: Transaction,
    pace: Pace,
    manifest: &mut Manifest,
) -> Result<ExportReport, Error> {
    let jobs = &schedule.due;
    let is_parallel = jobs.iter().any(|job| job.effort == Effort::Compute);
    let threads = if is_parallel { rayon::current_num_threads() } else { 1 };
    let mut report = ExportReport {
        unchanged: schedule.already_done,
        removed: schedule.stale.iter().map(|name| stager.out.join(name)).collect(),
        ..ExportReport::default()
    };
    for change in &schedule.changes {
        if let Change::Delete(name) = change {
            manifest.forget(name);
        }
    }
    if pace == Pace::FileByFile {
        transaction.apply_until_first_draft()?;
    }
    let mut waiting = Vec::new();
    in_order::run(
        jobs.len(),
        threads,
        |index| stager.stage(jobs[index]),
        |_, mut staged| {
            report.written.extend(staged.files.iter().map(|file| stager.out.join(&file.name)));
            report.warnings.append(&mut staged.warnings);
            if pace == Pace::AllAtOnce {
                waiting.push(staged);
                return Ok(());
            }
            record(&staged, manifest, stager.out)?;
            staged.files.iter().try_for_each(|file| transaction.apply_through(&file.name))
        },
    )?;
    for staged in &waiting {
        record(staged, manifest, stager.out)?;
    }
    transaction.commit()?;
    Ok(report)
}

fn record(staged: &Staged, manifest: &mut Manifest, out: &Path) -> Result<(), Error> {
    for file in &staged.files {
        manifest
            .record(file.clone(), staged.input_hash)
            .map_err(Error::writing(&out.join(&file.name)))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::folder::manifest::InputHash;

    #[test]
    fn an_earlier_export_goes_first_only_where_there_is_no_room_for_both() {
        let jobs = [Job::new(["new".to_owned()], InputHash::Always, 100, |_| Ok(Vec::new()))];
        let mut schedule = Schedule::new(&jobs, &Manifest::for_test(&["old"]), |_| true, |_| false);
        schedule.freed = vec![60];
        let paces =
            [100, 99, 40, 39].map(|free| choose_pace(&schedule, free, Path::new("out")).ok());
        assert_eq!(
            paces,
            [Some(Pace::AllAtOnce), Some(Pace::FileByFile), Some(Pace::FileByFile), None]
        );
    }
}
