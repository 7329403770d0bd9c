//! What a source says about a track, before its file has been looked at.

use std::borrow::Cow;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use crate::model::{Field, Location, Measures, Placement, Tags};
use crate::util::text::Text;
use crate::{Skipped, Track};

/// One row, line or file of a source. Any part of it may be missing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Entry {
    pub location: Option<Location>,
    pub tags: Tags,
    /// A group that the source names.
    pub group: Option<Text>,
    pub measures: Measures,
    pub origin: Origin,
    /// A number that all files share which one scan of a folder has found.
    pub scan: Option<NonZeroU64>,
    /// The path is not the listed one, which leads nowhere, but one that ends like it.
    pub is_guess: bool,
}

// With one size, a list of entries becomes a list of tracks in place, and is never in memory twice.
#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Entry>() == size_of::<Track>());

/// Where an entry was found, which decides how far its file is believed over its listing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A file in the folder that was scanned, or in the folder that all listed files share.
    TopFolder,
    /// A file further down.
    Subfolder,
    /// A row of a table or of a program's export. It stands even if its file is not there.
    #[default]
    Row,
}

impl Origin {
    /// Whether the file itself is the source, so that the entry is nothing without it.
    pub fn is_file(self) -> bool {
        matches!(self, Self::TopFolder | Self::Subfolder)
    }
}

impl Entry {
    pub fn at(path: PathBuf, origin: Origin) -> Self {
        Self { location: Some(Location::whole(path)), origin, ..Self::default() }
    }

    pub fn path(&self) -> Option<&Path> {
        self.location.as_ref().map(|location| &*location.path)
    }

    pub fn set_path(&mut self, path: Option<PathBuf>) {
        let start = self.start();
        self.location = path.map(|path| Location { path: path.into(), start });
    }

    /// Makes this the part of its file that begins at a position in seconds.
    pub fn set_start(&mut self, seconds: Option<f64>) {
        if let Some(location) = &mut self.location {
            location.start = seconds.map(crate::model::units::nearest_sector);
        }
    }

    pub fn start(&self) -> Option<u32> {
        self.location.as_ref()?.start
    }

    pub fn text(&self, field: Field) -> Option<&str> {
        self.tags.text(field)
    }

    /// The title, or else the file's name.
    pub fn name(&self) -> Cow<'_, str> {
        crate::model::name_of(&self.tags, self.path())
    }

    pub fn skip(self, reason: impl Into<String>) -> Skipped {
        self.into_track().skip(reason)
    }

    pub fn from_track(track: &Track) -> Self {
        let Track { location, tags, group, measures, .. } = track.clone();
        Self { location, tags, group, measures, ..Self::default() }
    }

    pub fn into_track(self) -> Track {
        let Self { location, tags, group, mut measures, origin, scan, .. } = self;
        measures.is_listed |= origin.is_file() && scan.is_none();

        Track { location, tags, group, measures, placement: Placement::None }
    }
}
