//! The rows of a table, whether they are lines of text or the objects of a JSON file.

use csv::StringRecord;

use crate::Error;

/// Puts the next row into the record, and returns a number by which [`Rows::fault`] can name it.
pub type NextRow<'a> = Box<dyn FnMut(&mut StringRecord) -> Option<usize> + 'a>;

/// A column is sometimes surveyed before it is read, so the rows can be gone through many times.
pub trait Rows {
    fn start(&self) -> NextRow<'_>;

    fn fault(&self, place: usize, problem: String) -> Error;
}

impl dyn Rows + '_ {
    /// Calls `visit` with each row and its place, until that fails.
    pub fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(&StringRecord, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut next_row, mut row) = (self.start(), StringRecord::new());
        while let Some(place) = next_row(&mut row) {
            visit(&row, place)?;
        }
        Ok(())
    }
}
