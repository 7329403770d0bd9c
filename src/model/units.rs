//! The units that sizes and durations are written in.

use crate::Amount;

/// An audio CD plays this many sectors a second.
pub const SECTORS_PER_SECOND: u64 = 75;

/// A unit, with its size in bytes or in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Bytes(u64),
    Millis(u64),
}

impl Scale {
    pub const SECONDS: Self = Self::Millis(1000);

    /// `MB` is 10⁶ bytes and `MiB` 2²⁰, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().trim_end_matches('.').to_ascii_lowercase();
        Some(match name.as_str() {
            "b" | "byte" | "bytes" => Self::Bytes(1),
            "kb" | "ko" | "kilobytes" => Self::Bytes(1000),
            "mb" | "mo" | "megabytes" => Self::Bytes(1000u64.pow(2)),
            "gb" | "go" | "gigabytes" => Self::Bytes(1000u64.pow(3)),
            "tb" | "terabytes" => Self::Bytes(1000u64.pow(4)),
            "kib" => Self::Bytes(1 << 10),
            "mib" => Self::Bytes(1 << 20),
            "gib" => Self::Bytes(1 << 30),
            "tib" => Self::Bytes(1 << 40),
            "ms" | "msec" | "millis" | "milliseconds" => Self::Millis(1),
            "s" | "sec" | "secs" | "second" | "seconds" => Self::SECONDS,
            "min" | "mins" | "minute" | "minutes" => Self::Millis(60_000),
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Millis(3_600_000),
            _ => return None,
        })
    }

    /// `16G` for `16GB`. A small `m` is left out, since it could be minutes.
    pub fn of_letter(letter: &str) -> Option<Self> {
        matches!(letter, "k" | "K" | "M" | "g" | "G" | "t" | "T")
            .then(|| Self::named(&format!("{letter}b")))?
    }

    /// The unit as Windows means it, where 1 MB is 2²⁰ bytes.
    pub fn binary(self) -> Self {
        match self {
            Self::Bytes(size) if size % 1000 == 0 => Self::Bytes(1024u64.pow(size.ilog(1000))),
            other => other,
        }
    }
}

/// Splits `9,72 MB` into `9,72` and `MB`.
pub fn split_unit(text: &str) -> (&str, &str) {
    let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1);
    (text[..end].trim(), text[end..].trim())
}

/// `45:00` or `1:20:00`.
pub fn clock_millis(text: &str) -> Option<u64> {
    let parts: Vec<u32> = text.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (hours, minutes, seconds) = match parts[..] {
        [minutes, seconds @ 0..60] => (0, minutes, seconds),
        [hours, minutes @ 0..60, seconds @ 0..60] => (hours, minutes, seconds),
        _ => return None,
    };
    Some(((u64::from(hours) * 60 + u64::from(minutes)) * 60 + u64::from(seconds)) * 1000)
}

/// The audio sectors that hold this many milliseconds.
pub fn sectors(millis: u64) -> u64 {
    (u128::from(millis) * u128::from(SECTORS_PER_SECOND)).div_ceil(1000) as u64
}

/// Whole milliseconds that take exactly as many audio sectors as the `exact` ones.
pub fn whole_millis(exact: Amount) -> u64 {
    let floor = exact.floor();
    floor.saturating_add((!exact.is_whole() && spills_into_next_sector(exact, floor)).into())
}

fn spills_into_next_sector(exact: Amount, floor: u64) -> bool {
    exact.times(SECTORS_PER_SECOND).is_none_or(|t| t.over(1000).ceil() > sectors(floor))
}

/// The largest unit in which both numbers are whole.
pub fn gcd(a: u128, b: u128) -> u128 {
    if a == 0 { b } else { gcd(b % a, a) }
}

/// Minutes, seconds and sectors, as cue sheets write a time.
pub fn cue_time(sectors: u64) -> String {
    let seconds = sectors / SECTORS_PER_SECOND;
    format!("{:02}:{:02}:{:02}", seconds / 60, seconds % 60, sectors % SECTORS_PER_SECOND)
}

/// The most whole milliseconds that take exactly this many sectors.
pub fn sectors_to_millis(sectors: u64) -> u64 {
    sectors.saturating_mul(1000) / SECTORS_PER_SECOND
}

/// A position in seconds, to the microsecond.
pub fn sectors_to_seconds(sectors: u32) -> Amount {
    let micros = (u64::from(sectors) * 1_000_000 + SECTORS_PER_SECOND / 2) / SECTORS_PER_SECOND;
    Amount::from(micros).over(1_000_000)
}

/// The sector nearest to a position in seconds.
pub fn nearest_sector(seconds: f64) -> u32 {
    (seconds * SECTORS_PER_SECOND as f64).round() as u32
}

/// The sample rate of a CD, and of everything that mixtape writes.
pub const CD_RATE: u32 = 44_100;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sectors_survive_the_way_through_milliseconds() {
        for count in 0..300 {
            assert_eq!(sectors(sectors_to_millis(count)), count);
        }
        assert_eq!(cue_time(4576), "01:01:01");
    }
}
