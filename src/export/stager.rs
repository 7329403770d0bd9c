//! Runs jobs, on any thread, and leaves their files as drafts in a hidden folder.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use foldhash::HashSet;

use super::job::{Effort, Job, Work};
use super::scope::Scope;
use crate::export::songs;
use crate::folder::compare;
use crate::folder::manifest::{InputHash, ManifestEntry};
use crate::util::atomic;
use crate::util::unfinished::Scratch;
use crate::{Error, Progress, Warning};

/// A folder on FAT holds only some 20,000 files, so the drafts are spread over several.
const DRAFTS_PER_FOLDER: usize = 2000;

pub struct Stager<'a> {
    out: &'a Path,
    scope: &'a Scope<'a>,
    foreign: &'a HashSet<&'a str>,
    pub progress: &'a dyn Progress,
    /// Made when it is first needed, since a full drive has room for it only after deletions.
    folder: OnceLock<Scratch>,
    drafts_made: AtomicUsize,
}

/// The drafts of one job.
pub struct Staged {
    pub drafts: Vec<(ManifestEntry, PathBuf)>,
    pub input_hash: InputHash,
    pub warnings: Vec<Warning>,
}

impl<'a> Stager<'a> {
    pub fn new(
        out: &'a Path,
        scope: &'a Scope,
        foreign: &'a HashSet<&str>,
        progress: &'a dyn Progress,
    ) -> Self {
        Self {
            out,
            scope,
            foreign,
            progress,
            folder: OnceLock::new(),
            drafts_made: AtomicUsize::new(0),
        }
    }

    /// A file that is somebody else's gets no draft, and must equal what the job makes.
    pub fn stage(&self, job: &Job) -> Result<Staged, Error> {
        let target = self.out.join(job.name());
        let scratch = self.folder().and_then(Scratch::new).map_err(Error::writing(&target))?;
        let files: Vec<PathBuf> = (0..job.names.len())
            .map(|index| scratch.path().join(format!("file-{index}")))
            .collect();
        let work = Work {
            files: &files,
            scratch: scratch.path(),
            target: &target,
            progress: self.progress,
        };
        let warnings = (job.make)(&work)?;
        // A file with a flaw is made again by the next run, so that the flaw is named again.
        let input_hash = if warnings.is_empty() { job.input_hash } else { InputHash::Always };

        let mut drafts = Vec::new();
        for (name, file) in job.names().zip(&files) {
            let path = self.out.join(name);
            if !self.foreign.contains(name) {
                drafts.push(self.keep_as_draft(job, name, file).map_err(Error::writing(&path))?);
            } else if !compare::are_equal(&path, file) {
                return Err(Error::in_the_way(&path));
            }
        }
        Ok(Staged { drafts, input_hash, warnings })
    }

    fn folder(&self) -> io::Result<&Path> {
        if let Some(folder) = self.folder.get() {
            return Ok(folder.path());
        }
        let new = Scratch::new(self.out)?;
        Ok(self.folder.get_or_init(|| new).path())
    }

    fn keep_as_draft(
        &self,
        job: &Job,
        name: &str,
        file: &Path,
    ) -> io::Result<(ManifestEntry, PathBuf)> {
        let is_link = job.effort == Effort::Link;
        if !is_link {
            job.set_time(file);
            atomic::flush_file(file)?;
        }
        let number = self.drafts_made.fetch_add(1, Ordering::Relaxed);
        let shelf = self.folder()?.join((number / DRAFTS_PER_FOLDER).to_string());
        let draft = shelf.join(number.to_string());
        fs::create_dir_all(&shelf)?;
        atomic::move_file(file, &draft)?;

        let mut entry =
            ManifestEntry::describe(name, &draft, is_link, self.scope.content_of(name))?;
        entry.owner = self.scope.owner().map(str::to_owned);
        entry.song = job.song;
        if songs::holds_songs(&entry) {
            entry.songs = job.songs.clone();
        }
        Ok((entry, draft))
    }
}
