//! What a disc holds, and what a track costs on it.

pub(crate) mod conversion;
pub(crate) mod layout;
mod parse;
mod record;
pub(crate) mod scaled;
pub(crate) mod stick;
mod tape;

use std::mem::discriminant;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::record::MediumRecord;
use crate::audio::Durations;
use crate::model::{ExtraFile, units};
use crate::util::human;
use crate::{Amount, Track};

/// The Red Book's limits: four seconds a track, 99 tracks, and by custom two seconds between them.
pub(crate) const MIN_TRACK_SECTORS: u64 = 300;
const MAX_AUDIO_TRACKS: usize = 99;
const DEFAULT_GAP_SECTORS: u64 = 150;
const DEFAULT_GAP_MILLIS: u64 = 2000;

/// A kind of disc, a cassette, or a plain container.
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
#[serde(from = "MediumRecord", into = "MediumRecord")]
#[schemars(inline)]
pub struct Medium {
    name: String,
    kind: Kind,
    pub(crate) unit: Unit,
    /// In `unit`, overhead included.
    capacity: Amount,
    /// Where the drive of a measured stick was mounted.
    drive: Option<PathBuf>,
}

/// Private to this folder: other code asks a [`Medium`] what it can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Data,
    /// `gap` is the silence between two tracks, in sectors.
    Audio {
        gap: u64,
    },
    /// `gap` is in milliseconds.
    Tape {
        gap: u64,
    },
    /// Each file and folder takes a multiple of `cluster` bytes.
    Stick {
        cluster: u64,
    },
    Plain,
}

/// What a burner writes onto a blank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DiscFormat {
    Data,
    Audio,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unit {
    Bytes,
    Sectors,
    Milliseconds,
    Units,
}

/// What a medium measures its tracks by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Bytes,
    Time,
    Size,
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
    pub(crate) fn durations(&self) -> Durations {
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

    /// Returns `None` for a medium that is not burned.
    pub(crate) fn disc_format(&self) -> Option<DiscFormat> {
        match self.kind {
            Kind::Data => Some(DiscFormat::Data),
            Kind::Audio { .. } => Some(DiscFormat::Audio),
            Kind::Tape { .. } | Kind::Stick { .. } | Kind::Plain => None,
        }
    }

    /// Whether there is only one of it, so that each new disc of a plan replaces the one before.
    pub(crate) fn is_refilled(&self) -> bool {
        matches!(self.kind, Kind::Stick { .. })
    }

    /// Whether it is only a limit, and stands for no real object.
    pub(crate) fn is_abstract(&self) -> bool {
        self.kind == Kind::Plain
    }

    /// The first version of the plan format that knows this kind of medium.
    pub(crate) fn plan_version(&self) -> u64 {
        match self.kind {
            Kind::Data | Kind::Audio { .. } | Kind::Plain => 1,
            Kind::Tape { .. } => 2,
            Kind::Stick { .. } => 3,
        }
    }

    pub(crate) fn has_gaps(&self) -> bool {
        matches!(self.kind, Kind::Audio { .. } | Kind::Tape { .. })
    }

    /// The silence between two tracks, in the medium's unit.
    pub(crate) fn gap(&self) -> u64 {
        match self.kind {
            Kind::Audio { gap } | Kind::Tape { gap } => gap,
            Kind::Data | Kind::Plain | Kind::Stick { .. } => 0,
        }
    }

    pub(crate) fn gap_before(&self, track: &Track) -> u64 {
        if track.runs_on() { 0 } else { self.gap() }
    }

    /// The silence between two tracks, in audio sectors.
    pub(crate) fn gap_sectors(&self) -> u64 {
        if self.unit == Unit::Sectors { self.gap() } else { units::sectors(self.gap()) }
    }

    /// Whether nobody has chosen the silence between its tracks.
    pub(crate) fn has_usual_gap(&self) -> bool {
        self.has_gaps() && self.gap_sectors() == DEFAULT_GAP_SECTORS
    }

    fn reserved(&self) -> Amount {
        match self.kind {
            Kind::Data => layout::iso::RESERVED_BYTES.into(),
            Kind::Stick { cluster } => layout::fat::reserved(cluster).into(),
            _ => Amount::ZERO,
        }
    }

    pub(crate) fn max_tracks(&self) -> usize {
        match self.kind {
            Kind::Data => layout::iso::MAX_TRACKS,
            Kind::Audio { .. } => MAX_AUDIO_TRACKS,
            Kind::Stick { .. } => layout::fat::MAX_TRACKS,
            Kind::Plain | Kind::Tape { .. } => usize::MAX,
        }
    }

    /// The track's own extent, without overhead. Returns `None` if the track lacks this measure.
    pub(crate) fn payload(&self, track: &Track) -> Option<Amount> {
        match self.unit {
            Unit::Bytes => track.bytes_on_disc().map(Amount::from),
            Unit::Sectors => track.millis().map(|millis| units::sectors(millis).into()),
            Unit::Milliseconds => track.millis().map(Amount::from),
            // A plan records such a size only as the room that the track takes.
            Unit::Units => track.units().or(track.room().filter(|&room| room > Amount::ZERO)),
        }
    }

    /// The room that a track takes. On an audio disc that includes the gap before it.
    pub(crate) fn size(&self, track: &Track) -> Option<Amount> {
        let payload = self.payload(track)?;
        let size: Amount = match self.kind {
            Kind::Stick { cluster } => {
                layout::fat::cost(track, payload.floor(), cluster).unwrap_or(u64::MAX).into()
            }
            Kind::Data => layout::iso::cost(track, payload.floor()).unwrap_or(u64::MAX).into(),
            Kind::Audio { .. } => {
                payload.max(MIN_TRACK_SECTORS.into()) + self.gap_before(track).into()
            }
            Kind::Tape { .. } => payload + self.gap_before(track).into(),
            Kind::Plain => payload,
        };
        Some(size + self.folder_size(track) + self.companions_size(track))
    }

    fn companions_size(&self, track: &Track) -> Amount {
        let size = |file: &ExtraFile| match self.kind {
            Kind::Data => layout::iso::extra_file_cost(file.bytes),
            Kind::Stick { cluster } => layout::fat::extra_file_cost(file.bytes, cluster),
            _ => file.bytes,
        };
        track.companions().iter().map(|file| Amount::from(size(file))).sum()
    }

    /// Whether the room for names, folders and playlists is counted.
    pub(crate) fn has_file_system(&self) -> bool {
        matches!(self.kind, Kind::Data | Kind::Stick { .. })
    }

    /// What the track takes for its album, as the first of it on a disc.
    pub(crate) fn folder_size(&self, track: &Track) -> Amount {
        match track.on_album() {
            Some(place) if place.has_folder => self.album_size(place.cover.as_ref()),
            _ => Amount::ZERO,
        }
    }

    /// The room of an album's folders and its cover.
    pub(crate) fn album_size(&self, cover: Option<&ExtraFile>) -> Amount {
        let cover = cover.map(|cover| cover.bytes);
        Amount::from(match self.kind {
            Kind::Data => layout::iso::album_cost(cover),
            Kind::Stick { cluster } => layout::fat::album_cost(cover, cluster),
            Kind::Plain if self.unit == Unit::Bytes => cover.unwrap_or(0),
            _ => 0,
        })
    }

    pub(crate) fn has_same_kind(&self, other: &Self) -> bool {
        discriminant(&self.kind) == discriminant(&other.kind) && self.unit == other.unit
    }

    /// Why discs that were planned for `earlier` cannot count as discs of this medium, if so.
    pub(crate) fn mismatch_with(&self, earlier: &Self) -> Option<String> {
        if !self.has_same_kind(earlier) {
            Some(format!(
                "they are for {}, not {}",
                earlier.indefinite_name(),
                self.indefinite_name()
            ))
        } else if self.gap() != earlier.gap() {
            Some("they have another gap between their tracks".to_owned())
        } else {
            (self.kind != earlier.kind).then(|| "the stick has clusters of another size".to_owned())
        }
    }

    /// The most that the sizes on one disc may add up to. The first track's gap is not needed.
    pub(crate) fn room(&self) -> Amount {
        self.capacity + (self.sides() * self.gap()).into() - self.reserved()
    }

    /// The most room that one track may take.
    pub(crate) fn room_for_one(&self) -> Amount {
        self.room().over(self.sides())
    }

    /// How much of the capacity tracks of these sizes use.
    pub(crate) fn used(&self, sizes: impl Iterator<Item = Amount>) -> Amount {
        // On a cassette, the first track of each side has a size without a gap.
        let unused_gap = if self.has_two_sides() { 0 } else { self.gap() };
        sizes.sum::<Amount>() + self.reserved() - unused_gap.into()
    }

    /// What tracks of these sizes use without the reserve, which another release may set differently.
    pub(crate) fn min_used(&self, sizes: impl Iterator<Item = Amount>) -> Amount {
        self.used(sizes) - self.reserved()
    }

    /// How long it plays, if it is measured by time.
    pub(crate) fn hours(&self) -> Option<f64> {
        let per_second = match self.unit {
            Unit::Sectors => units::SECTORS_PER_SECOND,
            Unit::Milliseconds => 1000,
            Unit::Bytes | Unit::Units => return None,
        };
        Some(self.capacity.to_f64() / (3600 * per_second) as f64)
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
                human::clock(amount.ceil().saturating_mul(1000) / units::SECTORS_PER_SECOND)
            }
            Unit::Milliseconds => human::clock(amount.ceil()),
            Unit::Units => amount.to_string(),
        }
    }

    /// What one of these is called.
    pub(crate) fn noun(&self) -> &'static str {
        match self.kind {
            Kind::Tape { .. } => "cassette",
            Kind::Stick { .. } => "selection",
            Kind::Plain if self.unit == Unit::Milliseconds => "playlist",
            _ => "disc",
        }
    }

    /// What a disc and a track are called, by a `sample` of the tracks. Guests and jobs are no music.
    pub(crate) fn nouns(&self, sample: Option<&Track>) -> (&'static str, &'static str) {
        if self.kind == Kind::Plain && sample.is_some_and(|track| !track.is_music()) {
            ("bin", "item")
        } else {
            (self.noun(), "track")
        }
    }

    /// `a 650MB disc`, for use in a sentence.
    pub(crate) fn indefinite_name(&self) -> String {
        let article = if self.name.starts_with('8') { "an" } else { "a" };
        match self.kind {
            Kind::Plain => format!("a capacity of {}", self.name),
            Kind::Tape { .. } => format!("a {} cassette", self.name),
            Kind::Stick { .. } if self.mount_point().is_some() => {
                format!("the stick at {}", self.name)
            }
            Kind::Stick { .. } => format!("{article} {} stick", self.name),
            Kind::Data | Kind::Audio { .. } => format!("{article} {} disc", self.name),
        }
    }
}
