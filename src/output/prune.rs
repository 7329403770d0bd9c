//! Keeps `previous/` from growing under a job that extends one plan again and again.

use std::fs;
use std::path::Path;

use crate::folder::{Change, DirLock, Steps};
use crate::{Error, plan};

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
    let changes: Vec<Change> = names.iter().cloned().map(Change::Delete).collect();
    let mut steps = Steps::begin(folder, &changes, sources)?;
    names.iter().try_for_each(|name| steps.delete(name))
}
