//! How large a track is.

use std::num::{NonZeroU32, NonZeroU64};

use crate::Amount;

/// Each measure has its own unit, and none stands in for another.
#[derive(Debug, Clone, Default)]
pub(crate) struct Measures {
    bytes: Option<PackedU64>,
    millis: Option<PackedU64>,
    /// A table's `size`, in a unit that only its author knows. Boxed, since music has none.
    pub units: Option<Box<Amount>>,
    /// A checksum of some of the audio, which retagging leaves as it is.
    pub fingerprint: Option<NonZeroU32>,
    /// What is missing could not be measured, as opposed to having no column in a table.
    pub are_from_file: bool,
    /// The user has named this very track, so it is not left out without a word.
    pub is_listed: bool,
    /// Where the duration came from, if it only stands in until the audio has been counted.
    pub estimate: Option<Estimate>,
    pub flaw: Option<Flaw>,
}

/// What keeps a file from going onto a disc.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flaw {
    NoAudio,
    Damaged,
}

impl Flaw {
    pub fn cause(self) -> &'static str {
        match self {
            Self::NoAudio => "the file holds no audio",
            Self::Damaged => "the song is cut off or damaged",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Estimate {
    /// It is worth nothing if the file turns out to have no audio.
    FromHeader,
    /// A playlist or an export gives it, and it stands if the file cannot be counted.
    FromList,
}

/// A number that is stored plus one, so that an `Option` of it takes no more room than it does.
#[derive(Debug, Clone, Copy)]
struct PackedU64(NonZeroU64);

impl PackedU64 {
    fn new(number: u64) -> Self {
        Self(NonZeroU64::MIN.saturating_add(number))
    }

    fn get(self) -> u64 {
        self.0.get() - 1
    }
}

impl Measures {
    /// Of the whole file, even where the track is a part of it.
    pub fn bytes(&self) -> Option<u64> {
        self.bytes.map(PackedU64::get)
    }

    pub fn millis(&self) -> Option<u64> {
        self.millis.map(PackedU64::get)
    }

    pub fn set_bytes(&mut self, bytes: Option<u64>) {
        self.bytes = bytes.map(PackedU64::new);
    }

    pub fn set_millis(&mut self, millis: Option<u64>) {
        self.millis = millis.map(PackedU64::new);
        self.estimate = None;
    }

    /// Whether the bare sizes among these could be those of files, in bytes. Seats, megabytes and
    /// kilobytes are all too small for that.
    pub fn sizes_can_be_bytes<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> bool {
        const MIN_FILE_BYTES: u64 = 2048;
        /// Telephone speech takes more than this.
        const MIN_BYTES_PER_SECOND: u64 = 500;

        let unknown = all.filter(|measures| measures.bytes().is_none());
        let mut bare =
            unknown.filter_map(|it| Some((**it.units.as_ref()?, it.millis().unwrap_or(0))));
        bare.clone().all(|(size, _)| size.is_whole())
            && bare.any(|(size, millis)| {
                size.floor() >= MIN_FILE_BYTES.max(millis / 1000 * MIN_BYTES_PER_SECOND)
            })
    }

    pub fn take_size_as_bytes(&mut self) {
        self.set_bytes(self.bytes().or(self.units.as_ref().map(|size| size.floor())));
    }
}
