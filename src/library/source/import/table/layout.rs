//! Finds a table's header row and separator, and splits its rows.

use super::rows::{NextRow, Rows};
use csv::{ReaderBuilder, StringRecord};

use super::columns;
use super::columns::{HeaderColumn, Meaning};
use super::writer::Writer;
use crate::Error;
use crate::library::source::import::path_list;
use crate::library::text::document::Document;
use crate::model::Field;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header is looked for in this many lines that are not blank.
const MAX_TITLE_LINES: usize = 50;

pub struct Layout {
    /// Where in the text the header starts.
    start: usize,
    pub separator: u8,
    pub header: StringRecord,
    pub columns: Vec<HeaderColumn>,
    pub writer: Writer,
}

impl Layout {
    /// The line and separator that give the most known columns.
    pub fn find(document: &Document) -> Option<Self> {
        Self::candidates(document).min_by_key(|layout| std::cmp::Reverse(layout.columns.len()))
    }

    /// Whether `find` would find one. The first candidate settles that.
    pub fn exists_in(document: &Document) -> bool {
        Self::candidates(document).next().is_some()
    }

    fn candidates(document: &Document) -> impl Iterator<Item = Self> {
        let mut offset = 0;
        let lines = document.text.split_inclusive(['\r', '\n']).map(move |line| {
            offset += line.len();
            (offset - line.len(), line)
        });
        let lines =
            lines.filter(|(_, line)| line.contains(char::is_alphanumeric)).take(MAX_TITLE_LINES);
        let candidates = lines.flat_map(|(start, line)| {
            let rest = &document.text[start + line.len()..];
            SEPARATORS.map(|separator| {
                let layout = Self::new(start, line, rest, separator)?;
                (!path_list::is_path(document, line)).then_some(layout)
            })
        });
        candidates.flatten()
    }

    fn new(start: usize, line: &str, rest: &str, separator: u8) -> Option<Self> {
        let header = reader(line, separator, true).records().next()?.ok()?;
        let names: Vec<&str> = header.iter().collect();
        let mut columns = columns::recognise(&names);
        let mut writer = Writer::by_names(&names, separator, line.contains('"'));
        if writer == Writer::Other
            && let Some(Ok(first)) = reader(rest, separator, false).records().next()
            && let Some(shape) = Writer::by_shape(&names, &first, separator, &columns)
        {
            (writer, columns) = shape;
        }
        let layout = Self { start, separator, columns, header, writer };

        // One known word may be chance, unless it is all that a table needs.
        let telling = layout.columns.iter().filter(|column| !column.meaning.is_detail()).count();
        (telling > 1
            || layout.columns.iter().any(|column| {
                matches!(
                    column.meaning,
                    Meaning::Path | Meaning::Size | Meaning::Bytes | Meaning::Time
                ) && !line.contains('/')
            }))
        .then_some(layout)
    }

    /// For the objects of a JSON file.
    pub fn with_keys(keys: &[String]) -> Self {
        let columns = columns::recognise(&keys.iter().map(String::as_str).collect::<Vec<_>>());
        Self { start: 0, separator: b',', header: keys.into(), columns, writer: Writer::Json }
    }

    /// The names of the columns that mean nothing here.
    pub fn ignored(&self) -> impl Iterator<Item = &str> {
        let is_ignored = |index: &usize| self.columns.iter().all(|column| column.index != *index);
        (0..self.header.len()).filter(is_ignored).map(|index| &self.header[index])
    }

    pub fn column(&self, meaning: Meaning) -> Option<&HeaderColumn> {
        self.columns.iter().find(|column| column.meaning == meaning)
    }

    /// Whether the columns are those of a music catalogue.
    pub fn is_music(&self) -> bool {
        [Meaning::Tag(Field::Artist), Meaning::Tag(Field::Album), Meaning::Path, Meaning::FileName]
            .into_iter()
            .any(|meaning| self.column(meaning).is_some())
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn rows<'a>(&self, document: &'a Document) -> Result<TextRows<'a>, Error> {
        let text = &document.text[self.start..];
        let is_quoted = match survey(text, self.separator) {
            _ if self.writer == Writer::ITunes => false,
            Quotes::Sound => true,
            // Programs that write tabs, and Mp3tag, take a quotation mark as text.
            _ if self.separator == b'\t' || self.writer == Writer::Mp3tag => false,
            Quotes::Sloppy => true,
            Quotes::Unclosed(offset) => {
                let problem =
                    "a quotation mark opens a cell and nothing closes it; close it, or remove it";
                return Err(document.fault_at(self.start + offset, problem));
            }
        };
        Ok(TextRows { document, start: self.start, separator: self.separator, is_quoted })
    }
}

/// The rows under the header. The place of each is its offset in the document.
pub struct TextRows<'a> {
    document: &'a Document,
    start: usize,
    separator: u8,
    is_quoted: bool,
}

impl Rows for TextRows<'_> {
    fn start(&self) -> NextRow<'_> {
        let text = &self.document.text[self.start..];
        let mut reader = reader(text, self.separator, self.is_quoted);
        // Reading cannot fail: the text is in memory, it is UTF-8, and rows may differ in length.
        let _header = reader.read_record(&mut StringRecord::new());
        Box::new(move |row| {
            reader.read_record(row).ok()?.then_some(())?;
            let before = row.position().map_or(0, |position| position.byte() as usize);
            let blank = text[before..].bytes().take_while(|byte| matches!(byte, b'\r' | b'\n'));
            Some(self.start + before + blank.count())
        })
    }

    fn fault(&self, offset: usize, problem: String) -> Error {
        self.document.fault_at(offset, problem)
    }
}

fn reader(text: &str, separator: u8, is_quoted: bool) -> csv::Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator).quoting(is_quoted);
    builder.from_reader(text.as_bytes())
}

pub enum Quotes {
    Sound,
    /// Some cell goes on after its closing mark, as in `"Heroes" (live)`.
    Sloppy,
    /// The mark at this offset runs on into other rows.
    Unclosed(usize),
}

pub fn survey(text: &str, separator: u8) -> Quotes {
    let bytes = text.as_bytes();
    let mut marks = text.match_indices('"').map(|(offset, _)| offset);
    let mut verdict = Quotes::Sound;
    while let Some(open) = marks.by_ref().find(|&offset| is_edge(separator, bytes[..offset].last()))
    {
        let close = loop {
            match marks.next() {
                Some(offset) if bytes.get(offset + 1) == Some(&b'"') => marks.next(),
                Some(offset) => break offset,
                None => return Quotes::Unclosed(open),
            };
        };
        if !is_edge(separator, bytes[close + 1..].iter().find(|&&byte| byte != b' ')) {
            if text[open..close].contains(['\r', '\n']) {
                return Quotes::Unclosed(open);
            }
            verdict = Quotes::Sloppy;
        }
    }
    verdict
}

fn is_edge(separator: u8, byte: Option<&u8>) -> bool {
    byte.is_none_or(|&byte| [separator, b'\r', b'\n'].contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_mark_is_found_where_it_opens() {
        assert!(matches!(survey("\"a,\"\"b\"\"\",7\" single\n", b','), Quotes::Sound));
        assert!(matches!(survey("\"Heroes\" (live),x", b','), Quotes::Sloppy));
        assert!(matches!(survey("a,\"b\nc,d", b','), Quotes::Unclosed(2)));
    }
}
