//! The playlists and reports that stand beside a plan, and what the user has done to them.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::playlist::Playlist;
use super::{FORMATS, Format, Locations, Writer};
use crate::folder::compare;
use crate::model::{Location, Side};
use crate::util::{atomic, paths, shell};
use crate::{Error, ErrorKind, FileOptions, Plan, Track, library};

/// The formats that a plan's folder has.
fn formats(plan: &Plan, folder: &Path) -> Vec<&'static Format> {
    FORMATS
        .iter()
        .copied()
        .filter(|format| files(plan, format).any(|(.., name)| folder.join(name).is_file()))
        .collect()
}

/// How the files beside a plan are written. Older plans do not record that, so the files are asked.
pub fn file_options(plan: &Plan, folder: &Path) -> FileOptions {
    let found = formats(plan, folder).into_iter().map(|format| format.name.to_owned());
    let relative =
        plan.files.relative || (plan.files.path_map.is_empty() && are_relative(plan, folder));
    FileOptions { formats: found.collect(), relative, ..plan.files.clone() }
}

fn are_relative(plan: &Plan, folder: &Path) -> bool {
    let Some((index, path)) = plan
        .discs
        .iter()
        .enumerate()
        .find_map(|(index, disc)| Some((index, disc.tracks.iter().find_map(Track::path)?)))
    else {
        return false;
    };
    let relative = paths::relative(&paths::real(folder), path);
    let (Some(start), true) = (relative.iter().next(), relative.is_relative()) else {
        return false;
    };
    let names = formats(plan, folder)
        .into_iter()
        .filter(|format| !matches!(format.name, "html" | "json" | "proof"))
        .flat_map(|format| files(plan, format));
    let text = names
        .filter(|(disc, ..)| *disc == index)
        .find_map(|(.., name)| fs::read(folder.join(name)).ok())
        .unwrap_or_default();
    let start = start.as_encoded_bytes();
    text.split(|byte| b"\n=>,\"".contains(byte)).any(|field| {
        field.strip_prefix(start).is_some_and(|rest| matches!(rest, [b'/' | b'\\', ..]))
    })
}

/// The names of all playlists that the plan has in `folder`, whatever they hold by now.
pub fn playlist_names(plan: &Plan, folder: &Path) -> Vec<String> {
    let names =
        FORMATS.iter().filter(|format| format.needs_paths()).flat_map(|format| files(plan, format));
    names.map(|(.., name)| name).filter(|name| folder.join(name).is_file()).collect()
}

/// The playlists beside a saved plan that list other tracks than it does, or in another order.
pub fn edited(plan: &Plan) -> Result<Vec<EditedPlaylist>, Error> {
    let mut edited: Vec<EditedPlaylist> = Vec::new();
    let Some(folder) = plan.folder() else { return Ok(edited) };
    let forms = [false, true]
        .map(|relative| Locations::new(folder, &FileOptions { relative, ..plan.files.clone() }));
    for format in formats(plan, folder) {
        let Writer::OfDisc(write) = format.writer else { continue };
        for (index, side, name) in files(plan, format) {
            let disc = &plan.discs[index];
            let tracks =
                disc.sides().find(|(it, _)| *it == side).map_or(&[][..], |(_, tracks)| tracks);
            let playlist = Playlist::new(plan, disc, side, tracks);
            let file = folder.join(name);
            if !file.is_file()
                || forms.iter().any(|form| compare::holds(&file, |out| write(&playlist, form, out)))
            {
                continue;
            }
            let mut locations = library::locations_in(&file)?;
            crate::output::beside::bring_home(&mut locations, plan);
            match edited.iter().find(|other| (other.disc, other.side) == (index, side)) {
                _ if lists_just(&locations, tracks) => {}
                Some(other) if other.locations == locations => {}
                Some(other) => {
                    return Err(Error::in_file(
                        &file,
                        format!(
                            "this and {} were changed in different ways; delete one of them",
                            other.file.display()
                        ),
                    ));
                }
                None => edited.push(EditedPlaylist { file, disc: index, side, locations }),
            }
        }
    }
    Ok(edited)
}

/// Otherwise the user would burn the plan, and believe it to be what the playlists say.
pub fn require_unedited(plan: &Plan) -> Result<(), Error> {
    edited(plan)?.first().map_or(Ok(()), |playlist| Err(playlist.refusal()))
}

/// A player may have saved the playlist in its own way, with nothing changed.
fn lists_just(locations: &[Location], tracks: &[Track]) -> bool {
    let planned: Vec<&Location> =
        tracks.iter().filter_map(|track| track.location.as_ref()).collect();
    planned.len() == locations.len()
        && planned.iter().zip(locations).all(|(planned, listed)| {
            (listed.start.is_none() || listed.start == planned.start)
                && (listed.path == planned.path
                    || paths::real(&listed.path) == paths::real(&planned.path))
        })
}

/// The index of each disc, each side that it can have, and the name of their file.
fn files<'a>(
    plan: &'a Plan,
    format: &'a Format,
) -> impl Iterator<Item = (usize, Option<Side>, String)> {
    let names = plan.disc_names();
    let sides = plan.medium.side_names();
    plan.discs.iter().enumerate().flat_map(move |(index, disc)| {
        sides.iter().map(move |&side| (index, side, format.file_name(names, disc.number, side)))
    })
}

/// A playlist that no longer says what the plan does.
pub struct EditedPlaylist {
    pub file: PathBuf,
    /// The index of its disc.
    pub disc: usize,
    pub side: Option<Side>,
    pub locations: Vec<Location>,
}

impl EditedPlaylist {
    pub fn refusal(&self) -> Error {
        let folder = shell::quote_path(atomic::folder_of(&self.file));
        let problem =
            format!("{} was changed, and no longer agrees with the plan", self.file.display());
        Error::new(ErrorKind::Protected, problem).with_advice(format!(
            "delete it, or take its changes over with: mixtape edit {folder} --from-playlists"
        ))
    }
}

/// A file's name alone, such as `01.mp3`, is too weak a clue.
const PARTS_COMPARED: std::ops::RangeInclusive<usize> = 2..=5;

fn parts(path: &Path) -> Vec<String> {
    path.to_string_lossy()
        .split(['/', '\\'])
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

fn endings(path: &Path) -> Vec<String> {
    let parts = parts(path);
    PARTS_COMPARED
        .rev()
        .filter_map(|count| Some(parts[parts.len().checked_sub(count)?..].join("/")))
        .collect()
}

/// Gives each of the `listed` paths that leads nowhere the true path that it stands for, if any.
pub fn bring_home(listed: &mut [Location], plan: &Plan) {
    let known: HashSet<&Path> = plan.tracks().filter_map(Track::path).collect();
    let mut lost: Vec<&mut Location> =
        listed.iter_mut().filter(|it| !known.contains(&*it.path) && !it.path.exists()).collect();
    if lost.is_empty() {
        return;
    }
    // An ending that two songs share stands for neither.
    let mut by_ending: HashMap<String, Option<&Path>> = HashMap::default();
    for &path in &known {
        for ending in endings(path) {
            by_ending.entry(ending).and_modify(|it| *it = None).or_insert(Some(path));
        }
    }
    for location in &mut lost {
        let in_plan = || {
            endings(&location.path)
                .iter()
                .find_map(|it| by_ending.get(it))
                .copied()
                .flatten()
                .map(Path::to_owned)
        };
        if let Some(path) = under_a_mapped_folder(&location.path, plan).or_else(in_plan) {
            location.path = path.into();
        }
    }
}

/// The file that the longest end of `path` names under a folder that the plan maps.
fn under_a_mapped_folder(path: &Path, plan: &Plan) -> Option<PathBuf> {
    let parts = parts(path);
    let ends = (0..parts.len()).map(|start| parts[start..].iter().collect::<PathBuf>());
    ends.flat_map(|end| plan.files.path_map.iter().map(move |map| map.from.join(&end)))
        .find(|it| it.is_file())
}

/// Adds the formats that stand beside a plan to those that it records.
pub fn recall_files(plan: &mut Plan) {
    let Some(folder) = plan.folder() else { return };
    let mut found = file_options(plan, folder);
    found.formats.retain(|name| name != crate::output::JSON.name);
    let is_usual = |name: &String| crate::output::default_format(plan).name == name;
    if !plan.files.formats.is_empty() || !found.formats.iter().all(is_usual) {
        found.formats.retain(|name| !plan.files.formats.contains(name));
        plan.files.formats.append(&mut found.formats);
    }
    plan.files.relative = found.relative;
}
