//! The choices of a plan that have no rule to check: its themes and its play order.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Field;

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
