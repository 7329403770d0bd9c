//! A track, and the notes about tracks that could not be used as they are.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Amount;
use crate::util::paths;
use crate::util::text::Text;

/// One thing to pack: an audio file, or a row of a table. Unknown values are null.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Track {
    /// Absolute. A path that is not UTF-8 is written as a `file://` URL.
    #[serde(default, with = "path_as_text")]
    #[schemars(with = "Option<String>")]
    pub(crate) path: Option<PathBuf>,
    pub(crate) title: Option<Text>,
    pub(crate) artist: Option<Text>,
    pub(crate) album_artist: Option<Text>,
    pub(crate) album: Option<Text>,
    /// Tracks conflict exactly when this is equal and not null.
    pub(crate) group: Option<Text>,
    #[serde(default, deserialize_with = "whole_bytes")]
    pub(crate) bytes: Option<u64>,
    #[serde(default, rename = "seconds", with = "millis_as_seconds")]
    #[schemars(with = "Option<Amount>")]
    pub(crate) millis: Option<u64>,
    /// In a plan, the room that it takes, in the medium's unit and with overhead.
    pub(crate) size: Option<Amount>,
    #[serde(skip)]
    pub(crate) clues: Clues,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

/// Tags that only the album rule reads.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Clues {
    pub release_id: Option<Text>,
    pub compilation: bool,
    pub disc: Option<u16>,
    pub number: Option<u16>,
}

impl Clues {
    pub fn is_yes(flag: &str) -> bool {
        ["1", "true", "yes", "y", "x"].iter().any(|yes| flag.eq_ignore_ascii_case(yes))
    }
}

/// Where a track was found, which decides how far its file is believed over its listing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A file in the folder that was scanned, or in the folder that all listed files share.
    TopFolder,
    /// A file further down.
    Subfolder,
    /// A program's export. The file, if it is there, has the exact size and duration.
    Export,
    /// A table, which is taken as given. The file, if it is there, fills empty cells.
    #[default]
    Table,
}

impl Origin {
    /// Whether the file itself is the source, so that the track is nothing without it.
    pub fn is_file(self) -> bool {
        matches!(self, Self::TopFolder | Self::Subfolder)
    }
}

impl Track {
    /// The file, as an absolute path.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The title, or a table's `name`.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The artist.
    pub fn artist(&self) -> Option<&str> {
        self.artist.as_deref()
    }

    /// The album artist.
    pub fn album_artist(&self) -> Option<&str> {
        self.album_artist.as_deref()
    }

    /// The album's title, as tagged.
    pub fn album(&self) -> Option<&str> {
        self.album.as_deref()
    }

    /// Tracks conflict exactly when this is equal and not `None`.
    pub fn group(&self) -> Option<&str> {
        self.group.as_deref()
    }

    /// The size of the file.
    pub fn bytes(&self) -> Option<u64> {
        self.bytes
    }

    /// The duration, to the millisecond.
    pub fn seconds(&self) -> Option<f64> {
        self.millis.map(|millis| millis as f64 / 1000.0)
    }

    /// In a plan, the room that the track takes on its medium. In a library, a table's `size`.
    pub fn size(&self) -> Option<Amount> {
        self.size
    }

    /// The title, or else the file's name.
    pub(crate) fn name(&self) -> Cow<'_, str> {
        match (self.title(), self.path()) {
            (Some(title), _) => title.into(),
            (None, Some(path)) => {
                let name = paths::split(path).1;
                let dot = name.iter().rposition(|&byte| byte == b'.').filter(|&dot| dot > 0);
                String::from_utf8_lossy(&name[..dot.unwrap_or(name.len())])
            }
            (None, None) => "Untitled".into(),
        }
    }

    /// The artist, or else the album artist.
    pub(crate) fn performer(&self) -> Option<&str> {
        self.artist().or(self.album_artist())
    }

    /// `Artist - Title`
    pub(crate) fn caption(&self) -> String {
        match self.performer() {
            Some(performer) => format!("{performer} - {}", self.name()),
            None => self.name().into_owned(),
        }
    }

    /// The duration as playlists give it, where -1 means unknown.
    pub(crate) fn whole_seconds(&self) -> i64 {
        self.seconds().map_or(-1, |seconds| seconds.round() as i64)
    }

    /// What a message calls the track.
    pub(crate) fn mention(&self) -> String {
        self.path().map_or_else(|| self.caption(), |path| path.display().to_string())
    }

    /// Equal for two mentions of one track. Nothing for a track with no path.
    pub(crate) fn listing(&self) -> Option<Listing<'_>> {
        self.path.is_some().then_some(Listing(self))
    }

    pub(crate) fn at(path: PathBuf, origin: Origin) -> Self {
        Self { path: Some(path), origin, ..Self::default() }
    }

    pub(crate) fn skip(self, reason: impl Into<String>) -> Skipped {
        Skipped { title: self.title().map(str::to_owned), path: self.path, reason: reason.into() }
    }
}

/// A track, compared by its path and tags. Catalogues with made-up paths may repeat them.
pub(crate) struct Listing<'a>(&'a Track);

impl Listing<'_> {
    fn key(&self) -> impl Eq + Hash {
        let track = self.0;
        let tags =
            [track.title(), track.artist(), track.album_artist(), track.album(), track.group()];
        (track.path().map(Path::as_os_str), tags)
    }
}

impl PartialEq for Listing<'_> {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(Self::key);
        a == b
    }
}

impl Eq for Listing<'_> {}

impl Hash for Listing<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

/// A track that is on no disc because it could not be packed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Skipped {
    /// Its file.
    #[serde(default, with = "path_as_text")]
    #[schemars(with = "Option<String>")]
    pub path: Option<PathBuf>,
    /// Its title.
    pub title: Option<String>,
    /// Why, in plain words.
    pub reason: String,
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
    #[serde(default, with = "path_as_text")]
    #[schemars(with = "Option<String>")]
    pub path: Option<PathBuf>,
    /// What happened, in the same words for every file that it happened to.
    pub cause: String,
}

impl Warning {
    pub(crate) fn new(path: Option<&Path>, cause: impl Into<String>) -> Self {
        Self { path: path.map(Path::to_owned), cause: cause.into() }
    }
}

/// Tools such as pandas write 5000 as `5000.0`.
fn whole_bytes<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<u64>, D::Error> {
    Ok(Option::<Amount>::deserialize(from)?.map(Amount::ceil))
}

mod path_as_text {
    use std::path::PathBuf;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::util::paths;

    pub fn serialize<S: Serializer>(path: &Option<PathBuf>, to: S) -> Result<S::Ok, S::Error> {
        path.as_deref().map(paths::to_text).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<PathBuf>, D::Error> {
        Ok(Option::<String>::deserialize(from)?.as_deref().map(paths::from_text))
    }
}

mod millis_as_seconds {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::{Amount, units};

    pub fn serialize<S: Serializer>(millis: &Option<u64>, to: S) -> Result<S::Ok, S::Error> {
        millis.map(|millis| millis as f64 / 1000.0).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u64>, D::Error> {
        let seconds = Option::<Amount>::deserialize(from)?;
        Ok(seconds.map(|seconds| seconds.times(1000).map_or(u64::MAX, units::whole_millis)))
    }
}
