//! Carries out the jobs of an export in its output folder.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::job::{Effort, Job};
use super::schedule::Schedule;
use super::scope::Scope;
use super::songs;
use super::songs::Song;
use super::stager::{Staged, Stager};
use crate::folder::manifest::{Manifest, ManifestEntry};
use crate::folder::{Change, DirLock, Transaction, manifest};
use crate::plan::DiscNames;
use crate::util::human::count;
use crate::util::text::caseless_key;
use crate::util::{human, in_order, paths};
use crate::{Error, ErrorKind, Progress, Warning, folder};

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
pub enum Pace {
    /// After the last is made, so that a run which fails leaves the earlier export whole.
    AllAtOnce,
    /// After the deletions, each as soon as it is made, so that a second run can go on.
    FileByFile,
}

/// Where an export goes, and what it is called there.
pub struct Destination<'a> {
    pub folder: &'a Path,
    pub names: DiscNames<'a>,
    pub may_remove_songs: bool,
}

impl<'a> Destination<'a> {
    pub fn new(folder: &'a Path, names: DiscNames<'a>) -> Self {
        Self { folder, names, may_remove_songs: true }
    }

    /// A song that is written again is not lost.
    pub(super) fn allow_removal<'n>(
        &self,
        leaving: impl Iterator<Item = &'n ManifestEntry>,
        arriving: &[&'n Job],
    ) -> Result<(), Error> {
        let leaving = leaving.map(Song::from).filter(|it| it.name.contains('/') && it.is_audio());
        // A name without an artist, such as `Track 1`, may be that of any song.
        let (known, unknown): (Vec<Song>, Vec<Song>) =
            leaving.partition(|song| song.id.is_some() || song.name.contains(" - "));
        let arriving = arriving.iter().map(|job| job.as_song());
        match songs::turnover(known.into_iter(), arriving).removed + unknown.len() {
            songs if songs > 0 && !self.may_remove_songs => {
                let problem =
                    format!("this removes {} from {}", count(songs, "song"), self.folder.display());
                Err(Error::new(ErrorKind::Protected, problem).with_advice(CONSENT))
            }
            _ => Ok(()),
        }
    }
}

/// `sources` are the files that must not change.
pub fn carry_out(
    jobs: &[Job],
    scope: &Scope,
    destination: &Destination,
    sources: &[&Path],
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    let out = destination.folder;
    let (lock, mut manifest) = open(scope, out, sources)?;
    let schedule = Schedule::new(
        jobs,
        &manifest,
        |file| scope.is_stale(file),
        |name| paths::exists(&out.join(name)),
    );
    let leaving = schedule.changes.iter().filter_map(|change| match change {
        Change::Delete(name) => manifest.file(name),
        _ => None,
    });
    destination.allow_removal(leaving, &schedule.due)?;
    let transaction = Transaction::begin(&lock, schedule.changes.clone(), sources)?;
    let pace = choose_pace(&schedule, free_space(out).map_or(u64::MAX, |(free, _)| free), out)?;
    let stager = Stager { out, drafts: transaction.drafts().clone(), scope, progress };
    let report = fill(&schedule, &stager, transaction, pace, &mut manifest)?;
    close(scope, out, &manifest, report)
}

/// Waits for the folder, and clears up after a run that was killed.
pub fn open(scope: &Scope, out: &Path, sources: &[&Path]) -> Result<(DirLock, Manifest), Error> {
    let lock = DirLock::acquire(out)?;
    folder::recover(&lock, sources)?;
    let manifest_path = out.join(manifest::FILE_NAME);
    if fs::symlink_metadata(&manifest_path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(Error::in_the_way(&manifest_path));
    }
    let manifest = Manifest::open(out);
    if let Some(file) = manifest.files().find(|file| scope.would_take_from_another(file)) {
        return Err(Error::in_the_way(&out.join(&file.name)));
    }
    Ok((lock, manifest))
}

pub fn close(
    scope: &Scope,
    out: &Path,
    manifest: &Manifest,
    report: ExportReport,
) -> Result<ExportReport, Error> {
    manifest.tidy().map_err(Error::writing(&out.join(manifest::FILE_NAME)))?;
    let names = manifest.files().map(|file| file.name.as_str());
    let ours: HashSet<&str> =
        names.flat_map(|name| folder::folders_above(name).chain([name])).collect();
    ours.iter()
        .chain([&manifest::FILE_NAME])
        .for_each(|name| folder::remove_apple_double(&out.join(name)));
    let ours: HashSet<String> = ours.into_iter().map(caseless_key).collect();
    Ok(ExportReport {
        left: scope.foreign_files(out, |name| ours.contains(&caseless_key(name))),
        ..report
    })
}

/// The free bytes, and those of a cluster. Some network and phone file systems do not tell.
pub fn free_space(out: &Path) -> Option<(u64, u64)> {
    let space = fs4::statvfs(out).ok().filter(|space| space.total_space() > 0)?;
    Some((space.available_space(), space.allocation_granularity().max(1)))
}

fn choose_pace(schedule: &Schedule, free: u64, out: &Path) -> Result<Pace, Error> {
    let scratch = schedule.due.iter().map(|job| job.scratch_bytes).max().unwrap_or(0);
    let bytes = schedule.due.iter().map(|job| job.bytes).fold(scratch, u64::saturating_add);
    let needed = bytes.saturating_sub(schedule.freed.iter().sum());
    if free < needed {
        Err(no_space(out, needed, free))
    } else if schedule.deletes_anything() && free >= bytes {
        Ok(Pace::AllAtOnce)
    } else {
        Ok(Pace::FileByFile)
    }
}

/// Makes the files, side by side if that helps, and gives them their names in order.
pub fn fill(
    schedule: &Schedule,
    stager: &Stager,
    mut transaction: Transaction,
    pace: Pace,
    manifest: &mut Manifest,
) -> Result<ExportReport, Error> {
    let jobs = &schedule.due;
    stager.progress.begin_bytes("Exporting", jobs.iter().map(|job| job.bytes).sum());
    // Every refusal comes before anything has changed.
    for job in &schedule.contested {
        stager.stage(job)?;
    }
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

pub const CONSENT: &str = "add --yes, or use another --name";

pub fn no_space(out: &Path, needed: u64, free: u64) -> Error {
    let [needed, free] = [needed, free].map(human::bytes);
    let problem =
        format!("{}: the export needs {needed} and the drive has {free} free", out.display());
    Error::new(ErrorKind::Write, problem)
        .with_advice("free some space, or export fewer discs with --disc")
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
