//! Turns one row of a table into an entry.

use crate::audio;
use crate::library::source::import::locate::under_own_folder;
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::columns::Meaning;
use super::layout::Layout;
use super::measure::{CellFault, CellValue, MeasureColumn};
use super::writer::Writer;
use crate::library::entry::Entry;
use crate::library::text::document::Document;
use crate::model::tags::TagPool;
use crate::model::{Field, tags};
use crate::util::text::tidy;
use crate::util::{cell, paths};

pub struct RowReader<'a> {
    pub document: &'a Document,
    pub layout: &'a Layout,
    pub own_files: &'a [PathBuf],
    pub measures: Vec<MeasureColumn<'a>>,
}

impl RowReader<'_> {
    pub fn entry(&self, row: &StringRecord, pool: &mut TagPool) -> Result<Entry, CellFault> {
        let width = self.layout.header.len();
        if row.iter().skip(width).any(|cell| tidy(cell).is_some()) {
            let separator = char::from(self.layout.separator);
            let problem = format!(
                "the row has {} cells and the header {width}; put quotation marks around a cell \
                 that holds {separator:?}",
                row.len()
            );
            return Err(problem.as_str().into());
        }
        let mut entry = Entry::default();
        entry.set_path(self.path(row));
        entry.measures.is_listed = self.layout.writer == Writer::Exportify;
        let group = self.cell(row, Meaning::Group).and_then(tags::clean);
        entry.group = group.map(|group| pool.texts.share(&group));
        for column in &self.layout.columns {
            if let Meaning::Tag(field) = column.meaning
                && let Some(text) = text_of(row, column.index)
            {
                match (self.layout.writer, field) {
                    (Writer::ITunes, Field::Rating) => entry.tags.set_percent_rating(text),
                    (Writer::Exportify, Field::Artist | Field::AlbumArtist) => {
                        entry.tags.set_if_absent(field, &text.replace("\\,", ","))
                    }
                    _ => entry.tags.set_if_absent(field, text),
                }
            }
        }
        entry.tags.share(pool);
        for column in &self.measures {
            self.measure(row, column, &mut entry)?;
        }
        Ok(entry)
    }

    fn measure(
        &self,
        row: &StringRecord,
        reader: &MeasureColumn,
        entry: &mut Entry,
    ) -> Result<(), CellFault> {
        let Some(cell) = text_of(row, reader.column.index) else { return Ok(()) };
        let measure = reader.read(cell).map_err(|fault| fault.in_cell(cell, reader))?;
        let measures = &mut entry.measures;
        match measure {
            Some(CellValue::Millis(millis)) if reader.column.meaning == Meaning::Start => {
                entry.set_start(Some(millis as f64 / 1000.0))
            }
            Some(CellValue::Bytes(bytes)) => measures.set_bytes(measures.bytes().or(Some(bytes))),
            Some(CellValue::Millis(millis)) => {
                measures.set_millis(measures.millis().or(Some(millis)))
            }
            Some(CellValue::Bare(size)) => {
                measures.units = Some(Box::new(size));
                let is_bytes = self.layout.writer.is_player() && size.is_whole();
                measures.set_bytes(measures.bytes().or(is_bytes.then(|| size.floor())));
            }
            None => {}
        }
        Ok(())
    }

    pub fn cell<'r>(&self, row: &'r StringRecord, meaning: Meaning) -> Option<&'r str> {
        text_of(row, self.layout.column(meaning)?.index)
    }

    /// beets has the song's home page under `url`, where other programs have the song itself.
    fn is_home_page(&self, cell: &str) -> bool {
        let is_of_audio = || {
            audio::has_audio_extension(Path::new(cell))
                || cell.contains("stream")
                || cell.contains('?')
        };
        cell.starts_with("http")
            && self
                .layout
                .column(Meaning::Path)
                .is_some_and(|it| it.name.eq_ignore_ascii_case("url"))
            && !is_of_audio()
    }

    /// Mp3tag and others give the folder and the file name in two columns.
    fn path(&self, row: &StringRecord) -> Option<PathBuf> {
        let path = self.cell(row, Meaning::Path).filter(|cell| !self.is_home_page(cell));
        let folder = self.cell(row, Meaning::Folder);
        let joined = match (path, self.cell(row, Meaning::FileName)) {
            (Some(path), Some(name)) if !path.ends_with(name) => join(path, name),
            (Some(name), None) | (None, Some(name))
                if !name.contains(['/', '\\']) && folder.is_some() =>
            {
                join(folder?, name)
            }
            (Some(path), _) if self.layout.writer == Writer::ITunes => {
                paths::from_mac(path).unwrap_or_else(|| paths::from_text(path))
            }
            (path, name) => paths::from_text(path.or(name)?),
        };
        let beside_the_table = paths::resolve(&self.document.folder, &joined);
        let own = under_own_folder(&joined, self.own_files).filter(|_| !beside_the_table.exists());
        own.or(Some(beside_the_table))
    }
}

fn join(folder: &str, name: &str) -> PathBuf {
    let slash = if folder.contains('\\') && !folder.contains('/') { '\\' } else { '/' };
    format!("{}{slash}{name}", folder.trim_end_matches(['/', '\\'])).into()
}

fn text_of(row: &StringRecord, index: usize) -> Option<&str> {
    let raw = row.get(index)?;
    let text = tidy(raw)?;
    // After `, ` the parser has taken the quotation marks for text.
    let unquoted = if raw.starts_with(' ') {
        text.strip_prefix('"').and_then(|text| text.strip_suffix('"'))
    } else {
        None
    };
    tidy(cell::unguard(unquoted.unwrap_or(text)))
}
