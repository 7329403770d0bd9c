//! `--keep PLAN`: where that plan is, and where it goes on.

use std::path::Path;

use crate::cli::ui::better_command;
use crate::cli::ui::terminal::Terminal;
use crate::pack::request::Request;
use crate::util::{atomic, paths};
use crate::{Error, PackOptions, Plan, plan};

/// The folder in which the plan at `keep` goes on. An archive stays as it is, and so does a
/// folder that holds something else.
pub fn home_of(keep: &Path) -> Option<&Path> {
    let folder = match keep {
        _ if keep.ends_with(plan::FILE_NAME) => atomic::folder_of(keep),
        _ if keep.is_dir() => keep,
        _ if paths::exists(keep)
            || paths::is_standard_stream(keep)
            || paths::extension(keep) == "json" =>
        {
            return None;
        }
        _ => keep,
    };
    let is_in_use = folder.read_dir().is_ok_and(|mut entries| entries.next().is_some());
    let is_for_plans = !is_in_use || folder.join(plan::FILE_NAME).exists();
    (is_for_plans && plan::home_of_archive(folder).is_none()).then_some(folder)
}

/// In `pack --keep ~/Music`, the music is taken for the plan.
pub fn load(keep: &Path) -> Result<Plan, Error> {
    if keep.is_dir() && !paths::exists(&keep.join(plan::FILE_NAME)) {
        let problem =
            "there is no plan in this folder; if it holds your music, name it before --keep";
        return Err(Error::in_file(keep, problem));
    }
    Plan::load(keep)
}

/// Says so where new sources would take the songs of the old ones off a stick.
pub fn note_replaced_sources(
    kept: &Plan,
    sources: &crate::Sources,
    options: &PackOptions,
    terminal: &Terminal,
) -> Result<(), Error> {
    if sources.paths.is_empty() {
        return Ok(());
    }
    let asked = Request::resolve(sources, options, Some(kept))?.to_stored();
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    better_command::with_earlier_sources(kept, &asked, &arguments)
        .inspect(|note| terminal.note(note));
    Ok(())
}
