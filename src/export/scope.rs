//! Which files of earlier exports no longer belong in the output folder.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use walkdir::WalkDir;

use super::job::{Job, folder_of};
use crate::folder::manifest;
use crate::folder::manifest::ManifestEntry;
use crate::medium::layout;
use crate::output::FORMATS;
use crate::plan::DiscNames;
use crate::{Disc, Plan};

/// What `--as` chooses. An export never removes files of another kind than its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportKind {
    Folder,
    Iso,
    Audio,
    Playlists,
}

impl ExportKind {
    fn of_file(name: &str) -> Option<Self> {
        match extension(name) {
            _ if folder_of(name).is_some() => Some(Self::Folder),
            "iso" => Some(Self::Iso),
            "wav" | "cue" | "toc" => Some(Self::Audio),
            other => FORMATS.iter().any(|format| format.name == other).then_some(Self::Playlists),
        }
    }
}

fn extension(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or_default()
}

/// What one export is about.
pub struct Scope<'a> {
    kind: ExportKind,
    names: DiscNames<'a>,
    /// A stick has one selection at a time.
    pub is_refill: bool,
    /// For the number of each disc of the plan, a checksum of its tracks.
    contents: HashMap<usize, u32>,
    exported: HashSet<usize>,
    wanted: HashSet<String>,
    extensions: HashSet<String>,
}

impl<'a> Scope<'a> {
    pub fn new(
        kind: ExportKind,
        plan: &Plan,
        discs: &[&Disc],
        names: DiscNames<'a>,
        jobs: &[Job],
    ) -> Self {
        let wanted: HashSet<String> = jobs.iter().flat_map(|job| job.names.clone()).collect();
        Self {
            kind,
            names,
            is_refill: kind == ExportKind::Folder && plan.medium.is_refilled(),
            contents: plan.discs.iter().map(|disc| (disc.number, checksum(disc))).collect(),
            exported: discs.iter().map(|disc| disc.number).collect(),
            extensions: wanted.iter().map(|name| extension(name).to_owned()).collect(),
            wanted,
        }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.wanted.contains(name)
    }

    pub fn owner(&self) -> Option<&str> {
        self.names.name()
    }

    /// Whether an export of another name has written a file that this one wants.
    pub fn would_take_from_another(&self, file: &ManifestEntry) -> bool {
        !file.is_owned_by(self.owner()) && self.wanted.contains(&file.name)
    }

    fn number_in(&self, name: &str) -> Option<usize> {
        let only = self.exported.iter().next().filter(|_| self.names.is_single());
        self.names.number_in(name).or(only.copied().filter(|_| self.names.is_unnumbered(name)))
    }

    /// The checksum of the disc that a file of this name belongs to.
    pub fn content_of(&self, name: &str) -> Option<u32> {
        self.contents.get(&self.number_in(name)?).copied()
    }

    /// Whether a file that an earlier export wrote is to be removed.
    pub fn is_stale(&self, file: &ManifestEntry) -> bool {
        if self.wanted.contains(&file.name) || !self.covers(file) {
            return false;
        }
        // Playlists in other formats stay for as long as they are those of this plan.
        self.is_own_format(&file.name) || (self.is_whole_plan() && !self.is_of_this_plan(file))
    }

    fn is_whole_plan(&self) -> bool {
        self.is_refill || self.exported.len() == self.contents.len()
    }

    /// Whether the file is of this export's name and kind, and of a disc that it speaks for.
    fn covers(&self, file: &ManifestEntry) -> bool {
        file.is_owned_by(self.owner()) && self.covers_name(&file.name)
    }

    fn covers_name(&self, name: &str) -> bool {
        let is_of_a_disc = match self.number_in(name) {
            Some(number) => self.is_whole_plan() || self.exported.contains(&number),
            None => self.is_whole_plan() && self.names.is_unnumbered(name),
        };
        let is_report = FORMATS.iter().any(|it| !it.needs_paths() && it.name == extension(name));
        ExportKind::of_file(name) == Some(self.kind) && is_of_a_disc && !is_report
    }

    fn is_own_format(&self, name: &str) -> bool {
        self.kind != ExportKind::Playlists || self.extensions.contains(extension(name))
    }

    fn is_of_this_plan(&self, file: &ManifestEntry) -> bool {
        let Some(number) = self.number_in(&file.name) else { return false };
        let Some(&content) = self.contents.get(&number) else { return false };
        file.name.starts_with(&self.names.for_disc(number))
            && file.disc.is_none_or(|then| then == content)
    }

    /// Files that stand among the discs and are not ours, so that they stay.
    pub fn foreign_files(&self, out: &Path, is_ours: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        let discs = fs::read_dir(out).into_iter().flatten().flatten();
        let is_of_a_disc =
            |name: &str| self.names.number_in(name).is_some() || self.names.is_unnumbered(name);
        let discs = discs.filter(|it| is_of_a_disc(&it.file_name().to_string_lossy()));
        let mut foreign = Vec::new();
        for entry in
            discs.flat_map(|disc| WalkDir::new(disc.path()).follow_root_links(false)).flatten()
        {
            let below = entry.path().strip_prefix(out).unwrap_or(entry.path());
            let name = below.to_string_lossy().replace('\\', "/");
            let is_in_scope = self.covers_name(&name) && self.is_own_format(&name);
            if is_in_scope
                && !entry.file_type().is_dir()
                && !self.wanted.contains(&name)
                && !is_ours(&name)
            {
                foreign.push(entry.into_path());
            }
        }
        foreign.sort();
        foreign
    }
}

pub fn checksum(disc: &Disc) -> u32 {
    crc32fast::hash(layout::playlist(None, &disc.tracks).as_bytes())
}

/// The folder that an earlier selection of these `names` has on the stick at `out`. Players
/// remember their place by it, so the next selection takes it over.
pub fn folder_on_stick(out: &Path, names: DiscNames) -> Option<String> {
    let files =
        manifest::lines(out).map(|(file, _)| file).filter(|file| file.is_owned_by(names.name()));
    let mut folders = files.filter_map(|file| Some(folder_of(&file.name)?.to_owned()));
    folders.find(|folder| !names.is_single() && names.number_in(folder).is_some())
}

#[cfg(test)]
mod tests {
    use super::ExportKind::*;
    use super::*;

    /// An export of the `exported` discs of a plan of two, which writes one file.
    fn scope(kind: ExportKind, exported: &[usize], wanted: &str) -> Scope<'static> {
        Scope {
            kind,
            is_refill: false,
            names: DiscNames::new(2, None),
            contents: [(1, 11), (2, 22)].into_iter().collect(),
            exported: exported.iter().copied().collect(),
            wanted: [wanted.to_owned()].into_iter().collect(),
            extensions: [extension(wanted).to_owned()].into_iter().collect(),
        }
    }

    #[test]
    fn only_outdated_files_of_the_same_kind_are_stale() {
        let whole: &[usize] = &[1, 2];
        for (kind, exported, wanted, file, disc, is_stale) in [
            (Iso, whole, "disc-01.iso", "disc-01.iso", 99, false),
            (Iso, whole, "disc-01.iso", "disc-03.iso", 99, true),
            (Iso, &[1], "disc-01.iso", "disc-03.iso", 99, false),
            (Iso, &[1], "disc-01.iso", "disc-001.iso", 11, true),
            (Iso, whole, "disc-01.iso", "disc-01/001.mp3", 99, false),
            (Audio, whole, "disc-01-a.wav", "disc-01.cue", 99, true),
            (Audio, whole, "disc-01.wav", "disc-01/001.wav", 99, false),
            (Folder, whole, "disc-01/001.mp3", "disc-01/002.mp3", 11, true),
            (Folder, whole, "disc-01/001.mp3", "disc-01.m3u8", 99, false),
            (Playlists, whole, "disc-01.pls", "disc-01.xspf", 11, false),
            (Playlists, whole, "disc-01.pls", "disc-01.xspf", 99, true),
            (Playlists, whole, "disc-01.pls", "plan.html", 99, false),
        ] {
            let written = ManifestEntry::for_test(file, disc);
            assert_eq!(
                scope(kind, exported, wanted).is_stale(&written),
                is_stale,
                "{wanted}, {file}"
            );
        }
    }
}
