//! What has been read from the sources so far.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::entry::Entry;
use super::text::cue_sheet::Sheet;
use crate::model::tags::PlaylistEntry;
use crate::util::text::Text;
use crate::{Skipped, Warning};

/// All that came of reading some sources.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub entries: Vec<Entry>,
    pub skipped: Vec<Skipped>,
    pub warnings: Vec<Warning>,
    /// Cue sheets that were given as sources, and those that lie among the files.
    pub sheets: Vec<Sheet>,
    pub sheet_files: Vec<PathBuf>,
    /// What playlists call each file. That may be one track of an album in one file.
    pub captions: HashMap<PathBuf, Vec<String>>,
    /// The capacity of a bin as `--capacity` takes it, from each source that states one.
    pub capacities: Vec<String>,
}

impl Listing {
    pub fn absorb(&mut self, other: Self) {
        if self.entries.is_empty() {
            // Moving spares a second copy of what may be millions of entries.
            self.entries = other.entries;
        } else {
            self.entries.extend(other.entries);
        }
        self.skipped.extend(other.skipped);
        self.warnings.extend(other.warnings);
        self.sheets.extend(other.sheets);
        self.capacities.extend(other.capacities);
        for (path, captions) in other.captions {
            self.captions.entry(path).or_default().extend(captions);
        }
        self.sheet_files.extend(other.sheet_files);
    }

    /// Notes in each entry its place in the playlist that all of them came from.
    pub fn mark_as_playlist(&mut self, name: &str) {
        let name = Text::from(name);
        for (entry, position) in self.entries.iter_mut().zip(1..) {
            entry.tags.add_to_playlists(&[PlaylistEntry { name: name.clone(), position }]);
        }
    }

    pub fn warn(&mut self, path: &Path, cause: impl Into<String>) {
        self.warnings.push(Warning::new(Some(path), cause));
    }
}
