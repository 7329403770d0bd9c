//! Reads the cells of a column of sizes or times. Where one cell is unclear, the others decide.

use crate::util::text::clip;
use std::cell::OnceCell;

use super::columns::{HeaderColumn, Meaning};
use super::layout::Layout;
use super::lengths;
use super::lengths::Reading;
use super::number::{Clock, Number, half_width};
use super::writer::Writer;
use crate::Amount;
use crate::library::source::import::table::Rows;
use crate::model::units;
use crate::model::units::Scale;
use crate::util::human;

const NO_VALUE: &[&str] =
    &["-", "--", "–", "—", "?", "n/a", "#n/a", "na", "null", "none", "nan", "unknown", r"\n"];
/// No track lasts this long, so a number that would mean more is read another way.
const MILLIS_PER_DAY: u64 = 86_400_000;

pub enum CellValue {
    Bytes(u64),
    Millis(u64),
    /// A `size` with no unit.
    Bare(Amount),
}

/// What is wrong with a cell or a row.
pub struct CellFault {
    pub problem: String,
    pub advice: Option<&'static str>,
}

impl From<&str> for CellFault {
    fn from(problem: &str) -> Self {
        Self { problem: problem.to_owned(), advice: None }
    }
}

impl CellFault {
    /// Names the cell that the problem is about.
    pub fn in_cell(self, cell: &str, reader: &MeasureColumn) -> Self {
        let problem =
            format!("{:?} in the column {:?} {}", clip(cell, 60), reader.column.name, self.problem);
        Self { problem, ..self }
    }
}

/// A unit that is unknown, or does not belong in its column.
struct WrongUnit;

/// What a column as a whole shows about its writer.
#[derive(Default)]
struct ColumnStyle {
    decimal_mark: Option<char>,
    /// Some whole number of four digits has no separator.
    omits_separators: bool,
    /// Some clock is not of the form `h:mm:00`.
    has_true_clocks: bool,
    has_clock_over_two_hours: bool,
}

pub struct MeasureColumn<'a> {
    pub column: &'a HeaderColumn,
    layout: &'a Layout,
    rows: &'a dyn Rows,
    decimal_mark: Option<char>,
    /// Surveyed only once a cell needs it.
    style: OnceCell<ColumnStyle>,
    reading: Reading,
    /// About the first cell that could have been read another way.
    pub doubt: OnceCell<String>,
}

impl<'a> MeasureColumn<'a> {
    pub fn new(
        column: &'a HeaderColumn,
        layout: &'a Layout,
        rows: &'a dyn Rows,
        decimal_mark: Option<char>,
    ) -> Self {
        let reading = Reading::of(column, layout, rows);
        Self {
            column,
            layout,
            rows,
            decimal_mark,
            style: OnceCell::new(),
            reading,
            doubt: OnceCell::new(),
        }
    }

    /// The error says what is wrong with the cell, and the fix.
    pub fn read(&self, cell: &str) -> Result<Option<CellValue>, CellFault> {
        let cell = &*half_width(cell);
        let (digits, unit) = units::split_unit(cell);
        if digits.is_empty() && NO_VALUE.contains(&cell.to_lowercase().as_str()) {
            return Ok(None);
        }
        if self.column.meaning != Meaning::Bytes
            && let Some(millis) = self.clock(digits, unit).or_else(|| spelt_out(cell))
        {
            return Ok(Some(CellValue::Millis(units::whole_millis(millis))));
        }
        let reading = if unit.is_empty() { self.reading } else { Reading::Plain };
        if reading == Reading::Clock
            && let Some(millis) = lengths::clock_millis(digits)
        {
            self.note_doubt(cell, millis);
            return Ok(Some(CellValue::Millis(millis)));
        }
        let scale = match reading {
            Reading::Minutes => Some(Scale::Millis(60_000)),
            Reading::Millis => Some(Scale::Millis(1)),
            _ => self.scale(unit).map_err(|WrongUnit| self.why_invalid(cell))?,
        };
        let value = match Number::parse(digits).ok_or_else(|| self.why_invalid(cell))? {
            Number::Clear(value, _) => value,
            Number::Unclear(value, mark) => self.settle(value, mark, scale)?,
        };
        Ok(Some(match scale {
            None => CellValue::Bare(value),
            Some(Scale::Millis(unit)) => {
                let millis =
                    units::whole_millis(value.times(unit).ok_or_else(|| self.why_invalid(cell))?);
                if reading != Reading::Plain && millis > 0 {
                    self.note_doubt(cell, millis);
                }
                CellValue::Millis(millis)
            }
            Some(Scale::Bytes(unit)) => {
                let most = if self.layout.writer == Writer::Mp3tag && unit > 1 {
                    upper_edge(value, digits)
                } else {
                    value
                };
                CellValue::Bytes(most.times(unit).ok_or_else(|| self.why_invalid(cell))?.ceil())
            }
        }))
    }

    fn why_invalid(&self, cell: &str) -> &'static str {
        match self.column.meaning {
            _ if cell.starts_with('-') => "is negative; sizes and times start at 0",
            Meaning::Time | Meaning::Start => {
                "is not a duration; write seconds, or a time such as 3:45"
            }
            _ => "is not a size; write a number up to 1e20, with a unit such as MB if it has one",
        }
    }

    fn note_doubt(&self, cell: &str, millis: u64) {
        self.doubt.get_or_init(|| {
            format!(
                "{cell:?} in the column {:?} could be read two ways, and was read as {}, like the \
             others; if that is wrong, write the unit in the cells, as in 3 min 45 s",
                self.column.name,
                human::clock(millis)
            )
        });
    }

    /// The cell's own unit, or the column's. A bare `size` has none.
    fn scale(&self, unit: &str) -> Result<Option<Scale>, WrongUnit> {
        let named = if unit.is_empty() {
            self.column.scale
        } else {
            Some(Scale::named(unit).ok_or(WrongUnit)?)
        };
        let named = named
            .map(|scale| if self.layout.writer == Writer::Mp3tag { scale.binary() } else { scale });
        match (self.column.meaning, named) {
            (Meaning::Time | Meaning::Start, Some(Scale::Bytes(_)))
            | (Meaning::Bytes, Some(Scale::Millis(_))) => Err(WrongUnit),
            (Meaning::Time | Meaning::Start, None) => Ok(Some(Scale::SECONDS)),
            (Meaning::Bytes, None) => Ok(Some(Scale::Bytes(1))),
            (_, named) => Ok(named),
        }
    }

    /// Decides whether `value`, written with `mark` before three digits, is a decimal.
    fn settle(&self, value: Amount, mark: char, scale: Option<Scale>) -> Result<Amount, CellFault> {
        let thousands = value.times(1000).unwrap_or(value);
        let is_smallest_unit = matches!(scale, Some(Scale::Bytes(1) | Scale::Millis(1)));
        match self
            .decimal_mark
            .map(|decimal| decimal == mark)
            .or_else(|| self.is_decimal_by_style(mark, is_smallest_unit))
        {
            Some(is_decimal) => Ok(if is_decimal { value } else { thousands }),
            None => Err(CellFault {
                problem: format!("is ambiguous: it could be {value} or {thousands}"),
                advice: Some("say which with --decimal-mark . or --decimal-mark ,"),
            }),
        }
    }

    fn is_decimal_by_style(&self, mark: char, is_smallest_unit: bool) -> Option<bool> {
        let style = self.style();
        let shown = style.decimal_mark.map(|decimal| decimal == mark);
        // Where the decimal mark is a comma, programs put semicolons between cells.
        let is_plain_csv = mark == '.' && self.layout.separator != b';';
        shown
            .or(is_smallest_unit.then_some(false))
            .or((style.omits_separators || is_plain_csv).then_some(true))
    }

    fn clock(&self, digits: &str, suffix: &str) -> Option<Amount> {
        let clock = Clock::parse(digits, suffix)?;
        // A spreadsheet shows 54:06 as 54:06:00, and some show 3:45 as 03:45:00.
        let is_doubtful = clock.could_be_shifted()
            && self.layout.is_music()
            && self.column.meaning != Meaning::Start
            && (clock.hours >= Some(24) || !self.style().has_true_clocks);
        let millis = clock.millis(
            is_doubtful && (clock.hours >= Some(24) || self.style().has_clock_over_two_hours),
        )?;
        if is_doubtful {
            self.note_doubt(digits, millis.floor());
        }
        Some(millis)
    }

    fn style(&self) -> &ColumnStyle {
        self.style.get_or_init(|| {
            let mut style = ColumnStyle::default();
            // The survey stops at the first decimal mark, which settles every number.
            let _ = self.rows.try_for_each(|row, _| {
                self.observe(row.get(self.column.index).unwrap_or("").trim(), &mut style);
                if style.decimal_mark.is_some() { Err(()) } else { Ok(()) }
            });
            style
        })
    }

    fn observe(&self, cell: &str, style: &mut ColumnStyle) {
        let cell = half_width(cell);
        let (digits, unit) = units::split_unit(&cell);
        if let Some(clock) = Clock::parse(digits, unit) {
            style.has_true_clocks |= !clock.could_be_shifted();
            style.has_clock_over_two_hours |= clock.hours >= Some(2);
        }
        match (Number::parse(digits), self.scale(unit).ok().flatten()) {
            (Some(Number::Clear(_, Some(mark))), _) => style.decimal_mark = Some(mark),
            (Some(Number::Clear(..)), _) => {
                style.omits_separators |=
                    digits.len() > 3 && digits.bytes().all(|byte| byte.is_ascii_digit());
            }
            (Some(Number::Unclear(value, mark)), Some(Scale::Millis(unit @ 1000..))) => {
                let is_absurd =
                    value.times(1000 * unit).is_none_or(|millis| millis > MILLIS_PER_DAY.into());
                style.decimal_mark = (is_absurd && self.layout.is_music()).then_some(mark);
            }
            _ => {}
        }
    }
}

/// `3m 45s`, `1 h 5 min`, `PT3M45S`
fn spelt_out(cell: &str) -> Option<Amount> {
    let mut rest = cell.strip_prefix("PT").unwrap_or(cell);
    let mut millis = Amount::ZERO;
    let mut parts = 0;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.')?);
        let (unit, after) =
            after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        let unit = if unit.trim().eq_ignore_ascii_case("m") { "min" } else { unit };
        let Scale::Millis(scale) = Scale::named(unit)? else { return None };
        millis = millis + Amount::parse(number)?.times(scale)?;
        (rest, parts) = (after, parts + 1);
    }
    (parts > 1 || cell.starts_with("PT")).then_some(millis)
}

/// The most that a rounded number can stand for, so that a disc planned from it still fits.
fn upper_edge(value: Amount, digits: &str) -> Amount {
    let decimals = digits.rfind(['.', ',']).map_or(0, |mark| digits.len() - mark - 1);
    value + Amount::from(1).over(2 * 10u64.pow(decimals.min(18) as u32))
}
