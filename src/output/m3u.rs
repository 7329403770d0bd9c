//! Extended M3U. Both `.m3u` and `.m3u8` are UTF-8, since no code page holds every path.

use std::io;
use std::io::Write;

use super::Locations;
use super::playlist::{Playlist, vlc_options};
use crate::medium::layout::{extinf, playlist_head};

pub const OPENING: &str = "#EXTM3U\n";

pub fn write(playlist: &Playlist, locations: &Locations, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(playlist_head(playlist.title.as_deref()).as_bytes())?;
    for (track, location) in locations.lines(playlist.tracks) {
        // MPD shows this line in front of the file's own tags.
        if !(locations.is_for_mpd(track) && track.title().is_some() && track.part().is_none()) {
            writeln!(out, "{}", extinf(track))?;
        }
        for option in vlc_options(track) {
            writeln!(out, "#EXTVLCOPT:{option}")?;
        }
        out.write_all(&location)?;
        writeln!(out)?;
    }
    Ok(())
}
