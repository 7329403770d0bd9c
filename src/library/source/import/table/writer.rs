//! Knows the tables of some programs by their shape. They translate the names of their columns,
//! and keep their order.

use csv::StringRecord;

use super::columns::Meaning::{FileName, Kind, Path, Size, Tag, Time};
use super::columns::{HeaderColumn, Meaning};
use crate::model::Field;
use crate::model::units::Scale;

/// The program that wrote the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Writer {
    ITunes,
    Mp3tag,
    Exportify,
    /// The table of a plan, which mixtape wrote.
    Plan,
    /// The objects of a JSON file, with a column for each key.
    Json,
    Other,
}

type Places = &'static [(usize, Meaning)];

const MP3TAG: Places = &[
    (0, Tag(Field::Title)),
    (1, Tag(Field::Artist)),
    (2, Tag(Field::Album)),
    (3, Tag(Field::TrackNumber)),
    (4, Tag(Field::Year)),
    (5, Time),
    (6, Size),
    (8, Path),
    (9, FileName),
];
const EXPORTIFY: Places = &[
    (1, Tag(Field::Title)),
    (3, Tag(Field::Artist)),
    (4, Tag(Field::ReleaseId)),
    (5, Tag(Field::Album)),
    (7, Tag(Field::AlbumArtist)),
    (8, Tag(Field::Year)),
    (10, Tag(Field::DiscNumber)),
    (11, Tag(Field::TrackNumber)),
    (12, Time),
];
/// Of the 27 columns of iTunes. Later versions have four more, about works, before the genre.
const ITUNES: Places = &[
    (0, Tag(Field::Title)),
    (1, Tag(Field::Artist)),
    (2, Tag(Field::Composer)),
    (3, Tag(Field::Album)),
    (5, Tag(Field::Genre)),
    (6, Size),
    (7, Time),
    (8, Tag(Field::DiscNumber)),
    (10, Tag(Field::TrackNumber)),
    (12, Tag(Field::Year)),
    (18, Kind),
    (21, Tag(Field::Plays)),
    (25, Tag(Field::Rating)),
    (26, Path),
];
const ITUNES_WIDTH: usize = 27;
const ITUNES_GENRE: usize = 5;

impl Writer {
    pub fn is_player(self) -> bool {
        matches!(self, Self::ITunes | Self::Mp3tag)
    }

    /// By the English names of its columns.
    pub fn by_names(header: &[&str], separator: u8, is_quoted: bool) -> Self {
        if separator == b'\t' && has_all(header, &["Name", "Artist", "Album", "Time"]) && !is_quoted
        {
            Self::ITunes
        } else if has_all(header, &["Last Modified", "Path", "Filename"]) {
            Self::Mp3tag
        } else if has_all(header, &["Artist Name(s)"]) {
            Self::Exportify
        } else if has_all(header, &["disc", "position", "bytes", "seconds", "size"]) {
            Self::Plan
        } else {
            Self::Other
        }
    }

    /// By the shape of its header and first row. `known` are the columns that have known names.
    pub fn by_shape(
        header: &[&str],
        first: &StringRecord,
        separator: u8,
        known: &[HeaderColumn],
    ) -> Option<(Self, Vec<HeaderColumn>)> {
        let cell = |index: usize| first.get(index).unwrap_or_default();
        let added = header.len().saturating_sub(ITUNES_WIDTH);
        let (writer, places) = match (separator, header) {
            _ if header.iter().any(|cell| is_number(cell)) => return None,
            (b'\t', _) if matches!(header.len(), 27 | 31) && is_number(cell(7 + added)) => {
                (Self::ITunes, ITUNES)
            }
            (b';', [_, _, _, _, _, _, _, _, _, _, ""])
                if first.iter().any(|cell| cell.ends_with(['\\', '/'])) =>
            {
                (Self::Mp3tag, MP3TAG)
            }
            _ if header.len() > 12 && [0, 2, 4, 6].iter().all(|it| is_uri(header, it)) => {
                (Self::Exportify, EXPORTIFY)
            }
            _ => return None,
        };
        let mut columns: Vec<_> =
            places.iter().map(|it| column_at(writer, header, added, it)).collect();

        // A table of the same shape whose names say otherwise is somebody else's.
        if known.iter().any(|named| {
            matches!(named.meaning, Tag(Field::Album | Field::Artist) | Time)
                && columns.iter().any(|it| it.meaning == named.meaning && it.index != named.index)
        }) {
            return None;
        }
        let last = places[places.len() - 1].0 + added;
        columns.extend(
            known
                .iter()
                .filter(|named| named.index > last)
                .filter(|named| places.iter().all(|(_, meaning)| *meaning != named.meaning))
                .cloned(),
        );
        Some((writer, columns))
    }
}

fn column_at(
    writer: Writer,
    header: &[&str],
    added: usize,
    &(index, meaning): &(usize, Meaning),
) -> HeaderColumn {
    let is_moved = writer == Writer::ITunes && index >= ITUNES_GENRE;
    let scale = (writer == Writer::Exportify && meaning == Time).then_some(Scale::Millis(1));
    HeaderColumn {
        scale,
        ..HeaderColumn::at(if is_moved { index + added } else { index }, meaning, header)
    }
}

fn is_uri(header: &[&str], &index: &usize) -> bool {
    header[index].to_ascii_uppercase().contains("URI")
}

fn is_number(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

fn has_all(header: &[&str], names: &[&str]) -> bool {
    names.iter().all(|name| header.iter().any(|cell| cell.trim() == *name))
}

/// Mp3tag does not quote, so `Gulls; Terns` makes two cells. Returns `None` if that is not all that is wrong.
pub fn rejoined(row: &StringRecord, width: usize) -> Option<StringRecord> {
    let mut cells: Vec<String> = Vec::new();
    for cell in row {
        match cells.last_mut() {
            Some(last) if cell.starts_with(' ') => *last = format!("{last};{cell}"),
            _ => cells.push(cell.to_owned()),
        }
    }
    (cells.len() == width).then(|| cells.into())
}
