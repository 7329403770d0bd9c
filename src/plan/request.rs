//! A plan's `request`: its sources and choices, so that a later run can use them again.

use crate::library::{Query, filter};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::model::Field;
use crate::util::paths;
use crate::{Error, Sources, Track};

/// The sources and choices that a plan was made by. Each key is named after its flag.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[schemars(rename = "Request")]
pub(crate) struct StoredRequest {
    pub sources: Vec<SourcePath>,
    #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
    pub queries: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unique: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub all: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub include: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exclude: Vec<String>,
    #[serde(rename = "match", skip_serializing_if = "Vec::is_empty")]
    pub own_files: Vec<SourcePath>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub prefer: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discs: Option<NonZeroUsize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub rotate: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theme: Option<Theme>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal_mark: Option<char>,
    /// The files and folders that the user has put in, which count whatever the filters say.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added: Vec<SourcePath>,
    /// The tracks that the user has taken out, which never come back by themselves.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "as_they_were_placed")]
    pub dropped: Vec<Track>,
}

/// Absolute, or `-` for standard input.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub(crate) struct SourcePath(
    #[serde(with = "crate::model::path_text")]
    #[schemars(with = "String")]
    pub PathBuf,
);

impl StoredRequest {
    /// The sources and filters, to be read again.
    pub fn sources(&self) -> Result<Sources, Error> {
        Ok(Sources {
            queries: parse(&self.queries)?,
            unique: self.unique,
            all: self.all,
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            own_files: plain(&self.own_files),
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark,
            ..Sources::new(plain(&self.sources))
        })
    }

    /// The same choices for music that may have moved to other `folders`.
    pub fn for_sources(&self, folders: &[PathBuf]) -> Self {
        let folders: Vec<PathBuf> = folders.iter().map(|folder| paths::real(folder)).collect();
        let left = self
            .paths()
            .map(paths::real)
            .filter(|old| !folders.is_empty() && !folders.contains(old));
        let left: Vec<PathBuf> = left.collect();
        let follow = |patterns: &[String]| {
            let moved =
                |pattern: &String| left.iter().find_map(|old| filter::without_folder(pattern, old));
            patterns
                .iter()
                .map(|pattern| moved(pattern).unwrap_or_else(|| pattern.clone()))
                .collect()
        };
        Self { include: follow(&self.include), exclude: follow(&self.exclude), ..self.clone() }
    }

    pub fn preferences(&self) -> Result<Vec<Query>, Error> {
        parse(&self.prefer)
    }

    pub fn added(&self) -> Vec<PathBuf> {
        plain(&self.added)
    }

    /// With paths that hold in any working directory.
    pub fn anchored(mut self) -> Self {
        for SourcePath(path) in self.sources.iter_mut().chain(&mut self.own_files) {
            if !paths::is_standard_stream(path) {
                // A link to a playlist is kept, since the playlist's own paths start beside the link.
                *path = match (path.parent(), path.file_name()) {
                    (Some(_), Some(name)) => {
                        paths::real(crate::util::atomic::folder_of(path)).join(name)
                    }
                    _ => paths::real(path),
                };
            }
        }
        self
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().chain(&self.own_files).map(|source| source.0.as_path())
    }

    /// Why the sources cannot be read a second time, if that is so.
    pub fn why_not_repeatable(&self) -> Option<&'static str> {
        if self.sources.is_empty() {
            Some("the plan does not record its sources")
        } else if self.paths().any(|path| {
            paths::is_standard_stream(path)
                || path.starts_with("/dev") && !path.starts_with("/dev/shm")
                || path.starts_with("/proc")
        }) {
            Some("the plan's tracks came through a pipe, which cannot be read again")
        } else {
            None
        }
    }
}

/// The `size` of a dropped track is that of its table, if it had one.
fn as_they_were_placed<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Track>, D::Error> {
    let mut tracks = crate::plan::disc::placed_tracks(from)?;
    tracks.iter_mut().for_each(|track| track.measures.units = track.room().map(Box::new));
    Ok(tracks)
}

/// The play order of a disc.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// Random, with no artist twice in a row where that can be avoided.
    #[default]
    Shuffle,
    /// As in the sources.
    Source,
    /// The oldest first.
    Year,
    /// The slowest first.
    Bpm,
}

impl Order {
    pub(crate) const ALL: [Self; 4] = [Self::Shuffle, Self::Source, Self::Year, Self::Bpm];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Shuffle => "shuffle",
            Self::Source => "source",
            Self::Year => "year",
            Self::Bpm => "bpm",
        }
    }

    pub(crate) fn field(self) -> Option<Field> {
        match self {
            Self::Shuffle | Self::Source => None,
            Self::Year => Some(Field::Year),
            Self::Bpm => Some(Field::Bpm),
        }
    }
}

/// What the tracks of a disc should have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Theme {
    /// One genre, or related ones.
    Genre,
    /// The decade of their year.
    Decade,
}

impl Theme {
    pub(crate) const ALL: [Self; 2] = [Self::Genre, Self::Decade];

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Genre { "genre" } else { "decade" }
    }

    pub(crate) fn field(self) -> Field {
        if self == Self::Genre { Field::Genre } else { Field::Year }
    }
}

fn plain(sources: &[SourcePath]) -> Vec<PathBuf> {
    sources.iter().map(|source| source.0.clone()).collect()
}

fn parse(queries: &[String]) -> Result<Vec<Query>, Error> {
    let unreadable = |error| Error::Impossible(format!("the plan's query cannot be read: {error}"));
    queries.iter().map(|text| text.parse().map_err(unreadable)).collect()
}
