//! Lengths that could be read two ways. The whole column decides, and the user is told.

use super::columns::{HeaderColumn, Meaning};
use super::layout::Layout;
use super::number::half_width;
use crate::library::source::import::table::Rows;
use crate::model::units::Scale;

/// If no track of a catalogue has this many seconds, its numbers are not seconds.
const IMPLAUSIBLY_SHORT_SECONDS: u64 = 30;
/// Nor are they if every track would last over five hours.
const IMPLAUSIBLY_LONG_SECONDS: u64 = 18_000;

/// What the bare numbers in a column of lengths are taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// The column's unit, with no doubt.
    Plain,
    /// The column's unit, though `3.45` minutes might be 3:45, and `4` seconds might be minutes.
    Doubtful,
    /// `3.45` is 3:45.
    Clock,
    Minutes,
    Millis,
}

impl Reading {
    pub fn of(column: &HeaderColumn, layout: &Layout, rows: &dyn Rows) -> Self {
        let is_minutes = column.scale == Some(Scale::Millis(60_000));
        let is_typed = layout.is_music() && !layout.writer.is_player();
        if column.meaning != Meaning::Time || !is_typed || !(column.scale.is_none() || is_minutes) {
            return Self::Plain;
        }

        let mut survey =
            Survey { all_short: true, all_long: true, all_clocks: true, has_fraction: false };
        let outcome =
            rows.try_for_each(|row, _| survey.observe(row.get(column.index).unwrap_or("").trim()));
        match survey {
            _ if outcome.is_err() => Self::Plain,
            Survey { all_clocks: true, has_fraction: true, .. } if is_minutes => Self::Doubtful,
            _ if is_minutes => Self::Plain,
            Survey { all_long: true, .. } => Self::Millis,
            Survey { has_fraction: false, .. } => Self::Doubtful,
            Survey { all_clocks: true, .. } => Self::Clock,
            _ => Self::Minutes,
        }
    }
}

struct Survey {
    all_short: bool,
    all_long: bool,
    /// Every fraction could be seconds.
    all_clocks: bool,
    has_fraction: bool,
}

impl Survey {
    /// Fails as soon as the column is plain.
    fn observe(&mut self, cell: &str) -> Result<(), ()> {
        let cell = half_width(cell);
        let (whole, fraction) = cell.split_once(['.', ',']).unwrap_or((&cell, ""));
        let Ok(whole) = whole.parse::<u64>() else { return Ok(()) };
        if whole == 0 && fraction.is_empty() {
            return Ok(());
        }
        self.all_short &= whole < IMPLAUSIBLY_SHORT_SECONDS && fraction.len() != 3;
        self.all_long &= whole > IMPLAUSIBLY_LONG_SECONDS;
        self.all_clocks &= clock_millis(&cell).is_some();
        self.has_fraction |= !fraction.is_empty();
        if self.all_short || self.all_long { Ok(()) } else { Err(()) }
    }
}

/// `3.45` as 3:45. A spreadsheet has made `4.1` of `4.10`.
pub fn clock_millis(digits: &str) -> Option<u64> {
    let (minutes, seconds) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let seconds: u64 =
        format!("{seconds:0<2}").parse().ok().filter(|&it| it < 60 && seconds.len() <= 2)?;
    minutes.parse::<u64>().ok()?.checked_mul(60_000)?.checked_add(seconds * 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_point_may_stand_for_a_colon() {
        assert_eq!(["3.45", "4.1", "3.75"].map(clock_millis), [Some(225_000), Some(250_000), None]);
    }
}
