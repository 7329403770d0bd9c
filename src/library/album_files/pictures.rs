//! Tells the cover of an album from the other pictures in its folder, by their names.

use std::path::{Path, PathBuf};

use crate::util::text::fold;

/// All names here are folded. The likeliest comes first.
const COVER_NAMES: [&str; 5] = ["cover", "front", "folder", "album", "albumart"];
const COVER_WORDS: [&str; 4] = ["front", "cover", "folder", "large"];
const OTHER_WORDS: [&str; 12] = [
    "back", "rear", "inlay", "inside", "tray", "booklet", "artist", "fanart", "logo", "banner",
    "spectr", "small",
];
const DISC_NAMES: [&str; 4] = ["cd", "disc", "cdart", "discart"];
const SCAN_FOLDERS: [&str; 7] = ["scans", "scan", "artwork", "art", "covers", "cover", "images"];

pub fn holds_scans(folder: &Path) -> bool {
    SCAN_FOLDERS.contains(&fold(&folder.file_name().unwrap_or_default().to_string_lossy()).as_str())
}

pub struct Clues<'a> {
    /// The folded title of the album.
    pub title: Option<&'a str>,
    /// Whether the folder is known to hold only this album, or known to hold many.
    pub is_own: bool,
    pub is_shared: bool,
}

impl Clues<'_> {
    /// The likeliest first.
    pub fn likely_covers(&self, pictures: &[PathBuf]) -> Vec<PathBuf> {
        let mut ranked: Vec<_> =
            pictures.iter().filter_map(|it| Some((self.rank(it)?, it))).collect();
        ranked.sort();
        ranked.into_iter().map(|(_, picture)| picture.clone()).collect()
    }

    fn rank(&self, picture: &Path) -> Option<(usize, usize)> {
        let name = fold(&picture.file_stem()?.to_string_lossy());
        if let Some(rank) = COVER_NAMES.iter().position(|it| *it == name) {
            return (!self.is_shared).then_some((0, rank));
        }
        // A title such as "Back Home" says nothing about what the picture shows.
        let title = self.title.filter(|title| !title.is_empty() && name.contains(title));
        let rest = title.map_or(name.clone(), |title| name.replacen(title, "", 1));
        let shows_something_else = OTHER_WORDS.iter().any(|word| rest.contains(word))
            || DISC_NAMES.contains(&rest.trim_end_matches(|c: char| c.is_ascii_digit()));
        let is_called_so = title.is_some_and(|title| name.ends_with(title) || title.len() > 5);
        if shows_something_else || !(self.is_own || is_called_so) {
            return None;
        }
        Some(match COVER_WORDS.iter().position(|word| rest.contains(word)) {
            Some(rank) => (1, rank),
            None => (2, usize::from(title.is_none())),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(is_own: bool, names: &[&str]) -> String {
        let pictures: Vec<PathBuf> =
            names.iter().map(|name| format!("{name}.jpg").into()).collect();
        let covers =
            Clues { title: Some("backhome"), is_own, is_shared: false }.likely_covers(&pictures);
        covers
            .iter()
            .map(|it| it.with_extension("").display().to_string())
            .collect::<Vec<_>>()
            .join(", ")
    }

    #[test]
    fn the_front_comes_first_and_the_back_never() {
        let names = ["IMG_1", "Back Home", "Back Home - Back", "cd2", "Gulls - front", "Folder"];
        assert_eq!(covers(true, &names), "Folder, Gulls - front, Back Home, IMG_1");
        assert_eq!(covers(false, &names), "Folder, Back Home");
    }
}
