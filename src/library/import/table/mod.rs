//! Tables: catalogues, `name,group,size`, and the text exports of iTunes, Mp3tag and Exportify.

mod columns;
mod layout;
mod measure;
mod number;
mod quotes;

use std::path::PathBuf;

use csv::StringRecord;

use self::columns::Field;
pub use self::layout::Layout;
use self::layout::Writer;
use self::measure::{Measure, MeasureColumn};
use super::document::Document;
use super::locate;
use crate::Error;
use crate::library::{Clues, Library, Origin, ReadOptions, Track, Warning};
use crate::util::text::{Text, clip, fold, tidy};
use crate::util::{cell, paths};

pub const NO_HEADER: &str = "no header row with known columns was found; a table needs a row such as \
    name,group,size or path,title,artist,album,bytes,seconds";

const TOTALS: &[&str] = &["total", "totals", "sum", "grandtotal", "summe", "gesamt"];

pub fn read(
    document: &Document,
    layout: &Layout,
    found: &mut Library,
    options: &ReadOptions,
) -> Result<(), Error> {
    if let Some(column) = layout.columns.iter().find(|column| column.is_doubled) {
        let problem = format!("two columns are called {:?}; rename or remove one", column.name);
        return Err(document.fault_at(layout.start(), problem));
    }
    let rows = layout.rows(document)?;
    let measures = [Field::Bytes, Field::Time, Field::Size]
        .into_iter()
        .filter_map(|field| layout.column(field));
    let measures =
        measures.map(|column| MeasureColumn::new(column, layout, &rows, options.decimal_mark));
    let reader = RowReader { document, layout, measures: measures.collect() };

    rows.try_for_each(|row, offset| {
        if is_filler(row, layout) {
            return Ok(());
        }
        let track = reader
            .track(row, found.tracks.last())
            .map_err(|problem| document.fault_at(offset, problem))?;
        let kind = reader.cell(row, Field::Kind).filter(|_| layout.writer == Writer::ITunes);
        let is_stream = reader.cell(row, Field::Path).is_some_and(locate::is_stream);
        match kind.and_then(super::unusable_kind) {
            Some(reason) => found.skipped.push(track.skip(reason)),
            None if is_stream => found.tracks.push(Track { path: None, ..track }),
            None => found.tracks.push(track),
        }
        Ok::<(), Error>(())
    })?;
    if drop_total(&mut found.tracks) {
        found.warnings.push(Warning::new(
            Some(&document.name),
            "the last row is a total, and was not packed",
        ));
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
fn drop_total(tracks: &mut Vec<Track>) -> bool {
    let Some((last, others)) = tracks.split_last() else { return false };
    let is_sum = |measure: fn(&Track) -> Option<f64>| {
        let sum: f64 = others.iter().filter_map(measure).sum();
        measure(last).is_some_and(|total| (total - sum).abs() <= sum / 1000.0)
    };
    let is_named = |track: &Track| track.title.is_some() || track.path.is_some();
    let alone_has_no_name = !is_named(last) && others.len() > 1 && others.iter().all(is_named);
    let is_total = (alone_has_no_name || TOTALS.contains(&fold(&last.name()).as_str()))
        && (is_sum(|track| Some(track.size?.to_f64()))
            || is_sum(|track| Some(track.bytes? as f64))
            || is_sum(Track::seconds));
    is_total && tracks.pop().is_some()
}

struct RowReader<'a> {
    document: &'a Document,
    layout: &'a Layout,
    measures: Vec<MeasureColumn<'a>>,
}

impl RowReader<'_> {
    fn track(&self, row: &StringRecord, previous: Option<&Track>) -> Result<Track, String> {
        let width = self.layout.header.len();
        if row.iter().skip(width).any(|cell| tidy(cell).is_some()) {
            let separator = char::from(self.layout.separator);
            return Err(format!(
                "the row has {} cells and the header {width}; put quotation marks round a cell \
                 that holds {separator:?}",
                row.len()
            ));
        }
        // Sharing the text of the row above saves most of a large table's memory.
        let text = |field: Field, above: fn(&Track) -> &Option<Text>| {
            let text = self.cell(row, field)?;
            let shared =
                previous.and_then(|track| above(track).as_ref()).filter(|above| &***above == text);
            Some(shared.cloned().unwrap_or_else(|| text.into()))
        };
        let number = |field| self.cell(row, field)?.split(['/', ' ']).next()?.parse().ok();
        let mut track = Track {
            path: self.path(row),
            title: text(Field::Title, |track| &track.title),
            artist: text(Field::Artist, |track| &track.artist),
            album_artist: text(Field::AlbumArtist, |track| &track.album_artist),
            album: text(Field::Album, |track| &track.album),
            group: text(Field::Group, |track| &track.group),
            clues: Clues {
                release_id: text(Field::ReleaseId, |track| &track.clues.release_id),
                compilation: self.cell(row, Field::Compilation).is_some_and(Clues::is_yes),
                disc: number(Field::Disc),
                number: number(Field::Number),
            },
            origin: if self.layout.writer == Writer::Other {
                Origin::Table
            } else {
                Origin::Export
            },
            ..Track::default()
        };
        for measure in &self.measures {
            let Some(cell) = self.cell(row, measure.column.field) else { continue };
            let fault = |problem| {
                format!("{:?} in the column {:?} {problem}", clip(cell, 60), measure.column.name)
            };
            match measure.read(cell).map_err(fault)? {
                Some(Measure::Bytes(bytes)) => track.bytes = track.bytes.or(Some(bytes)),
                Some(Measure::Millis(millis)) => track.millis = track.millis.or(Some(millis)),
                Some(Measure::Bare(size)) => {
                    track.size = Some(size);
                    let is_bytes = self.layout.is_music() && size.is_whole();
                    track.bytes = track.bytes.or(is_bytes.then(|| size.floor()));
                }
                None => {}
            }
        }
        Ok(track)
    }

    fn cell<'r>(&self, row: &'r StringRecord, field: Field) -> Option<&'r str> {
        let raw = row.get(self.layout.column(field)?.index)?;
        let text = tidy(raw)?;
        // After `, ` the parser has taken the quotation marks for text.
        let unquoted = text
            .strip_prefix('"')
            .and_then(|text| text.strip_suffix('"'))
            .filter(|_| raw.starts_with(' '));
        tidy(cell::unguard(unquoted.unwrap_or(text)))
    }

    /// Mp3tag and others give the folder and the file name in two columns.
    fn path(&self, row: &StringRecord) -> Option<PathBuf> {
        let (path, folder) = (self.cell(row, Field::Path), self.cell(row, Field::Folder));
        let joined = match (path, self.cell(row, Field::FileName)) {
            (Some(path), Some(name)) if !path.ends_with(name) => join(path, name),
            (Some(name), None) | (None, Some(name))
                if !name.contains(['/', '\\']) && folder.is_some() =>
            {
                join(folder?, name)
            }
            (path, name) => paths::from_text(path.or(name)?),
        };
        Some(paths::resolve(&self.document.folder, &joined))
    }
}

fn join(folder: &str, name: &str) -> PathBuf {
    let slash = if folder.contains('\\') && !folder.contains('/') { '\\' } else { '/' };
    format!("{}{slash}{name}", folder.trim_end_matches(['/', '\\'])).into()
}
