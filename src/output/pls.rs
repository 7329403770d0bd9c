//! PLS, version 2.

use std::io;
use std::io::Write;

use super::Locations;
use super::playlist::Playlist;
use crate::util::text::one_line;

pub const OPENING: &str = "[playlist]\n";

pub fn write(playlist: &Playlist, locations: &Locations, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(OPENING.as_bytes())?;
    if let Some(title) = &playlist.title {
        writeln!(out, "PlaylistName={}", one_line(title))?;
    }
    let mut number = 0;
    for (track, location) in locations.lines(playlist.tracks) {
        number += 1;
        write!(out, "File{number}=")?;
        out.write_all(&location)?;
        writeln!(out, "\nTitle{number}={}", one_line(&track.caption()))?;
        writeln!(out, "Length{number}={}", track.whole_seconds())?;
    }
    writeln!(out, "NumberOfEntries={number}\nVersion=2")
}
