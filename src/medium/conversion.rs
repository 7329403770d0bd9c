//! Which tracks become MP3, and how large they will be before anything is encoded.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Track;
use crate::audio::encode;
use crate::audio::encode::id3;
use crate::audio::encode::id3::ReplayGain;
use crate::model::{Conversion, Field, TargetFormat};

const DEFAULT_KBPS: u32 = 192;
/// A duration that was rounded to the millisecond, or to the second, may be this much too short.
const MILLIS_OF_ROUNDING: u64 = 2;
const MILLIS_OF_WHOLE_SECONDS: u64 = 1000;

/// The bit rate to convert at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bitrate {
    /// 192 kbit/s. Files that are MP3 already are copied.
    Usual,
    /// This many kbit/s. An MP3 is converted too, if that makes it a tenth smaller.
    Fixed(u32),
    /// The highest from 96 to 320 kbit/s at which every track fits on the given number of discs.
    HighestThatFits,
}

/// The wish that a disc should hold only one format.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Convert {
    pub format: TargetFormat,
    /// If it is given, MP3s that it would make a tenth smaller are converted too.
    pub kbps: Option<u32>,
}

/// What becomes of one track.
pub enum Treatment {
    Copy,
    Convert(Conversion),
    /// It would have to be converted, and its duration is unknown.
    Impossible,
}

impl Convert {
    pub fn at(bitrate: Bitrate) -> Self {
        let kbps = if let Bitrate::Fixed(kbps) = bitrate { Some(kbps) } else { None };
        Self { kbps, ..Self::default() }
    }

    pub fn bitrate(self) -> Bitrate {
        self.kbps.map_or(Bitrate::Usual, Bitrate::Fixed)
    }

    pub fn treat(self, track: &Track) -> Treatment {
        let kbps = self.kbps.unwrap_or(DEFAULT_KBPS);
        let conversion =
            planned_bytes(track, kbps).map(|bytes| Conversion { format: self.format, kbps, bytes });
        let as_copy =
            if is_mp3(track) && track.start_sector().is_none() { track.bytes() } else { None };
        match (conversion, as_copy) {
            (Some(to), Some(bytes)) if self.kbps.is_some() && saves_a_tenth(to.bytes, bytes) => {
                Treatment::Convert(to)
            }
            (_, Some(_)) => Treatment::Copy,
            (Some(to), None) => Treatment::Convert(to),
            (None, None) => Treatment::Impossible,
        }
    }
}

fn saves_a_tenth(converted: u64, copied: u64) -> bool {
    u128::from(converted) * 10 <= u128::from(copied) * 9
}

pub fn is_mp3(track: &Track) -> bool {
    track.shown(Field::Format).is_some_and(|format| format.eq_ignore_ascii_case("mp3"))
}

/// The tag of the converted file, which has this index on its disc.
///
/// Some players sort by the track number, so it is the place in the play order. Plans of
/// version 2 left no room for it.
pub fn tag(track: &Track, index: usize, gain: ReplayGain) -> Vec<u8> {
    let has_room =
        track.conversion().is_some_and(|to| planned_bytes(track, to.kbps) <= Some(to.bytes));
    let number = track.on_album().map_or(index + 1, |place| place.number as usize);
    id3::tag(&track.tags, &track.name(), has_room.then_some(number), gain)
}

/// The tag with room for the longest number, so that it can be renumbered in place.
pub fn padded_tag(track: &Track, index: usize, gain: ReplayGain) -> Vec<u8> {
    let tag = tag(track, index, gain);
    let unnumbered = id3::tag(&track.tags, &track.name(), None, gain).len();
    if tag.len() == unnumbered {
        tag
    } else {
        id3::padded(tag, unnumbered + id3::MAX_NUMBER_BYTES as usize)
    }
}

fn planned_bytes(track: &Track, kbps: u32) -> Option<u64> {
    Some(max_bytes(track, kbps)?.saturating_add(id3::MAX_NUMBER_BYTES))
}

/// The most that the track takes as an MP3 with its tag, but for a track number.
pub fn max_bytes(track: &Track, kbps: u32) -> Option<u64> {
    let margin =
        if track.has_rough_length() { MILLIS_OF_WHOLE_SECONDS } else { MILLIS_OF_ROUNDING };
    let audio = encode::max_bytes(track.millis()?.saturating_add(margin), kbps);
    Some(
        audio.saturating_add(
            id3::tag(&track.tags, &track.name(), None, ReplayGain::Kept).len() as u64
        ),
    )
}
