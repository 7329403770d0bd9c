//! Runs jobs, on any thread, and leaves their files as drafts.

use std::path::{Path, PathBuf};

use super::job::{Effort, Job, Work};
use super::scope::Scope;
use crate::folder::manifest::{InputHash, ManifestEntry};
use crate::folder::{Drafts, compare};
use crate::util::atomic;
use crate::util::unfinished::Scratch;
use crate::{Error, Progress, Warning};

pub struct Stager<'a> {
    pub out: &'a Path,
    pub drafts: Drafts,
    pub scope: &'a Scope<'a>,
    pub progress: &'a dyn Progress,
}

/// The drafts of one job.
pub struct Staged {
    pub files: Vec<ManifestEntry>,
    pub input_hash: InputHash,
    pub warnings: Vec<Warning>,
}

impl Stager<'_> {
    /// A file of the job that has no draft is somebody else's, and must equal what the job makes.
    pub fn stage(&self, job: &Job) -> Result<Staged, Error> {
        let target = self.out.join(&job.names[0]);
        let scratch = Scratch::new(self.drafts.scratch()).map_err(Error::writing(&target))?;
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
        let mut staged = Staged { files: Vec::new(), input_hash, warnings };
        for (name, file) in job.names.iter().zip(&files) {
            let path = self.out.join(name);
            match self.drafts.path(name) {
                Some(draft) => {
                    let written = self.keep_as_draft(job, name, file, &draft);
                    staged.files.push(written.map_err(Error::writing(&path))?);
                }
                None if compare::are_equal(&path, file) => {}
                None => return Err(Error::in_the_way(&path)),
            }
        }
        Ok(staged)
    }

    fn keep_as_draft(
        &self,
        job: &Job,
        name: &str,
        file: &Path,
        draft: &Path,
    ) -> std::io::Result<ManifestEntry> {
        let is_link = job.effort == Effort::Link;
        if !is_link {
            job.set_time(file);
            atomic::flush_file(file)?;
        }
        atomic::move_file(file, draft)?;
        let mut entry = ManifestEntry::describe(name, draft, is_link, self.scope.content_of(name))?;
        entry.owner = self.scope.owner().map(str::to_owned);
        entry.song = job.song;
        Ok(entry)
    }
}
