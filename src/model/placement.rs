//! How a track goes onto its disc, as the medium has worked it out.

use std::num::NonZeroU32;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Amount;

/// Most tracks of a plan have nothing but their room, and need no allocation for that.
#[derive(Debug, Clone, Default)]
pub(crate) enum Placement {
    /// The track is in no plan.
    #[default]
    None,
    /// A whole number of the medium's unit, overhead included.
    Room(u64),
    Detailed(Box<PlacementDetails>),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct PlacementDetails {
    /// In the medium's unit, overhead included.
    pub room: Option<Amount>,
    /// `None` if the file is copied as it is.
    pub conversion: Option<Conversion>,
    /// Only on a cassette.
    pub side: Option<Side>,
    /// Where the order is kept, the track's place in it.
    pub sequence: Option<NonZeroU32>,
    /// It follows the part of its recording that comes before it, with no gap.
    pub runs_on: bool,
    /// Only where albums stay whole.
    pub on_album: Option<Box<AlbumPlace>>,
}

impl From<PlacementDetails> for Placement {
    fn from(details: PlacementDetails) -> Self {
        let only_room = PlacementDetails { room: details.room, ..PlacementDetails::default() };
        match details.room {
            Some(room) if details == only_room && Amount::from(room.floor()) == room => {
                Self::Room(room.floor())
            }
            _ => Self::Detailed(Box::new(details)),
        }
    }
}

impl Placement {
    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    pub fn room(&self) -> Option<Amount> {
        match self {
            Self::None => None,
            Self::Room(room) => Some((*room).into()),
            Self::Detailed(details) => details.room,
        }
    }

    pub fn details(&self) -> Option<&PlacementDetails> {
        if let Self::Detailed(details) = self { Some(details) } else { None }
    }

    pub fn change(&mut self, change: impl FnOnce(&mut PlacementDetails)) {
        let mut details = match std::mem::take(self) {
            Self::Detailed(details) => *details,
            other => PlacementDetails { room: other.room(), ..PlacementDetails::default() },
        };
        change(&mut details);
        *self = details.into();
    }
}

/// The file that an export makes of a track.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Conversion {
    pub format: TargetFormat,
    /// The constant bit rate.
    pub kbps: u32,
    /// The most that the file takes, with its tags.
    pub bytes: u64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum TargetFormat {
    #[default]
    Mp3,
}

/// A side of a cassette.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
pub enum Side {
    /// The side that plays first.
    A,
    /// The other one.
    B,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::A, Self::B];

    pub(crate) fn letter(self) -> char {
        if self == Self::A { 'A' } else { 'B' }
    }
}

/// Where a track stands in the folder of its album.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct AlbumPlace {
    pub number: u32,
    /// The first track of an album on a disc also has the room of the album's folders and its cover.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_folder: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<ExtraFile>,
    /// The lyrics and the cue sheet that go with this track, and take its name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub companions: Vec<ExtraFile>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PictureFormat {
    Jpeg,
    Png,
}

/// A cover, lyrics or a cue sheet, which is copied into the folder of its album.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ExtraFile {
    #[serde(with = "crate::model::path_text")]
    #[schemars(with = "String")]
    pub path: PathBuf,
    /// The most that the copy takes.
    pub bytes: u64,
    /// Set for a cover that is in the tags of the audio file at `path`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub embedded: Option<PictureFormat>,
}

impl ExtraFile {
    /// Whether the file is still there, and no larger than was planned.
    pub fn is_intact(&self) -> bool {
        let fits = |bytes| self.embedded.is_some() || bytes <= self.bytes;
        self.path.metadata().is_ok_and(|file| file.is_file() && fits(file.len()))
    }
}
