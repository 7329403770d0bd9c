//! Changes a plan as the user says. What is not named keeps its disc and its order.
//!
//! The work is done on the plan itself, which the caller must not save after an error.

mod add;
mod bound;
mod editor;
mod find;
mod fit;
mod playlists;
mod refill;

use foldhash::HashSet;

pub use self::add::Addition;
use self::editor::Editor;
pub use self::playlists::EditedPlaylist;
use crate::library::Query;
use crate::{Error, Plan, ReadOptions};

#[derive(Default)]
pub struct Edit {
    pub playlists: Vec<EditedPlaylist>,
    pub drop: Vec<Query>,
    pub add: Vec<Addition>,
    pub refill: bool,
    pub first: Option<Query>,
    pub last: Option<Query>,
    pub title: Option<String>,
    /// The disc to add to, and to look on first.
    pub disc: Option<usize>,
}

/// What an edit has done.
pub struct Outcome {
    /// A sentence for each change.
    pub changes: Vec<String>,
    pub notes: Vec<String>,
    /// The numbers of the discs that have changed.
    pub discs: Vec<usize>,
}

/// The `burned` discs change only if the edit names one. `options` serve to read the sources.
pub fn apply(
    plan: &mut Plan,
    edit: &Edit,
    burned: HashSet<usize>,
    options: ReadOptions,
) -> Result<Outcome, Error> {
    let mut editor = Editor::new(plan, edit.disc, burned, options)?;
    playlists::take_over(&mut editor, &edit.playlists)?;
    editor.drop_matches(&edit.drop, !edit.add.is_empty())?;
    for addition in &edit.add {
        add::add(&mut editor, addition)?;
    }
    if edit.refill {
        refill::refill(&mut editor, &edit.drop)?;
    }
    editor.set_ends(edit.first.as_ref(), edit.last.as_ref())?;
    if let Some(title) =
        edit.title.as_ref().filter(|&title| editor.plan.title.as_ref() != Some(title))
    {
        editor.plan.title = Some(title.clone());
        editor.changes.push(format!("The title is now {title}"));
    }
    editor.finish()
}
