//! Which files a plan is written as, and how they point at the tracks.

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::util::paths;

/// The playlists and reports to write for a plan.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct FileOptions {
    /// Names such as `m3u8`, `xspf` or `html`. The default is `m3u8`, or `csv` for tracks without paths.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub formats: Vec<String>,
    /// Takes the place of `disc` in the names of playlists, folders and images.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whether paths start from the folder that the files are in.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub relative: bool,
    /// For playlists that are played on another machine. The longest `from` that fits counts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub path_map: Vec<PathMap>,
}

/// In playlists, a path under one folder starts with something else, and takes its separators.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct PathMap {
    #[serde(with = "crate::model::path_text")]
    #[schemars(with = "String")]
    pub(crate) from: PathBuf,
    pub(crate) to: String,
}

impl PathMap {
    /// An empty `to` leaves the path from the folder on, as MPD wants it.
    pub fn new(from: impl AsRef<Path>, to: &str) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        Self { from: paths::resolve(&here, from.as_ref()), to: to.to_owned() }
    }
}

impl FileOptions {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// What is not set here is taken from `earlier`.
    pub(crate) fn or(self, earlier: &Self) -> Self {
        Self {
            formats: if self.formats.is_empty() { earlier.formats.clone() } else { self.formats },
            name: self.name.or(earlier.name.clone()),
            path_map: if self.path_map.is_empty() {
                earlier.path_map.clone()
            } else {
                self.path_map
            },
            relative: self.relative || earlier.relative,
        }
    }
}
