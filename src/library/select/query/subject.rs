//! What a term of a query is about.

use std::time::UNIX_EPOCH;

use crate::Track;
use crate::model::Field;
use crate::model::tags::{FIELDS, Role};
use crate::util::date;
use crate::util::text::fold;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    /// The title, the artist or the album.
    Names,
    Tag(Field),
    Path,
    Length,
    /// A player's date of adding, or else the file's time.
    Added,
    /// The names of the playlists that the track is in.
    Playlist,
    /// The track's place on its disc, which only an edit knows.
    Number,
}

impl Subject {
    pub fn named(name: &str) -> Result<Self, String> {
        let is_word = name.starts_with(char::is_alphabetic) && name.ends_with(char::is_alphabetic);
        let fields = FIELDS.iter().filter(|info| matches!(info.role, Role::Name | Role::Detail));
        let mut subjects: Vec<_> = fields.map(|info| Self::Tag(info.field)).collect();
        subjects.extend([Self::Path, Self::Length, Self::Added, Self::Playlist, Self::Number]);
        let found = subjects.iter().find(|subject| is_word && fold(subject.name()) == fold(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = subjects.iter().map(|subject| subject.name()).collect();
            format!("{name:?} is not a field; the fields are {}", names.join(", "))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Names => "title, artist or album",
            Self::Tag(field) => field.info().name,
            Self::Path => "path",
            Self::Length => "length",
            Self::Added => "added",
            Self::Playlist => "playlist",
            Self::Number => "number",
        }
    }

    pub fn number(self, track: &Track) -> Option<f64> {
        match self {
            // By way of its text, so that 4.2 here equals 4.2 in a query.
            Self::Tag(field) => track.tags.shown(field)?.parse().ok(),
            Self::Length => track.seconds(),
            Self::Added => match track.tags.text(Field::Added) {
                Some(text) => date::moment(text).map(|seconds| seconds as f64),
                None => {
                    let modified = track.file()?.metadata().ok()?.modified().ok()?;
                    Some(modified.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as f64)
                }
            },
            Self::Names | Self::Path | Self::Playlist | Self::Number => None,
        }
    }

    pub fn is_known(self, track: &Track) -> bool {
        match self {
            Self::Names => true,
            Self::Tag(field) => track.shown(field).is_some(),
            Self::Path => track.path().is_some(),
            Self::Length => track.millis().is_some(),
            Self::Added => track.tags.has(Field::Added) || self.number(track).is_some(),
            Self::Playlist => !track.tags.playlists().is_empty(),
            Self::Number => false,
        }
    }
}
