//! Puts the result of `pack` into its folder without losing the one that was there.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::HashSet;

use super::{FORMATS, Output, PROOF};
use crate::folder::{Change, DirLock, Steps, Transaction, compare};
use crate::model::Side;
use crate::plan::{FILE_NAME as PLAN, Outline};
use crate::util::{atomic, paths};
use crate::{Error, Plan, folder, plan};

/// How a new plan stands to the one in its folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SaveMode {
    /// The earlier result is archived whole.
    Replace,
    /// It has kept the earlier discs, so only the files that change are archived.
    Extend,
    /// It has kept the discs of the very plan that it replaces, whose archive may be pruned later.
    Supersede,
}

/// Writes `outputs`, one of which is the plan, unless that would change one of the `sources`.
/// Returns where an earlier result was archived. `also_earlier` names files that belong to that
/// result, though they no longer look it. Playlists of another `name` than the new plan's stay.
pub fn save(
    outputs: &[Output],
    name: Option<&str>,
    folder: &DirLock,
    mode: SaveMode,
    also_earlier: Vec<String>,
    sources: &[&Path],
) -> Result<Option<PathBuf>, Error> {
    let out = folder.path();
    folder::recover(folder, sources)?;
    let (mut earlier, of_another_name) = earlier_files(out, name);
    earlier.extend(also_earlier);
    earlier.sort();
    earlier.dedup();
    let archive = plan::next_archive(out);
    let update =
        Update::new(&states(outputs, &earlier, out)?, &earlier, &of_another_name, mode, &archive);
    let transaction = Transaction::begin(folder, update.changes, sources)?;
    for output in outputs {
        if let Some(draft) = transaction.draft(&output.name) {
            write_draft(output, &draft).map_err(Error::writing(&out.join(&output.name)))?;
        }
    }
    let archive_draft = transaction.draft(&archive);
    if let Some(draft) = &archive_draft {
        let archived = with_burn_record(update.archived, out);
        let mark = || fs::write(draft.join(SUPERSEDED), archived.join("\n"));
        copy_into(draft, out, &archived)
            .and_then(|()| if mode == SaveMode::Supersede { mark() } else { Ok(()) })
            .map_err(Error::writing(&out.join(&archive)))?;
    }
    transaction.commit()?;
    if let Err(cause) = prune(folder, sources) {
        log::debug!("old plans stay, since {cause}");
    }
    Ok(archive_draft.map(|_| out.join(archive).components().collect()))
}

/// Replaces a plan that has a name of its own, and so no playlists. Returns where the old one went.
pub fn save_alone(plan: &Plan, folder: &DirLock, name: &str) -> Result<PathBuf, Error> {
    let out = folder.path();
    let archive = plan::next_archive(out);
    let transaction = Transaction::begin(
        folder,
        vec![Change::Create(archive.clone()), Change::Replace(name.to_owned())],
        &plan.source_files(),
    )?;
    let [archived, draft] =
        [&archive, name].map(|name| transaction.draft(name).unwrap_or_default());
    let output =
        Output { name: PLAN.to_owned(), write: Box::new(|out| plan.write_json(out)), note: None };
    copy_into(&archived, out, &with_burn_record(vec![name], out))
        .and_then(|()| write_draft(&output, &draft))
        .map_err(Error::writing(&out.join(name)))?;
    transaction.commit()?;
    Ok(out.join(archive).components().collect())
}

/// How an output stands to the file of its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileState {
    Missing,
    Unchanged,
    Outdated,
}

fn states<'a>(
    outputs: &'a [Output],
    earlier: &[String],
    out: &Path,
) -> Result<Vec<(&'a str, FileState)>, Error> {
    let earlier: HashSet<&String> = earlier.iter().collect();
    let mut states = Vec::new();
    for output in outputs {
        let path = out.join(&output.name);
        let state = if compare::holds(&path, &output.write) {
            FileState::Unchanged
        } else if earlier.contains(&output.name) {
            FileState::Outdated
        } else if paths::exists(&path) {
            return Err(Error::in_the_way(&path));
        } else {
            FileState::Missing
        };
        states.push((output.name.as_str(), state));
    }
    Ok(states)
}

/// All that saving does to the folder.
struct Update<'a> {
    changes: Vec<Change>,
    /// The files of the earlier result that the archive gets.
    archived: Vec<&'a str>,
}

impl<'a> Update<'a> {
    fn new(
        states: &[(&str, FileState)],
        earlier: &'a [String],
        of_another_name: &[String],
        mode: SaveMode,
        archive: &str,
    ) -> Self {
        let unchanged: HashSet<&str> = states
            .iter()
            .filter(|(_, state)| *state == FileState::Unchanged)
            .map(|(name, _)| *name)
            .collect();
        let written: HashSet<&str> = states.iter().map(|(name, _)| *name).collect();
        let shared: HashSet<&str> = of_another_name
            .iter()
            .map(String::as_str)
            .filter(|name| !written.contains(name))
            .collect();
        let mut update = Self { changes: Vec::new(), archived: Vec::new() };
        if states.iter().any(|(_, state)| *state == FileState::Outdated) {
            update.changes.push(Change::Create(archive.to_owned()));
            for name in earlier.iter().map(String::as_str) {
                let stays = unchanged.contains(name) || shared.contains(name);
                if mode == SaveMode::Replace || name == PLAN || !stays {
                    update.archived.push(name);
                }
                if name != PLAN && !stays {
                    update.changes.push(Change::Delete(name.to_owned()));
                }
            }
        }
        // The plan is what shows that the other files are ours. So even after a kill, the old ones
        // have gone before it is replaced, and the new ones come after.
        let mut due: Vec<_> = states.iter().filter(|(name, _)| !unchanged.contains(name)).collect();
        due.sort_by_key(|(name, _)| *name != PLAN);
        update.changes.extend(due.into_iter().map(|&(name, state)| match state {
            FileState::Outdated if name == PLAN => Change::Replace(name.to_owned()),
            _ => Change::Create(name.to_owned()),
        }));
        update
    }
}

fn write_draft(output: &Output, draft: &Path) -> io::Result<()> {
    let file = File::create(draft)?;
    atomic::fill_buffered(&file, &output.write)?;
    // A plan may be the only record of burned discs; playlists can be made again from it.
    if output.name == PLAN { atomic::flush(&file) } else { Ok(()) }
}

/// An archive that is moved elsewhere must still know which of its discs were burned.
fn with_burn_record<'a>(mut names: Vec<&'a str>, out: &Path) -> Vec<&'a str> {
    names.extend(Some(plan::burned::FILE_NAME).filter(|name| out.join(name).is_file()));
    names
}

fn copy_into(archive: &Path, out: &Path, names: &[&str]) -> io::Result<()> {
    fs::create_dir(archive)?;
    for &name in names {
        // A link would let an edit of the live file change the archive too.
        let copy = archive.join(name);
        io::copy(&mut File::open(out.join(name))?, &mut File::create(&copy)?)?;
        if name.ends_with(".json") {
            atomic::flush_file(&copy)?;
        }
    }
    Ok(())
}

/// The files in `out` that earlier runs wrote, and those of them that a plan of this `name` leaves.
fn earlier_files(out: &Path, name: Option<&str>) -> (Vec<String>, Vec<String>) {
    let Some(present) = Outline::read(&out.join(PLAN)) else { return Default::default() };
    let mut files = files_of(&present, out);
    if present.files.is_called(name) {
        return (files, Vec::new());
    }
    let is_playlist = |file: &String| super::playlist_format_of(Path::new(file)).is_some();
    let of_another_name = files.iter().filter(|file| is_playlist(file)).cloned().collect();
    // The last plan of this name has been archived, and has left its playlists behind.
    let mut archived =
        plan::archives(out).into_iter().filter_map(|it| Outline::read(&it.join(PLAN)));
    if let Some(namesake) = archived.find(|outline| outline.files.is_called(name)) {
        files.extend(files_of(&namesake, out).into_iter().filter(is_playlist));
    }
    (files, of_another_name)
}

fn files_of(outline: &Outline, out: &Path) -> Vec<String> {
    let disc_names = outline.disc_names();
    let mut files = Vec::new();
    for format in FORMATS {
        let sides = [None, Some(Side::A), Some(Side::B)];
        let names_of = |number| sides.map(|side| format.file_name(disc_names, number, side));
        let mut names: Vec<String> = outline.disc_numbers().chain([0]).flat_map(names_of).collect();
        names.sort_unstable();
        names.dedup();
        // A proof that the plan has asked for is ours even if it is damaged, and must be replaced.
        let is_asked_for =
            format.name == PROOF.name && outline.files.formats.iter().any(|it| it == PROOF.name);
        let is_ours =
            |path: PathBuf| starts_with(&path, if is_asked_for { "" } else { format.opening });
        files.extend(names.into_iter().filter(|name| is_ours(out.join(name))));
    }
    files
}

fn starts_with(path: &Path, opening: &str) -> bool {
    let mut start = vec![0; opening.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == opening.as_bytes()
}

/// In an archive whose plan the next one has kept. It lists the files that mixtape put there.
pub const SUPERSEDED: &str = ".superseded";
const ARCHIVES_KEPT: usize = 10;

/// Of the earlier plans that the present one descends from by keeping alone, the last ten stay.
pub fn prune(folder: &DirLock, sources: &[&Path]) -> Result<(), Error> {
    let mut names = Vec::new();
    for (age, archive) in plan::archives(folder.path()).iter().enumerate() {
        let Ok(files) = fs::read_to_string(archive.join(SUPERSEDED)) else { break };
        let files = files.lines().chain([SUPERSEDED]);
        let ours = files.filter(|name| {
            age >= ARCHIVES_KEPT && !name.contains(['/', '\\']) && archive.join(name).is_file()
        });
        let number = archive.file_name().unwrap_or_default().to_string_lossy();
        names.extend(ours.map(|name| format!("previous/{number}/{name}")));
    }
    let mut steps = Steps::begin(folder, names.iter().map(String::as_str), sources)?;
    names.iter().try_for_each(|name| steps.delete(name))
}

#[cfg(test)]
mod tests {
    use super::FileState::*;
    use super::*;

    #[test]
    fn a_changed_result_is_archived_before_anything_goes() {
        let earlier = ["1.m3u8", "2.m3u8", "3.m3u8", PLAN].map(String::from);
        let states = [("1.m3u8", Unchanged), ("2.m3u8", Outdated), (PLAN, Outdated)];
        let update = Update::new(&states, &earlier, &[], SaveMode::Replace, "previous/1");
        let expected = [
            Change::Create("previous/1".into()),
            Change::Delete("2.m3u8".into()),
            Change::Delete("3.m3u8".into()),
            Change::Replace(PLAN.into()),
            Change::Create("2.m3u8".into()),
        ];
        assert_eq!(update.changes, expected);
        assert_eq!(update.archived, earlier);
        let extension = Update::new(&states, &earlier, &[], SaveMode::Extend, "previous/1");
        assert_eq!(extension.archived, earlier[1..]);
    }

    #[test]
    fn another_format_of_the_same_plan_is_only_added() {
        let earlier = ["1.m3u8", PLAN].map(String::from);
        let states = [("1.pls", Missing), (PLAN, Unchanged)];
        let update = Update::new(&states, &earlier, &[], SaveMode::Replace, "previous/1");
        assert_eq!(update.changes, [Change::Create("1.pls".into())]);
    }
}
