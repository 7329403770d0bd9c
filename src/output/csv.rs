//! Tracks as a table that a spreadsheet opens safely and that `pack` reads back.

use std::io::{self, Write};
use std::path::Path;

use super::Locations;
use crate::util::text::tidy;
use crate::util::{cell, paths};
use crate::{Amount, Disc, Plan, Track};

const COLUMNS: [&str; 8] =
    ["path", "title", "artist", "album_artist", "album", "group", "bytes", "seconds"];
pub const OPENING: &str = "disc,position,path,";

/// What `scan` prints. There is a `size` column only if a table gave one.
pub fn write_tracks(tracks: &[Track], out: &mut dyn Write) -> io::Result<()> {
    let has_sizes = tracks.iter().any(|track| track.size().is_some());
    let mut table = csv::Writer::from_writer(out);
    table.write_record(COLUMNS.iter().chain(has_sizes.then_some(&"size"))).map_err(plain)?;
    for track in tracks {
        let size = has_sizes.then(|| number(track.size()));
        table.write_record(cells(track, track.path()).iter().chain(&size)).map_err(plain)?;
    }
    table.flush()
}

pub fn write_plan(
    _: &Plan,
    discs: &[&Disc],
    locations: &Locations,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table
        .write_record(["disc", "position"].iter().chain(&COLUMNS).chain(&["size"]))
        .map_err(plain)?;
    for disc in discs {
        for (index, track) in disc.tracks.iter().enumerate() {
            let place = [disc.number.to_string(), (index + 1).to_string()];
            let row = place.into_iter().chain(cells(track, locations.of(track).as_deref()));
            table.write_record(row.chain([number(track.size())])).map_err(plain)?;
        }
    }
    table.flush()
}

fn cells(track: &Track, path: Option<&Path>) -> [String; 8] {
    let text = |text: Option<&str>| cell::guard(text.unwrap_or_default()).into_owned();
    // A cell holds only UTF-8 and is trimmed when it is read, so other paths go as URLs.
    let plain = path.and_then(Path::to_str).filter(|&path| tidy(path) == Some(path));
    [
        plain.map_or_else(
            || track.path().map(paths::to_url).unwrap_or_default(),
            |path| text(Some(path)),
        ),
        text(track.title()),
        text(track.artist()),
        text(track.album_artist()),
        text(track.album()),
        text(track.group()),
        number(track.bytes().map(Amount::from)),
        number(track.millis().map(|millis| Amount::from(millis).over(1000))),
    ]
}

fn number(amount: Option<Amount>) -> String {
    amount.map(|amount| amount.to_string()).unwrap_or_default()
}

/// The system's own error, so that a closed pipe or a full drive is still known for what it is.
fn plain(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
