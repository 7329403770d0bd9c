//! Dates as seconds since 1970. They are taken to be in UTC.

use std::ops::Range;

use jiff::civil::Date;

const DAY: i64 = 86_400;

/// The time that `2024`, `2024-06`, `2024-06-30` or `2024-06-30T20:15` stands for.
pub fn period(text: &str) -> Option<Range<i64>> {
    let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, ""));
    let parts: Vec<i64> = date.split('-').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (start, end) = match parts[..] {
        [year] => (start_of(year, 1, 1)?, start_of(year + 1, 1, 1)?),
        [year, month] => {
            (start_of(year, month, 1)?, start_of(year + month / 12, month % 12 + 1, 1)?)
        }
        [year, month, day] => start_of(year, month, day).map(|start| (start, start + DAY))?,
        _ => return None,
    };
    let clock = time.split(|c: char| !c.is_ascii_digit() && c != ':').next().unwrap_or_default();
    if clock.is_empty() {
        return time.is_empty().then_some(start..end);
    }
    let mut period = start..end;
    for (part, unit) in clock.split(':').zip([3600, 60, 1]) {
        let start =
            period.start + unit * i64::from(part.parse::<u8>().ok().filter(|&it| it <= 60)?);
        period = start..start + unit;
    }
    Some(period)
}

/// A date as players and tables write it. Returns `None` for `01/02/2024`, which could be two days.
pub fn moment(text: &str) -> Option<i64> {
    if let Some(seconds) = text.parse::<f64>().ok().filter(|&it| it > 1e8) {
        return Some(if seconds > 1e11 { seconds / 1000.0 } else { seconds } as i64);
    }
    let date = text.split([' ', ',', 'T']).next()?;
    let parts: Option<Vec<i64>> = date.split(['.', '/']).map(|part| part.parse().ok()).collect();
    let with_century = |year: i64| if year < 100 { 2000 + year } else { year };
    match parts.as_deref() {
        Some(&[year @ (1000..), month, day]) => start_of(year, month, day),
        Some(&[day, month, year]) if date.contains('.') || day > 12 || day == month => {
            start_of(with_century(year), month, day)
        }
        Some(&[month, day @ (13..), year]) => start_of(with_century(year), month, day),
        _ => period(text).map(|period| period.start),
    }
}

/// `-2w` is two weeks before `now`. As in beets, a month has 30 days and a year 365.
pub fn age(text: &str, now: i64) -> Option<i64> {
    let days = [('d', 1), ('w', 7), ('m', 30), ('y', 365)];
    let (count, days) =
        days.into_iter().find_map(|(unit, days)| Some((text.strip_suffix(unit)?, days)))?;
    Some(now + i64::from(count.parse::<i32>().ok()?) * days * DAY)
}

fn start_of(year: i64, month: i64, day: i64) -> Option<i64> {
    let year = i16::try_from(year).ok().filter(|&year| year >= 1000)?;
    let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(date.duration_since(Date::constant(1970, 1, 1)).as_secs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_stands_for_its_whole_year_month_or_day() {
        assert_eq!(period("2024"), Some(1_704_067_200..1_735_689_600));
        assert_eq!(period("2024-12").map(|it| it.end), Some(1_735_689_600));
        assert_eq!(period("2024-02-29T20:15"), Some(1_709_237_700..1_709_237_760));
        assert_eq!(["2024-13", "June", "24"].map(period), [None, None, None]);
        assert_eq!(age("-2w", 15 * DAY), Some(DAY));
    }

    #[test]
    fn only_dates_that_are_clear_are_read() {
        for text in [
            "2024-06-30T00:00:00Z",
            "30.06.2024 09:00",
            "6/30/24, 9:00 AM",
            "30/06/2024",
            "1719705600.5",
        ] {
            assert_eq!(moment(text), Some(1_719_705_600), "{text}");
        }
        assert_eq!(moment("01/02/2024"), None);
    }
}
