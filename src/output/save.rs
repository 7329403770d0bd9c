//! Puts the result of `pack` into its folder without losing the one that was there.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::folder::{self, Claim};
use super::{FORMATS, Output};
use crate::Error;
use crate::library::Side;
use crate::plan::{self, DiscNames, FILE_NAME as PLAN};
use crate::util::atomic;
use crate::util::unfinished::{Scratch, without_interruption};

/// How a new plan stands to the one in its folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Succession {
    /// The earlier result is archived whole.
    Replaces,
    /// It has kept the earlier discs, so only the files that change are archived.
    Extends,
}

/// Writes `outputs`, one of which is the plan. Returns where an earlier result was archived.
pub fn save(
    outputs: &[Output],
    claim: &Claim,
    succession: Succession,
) -> Result<Option<PathBuf>, Error> {
    let out = &claim.folder;
    // Everything is written before anything is moved, so a full drive changes nothing.
    let scratch = Scratch::new(out).map_err(Error::writing(out))?;
    let staging = scratch.path();
    for output in outputs {
        stage(output, staging).map_err(Error::writing(&out.join(&output.name)))?;
    }

    let mut earlier = earlier_files(out);
    let is_ours: HashSet<&String> = earlier.iter().collect();
    let mut unchanged = HashSet::default();
    let mut differs = false;
    for Output { name, .. } in outputs {
        let target = out.join(name);
        if folder::are_equal(&target, &staging.join(name)) {
            unchanged.insert(name);
        } else if is_ours.contains(name) {
            differs = true;
        } else if folder::exists(&target) {
            return Err(folder::in_the_way(&target));
        }
    }
    if !differs {
        earlier.clear();
    } else if succession == Succession::Extends {
        earlier.retain(|name| name == PLAN || !unchanged.contains(name));
    }
    let archive = differs.then(|| archive(&earlier, out, staging)).transpose()?;

    // The plan is what shows that the other files are ours. So the old ones go before it is
    // replaced, and the new ones come after.
    let mut names: Vec<&String> = outputs.iter().map(|output| &output.name).collect();
    names.sort_by_key(|&name| name != PLAN);
    without_interruption(|| {
        for path in earlier.iter().filter(|&name| name != PLAN).map(|name| out.join(name)) {
            fs::remove_file(&path).map_err(Error::writing(&path))?;
        }
        names.into_iter().try_for_each(|name| {
            fs::rename(staging.join(name), out.join(name)).map_err(Error::writing(&out.join(name)))
        })
    })?;
    atomic::flush_folder(out);
    Ok(archive)
}

fn stage(output: &Output, staging: &Path) -> std::io::Result<()> {
    let file = File::create(staging.join(&output.name))?;
    atomic::fill_buffered(&file, &output.write)?;
    // A plan may be the only record of burned discs; playlists can be made again from it.
    if output.name == PLAN { file.sync_all() } else { Ok(()) }
}

/// The files of the plan in `out`.
fn earlier_files(out: &Path) -> Vec<String> {
    let Some(discs) = plan::discs_of_plan_at(&out.join(PLAN)) else { return Vec::new() };
    let mut files = Vec::new();
    for format in FORMATS {
        let numbers = if format.needs_paths() { 1..=discs } else { 0..=0 };
        let sides = [None, Some(Side::A), Some(Side::B)];
        let name = |number: usize| {
            sides.map(|side| format.file_name(DiscNames::up_to(discs), number, side))
        };
        let mut names = Vec::from_iter(numbers.flat_map(name));
        names.dedup();
        let names = names.into_iter();
        files.extend(names.filter(|name| starts_with(&out.join(name), format.opening)));
    }
    files
}

fn starts_with(path: &Path, opening: &str) -> bool {
    let mut start = vec![0; opening.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == opening.as_bytes()
}

/// Copies the files to the next folder in `previous`, which appears whole or not at all.
fn archive(names: &[String], out: &Path, staging: &Path) -> Result<PathBuf, Error> {
    let previous = out.join("previous");
    let draft = staging.join("archive");
    let copy = || {
        fs::create_dir(&draft)?;
        for name in names {
            let (from, to) = (out.join(name), draft.join(name));
            // FAT has no links.
            if fs::hard_link(&from, &to).is_err() {
                fs::copy(&from, &to)?;
                atomic::flush_file(&to)?;
            }
        }
        fs::create_dir_all(&previous)?;
        let entries = fs::read_dir(&previous)?.flatten();
        let highest: Option<u64> =
            entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).max();
        let archive = previous.join(highest.unwrap_or(0).saturating_add(1).to_string());
        fs::rename(&draft, &archive)?;
        atomic::flush_folder(&previous);
        Ok(archive)
    };
    copy().map_err(Error::writing(&previous))
}
