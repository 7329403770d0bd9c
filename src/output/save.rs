//! Puts the result of `pack` into its folder without losing the one that was there.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::{FORMATS, Output, folder};
use crate::Error;
use crate::plan::{self, DiscNames};
use crate::util::atomic::{self, UNFINISHED};

const PLAN: &str = "plan.json";

/// Writes `outputs`, one of which is the plan. Returns where an earlier result was moved to.
pub fn save(outputs: &[Output], out: &Path) -> Result<Option<PathBuf>, Error> {
    let _claim = folder::claim(out)?;
    // Everything is written before anything is moved, so a full drive changes nothing.
    let staging =
        tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(out).map_err(Error::writing(out))?;
    for output in outputs {
        stage(output, staging.path()).map_err(Error::writing(&out.join(&output.name)))?;
    }

    let earlier = earlier_files(out);
    let is_ours: HashSet<&str> = earlier.iter().map(String::as_str).collect();
    let mut differs = false;
    for Output { name, .. } in outputs {
        let target = out.join(name);
        if folder::exists(&target) && !folder::are_equal(&target, &staging.path().join(name)) {
            differs = true;
            if !is_ours.contains(name.as_str()) {
                return Err(folder::in_the_way(&target));
            }
        }
    }
    let archive = differs.then(|| archive(&earlier, out)).transpose()?;

    // The plan goes in first and out last: it is what shows that the other files are ours.
    let mut names: Vec<&str> = outputs.iter().map(|output| output.name.as_str()).collect();
    names.sort_by_key(|&name| name != PLAN);
    move_all(names.into_iter(), staging.path(), out)?;
    Ok(archive)
}

fn stage(output: &Output, staging: &Path) -> std::io::Result<()> {
    let file = File::create(staging.join(&output.name))?;
    atomic::fill_buffered(&file, &output.write)?;
    // A plan may be the only record of burned discs; playlists can be made again from it.
    if output.name == PLAN { file.sync_all() } else { Ok(()) }
}

/// The files of the plan in `out`, with the plan itself last.
fn earlier_files(out: &Path) -> Vec<String> {
    let Some(discs) = plan::discs_of_plan_at(&out.join(PLAN)) else { return Vec::new() };
    let mut files = Vec::new();
    for format in FORMATS {
        let numbers = if format.needs_paths() { 1..=discs } else { 0..=0 };
        let names = numbers.map(|number| format.file_name(DiscNames::up_to(discs), number));
        files.extend(names.filter(|name| starts_with(&out.join(name), format.opening)));
    }
    files.sort_by_key(|name| name == PLAN);
    files
}

fn starts_with(path: &Path, opening: &str) -> bool {
    let mut start = vec![0; opening.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == opening.as_bytes()
}

fn archive(names: &[String], out: &Path) -> Result<PathBuf, Error> {
    let previous = out.join("previous");
    fs::create_dir_all(&previous).map_err(Error::writing(&previous))?;
    let entries = fs::read_dir(&previous).map_err(Error::writing(&previous))?.flatten();
    let highest: Option<u64> =
        entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).max();
    let archive = previous.join(highest.unwrap_or(0).saturating_add(1).to_string());
    fs::create_dir(&archive).map_err(Error::writing(&archive))?;
    move_all(names.iter().map(String::as_str), out, &archive)?;
    Ok(archive)
}

fn move_all<'a>(
    mut names: impl Iterator<Item = &'a str>,
    from: &Path,
    to: &Path,
) -> Result<(), Error> {
    names.try_for_each(|name| {
        fs::rename(from.join(name), to.join(name)).map_err(Error::writing(&to.join(name)))
    })
}
