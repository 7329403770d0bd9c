//! A plan's `request`: its sources and choices, so that a later run can use them again.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::library::Query;
use crate::model::{Field, Record};
use crate::util::paths;
use crate::{Error, ErrorKind, Library, ReadOptions, Track};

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

/// Which of a library's tracks are wanted.
#[derive(Debug, Clone, Default)]
pub(crate) struct Choice {
    pub queries: Vec<Query>,
    pub is_unique: bool,
}

impl StoredRequest {
    /// The sources of `recorded`, and each of its filters that is not given here.
    pub fn or(self, recorded: Self) -> Self {
        fn given_or<T>(given: Vec<T>, recorded: Vec<T>) -> Vec<T> {
            if given.is_empty() { recorded } else { given }
        }
        Self {
            sources: recorded.sources,
            queries: given_or(self.queries, recorded.queries),
            unique: self.unique || recorded.unique,
            include: given_or(self.include, recorded.include),
            exclude: given_or(self.exclude, recorded.exclude),
            own_files: given_or(self.own_files, recorded.own_files),
            prefer: given_or(self.prefer, recorded.prefer),
            discs: self.discs.or(recorded.discs),
            rotate: self.rotate || recorded.rotate,
            theme: self.theme.or(recorded.theme),
            order: self.order.or(recorded.order),
            encoding: self.encoding.or(recorded.encoding),
            decimal_mark: self.decimal_mark.or(recorded.decimal_mark),
            added: Vec::new(),
            dropped: Vec::new(),
        }
    }

    pub fn choice(&self) -> Result<Choice, Error> {
        Ok(Choice { queries: parse(&self.queries)?, is_unique: self.unique })
    }

    pub fn preferences(&self) -> Result<Vec<Query>, Error> {
        parse(&self.prefer)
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

    /// Sets those of the `options` that a plan records, and reads the sources.
    pub fn read(&self, options: ReadOptions) -> Result<Library, Error> {
        let options = ReadOptions {
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark,
            own_files: plain(&self.own_files),
            added: plain(&self.added),
            ..options
        };
        Library::gather(&plain(&self.sources), &options)
    }

    /// The tracks that were added by hand, as far as their files are still there.
    pub fn read_added(&self, options: &ReadOptions) -> Result<Vec<Track>, Error> {
        let mut files = plain(&self.added);
        files.retain(|file| file.exists());
        if files.is_empty() {
            return Ok(Vec::new());
        }
        match Library::gather(&files, options) {
            Err(error) if error.kind() == ErrorKind::NoTracks => Ok(Vec::new()),
            library => Ok(library?.tracks),
        }
    }
}

fn plain(sources: &[SourcePath]) -> Vec<PathBuf> {
    sources.iter().map(|source| source.0.clone()).collect()
}

fn parse(queries: &[String]) -> Result<Vec<Query>, Error> {
    queries
        .iter()
        .map(|text| {
            text.parse().map_err(|error| {
                Error::Impossible(format!("the plan's query cannot be read: {error}"))
            })
        })
        .collect()
}

/// The `size` of a dropped track is that of its table, if it had one.
fn as_they_were_placed<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Track>, D::Error> {
    let mut tracks: Vec<Track> =
        Vec::<Record>::deserialize(from)?.into_iter().map(Record::placed).collect();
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
    /// The same genre, or a related one.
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
