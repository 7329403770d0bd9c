//! Puts a new selection onto a stick. Songs that are there already are only renamed.
//!
//! Old songs go last if there is room for both, so that a failure loses none, and otherwise first.

use std::path::Path;

use foldhash::HashSet;

use super::destination::{Destination, ExportReport};
use super::job::{Job, folder_of};
use super::schedule::Schedule;
use super::scope::Scope;
use super::stager::Stager;
use super::{destination, reuse, songs};
use crate::folder::manifest::{Manifest, ManifestEntry};
use crate::folder::{Change, DirLock, Steps, Transaction, manifest};
use crate::util::human::count;
use crate::util::paths;
use crate::util::text::caseless_key;
use crate::{Error, Progress};

/// The folders in which an export works, and the manifest while it is rewritten.
const SPARE_CLUSTERS: u64 = 10;
const MANIFEST_BYTES_PER_FILE: u64 = 1000;

/// What becomes of the files that are on the stick.
struct Changes<'a> {
    moves: Vec<(&'a ManifestEntry, &'a Job<'a>)>,
    /// Files that keep their names, but need the number or time of a new place.
    outdated: Vec<(&'a ManifestEntry, &'a Job<'a>)>,
    /// Those that must go before anything is written, and those that can go afterwards.
    first_to_go: Vec<&'a ManifestEntry>,
    last_to_go: Vec<&'a ManifestEntry>,
    new: Vec<&'a Job<'a>>,
}

pub fn carry_out(
    jobs: &[Job],
    scope: &Scope,
    destination: &Destination,
    sources: &[&Path],
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    let out = destination.folder;
    let (lock, mut manifest) = destination::open(scope, out, sources)?;
    let earlier: Vec<ManifestEntry> =
        manifest.files().filter(|it| scope.covers(it)).cloned().collect();
    let mut changes = Changes::new(jobs, &earlier, &manifest);
    changes.make_room(out, jobs.len())?;
    let leaving = changes.first_to_go.iter().chain(&changes.last_to_go).copied();
    destination.allow_removal(leaving.clone(), &changes.new)?;
    changes.require_free_names(&earlier, out)?;

    let top = jobs.first().and_then(|job| folder_of(&job.names[0])).unwrap_or_default();
    let is_changed = !(changes.moves.is_empty()
        && changes.new.is_empty()
        && changes.last_to_go.is_empty()
        && changes.first_to_go.is_empty());
    let needs_sorting = manifest.is_unsorted() || (is_changed && !earlier.is_empty());
    let moved = changes.moves.iter().chain(&changes.outdated).map(|&(file, _)| file);
    let mut planned: Vec<Change> =
        leaving.chain(moved).map(|file| Change::Delete(file.name.clone())).collect();
    planned.extend(jobs.iter().map(|job| Change::Create(job.names[0].clone())));
    planned.extend(needs_sorting.then(|| Change::Reorder(top.into())));
    let mut steps = Steps::begin(&lock, &planned, sources)?;

    let mut refill = Refill {
        lock: &lock,
        scope,
        progress,
        manifest: &mut manifest,
        steps: &mut steps,
        report: ExportReport::default(),
    };
    let result = refill.apply(&changes, needs_sorting);
    let mut report = refill.report;
    // Even after a failure, what is there should play in order.
    let sorted = if needs_sorting {
        steps.reorder(top, jobs.iter().map(|job| job.names[0].as_str()))
    } else {
        Ok(())
    };
    steps.finish();
    let wanted: HashSet<_> = jobs.iter().map(|job| out.join(&job.names[0])).collect();
    if let Err(cause) = result.and(sorted) {
        report.removed.retain(|path| songs::is_song(&path.to_string_lossy()));
        return Err(if report.removed.is_empty() {
            cause
        } else {
            let files = count(report.removed.len(), "file");
            Error::new(
                cause.kind(),
                format!("{cause}. Before that, {files} had to be removed to free space"),
            )
            .with_advice("they are listed above; run the export again to finish it")
            .with_details(report.removed.iter().map(|path| format!("removed {}", path.display())))
        });
    }
    report.removed.retain(|path| !wanted.contains(path));
    report.unchanged = jobs.len() - report.written.len();
    destination::close(scope, out, &manifest, report)
}

impl<'a> Changes<'a> {
    fn new(jobs: &'a [Job<'a>], earlier: &'a [ManifestEntry], manifest: &Manifest) -> Self {
        let mut changes = Self {
            moves: Vec::new(),
            outdated: Vec::new(),
            first_to_go: Vec::new(),
            last_to_go: Vec::new(),
            new: Vec::new(),
        };
        let mut reused = HashSet::default();
        for (job, file) in
            jobs.iter().zip(reuse::find(jobs, &earlier.iter().collect::<Vec<_>>(), manifest))
        {
            reused.extend(file.map(|file| &file.name));
            match file {
                None => changes.new.push(job),
                Some(file) if file.name != job.names[0] => changes.moves.push((file, job)),
                Some(file) if manifest.input_hash_of(&file.name) != Some(job.input_hash) => {
                    changes.outdated.push((file, job))
                }
                Some(_) => {}
            }
        }
        let wanted: HashSet<String> = jobs.iter().map(|job| caseless_key(&job.names[0])).collect();
        let leaving = earlier.iter().filter(|file| !reused.contains(&file.name));
        (changes.first_to_go, changes.last_to_go) =
            leaving.partition(|it| wanted.contains(&caseless_key(&it.name)));
        changes
    }

    /// Lets all old files go first, unless the drive has room for them beside the new ones.
    fn make_room(&mut self, out: &Path, files: usize) -> Result<(), Error> {
        let Some((free, cluster)) = destination::free_space(out) else { return Ok(()) };
        let clusters = |bytes: u64| bytes.div_ceil(cluster).saturating_mul(cluster);
        let taken = self.new.iter().map(|job| clusters(job.bytes)).fold(0, u64::saturating_add);
        let folders: HashSet<_> =
            self.new.iter().map(|job| Path::new(&job.names[0]).parent()).collect();
        let spare = (SPARE_CLUSTERS + 2 * folders.len() as u64) * cluster
            + MANIFEST_BYTES_PER_FILE * files as u64;
        if taken.saturating_add(spare) > free {
            self.first_to_go.append(&mut self.last_to_go);
        }
        match taken.saturating_sub(self.first_to_go.iter().map(|file| clusters(file.bytes)).sum()) {
            needed if needed > free => Err(destination::no_space(out, needed, free)),
            _ => Ok(()),
        }
    }

    /// A song that stays must not take the name of somebody else's file.
    fn require_free_names(&self, earlier: &[ManifestEntry], out: &Path) -> Result<(), Error> {
        let ours: HashSet<String> = earlier.iter().map(|file| caseless_key(&file.name)).collect();
        let may_be_adopted = earlier.is_empty();
        let targets = self
            .moves
            .iter()
            .map(|(_, job)| job)
            .chain(self.new.iter().filter(|_| !may_be_adopted));
        let mut names = targets.map(|job| &job.names[0]);
        match names
            .find(|name| !ours.contains(&caseless_key(name)) && paths::exists(&out.join(name)))
        {
            Some(name) => Err(Error::in_the_way(&out.join(name))),
            None => Ok(()),
        }
    }
}

struct Refill<'a, 's> {
    lock: &'a DirLock,
    scope: &'a Scope<'a>,
    progress: &'a dyn Progress,
    manifest: &'a mut Manifest,
    steps: &'a mut Steps<'s>,
    report: ExportReport,
}

impl Refill<'_, '_> {
    fn apply(&mut self, changes: &Changes, needs_sorting: bool) -> Result<(), Error> {
        let out = self.lock.path();
        // On a full stick even this line may find no room until something has gone.
        let is_marked = !needs_sorting || self.manifest.mark_unsorted().is_ok();
        self.delete(&changes.first_to_go)?;
        if !is_marked {
            self.manifest
                .mark_unsorted()
                .map_err(Error::writing(&out.join(manifest::FILE_NAME)))?;
        }
        self.progress.begin("Renaming", None);
        reuse::rename_all(&changes.moves, out, self.manifest, self.steps)?;
        for &(file, job) in &changes.outdated {
            reuse::bring_up_to_date(file.clone(), job, out, self.manifest)?;
        }

        let schedule = Schedule::new(
            changes.new.iter().copied(),
            self.manifest,
            |_| false,
            |name| paths::exists(&out.join(name)),
        );
        let creations = schedule.changes.iter().filter(|it| it.needs_draft()).cloned().collect();
        let transaction = Transaction::begin(self.lock, creations, &[])?;
        let stager = Stager {
            out,
            drafts: transaction.drafts().clone(),
            scope: self.scope,
            progress: self.progress,
        };
        let written = destination::fill(
            &schedule,
            &stager,
            transaction,
            destination::Pace::FileByFile,
            self.manifest,
        )?;
        (self.report.written, self.report.warnings) = (written.written, written.warnings);
        self.delete(&changes.last_to_go)
    }

    fn delete(&mut self, files: &[&ManifestEntry]) -> Result<(), Error> {
        for file in files {
            self.steps.delete(&file.name)?;
            self.manifest.forget(&file.name);
            self.report.removed.push(self.lock.path().join(&file.name));
        }
        Ok(())
    }
}
