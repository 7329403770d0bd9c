//! Extended M3U. Both `.m3u` and `.m3u8` are UTF-8, since no code page holds every path.

use std::io::{self, Write};

use super::{Locations, vlc_options};
use crate::Disc;
use crate::medium::layout::extinf;

pub const OPENING: &str = "#EXTM3U\n";

pub fn write(disc: &Disc, locations: &Locations, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(OPENING.as_bytes())?;
    for (track, location) in locations.lines(disc) {
        writeln!(out, "{}", extinf(track))?;
        for option in vlc_options(track) {
            writeln!(out, "#EXTVLCOPT:{option}")?;
        }
        out.write_all(&location)?;
        writeln!(out)?;
    }
    Ok(())
}
