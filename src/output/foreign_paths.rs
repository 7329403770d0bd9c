//! Knows a plan's songs in a playlist that was saved with the paths of another machine or player.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use crate::model::Location;
use crate::{Plan, Track};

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
