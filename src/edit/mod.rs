//! Changes a plan as the user says. Other tracks keep their disc and their order.
//!
//! The work is done on the plan itself, which the caller must not save after an error.

mod add;
mod editor;
mod find;
mod finish;
mod fit;
mod insert;
mod past;
mod playlists;
mod reader;
mod refill;
mod reorder;
pub(crate) mod undo;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

pub use self::add::Addition;
use self::editor::{Editor, Verb};
use self::past::Past;
use self::reader::Reader;
use crate::output::beside::EditedPlaylist;
use crate::output::plan_folder::PlanFolder;
use crate::output::save::SaveMode;
use crate::output::{beside, save};
use crate::pack::split::number_in_order;
use crate::plan::burned::BurnRecord;
use crate::util::{atomic, paths, shell};
use crate::{Error, Plan, Progress, Query, output, plan};

/// Changes to a plan. They are made in the order of these fields, all of them or none.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Edit {
    /// Apply the changes that were made to the playlists beside the plan.
    pub from_playlists: bool,
    /// Take out every track that matches. Later runs do not bring it back.
    pub drop: Vec<Query>,
    /// Put these in. A track of another disc moves.
    pub add: Vec<Addition>,
    /// Fill the free space on the changed discs from the plan's sources.
    pub refill: bool,
    /// The one track that matches opens its disc.
    pub first: Option<Query>,
    /// The one track that matches closes its disc.
    pub last: Option<Query>,
    /// The one track that matches gets this number on its disc.
    pub move_to: Option<(Query, NonZeroUsize)>,
    /// Take back the last edit, in place of all other changes.
    pub undo: bool,
    /// The new title.
    pub title: Option<String>,
    /// The number of the disc to change. A burned disc changes only if it is named here.
    pub disc: Option<usize>,
    /// Work the changes out, and save nothing.
    pub dry_run: bool,
    /// The folder for the scan cache.
    pub cache: Option<PathBuf>,
}

/// What an edit has done.
#[derive(Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The new plan.
    pub plan: Plan,
    /// A sentence for each change.
    pub changes: Vec<String>,
    /// What else the user should know, such as a rule that no longer holds.
    pub notes: Vec<String>,
    /// The numbers of the discs that have changed.
    pub discs: Vec<usize>,
    /// Where the earlier plan went, if the new one was saved.
    pub archive: Option<PathBuf>,
}

/// `burned` has the numbers of the discs that were burned.
pub(crate) fn apply(
    mut plan: Plan,
    edit: &Edit,
    playlists: &[EditedPlaylist],
    burned: HashSet<usize>,
    progress: &dyn Progress,
) -> Result<Edited, Error> {
    // Older plans do not record their order, and are taken to be in it.
    if plan.rules.in_order && plan.tracks().all(|track| track.sequence().is_none()) {
        number_in_order(&mut plan.discs, &[]);
    }
    past::measure_again(&mut plan);
    // A changed playlist may be that of any disc.
    let past =
        if playlists.is_empty() { Past::set_aside(&mut plan, edit.disc) } else { Past::default() };
    let spread = finish::album_spread(&plan);
    let mut editor =
        Editor::new(&mut plan, edit.disc, burned, Reader::new(edit.cache.clone(), progress))?;
    let moves = reorder::Moves::look_up(&editor, edit)?;
    playlists::take_over(&mut editor, playlists)?;
    reorder::drop_matches(&mut editor, &edit.drop, !edit.add.is_empty())?;
    for addition in &edit.add {
        add::add(&mut editor, addition)?;
    }
    if edit.refill {
        refill::refill(&mut editor, &edit.drop, &past.discs)?;
    }
    moves.carry_out(&mut editor)?;
    if let Some(title) =
        edit.title.as_ref().filter(|&title| editor.plan.title.as_ref() != Some(title))
    {
        editor.plan.title = Some(title.clone());
        editor.record(Verb::Set, format!("the title to {title}"));
    }
    let discs = finish::finish(&mut editor, &spread, past)?;
    let Editor { changes, notes, .. } = editor;
    plan.settle_format();
    let changes = changes.iter().map(|change| change.sentence(edit.dry_run)).collect();
    Ok(Edited { plan, changes, notes, discs, archive: None })
}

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
        let mut edited = apply(plan, edit, &playlists, burned, progress)?;
        if will_save && !edited.changes.is_empty() {
            edited.plan.edited_from =
                Some(crate::folder::manifest::checksum(&file).map_err(Error::reading(&file))?);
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
