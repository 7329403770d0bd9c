//! The folder that holds a plan, its playlists, and the plans that were there before.

use crate::plan::burned::BurnRecord;
use std::path::{Path, PathBuf};

use super::save::SaveMode;
use super::{Format, Locations, beside, save};
use crate::folder::{DirLock, compare};
use crate::plan::{FILE_NAME, Outline};
use crate::{Disc, Error, FileOptions, Plan, folder, output};

/// A folder for a plan. While this value lives, other runs of mixtape wait for the folder.
///
/// To extend a plan, lock its folder, then load the plan, pack, and save.
pub struct PlanFolder {
    pub(crate) lock: DirLock,
}

/// What saving a plan has done.
#[derive(Debug)]
#[non_exhaustive]
pub struct Saved {
    /// For each format its file, or its first and last: `disc-01.m3u8 to disc-12.m3u8`.
    pub files: Vec<String>,
    /// Where an earlier, different plan went.
    pub archive: Option<PathBuf>,
    /// What the user should know about the files.
    pub notes: Vec<String>,
}

impl PlanFolder {
    /// Makes the folder if it is missing, waits for it, and takes back the changes of a killed run.
    pub fn lock(path: impl AsRef<Path>) -> Result<Self, Error> {
        let lock = DirLock::acquire(path.as_ref())?;
        folder::roll_back(&lock)?;
        Ok(Self { lock })
    }

    /// Writes `plan.json` and the playlists. An earlier plan moves to `previous/`.
    pub fn save(&self, plan: &mut Plan) -> Result<Saved, Error> {
        let files = plan.files.clone();
        let formats = output::formats_for(plan, &files)?;
        self.adopt_formats_if_unchanged(plan);
        let file = crate::util::paths::real(&self.lock.path().join(FILE_NAME));
        let mode = match plan.kept_file.as_deref().map(crate::util::paths::real) {
            Some(kept) if kept == file => SaveMode::Supersede,
            _ if plan.kept.is_some() => SaveMode::Extend,
            _ => SaveMode::Replace,
        };
        BurnRecord::carry_over(plan, self.lock.path())?;
        let saved = self.write(plan, &formats, &files, mode, Vec::new())?;
        plan.file = Some(self.lock.path().join(FILE_NAME));
        Ok(saved)
    }

    /// The same plan in another format is no new plan, so that format is only added to the folder.
    fn adopt_formats_if_unchanged(&self, plan: &mut Plan) {
        let file = self.lock.path().join(FILE_NAME);
        let Some(earlier) = Outline::read(&file).filter(|it| it.files != plan.files) else {
            return;
        };
        let asked = std::mem::replace(&mut plan.files.formats, earlier.files.formats);
        if !compare::holds(&file, |out| plan.write_json(out)) {
            plan.files.formats = asked;
        }
    }

    /// `also_earlier` are files of the earlier plan that may no longer look like ours.
    pub(crate) fn write(
        &self,
        plan: &Plan,
        formats: &[&Format],
        files: &FileOptions,
        mode: SaveMode,
        also_earlier: Vec<String>,
    ) -> Result<Saved, Error> {
        let discs: Vec<&Disc> = plan.discs.iter().collect();
        let locations = Locations::new(self.lock.path(), files);
        let (outputs, files) = output::files_of(plan, &discs, formats, &locations)?;
        let archive = save::save(
            &outputs,
            plan.files.name.as_deref(),
            &self.lock,
            mode,
            also_earlier,
            &plan.source_files(),
        )?;
        let notes = outputs.into_iter().filter_map(|output| output.note).collect();
        Ok(Saved { files, archive, notes })
    }

    /// Fails if `plan` was loaded from this folder, and the user has changed a playlist beside it.
    pub fn require_unedited(&self, plan: &Plan) -> Result<(), Error> {
        let real = crate::util::paths::real;
        if plan.folder().is_none_or(|folder| real(folder) != real(self.lock.path())) {
            return Ok(());
        }
        beside::require_unedited(plan)
    }
}
