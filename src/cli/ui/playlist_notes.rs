//! What the playlists that were just written cannot do.

use super::terminal::Terminal;
use crate::output::Format;
use crate::util::human::count;
use crate::util::{atomic, paths};
use crate::{Disc, Plan, Track, output};
use std::path::{Path, PathBuf};

/// For playlists that are made to be played.
pub fn print_about_players(discs: &[&Disc], formats: &[&Format], terminal: &Terminal) {
    print_about_paths(discs, formats, terminal);
    // A playlist can only name whole files, and tell VLC where to start and stop.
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
}

fn print_about_paths(discs: &[&Disc], formats: &[&Format], terminal: &Terminal) {
    let paths = discs.iter().flat_map(|disc| &disc.tracks).filter_map(Track::file);
    if formats.iter().any(|format| format.needs_paths())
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

/// A list's relative paths start in its own folder. Those of a server start somewhere else.
pub fn warn_of_paths_to_nowhere(plan: &Plan, formats: &[&Format], terminal: &Terminal) {
    // A path map shows that the files are on another machine.
    if !formats.iter().any(|format| format.needs_paths()) || !plan.files.path_map.is_empty() {
        return;
    }
    let lists =
        plan.request.iter().flat_map(|request| request.paths()).filter(|source| !source.is_dir());
    let folders: Vec<PathBuf> = lists
        .map(|list| {
            paths::real(if list.is_file() { atomic::folder_of(list) } else { Path::new(".") })
        })
        .collect();
    let unseen = plan
        .new_discs()
        .iter()
        .flat_map(|disc| &disc.tracks)
        .filter(|track| !track.measures.are_from_file);
    let is_made_up =
        |path: &&Path| folders.iter().any(|folder| path.starts_with(folder)) && !path.exists();
    if let Some(path) = unseen.filter_map(Track::file).find(is_made_up) {
        terminal.warning(&format!(
            "the playlists have paths that lead nowhere, such as {}; if they start in your music \
             folder, give that after --match",
            path.display()
        ));
    }
}
