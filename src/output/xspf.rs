//! XSPF, version 1.

use std::io;
use std::io::Write;

use quick_xml::escape::escape;

use super::Locations;
use super::playlist::{Playlist, vlc_options};
use crate::util::paths;
use crate::util::text::one_line;

pub const OPENING: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<playlist version="1" xmlns="http://xspf.org/ns/0/">
  <title>"#;

const VLC: &str = "http://www.videolan.org/vlc/playlist/";

pub fn write(playlist: &Playlist, locations: &Locations, out: &mut dyn Write) -> io::Result<()> {
    let title = one_line(playlist.title.as_ref().unwrap_or(&playlist.label));
    writeln!(out, "{OPENING}{}</title>\n  <trackList>", escape(title))?;
    for track in playlist.tracks {
        let location = locations.path_for(track).map(|path| paths::to_url(&path));
        let duration = track.millis().map(|millis| millis.to_string());
        let elements = [
            ("location", location.as_deref()),
            ("title", track.title()),
            ("creator", track.artist()),
            ("album", track.album()),
            ("duration", duration.as_deref()),
        ];
        writeln!(out, "    <track>")?;
        for (name, text) in elements {
            if let Some(text) = text {
                // XML has no way to write most control characters.
                writeln!(out, "      <{name}>{}</{name}>", escape(one_line(text)))?;
            }
        }
        let options = vlc_options(track);
        if !options.is_empty() {
            writeln!(out, r#"      <extension application="{VLC}0" xmlns:vlc="{VLC}ns/0/">"#)?;
            for option in options {
                writeln!(out, "        <vlc:option>{option}</vlc:option>")?;
            }
            writeln!(out, "      </extension>")?;
        }
        writeln!(out, "    </track>")?;
    }
    writeln!(out, "  </trackList>\n</playlist>")
}
