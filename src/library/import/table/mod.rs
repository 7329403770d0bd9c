//! Tables: catalogues, `name,group,size`, and the text exports of iTunes, Mp3tag and Exportify.

mod columns;
mod layout;
mod measure;
mod number;
mod quotes;
mod row;

use csv::StringRecord;

use self::columns::Meaning;
pub use self::layout::Layout;
use self::layout::Writer;
use self::measure::MeasureColumn;
use self::row::RowReader;
use super::document::Document;
use super::{locate, sizes};
use crate::Error;
use crate::audio::Field;
use crate::library::ReadOptions;
use crate::library::entry::{Entry, Listing};
use crate::util::text::{TextPool, fold, tidy};

pub const NO_HEADER: &str = "no header row with known columns was found; a table needs a row such as \
    name,group,size or path,title,artist,album,bytes,seconds";

const TOTALS: &[&str] = &["total", "totals", "sum", "grandtotal", "summe", "gesamt"];

pub fn read(
    document: &Document,
    layout: &Layout,
    found: &mut Listing,
    options: &ReadOptions,
) -> Result<(), Error> {
    if let Some(column) =
        layout.columns.iter().find(|column| column.is_doubled && !column.meaning.is_detail())
    {
        let problem = format!("two columns are called {:?}; rename or remove one", column.name);
        return Err(document.fault_at(layout.start(), problem));
    }
    let rows = layout.rows(document)?;
    let measures = [Meaning::Bytes, Meaning::Time, Meaning::Size]
        .into_iter()
        .filter_map(|meaning| layout.column(meaning));
    let measures =
        measures.map(|column| MeasureColumn::new(column, layout, &rows, options.decimal_mark));
    let reader = RowReader { document, layout, measures: measures.collect() };

    let mut pool = TextPool::default();
    rows.try_for_each(|row, offset| {
        if is_filler(row, layout) {
            return Ok(());
        }
        let track = reader.entry(row, &mut pool).map_err(|fault| {
            let error = document.fault_at(offset, fault.problem);
            fault.remedy.into_iter().fold(error, Error::with_remedy)
        })?;
        let kind = reader.cell(row, Meaning::Kind).filter(|_| layout.writer == Writer::ITunes);
        let is_stream = reader.cell(row, Meaning::Path).is_some_and(locate::is_stream);
        match kind.and_then(super::unusable_kind) {
            Some(reason) => found.skipped.push(track.skip(reason)),
            None if is_stream => found.entries.push(Entry { location: None, ..track }),
            None => found.entries.push(track),
        }
        Ok::<(), Error>(())
    })?;
    if layout.writer == Writer::Plan {
        sizes::forget_room_on_discs(&mut found.entries);
    } else if layout.is_music() && layout.column(Meaning::Bytes).is_none() {
        sizes::take_as_bytes(&mut found.entries);
    }
    if drop_total(&mut found.entries) {
        found.warn(&document.name, "the last row is a total, and was not packed");
    }
    Ok(())
}

/// A row with nothing in the known columns, a comment, the fence of a pasted block, or the header
/// again where two tables were joined.
fn is_filler(row: &StringRecord, layout: &Layout) -> bool {
    let header = &layout.header;
    let is_comment = row.len() == 1 && header.len() > 1 && row[0].starts_with(['#', '`']);
    let is_blank = |index: usize| row.get(index).and_then(tidy).is_none_or(|cell| cell == "-");
    is_comment
        || layout.columns.iter().all(|column| is_blank(column.index))
        || row.iter().map(tidy).eq(header.iter().map(tidy))
}

/// Removes a last row that holds the sum of the others, and is called "Total" or alone has no name.
fn drop_total(tracks: &mut Vec<Entry>) -> bool {
    let Some((last, others)) = tracks.split_last() else { return false };
    let is_sum = |measure: fn(&Entry) -> Option<f64>| {
        let sum: f64 = others.iter().filter_map(measure).sum();
        measure(last).is_some_and(|total| (total - sum).abs() <= sum / 1000.0)
    };
    let is_named = |track: &Entry| track.tags.has(Field::Title) || track.location.is_some();
    let alone_has_no_name = !is_named(last) && others.len() > 1 && others.iter().all(is_named);
    let is_total = (alone_has_no_name || TOTALS.contains(&fold(&last.name()).as_str()))
        && (is_sum(|track| Some(track.measures.units.as_ref()?.to_f64()))
            || is_sum(|track| Some(track.measures.bytes? as f64))
            || is_sum(|track| Some(track.measures.millis? as f64)));
    is_total && tracks.pop().is_some()
}
