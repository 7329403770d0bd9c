//! What the playlists that were just written cannot do.

use super::terminal::Terminal;
use crate::output::Format;
use crate::util::human::count;
use crate::util::paths;
use crate::{Disc, Track, output};

/// A playlist can only name whole files, and tell VLC where to start and stop.
pub fn print_about_parts(discs: &[&Disc], formats: &[&Format], terminal: &Terminal) {
    let parts = discs.iter().flat_map(|disc| &disc.tracks).filter(|it| it.start_sector().is_some());
    let parts = parts.count();
    if parts > 0 && formats.iter().any(|format| format.needs_paths()) && !terminal.is_quiet {
        let except = if output::has(formats, "pls") { ", and not from pls" } else { "" };
        terminal.warning(&format!(
            "these playlists play correctly only in VLC{except}, since they have {} cut from longer \
             files; burning and exporting are fine",
            count(parts, "track")
        ));
    }
}

/// `were_given` says whether the user chose the formats.
pub fn print(discs: &[&Disc], formats: &[&Format], were_given: bool, terminal: &Terminal) {
    let tracks = discs.iter().flat_map(|disc| &disc.tracks);
    let has_playlists = formats.iter().any(|format| format.needs_paths());

    let missing = tracks.clone().filter(|track| track.path().is_none()).count();
    if missing > 0 && has_playlists {
        let tracks = count(missing, "track");
        terminal.warning(&format!(
            "playlists need a path, so they cannot play {tracks} with none; the plan has them"
        ));
    } else if missing > 0 && !were_given && tracks.clone().any(Track::is_music) {
        terminal.note("playlists need each track's path, and these have none, so the discs are listed in plan.csv");
    }

    let paths = tracks.clone().filter_map(Track::file);
    if has_playlists
        && !output::has(formats, "xspf")
        && let Some(path) = paths.clone().find(|path| {
            let bytes = paths::to_bytes(path);
            bytes.iter().any(|byte| b"#?".contains(byte))
                || bytes
                    .windows(3)
                    .any(|three| three[0] == b'%' && three[1..].iter().all(u8::is_ascii_hexdigit))
        })
    {
        terminal.note(&format!(
            "VLC misreads paths with #, ? or %, such as {}; --format xspf suits it",
            path.display()
        ));
    }
    if output::has(formats, "m3u")
        && !output::has(formats, "m3u8")
        && paths.clone().any(|path| !paths::to_bytes(path).is_ascii())
    {
        terminal.note(
            "the playlists are UTF-8, which old Windows players expect only of --format m3u8",
        );
    }
}
