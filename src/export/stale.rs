//! Which files of earlier exports no longer belong in the output folder.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use walkdir::WalkDir;

use super::job::{Job, folder_of};
use crate::ledger::Written;
use crate::medium::layout;
use crate::output::FORMATS;
use crate::plan::DiscNames;
use crate::{Disc, Plan};

/// What one export is about.
pub struct Scope {
    names: DiscNames,
    /// For the number of each disc of the plan, a checksum of its tracks.
    contents: HashMap<usize, u32>,
    exported: HashSet<usize>,
    wanted: HashSet<String>,
    kinds: HashSet<String>,
}

impl Scope {
    pub fn new(plan: &Plan, discs: &[&Disc], jobs: &[Job]) -> Self {
        let content =
            |disc: &Disc| crc32fast::hash(layout::playlist(None, &disc.tracks).as_bytes());
        let wanted = || jobs.iter().flat_map(|job| &job.names);
        Self {
            names: plan.disc_names(),
            contents: plan.discs.iter().map(|disc| (disc.number, content(disc))).collect(),
            exported: discs.iter().map(|disc| disc.number).collect(),
            wanted: wanted().cloned().collect(),
            kinds: wanted().map(|name| kind_of(name).to_owned()).collect(),
        }
    }

    /// The checksum of the disc that a file of this name belongs to.
    pub fn content_of(&self, name: &str) -> Option<u32> {
        self.contents.get(&DiscNames::number_in(name)?).copied()
    }

    fn is_whole_plan(&self) -> bool {
        self.exported.len() == self.contents.len()
    }

    /// Whether a file of ours is to be removed.
    pub fn is_stale(&self, file: &Written) -> bool {
        let Some(number) = DiscNames::number_in(&file.name) else { return false };
        if self.wanted.contains(&file.name) {
            return false;
        }
        let kind = kind_of(&file.name);
        if self.kinds.contains(kind) {
            return self.is_whole_plan() || self.exported.contains(&number);
        }
        // Images take long to make, so writing a few playlists never removes one.
        let is_playlist = |kind: &str| FORMATS.iter().any(|format| format.name == kind);
        let may_remove = is_playlist(kind) || !self.kinds.iter().all(|kind| is_playlist(kind));
        let is_of_this_plan = file.name.starts_with(&self.names.of(number))
            && self
                .contents
                .get(&number)
                .is_some_and(|&now| file.disc.is_none_or(|then| then == now));
        self.is_whole_plan() && may_remove && !is_of_this_plan
    }

    /// Files that stand among the discs and are not ours, so that they stay.
    pub fn strangers(&self, out: &Path, is_ours: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        let mut strangers = Vec::new();
        for top in fs::read_dir(out).into_iter().flatten().flatten() {
            let top_name = top.file_name().to_string_lossy().into_owned();
            let Some(number) = DiscNames::number_in(&top_name) else { continue };
            let is_folder = top.file_type().is_ok_and(|kind| kind.is_dir());
            let kind = if is_folder { FOLDER } else { kind_of(&top_name) };
            if !self.kinds.contains(kind)
                || !(self.is_whole_plan() || self.exported.contains(&number))
            {
                continue;
            }
            let files = WalkDir::new(top.path()).into_iter().flatten();
            for file in files.filter(|entry| !entry.file_type().is_dir()) {
                let below = file.path().strip_prefix(out).unwrap_or(file.path());
                let name = below.to_string_lossy().replace('\\', "/");
                if !self.wanted.contains(&name) && !is_ours(&name) {
                    strangers.push(file.into_path());
                }
            }
        }
        strangers.sort();
        strangers
    }
}

const FOLDER: &str = "/";

/// The extension, or [`FOLDER`] for a file in a disc's folder.
fn kind_of(name: &str) -> &str {
    if folder_of(name).is_some() { FOLDER } else { name.rsplit('.').next().unwrap_or_default() }
}
