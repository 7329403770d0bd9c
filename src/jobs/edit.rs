//! Changes a saved plan and its playlists.

use std::path::Path;

use super::plan_folder::PlanFolder;
use crate::burn::BurnRecord;
use crate::output::save::{self, SaveMode};
use crate::output::{self, beside};
use crate::plan::edit::undo;
use crate::util::{atomic, paths, shell};
use crate::{Edit, Edited, Error, Plan, Progress, plan};

/// Changes the plan at `path`, which is a `plan.json` or its folder. The earlier one moves to `previous/`.
///
/// After an error nothing has changed.
pub fn edit(path: impl AsRef<Path>, edit: &Edit, progress: &dyn Progress) -> Result<Edited, Error> {
    let file = plan::file_at(path.as_ref());
    let folder = atomic::folder_of(&file);
    let will_save = !edit.dry_run && file.is_file();
    let lock = will_save.then(|| PlanFolder::lock(folder)).transpose()?;
    let plan = Plan::load(&file)?;

    if paths::is_standard_stream(&file) && (edit.undo || edit.from_playlists) {
        let problem = "a plan from standard input has no playlists and no earlier version; give \
                       its folder instead";
        return Err(Error::Setting(problem.to_owned()));
    }
    let has_folder = plan.folder().is_some();
    let files = beside::file_options(&plan, folder);
    let playlist_names =
        if has_folder { beside::playlist_names(&plan, folder) } else { Vec::new() };
    if edit.from_playlists && playlist_names.is_empty() {
        let problem = format!("{} has no playlist to take changes from", folder.display());
        let folder = shell::quote_path(folder);
        return Err(Error::impossible(problem).with_advice(format!(
            "make one: mixtape export {folder} --as playlists --out {folder}"
        )));
    }
    let playlists = beside::edited(&plan)?;
    if let Some(edited) = playlists.first().filter(|_| !edit.from_playlists) {
        return Err(edited.refusal());
    }

    let burned = BurnRecord::numbers(&plan)?;
    let mut edited = if edit.undo {
        undo::undo(plan, edit, &burned)?
    } else {
        let mut edited = plan::edit::apply(plan, edit, &playlists, burned, progress)?;
        if will_save && !edited.changes.is_empty() {
            edited.plan.edited_from = Some(undo::checksum(&file).map_err(Error::reading(&file))?);
        }
        edited
    };
    let Some(lock) = lock.filter(|_| !edited.changes.is_empty()) else { return Ok(edited) };
    let plan = &edited.plan;
    edited.archive = if has_folder {
        let mut formats = output::formats_for(plan, &files)?;
        formats
            .retain(|format| !format.needs_paths() || plan.tracks().any(|it| it.path().is_some()));
        let saved = lock.write(plan, &formats, &files, SaveMode::Replace, playlist_names)?;
        edited.notes.extend(saved.notes);
        saved.archive
    } else {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        Some(save::save_alone(plan, &lock.lock, &name)?)
    };
    Ok(edited)
}
