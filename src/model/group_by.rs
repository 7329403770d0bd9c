//! What makes tracks conflict.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::track::Track;

/// What makes tracks conflict.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GroupBy {
    /// Being of one album, as detected from tags and folders.
    #[default]
    Album,
    /// Having the same leading artist.
    Artist,
    /// Lying in the same folder.
    Folder,
}

impl GroupBy {
    pub(crate) const ALL: [Self; 3] = [Self::Album, Self::Artist, Self::Folder];

    /// What one group of these tracks is called. Seats and jobs have groups, not albums.
    pub(crate) fn noun_for<'a>(self, tracks: impl IntoIterator<Item = &'a Track>) -> &'static str {
        if tracks.into_iter().any(Track::is_music) { self.name() } else { "group" }
    }

    /// As `--group-by` takes it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Album => "album",
            Self::Artist => "artist",
            Self::Folder => "folder",
        }
    }
}
