//! Tracks as a table that a spreadsheet opens safely and that `pack` reads back.

use std::io;
use std::io::Write;
use std::path::Path;

use super::Locations;
use crate::model::tags::{FIELDS, Role};
use crate::model::{Field, units};
use crate::util::text::tidy;
use crate::util::{cell, paths};
use crate::{Amount, Disc, Plan, Track};

pub const OPENING: &str = "disc,position,path,";

#[derive(Clone, Copy)]
enum CsvColumn {
    Path,
    Tag(Field),
    Group,
    Bytes,
    Seconds,
    Size,
    Start,
    Side,
}

impl CsvColumn {
    /// Scripts count on the first eight, and on `size` after them. Columns that only some tracks
    /// need are there only if `tracks` has such a one.
    fn all_for<'a>(tracks: impl Iterator<Item = &'a Track> + Clone) -> Vec<Self> {
        let is_needed =
            |column: &Self| tracks.clone().any(|track| !column.cell(track, None).is_empty());
        let mut columns = vec![Self::Path];
        columns.extend(tag_columns(Role::Name));
        columns.extend([Self::Group, Self::Bytes, Self::Seconds]);
        columns.extend(Some(Self::Size).filter(is_needed));
        columns.extend(tag_columns(Role::Detail));
        columns.extend(
            [Self::Start, Self::Side]
                .into_iter()
                .chain(tag_columns(Role::Playback))
                .chain(tag_columns(Role::Carried))
                .filter(is_needed),
        );
        columns
    }

    fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Tag(field) => field.info().name,
            Self::Group => "group",
            Self::Bytes => "bytes",
            Self::Seconds => "seconds",
            Self::Size => "size",
            Self::Start => "start",
            Self::Side => "side",
        }
    }

    fn cell(self, track: &Track, path: Option<&Path>) -> String {
        match self {
            // A cell holds only UTF-8 and is trimmed when it is read, so other paths go as URLs.
            Self::Path => {
                match path.and_then(Path::to_str).filter(|&path| tidy(path) == Some(path)) {
                    Some(plain) => text_cell(Some(plain)),
                    None => track.path().map(paths::to_url).unwrap_or_default(),
                }
            }
            Self::Tag(field) => text_cell(track.shown(field).as_deref()),
            Self::Group => text_cell(track.group()),
            Self::Bytes => number_cell(track.bytes().map(Amount::from)),
            Self::Seconds => {
                number_cell(track.millis().map(|millis| Amount::from(millis).over(1000)))
            }
            Self::Size => number_cell(track.size()),
            Self::Side => track.side().map(|side| side.letter().to_string()).unwrap_or_default(),
            Self::Start => number_cell(track.start_sector().map(units::sectors_to_seconds)),
        }
    }
}

fn number_cell(amount: Option<Amount>) -> String {
    amount.map(|it| it.to_string()).unwrap_or_default()
}

fn text_cell(text: Option<&str>) -> String {
    cell::guard(text.unwrap_or_default()).into_owned()
}

fn tag_columns(role: Role) -> impl Iterator<Item = CsvColumn> {
    FIELDS.iter().filter(move |it| it.role == role).map(|it| CsvColumn::Tag(it.field))
}

/// What `scan` prints.
pub fn write_tracks(tracks: &[Track], out: &mut dyn Write) -> io::Result<()> {
    let columns = CsvColumn::all_for(tracks.iter());
    let mut table = csv::Writer::from_writer(out);
    table.write_record(columns.iter().map(|column| column.name())).map_err(plain)?;
    for track in tracks {
        table
            .write_record(columns.iter().map(|column| column.cell(track, track.path())))
            .map_err(plain)?;
    }
    table.flush()
}

pub fn write_plan(
    _: &Plan,
    discs: &[&Disc],
    locations: &Locations,
    out: &mut dyn Write,
) -> io::Result<()> {
    let columns = CsvColumn::all_for(discs.iter().flat_map(|disc| &disc.tracks));
    let mut table = csv::Writer::from_writer(out);
    let names = columns.iter().map(|column| column.name());
    table.write_record(["disc", "position"].into_iter().chain(names)).map_err(plain)?;
    for disc in discs {
        for (index, track) in disc.tracks.iter().enumerate() {
            let place = [disc.number.to_string(), (index + 1).to_string()];
            let path = locations.path_for(track);
            let cells = columns.iter().map(|column| column.cell(track, path.as_deref()));
            table.write_record(place.into_iter().chain(cells)).map_err(plain)?;
        }
    }
    table.flush()
}

/// The system's own error, so that a closed pipe or a full drive is still known for what it is.
fn plain(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
