//! Cassettes: two sides, each of half the capacity.

use super::{DEFAULT_GAP_MILLIS, Kind, Medium, Unit};
use crate::model::units;
use crate::{Amount, Error, Side, Track};

/// Ten times the longest that was ever sold.
const MAX_MINUTES: u64 = 1800;

impl Medium {
    /// A cassette: `C60`, `C90`, or another number of minutes for both sides together.
    pub fn tape(name: &str) -> Result<Self, Error> {
        let (minutes, unit) =
            units::split_unit(name.trim().trim_start_matches(['c', 'C', '-', ' ']));
        let is_minutes = unit.is_empty() || unit.eq_ignore_ascii_case("min");
        match minutes.parse() {
            Ok(minutes @ 1..=MAX_MINUTES) if is_minutes => Ok(Self {
                drive: None,
                name: format!("C{minutes}"),
                kind: Kind::Tape { gap: DEFAULT_GAP_MILLIS },
                unit: Unit::Milliseconds,
                capacity: (minutes * 60_000).into(),
            }),
            _ => Err(Error::Setting(format!(
                "{name:?} is not a cassette; use C60, C90, or another number of minutes up to C{MAX_MINUTES}"
            ))),
        }
    }

    /// What each side is called. A disc has one side, which needs no name.
    pub(crate) fn side_names(&self) -> &'static [Option<Side>] {
        if matches!(self.kind, Kind::Tape { .. }) {
            &[Some(Side::A), Some(Side::B)]
        } else {
            &[None]
        }
    }

    pub(crate) fn sides(&self) -> u64 {
        self.side_names().len() as u64
    }

    /// Whether it is turned over halfway, so that no track may cross the middle.
    pub(crate) fn has_two_sides(&self) -> bool {
        self.sides() == 2
    }

    /// What the largest stretch that plays without a break is called.
    pub(crate) fn side_noun(&self) -> &'static str {
        if self.has_two_sides() { "side" } else { self.noun() }
    }

    pub(crate) fn side_capacity(&self) -> Amount {
        self.capacity.over(self.sides())
    }

    /// How long these tracks play on one side, with the gaps between them.
    pub(crate) fn side_length<'a>(&self, tracks: impl IntoIterator<Item = &'a Track>) -> Amount {
        tracks.into_iter().filter_map(|track| self.size(track)).sum::<Amount>() - self.gap().into()
    }
}
