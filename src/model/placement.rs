//! How a track goes onto its disc, as the medium has worked it out.

use std::num::NonZeroU32;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Amount;

#[derive(Debug, Clone, Default)]
pub(crate) struct Placement {
    /// An `Option` in two fields, which share their padding with `side`. That saves 16 MB on a
    /// million tracks.
    room: Amount,
    is_measured: bool,
    /// `None` if the file is copied as it is. Boxed, since most are.
    pub conversion: Option<Box<Conversion>>,
    /// Only on a cassette.
    pub side: Option<Side>,
    /// Where the order is kept, the track's place in it.
    pub sequence: Option<NonZeroU32>,
    /// Only where albums stay whole.
    pub on_album: Option<Box<AlbumPlace>>,
}

impl Placement {
    pub fn taking(room: Option<Amount>) -> Self {
        let mut placement = Self::default();
        placement.set_room(room);
        placement
    }

    /// In the medium's unit, overhead included.
    pub fn room(&self) -> Option<Amount> {
        self.is_measured.then_some(self.room)
    }

    pub fn set_room(&mut self, room: Option<Amount>) {
        self.is_measured = room.is_some();
        self.room = room.unwrap_or_default();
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
pub(crate) enum Side {
    A,
    B,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::A, Self::B];

    pub fn letter(self) -> char {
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
    pub cover: Option<Cover>,
}

/// A picture that is copied into the folder of its album.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Cover {
    #[serde(with = "super::path_text")]
    #[schemars(with = "String")]
    pub path: PathBuf,
    pub bytes: u64,
}
