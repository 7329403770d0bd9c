//! What a table says of a whole instance: the capacity of a bin, and how often each item occurs.

use super::columns::Meaning;
use super::measure::{CellFault, CellValue, MeasureColumn};
use super::number::Number;
use super::row::RowReader;
use crate::library::text::limits::MAX_ROWS;
use crate::util::human::number;
use crate::util::text::clip;
use csv::StringRecord;

/// A `capacity` column, which any row may fill.
pub struct Capacity<'a> {
    pub column: Option<MeasureColumn<'a>>,
    /// As `--capacity` would take it.
    pub value: Option<String>,
}

impl Capacity<'_> {
    pub fn note(&mut self, row: &StringRecord, reader: &RowReader) -> Result<(), CellFault> {
        let Some((column, cell)) = self.column.as_ref().zip(reader.cell(row, Meaning::Capacity))
        else {
            return Ok(());
        };
        let value = match column.read(cell).map_err(|fault| fault.in_cell(cell, column))? {
            Some(CellValue::Bare(amount)) => amount.to_string(),
            Some(CellValue::Bytes(bytes)) => format!("{bytes}B"),
            Some(CellValue::Millis(millis)) => format!("{}s", millis as f64 / 1000.0),
            None => return Ok(()),
        };
        match self.value.get_or_insert_with(|| value.clone()) {
            first if *first == value => Ok(()),
            first => Err(format!("the capacity is {value} here and {first} above, and all bins must have one size; split the table").as_str().into()),
        }
    }
}

/// How many items a row stands for, after `earlier` ones. In music, a count is that of plays.
pub fn count(row: &StringRecord, reader: &RowReader, earlier: usize) -> Result<usize, CellFault> {
    let Some(cell) = reader.cell(row, Meaning::Count).filter(|_| !reader.layout.is_music()) else {
        return Ok(1);
    };
    let count = match Number::parse(cell) {
        Some(Number::Clear(count, _)) => Some(count),
        // A count has no decimals, so 1,000 is a thousand.
        Some(Number::Unclear(count, _)) => count.times(1000),
        None => None,
    };
    let problem = match count.filter(|count| count.is_whole()).map(|count| count.floor()) {
        Some(count) if count <= MAX_ROWS.saturating_sub(earlier) as u64 => {
            return Ok(count as usize);
        }
        Some(_) => format!("takes the table over the limit of {} rows; split it", number(MAX_ROWS)),
        None => "is not a whole number, 0 or more".to_owned(),
    };
    Err(format!("the count {:?} {problem}", clip(cell, 40)).as_str().into())
}
