//! What a term of a query is about.

use crate::Track;
use crate::model::Field;
use crate::model::tags::{FIELDS, Role};
use crate::util::text::fold;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    /// The title, the artist or the album.
    Names,
    Tag(Field),
    Path,
    Length,
}

impl Subject {
    pub fn named(name: &str) -> Result<Self, String> {
        let is_word = name.starts_with(char::is_alphabetic) && name.ends_with(char::is_alphabetic);
        let fields = FIELDS.iter().filter(|info| matches!(info.role, Role::Name | Role::Detail));
        let mut subjects: Vec<_> = fields.map(|info| Self::Tag(info.field)).collect();
        subjects.extend([Self::Path, Self::Length]);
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
        }
    }

    pub fn number(self, track: &Track) -> Option<f64> {
        match self {
            // By way of its text, so that 4.2 here equals 4.2 in a query.
            Self::Tag(field) => track.tags.shown(field)?.parse().ok(),
            Self::Length => track.seconds(),
            Self::Names | Self::Path => None,
        }
    }

    pub fn is_known(self, track: &Track) -> bool {
        match self {
            Self::Names => true,
            Self::Tag(field) => track.shown(field).is_some(),
            Self::Path => track.path().is_some(),
            Self::Length => track.millis().is_some(),
        }
    }
}
