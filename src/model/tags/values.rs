//! Reads the value of a field as people and programs write it.

use std::borrow::Cow;

use super::FieldKind;
use crate::model::track_number;
use crate::util::text::{breaks_line, clip, tidy};

/// Longer text is cut. No real title comes near, and a damaged tag can claim megabytes.
pub const MAX_TEXT_CHARS: usize = 4096;

/// What stands between the values of a field that has several.
pub const VALUE_SEPARATOR: &str = "; ";

/// `text` within the limit, without padding, and with nothing that could steer a terminal.
pub fn clean(text: &str) -> Option<Cow<'_, str>> {
    let text = tidy(clip(tidy(text)?, MAX_TEXT_CHARS))?;
    if !text.contains(breaks_line) {
        return Some(text.into());
    }
    // A zero separates the values of a tag that has several.
    let plain = text.replace('\0', VALUE_SEPARATOR).replace(breaks_line, " ");
    Some(tidy(&plain)?.to_owned().into())
}

impl FieldKind {
    pub(super) fn parse(self, value: &str) -> Option<f32> {
        let value = tidy(value)?;
        match self {
            Self::Text => None,
            Self::Year => year_in(value),
            Self::Stars => stars(value),
            Self::Count => leading_number(
                &value.replace(['\'', '\u{a0}', '\u{202f}', '\u{2009}', '’'], ""),
                true,
            ),
            Self::Positive => leading_number(value, false).filter(|&number| number > 0.0),
            Self::TrackNumber => {
                track_number::on_side(value).or_else(|| Self::Positive.parse(value))
            }
            Self::Flag => ["1", "true", "yes", "y", "x", "on"]
                .iter()
                .any(|yes| value.eq_ignore_ascii_case(yes))
                .then_some(1.0),
        }
    }
}

/// `1999`, `1999-05-01`, `01.05.1999` or `19990501`.
fn year_in(date: &str) -> Option<f32> {
    let digits =
        date.split(|c: char| !c.is_ascii_digit()).find(|run| matches!(run.len(), 4 | 8))?;
    digits[..4].parse().ok().filter(|&year| year >= 1000.0)
}

/// `4`, `4.5`, `7/10`, `★★★★☆`, or the percentage that iTunes and others write.
fn stars(value: &str) -> Option<f32> {
    if value.starts_with(['★', '☆', '*']) {
        return Some(value.matches(['★', '*']).count().min(5) as f32);
    }
    if let Some((stars, most)) = value
        .split_once('/')
        .or(value.split_once(" out of "))
        .or(value.strip_suffix('%').map(|it| (it, "100")))
    {
        let share = leading_number(stars.trim(), false)? / leading_number(most.trim(), false)?;
        return (share <= 1.0).then_some(5.0 * share);
    }
    let number = leading_number(value, false)?;
    match number {
        ..=5.0 => Some(number),
        ..=10.0 => Some(number / 2.0),
        ..=100.0 => Some(number / 20.0),
        _ => None,
    }
}

/// The 3 of `3/12`, with either decimal mark. In a count, a mark before three digits is for thousands.
pub(super) fn leading_number(value: &str, is_count: bool) -> Option<f32> {
    let is_grouped =
        is_count && value.split(' ').skip(1).all(|it| it.len() == 3 && it.parse::<u16>().is_ok());
    let value = if is_grouped { value.replace(' ', "") } else { value.to_owned() };
    let number = value.split(['/', ' ']).next()?;
    let has_thousands =
        is_count && number.rsplit_once([',', '.']).is_some_and(|(_, end)| end.len() == 3);
    let number =
        if has_thousands { number.replace([',', '.'], "") } else { number.replace(',', ".") };
    number.parse().ok().filter(|number: &f32| number.is_finite() && *number >= 0.0)
}

pub fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        assert_eq!(
            ["1 200", "1,200", "1.200", "1200 plays"].map(|it| FieldKind::Count.parse(it)),
            [Some(1200.0); 4]
        );
        assert_eq!(
            ["4", "8/10", "80%", "★★★★☆", "4 out of 5"].map(|it| FieldKind::Stars.parse(it)),
            [Some(4.0); 5]
        );
        assert_eq!(["1999-05-01", "01.05.1999"].map(year_in), [Some(1999.0); 2]);
    }
}
