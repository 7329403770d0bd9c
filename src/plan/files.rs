//! Which files a plan is written as, and how they point at the tracks.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
            relative: self.relative || earlier.relative,
        }
    }
}
