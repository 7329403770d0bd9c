//! Tables: catalogues, `name,group,size`, and the text exports of iTunes, Mp3tag and Exportify.

mod columns;
mod instance;
mod layout;
mod lengths;
mod measure;
mod number;
mod ratings;
mod row;
mod rows;
mod writer;

use self::measure::{CellFault, MeasureColumn};
use csv::StringRecord;
use std::path::Path;

use self::columns::Meaning;
pub use self::layout::Layout;
use self::row::RowReader;
pub use self::rows::{NextRow, Rows};
use self::writer::Writer;
use super::{sizes, unusable};
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::select::spoken;
use crate::library::text::document::Document;
use crate::library::text::encoding;
use crate::model::tags::{PlaylistEntry, TagPool};
use crate::model::{Field, tags};
use crate::util::text::{clip, fold, tidy};
use crate::{Arrangement, Error, GroupBy};

pub const NO_HEADER: &str = "no header row with known columns was found; a table needs a row such as \
    name,group,size or path,title,artist,album,bytes,seconds";

/// If none of the first rows has its file, the table is taken for that of another machine.
const FILES_SAMPLED: usize = 20;
const TOTALS: &[&str] = &["total", "totals", "sum", "grandtotal", "summe", "gesamt"];

pub fn read_text(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let layout = Layout::find(document).ok_or_else(|| document.fault(NO_HEADER))?;
    read(document, &layout, &layout.rows(document)?, found, job)?;
    let subject = "the text is not UTF-8 and was";
    found.warnings.extend(
        document.guess.map(|guess| encoding::warning(Some(&document.name), subject, guess)),
    );
    Ok(())
}

pub fn read(
    document: &Document,
    layout: &Layout,
    rows: &dyn Rows,
    found: &mut Listing,
    job: &ReadJob,
) -> Result<(), Error> {
    if let Some(column) =
        layout.columns.iter().find(|column| column.is_doubled && !column.meaning.is_detail())
    {
        let problem = format!("two columns are called {:?}; rename or remove one", column.name);
        return Err(document.fault_at(layout.start(), problem));
    }
    log::debug!(
        "{}: a table of {:?} with the separator {:?} and the columns {:?}",
        document.name.display(),
        layout.writer,
        char::from(layout.separator),
        layout.columns.iter().map(|column| (&column.name, column.meaning)).collect::<Vec<_>>()
    );

    let measures = [Meaning::Bytes, Meaning::Time, Meaning::Size, Meaning::Start]
        .into_iter()
        .filter_map(|meaning| layout.column(meaning));
    let measures =
        measures.map(|column| MeasureColumn::new(column, layout, rows, job.sources.decimal_mark));
    let reader = RowReader {
        document,
        layout,
        own_files: &job.sources.own_files,
        measures: measures.collect(),
    };

    if layout.column(Meaning::Conflicts).is_some() && !layout.is_music() {
        return Err(document.fault_at(layout.start(), super::other_problems::GENERAL_CONFLICTS));
    }
    let column = layout
        .column(Meaning::Capacity)
        .map(|column| MeasureColumn::new(column, layout, rows, job.sources.decimal_mark));
    let is_an_instance = has(layout, Meaning::Capacity) || has(layout, Meaning::Count);
    let mut capacity = instance::Capacity { column, value: None };
    let mut pool = TagPool::default();
    let mut ratings = ratings::Ratings::default();
    rows.try_for_each(|row, place| {
        if is_filler(row, layout) {
            return Ok(());
        }
        let repaired;
        let mut row = row;
        if layout.writer == Writer::Mp3tag && row.len() > layout.header.len() {
            let Some(rejoined) = writer::rejoined(row, layout.header.len()) else {
                let mut entry = Entry::default();
                entry.tags.set_if_absent(Field::Title, &row[0]);
                found.skipped.push(
                    entry.skip("a tag holds a \";\", so its row cannot be split into columns"),
                );
                return Ok(());
            };
            repaired = rejoined;
            row = &repaired;
        }
        let in_this_row = |fault: CellFault| {
            fault.advice.into_iter().fold(rows.fault(place, fault.problem), Error::with_advice)
        };
        let mut track = reader.entry(row, &mut pool).map_err(in_this_row)?;
        let mut count = 1;
        // A total has summed the capacities and the counts too.
        if !(is_an_instance && is_called_total(&track)) {
            capacity.note(row, &reader).map_err(in_this_row)?;
            count = instance::count(row, &reader, found.entries.len()).map_err(in_this_row)?;
        }
        if count == 0 {
            return Ok(());
        }
        let kind =
            if layout.writer == Writer::ITunes { reader.cell(row, Meaning::Kind) } else { None };
        if let Some(name) = reader.cell(row, Meaning::Playlist).and_then(tags::clean) {
            let position = found.entries.len() as u32 + 1;
            track
                .tags
                .add_to_playlists(&[PlaylistEntry { name: pool.texts.share(&name), position }]);
        }
        let is_withdrawn = !track.tags.has(Field::Title)
            && track.location.is_none()
            && track.measures.millis() == Some(0);
        let mut unusable = kind.and_then(unusable::by_kind);
        if unusable.take_if(|reason| unusable::can_be_matched(reason, job)).is_some() {
            track.set_path(None);
        }
        if kind.is_some_and(spoken::is_kind) {
            track.tags.set_if_absent(Field::Spoken, spoken::MEDIA_KIND);
        }
        match unusable.or(is_withdrawn.then_some(unusable::WITHDRAWN)) {
            Some(reason) => found.skipped.push(unusable::skip(track, reason)),
            None => {
                if layout.writer != Writer::ITunes
                    && let Some(cell) = reader.cell(row, Meaning::Tag(Field::Rating))
                {
                    ratings.note(found.entries.len(), cell);
                }
                found.entries.extend(std::iter::repeat_n(track, count));
            }
        }
        Ok::<(), Error>(())
    })?;
    found.capacities.extend(capacity.value);
    let doubts = reader.measures.iter().filter_map(|column| column.doubt.get().cloned());
    let idle_rule = if job.sources.own_files.is_empty() && job.arrangement == Arrangement::Mixed {
        idle_rule(layout, &found.entries, job.sources.group_by.unwrap_or_default())
    } else {
        None
    };
    let scale = layout
        .column(Meaning::Tag(Field::Rating))
        .and_then(|column| ratings.apply(&column.name, &mut found.entries));
    for doubt in doubts.chain(idle_rule).chain(scale) {
        found.warn(&document.name, doubt);
    }
    if matches!(layout.writer, Writer::Plan | Writer::Json) {
        sizes::forget_room_on_discs(&mut found.entries);
    }
    if layout.writer != Writer::Plan && layout.is_music() && layout.column(Meaning::Bytes).is_none()
    {
        sizes::take_as_bytes(&mut found.entries);
    }
    if drop_total(&mut found.entries) {
        found.warn(&document.name, "the last row is a total, and was not packed");
    }
    Ok(())
}

/// Says so if no column gives the rule anything to work on.
fn idle_rule(layout: &Layout, entries: &[Entry], group_by: GroupBy) -> Option<String> {
    let has_files = has(layout, Meaning::Path) || has(layout, Meaning::FileName);
    let has_tags = entries.iter().take(FILES_SAMPLED).filter_map(Entry::path).any(Path::exists);
    let is_served = match group_by {
        GroupBy::Album => {
            has_tags
                || has(layout, Meaning::Tag(Field::Album))
                || has(layout, Meaning::Tag(Field::ReleaseId))
        }
        GroupBy::Artist => {
            has_tags
                || has(layout, Meaning::Tag(Field::Artist))
                || has(layout, Meaning::Tag(Field::AlbumArtist))
        }
        GroupBy::Folder => has_files,
    };
    if is_served || has(layout, Meaning::Group) {
        return None;
    }
    let names: Vec<_> = layout
        .ignored()
        .filter_map(|name| Some(format!("{:?}", clip(tidy(name)?, 40))))
        .take(12)
        .collect();
    let fix = match names.is_empty() {
        true => "add a column called \"group\"".to_owned(),
        false => format!("call one of the ignored columns ({}) \"group\"", names.join(", ")),
    };
    Some(format!(
        "no column gives a group or the {}, so nothing is kept apart; {fix}",
        group_by.name()
    ))
}

fn has(layout: &Layout, meaning: Meaning) -> bool {
    layout.column(meaning).is_some()
}

/// A row with nothing in the known columns, a comment or footer, the fence of a pasted block, or the header
/// again where two tables were joined.
fn is_filler(row: &StringRecord, layout: &Layout) -> bool {
    let header = &layout.header;
    let is_comment = row.len() == 1
        && header.len() > 1
        && (row[0].starts_with(['#', '`']) || row[0].contains("Mp3tag"));
    is_comment
        || layout.columns.iter().all(|column| is_blank(row, column.index))
        || row.iter().map(tidy).eq(header.iter().map(tidy))
}

fn is_blank(row: &StringRecord, index: usize) -> bool {
    row.get(index).and_then(tidy).is_none_or(|cell| cell == "-")
}

/// Removes a last row that holds the sum of the others, and is called "Total" or alone has no name.
fn drop_total(tracks: &mut Vec<Entry>) -> bool {
    let Some((last, others)) = tracks.split_last() else { return false };
    let alone_has_no_name = !is_named(last) && others.len() > 1 && others.iter().all(is_named);
    let is_total = (alone_has_no_name || is_called_total(last))
        && (is_sum(last, others, |track| Some(track.measures.units.as_ref()?.to_f64()))
            || is_sum(last, others, |track| Some(track.measures.bytes()? as f64))
            || is_sum(last, others, |track| Some(track.measures.millis()? as f64)));
    is_total && tracks.pop().is_some()
}

fn is_called_total(track: &Entry) -> bool {
    TOTALS.contains(&fold(&track.name()).as_str())
}

fn is_named(track: &Entry) -> bool {
    track.tags.has(Field::Title) || track.location.is_some()
}

fn is_sum(last: &Entry, others: &[Entry], measure: fn(&Entry) -> Option<f64>) -> bool {
    let sum: f64 = others.iter().filter_map(measure).sum();
    measure(last).is_some_and(|total| (total - sum).abs() <= sum / 1000.0)
}
