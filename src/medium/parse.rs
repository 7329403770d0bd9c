//! Media by their names.

use super::layout::SECTOR_BYTES;
use super::{DEFAULT_GAP_SECTORS, DiscFormat, Kind, MIN_TRACK_SECTORS, Medium, Unit};
use crate::model::units;
use crate::model::units::{SECTORS_PER_SECOND, Scale};
use crate::{Amount, Error};

/// Real blanks, which are not quite what their labels say.
const BLANKS: &[(&str, DiscFormat, u64)] = &[
    ("650MB", DiscFormat::Data, 333_000),
    ("700MB", DiscFormat::Data, 359_845),
    ("dvd", DiscFormat::Data, 2_295_104),
    ("dvd-dl", DiscFormat::Data, 4_171_712),
    ("bd", DiscFormat::Data, 11_826_176),
    ("74min", DiscFormat::Audio, 333_000),
    ("80min", DiscFormat::Audio, 359_845),
];
const MAX_GAP_SECONDS: f64 = 600.0;

/// A 700MB data disc.
impl Default for Medium {
    fn default() -> Self {
        let (name, kind, sectors) = BLANKS[1];
        Self::disc(name.to_owned(), kind, sectors)
    }
}

impl Medium {
    /// A disc: `650MB`, `700MB`, `dvd`, `dvd-dl`, `bd`, `74min`, `80min`, or another number of
    /// `MB`, `GB` or `min` as on a disc's label.
    pub fn cd(name: &str) -> Result<Self, Error> {
        let (name, kind, sectors) = disc_size(name.trim()).ok_or_else(|| {
            Error::Setting(format!(
                "{name:?} is not a disc; use 650MB, 700MB, dvd, dvd-dl or bd for data, 74min or \
                 80min for audio, or another number of MB, GB or min"
            ))
        })?;
        let medium = Self::disc(name, kind, sectors);
        let least =
            if kind == DiscFormat::Audio { MIN_TRACK_SECTORS + medium.gap() } else { SECTOR_BYTES };
        let problem = if sectors > u32::MAX.into() {
            "is larger than any disc"
        } else if medium.room() < least.into() {
            "has no space for a track"
        } else {
            return Ok(medium);
        };
        Err(Error::Setting(format!("{} {problem}", medium.indefinite_name())))
    }

    fn disc(name: String, kind: DiscFormat, sectors: u64) -> Self {
        let (kind, unit, capacity) = match kind {
            DiscFormat::Audio => (Kind::Audio { gap: DEFAULT_GAP_SECTORS }, Unit::Sectors, sectors),
            DiscFormat::Data => (Kind::Data, Unit::Bytes, sectors.saturating_mul(SECTOR_BYTES)),
        };
        Self { name, kind, unit, capacity: capacity.into(), drive: None }
    }

    /// A container with no overhead: bytes (`8GB`, `8GiB`), time (`45min`), or a bare number, which
    /// is measured against a table's `size` column.
    pub fn plain(amount: &str) -> Result<Self, Error> {
        let size = plain_size(amount).filter(|&(_, capacity)| capacity > Amount::ZERO);
        let (unit, capacity) = size.ok_or_else(|| {
            Error::Setting(format!(
                "{amount:?} is not a capacity; give bytes (8GB, 8GiB), time (45min, 45:00) or a \
                 number (12.5), above 0 and up to 1e20"
            ))
        })?;
        Ok(Self { name: amount.trim().to_owned(), kind: Kind::Plain, unit, capacity, drive: None })
    }

    /// Sets the seconds between the tracks of an audio disc or a cassette, which are usually two.
    pub fn with_gap(self, seconds: f64) -> Result<Self, Error> {
        if !self.has_gaps() {
            return Err(Error::Setting("only audio discs and cassettes have gaps".into()));
        } else if !(0.0..=MAX_GAP_SECONDS).contains(&seconds) {
            return Err(Error::Setting(format!("a gap lasts from 0 to {MAX_GAP_SECONDS} seconds")));
        }
        let millis = (seconds * 1000.0).round() as u64;
        let kind = match self.kind {
            Kind::Tape { .. } => Kind::Tape { gap: millis },
            _ => Kind::Audio { gap: units::sectors(millis) },
        };
        Ok(Self { kind, ..self })
    }

    /// What is wrong with a medium that was read from a plan, which may have been edited.
    pub(crate) fn fault(&self) -> Option<String> {
        let named = match self.kind {
            Kind::Plain => Self::plain(&self.name),
            Kind::Tape { .. } => Self::tape(&self.name),
            // Its room was measured, and the export measures it again.
            Kind::Stick { .. } if self.mount_point().is_some() && self.unit == Unit::Bytes => {
                return None;
            }
            Kind::Stick { .. } => Self::stick(&self.name),
            Kind::Data | Kind::Audio { .. } => Self::cd(&self.name),
        };
        match named {
            Ok(real) if real.has_same_kind(self) && real.capacity >= self.capacity => None,
            Ok(real) => Some(format!(
                "the medium does not match its name: {} holds {} {}",
                real.name,
                real.capacity,
                format!("{:?}", real.unit).to_lowercase()
            )),
            Err(error) => Some(format!("the medium is unknown: {error}")),
        }
    }
}

fn plain_size(amount: &str) -> Option<(Unit, Amount)> {
    if let Some(millis) = units::clock_millis(amount.trim()) {
        return Some((Unit::Milliseconds, millis.into()));
    }
    let (number, unit) = units::split_unit(amount);
    let number = Amount::parse(number)?;
    Some(match Scale::named(unit).or_else(|| Scale::of_letter(unit)) {
        Some(Scale::Bytes(scale)) => (Unit::Bytes, whole_units(number, scale)?),
        Some(Scale::Millis(scale)) => (Unit::Milliseconds, whole_units(number, scale)?),
        None => (unit.is_empty().then_some(Unit::Units)?, number),
    })
}

fn whole_units(number: Amount, scale: u64) -> Option<Amount> {
    Some(Amount::from(number.times(scale)?.floor()))
}

/// The usual spelling of the name, the kind of disc, and its sectors.
fn disc_size(name: &str) -> Option<(String, DiscFormat, u64)> {
    known_blank(name).or_else(|| {
        let as_minutes = units::clock_millis(name)
            .map(|millis| format!("{}min", Amount::from(millis).over(60_000)));
        let (number, unit) = units::split_unit(as_minutes.as_deref().unwrap_or(name));
        let number = Amount::parse(number)?;
        let (unit, kind, sectors) = match unit.to_ascii_lowercase().as_str() {
            "m" if unit == "m" => return None,
            "m" | "mb" | "mib" => {
                ("MB", DiscFormat::Data, number.times(1 << 20)?.over(SECTOR_BYTES))
            }
            "g" | "gb" => ("GB", DiscFormat::Data, number.times(1_000_000_000)?.over(SECTOR_BYTES)),
            "min" => ("min", DiscFormat::Audio, number.times(60 * SECTORS_PER_SECOND)?),
            _ => return None,
        };
        let name = format!("{number}{unit}");
        known_blank(&name).or(Some((name, kind, sectors.floor())))
    })
}

fn known_blank(name: &str) -> Option<(String, DiscFormat, u64)> {
    let (name, kind, sectors) = BLANKS.iter().find(|blank| blank.0.eq_ignore_ascii_case(name))?;
    Some(((*name).to_owned(), *kind, *sectors))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_means_the_real_blank() {
        for (name, sectors) in
            [("700 mb", 359_845), ("800MB", 409_600), ("1:20:00", 359_845), ("90min", 405_000)]
        {
            assert_eq!(disc_size(name).unwrap().2, sectors, "{name}");
        }
        assert_eq!(disc_size("80m"), None);
    }
}
