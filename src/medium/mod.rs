//! What a disc holds, and what a track costs on it.

pub(crate) mod conversion;
pub(crate) mod layout;
mod parse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::refusal::Measure;
use crate::util::human;
use crate::{Amount, Durations, Track, units};

/// The Red Book's limits: four seconds a track, 99 tracks, and by custom two seconds between them.
pub(crate) const SHORTEST_TRACK_SECTORS: u64 = 300;
const MOST_AUDIO_TRACKS: usize = 99;
const USUAL_GAP_SECTORS: u64 = 150;

/// A kind of disc, or a plain container.
///
/// ```
/// use mixtape::Medium;
///
/// assert_eq!(Medium::cd("650MB")?.capacity(), (333_000 * 2048).into());
/// assert_eq!(Medium::plain("45min")?.capacity(), 2_700_000.into());
/// assert!(Medium::cd("floppy").is_err());
/// # Ok::<(), mixtape::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Medium {
    name: String,
    pub(crate) kind: Kind,
    pub(crate) unit: Unit,
    /// In `unit`, overhead included.
    capacity: Amount,
    /// Sectors between the tracks of an audio disc. Left out when it is the usual 150.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    gap: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Data,
    Audio,
    Plain,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unit {
    Bytes,
    Sectors,
    Milliseconds,
    Units,
}

impl Medium {
    /// As `--cd` or `--capacity` takes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In bytes, audio sectors, milliseconds or a table's own units, overhead included.
    pub fn capacity(&self) -> Amount {
        self.capacity
    }

    /// How exactly a library must be timed to be packed onto this medium.
    pub fn durations(&self) -> Durations {
        match self.unit {
            Unit::Sectors | Unit::Milliseconds => Durations::Counted,
            Unit::Bytes | Unit::Units => Durations::Declared,
        }
    }

    pub(crate) fn measure(&self) -> Measure {
        match self.unit {
            Unit::Bytes => Measure::Bytes,
            Unit::Sectors | Unit::Milliseconds => Measure::Time,
            Unit::Units => Measure::Size,
        }
    }

    pub(crate) fn has_gaps(&self) -> bool {
        self.kind == Kind::Audio
    }

    /// Sectors between two tracks; 0 unless this is an audio disc.
    pub(crate) fn gap(&self) -> u64 {
        if self.kind == Kind::Audio { self.gap.map_or(USUAL_GAP_SECTORS, u64::from) } else { 0 }
    }

    fn reserved(&self) -> Amount {
        if self.kind == Kind::Data { layout::RESERVED_BYTES.into() } else { Amount::ZERO }
    }

    pub(crate) fn most_tracks(&self) -> usize {
        match self.kind {
            Kind::Data => layout::MOST_TRACKS,
            Kind::Audio => MOST_AUDIO_TRACKS,
            Kind::Plain => usize::MAX,
        }
    }

    /// The track's own extent, without overhead. Nothing if the track lacks this measure.
    pub(crate) fn payload(&self, track: &Track) -> Option<Amount> {
        match self.unit {
            Unit::Bytes => track.bytes_on_disc().map(Amount::from),
            Unit::Sectors => track.millis().map(|millis| units::sectors(millis).into()),
            Unit::Milliseconds => track.millis().map(Amount::from),
            Unit::Units => track.units(),
        }
    }

    /// The room that a track takes. On an audio disc that includes the gap before it.
    pub(crate) fn size(&self, track: &Track) -> Option<Amount> {
        let payload = self.payload(track)?;
        Some(match self.kind {
            Kind::Data => layout::cost(track, payload.floor()).unwrap_or(u64::MAX).into(),
            Kind::Audio => payload.max(SHORTEST_TRACK_SECTORS.into()) + self.gap().into(),
            Kind::Plain => payload,
        })
    }

    /// The most that the sizes on one disc may add up to. The first track's gap is not needed.
    pub(crate) fn room(&self) -> Amount {
        self.capacity + self.gap().into() - self.reserved()
    }

    /// How much of the capacity tracks of these sizes use.
    pub(crate) fn used(&self, sizes: impl Iterator<Item = Amount>) -> Amount {
        sizes.sum::<Amount>() + self.reserved() - self.gap().into()
    }

    /// The same without the reserve, which another release may set differently.
    pub(crate) fn least_used(&self, sizes: impl Iterator<Item = Amount>) -> Amount {
        self.used(sizes) - self.reserved()
    }

    /// `amount` as a part of the capacity.
    pub(crate) fn share(&self, amount: Amount) -> f64 {
        if self.capacity == Amount::ZERO { 0.0 } else { amount.to_f64() / self.capacity.to_f64() }
    }

    /// An amount of this medium's unit, as people read it.
    pub(crate) fn describe(&self, amount: Amount) -> String {
        match self.unit {
            Unit::Bytes => human::bytes(amount.ceil()),
            Unit::Sectors => {
                human::clock(amount.ceil().saturating_mul(1000) / units::SECTORS_A_SECOND)
            }
            Unit::Milliseconds => human::clock(amount.ceil()),
            Unit::Units => amount.to_string(),
        }
    }

    /// `a 650MB disc`, for use in a sentence.
    pub(crate) fn one_disc(&self) -> String {
        let article = if self.name.starts_with('8') { "an" } else { "a" };
        match self.kind {
            Kind::Plain => format!("a capacity of {}", self.name),
            Kind::Data | Kind::Audio => format!("{article} {} disc", self.name),
        }
    }
}
