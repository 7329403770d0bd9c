//! Notes about tracks that could not be used, or were used with doubts.

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A track that is on no disc because it could not be packed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Skipped {
    /// Its file.
    #[serde(default, with = "crate::model::path_text::optional")]
    #[schemars(with = "Option<String>")]
    pub path: Option<PathBuf>,
    /// Its title.
    pub title: Option<String>,
    /// Why, in plain words.
    pub reason: String,
    /// For a listed song that no file matches, the file that comes nearest.
    #[serde(
        default,
        with = "crate::model::path_text::optional",
        skip_serializing_if = "Option::is_none"
    )]
    #[schemars(with = "Option<String>")]
    pub nearest: Option<PathBuf>,
    #[serde(skip)]
    pub(crate) advice: Option<&'static str>,
    /// The playlists among the sources that have the track.
    #[serde(skip)]
    pub(crate) playlists: Vec<crate::model::tags::PlaylistEntry>,
}

impl Skipped {
    /// `name: reason`
    pub(crate) fn describe(&self) -> String {
        let name = self.path.as_ref().map(|path| path.display().to_string()).or(self.title.clone());
        format!("{}: {}", name.as_deref().unwrap_or("a row with no name"), self.reason)
    }
}

/// Something worth knowing about a file that was used all the same.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Warning {
    /// The file.
    #[serde(default, with = "crate::model::path_text::optional")]
    #[schemars(with = "Option<String>")]
    pub path: Option<PathBuf>,
    /// What happened, in the same words for every file that it happened to.
    pub cause: String,
    /// Only for what a script may want to act on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) kind: Option<WarningKind>,
    #[serde(skip)]
    pub(crate) advice: Option<&'static str>,
    /// Whether it is so harmless that a quiet run need not print it.
    #[serde(skip)]
    pub(crate) is_note: bool,
}

/// What a warning is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum WarningKind {
    /// There are fewer discs than were asked for, or one is under half full.
    Shortfall,
}

impl Warning {
    pub(crate) fn new(path: Option<&Path>, cause: impl Into<String>) -> Self {
        Self {
            path: path.map(Path::to_owned),
            cause: cause.into(),
            kind: None,
            advice: None,
            is_note: false,
        }
    }

    pub(crate) fn into_note(self) -> Self {
        Self { is_note: true, ..self }
    }

    pub(crate) fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }
}
