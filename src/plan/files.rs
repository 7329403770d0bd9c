//! Which files a plan is written as, and how they point at the tracks.

use crate::util::text::caseless_key;
use std::fs;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::medium::layout;
use crate::model::Side;
use crate::util::paths;

/// The playlists and reports to write for a plan.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct FileOptions {
    /// Names such as `m3u8`, `xspf` or `html`. The default is `m3u8`, or `csv` for tracks without paths.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub formats: Vec<String>,
    /// Takes the place of `disc` in the names of playlists, folders and images.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whether paths start from the folder that the files are in.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub relative: bool,
    /// For playlists that are played on another machine. The longest `from` that fits counts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub path_map: Vec<PathMap>,
}

/// In playlists, a path under one folder starts with something else, and takes its separators.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct PathMap {
    #[serde(with = "crate::model::path_text")]
    #[schemars(with = "String")]
    pub(crate) from: PathBuf,
    pub(crate) to: String,
}

impl PathMap {
    /// An empty `to` leaves the path from the folder on, as MPD wants it.
    pub fn new(from: impl AsRef<Path>, to: &str) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        Self { from: paths::resolve(&here, from.as_ref()), to: to.to_owned() }
    }
}

impl FileOptions {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Letter case does not count, as on FAT.
    pub(crate) fn is_called(&self, name: Option<&str>) -> bool {
        self.name.as_deref().map(caseless_key) == name.map(caseless_key)
    }

    /// What is not set here is taken from `earlier`.
    pub(crate) fn or(self, earlier: &Self) -> Self {
        Self {
            formats: if self.formats.is_empty() { earlier.formats.clone() } else { self.formats },
            name: self.name.or(earlier.name.clone()),
            path_map: if self.path_map.is_empty() {
                earlier.path_map.clone()
            } else {
                self.path_map
            },
            relative: self.relative || earlier.relative,
        }
    }
}

const FOLDER: &str = "previous";

/// The name below `folder` that the next archive gets.
pub fn next_archive(folder: &Path) -> String {
    format!("{FOLDER}/{}", numbers(folder).last().map_or(1, |last| last.saturating_add(1)))
}

/// The folder that `archive` was moved out of, if it is one of `previous/`.
pub fn home_of_archive(archive: &Path) -> Option<PathBuf> {
    let archive = paths::real(archive);
    archive.file_name()?.to_str()?.parse::<u64>().ok()?;
    archive.parent().filter(|it| it.ends_with(FOLDER))?.parent().map(Path::to_owned)
}

/// The archives of `folder`, the newest first.
pub fn archives(folder: &Path) -> Vec<PathBuf> {
    numbers(folder).iter().rev().map(|it| folder.join(FOLDER).join(it.to_string())).collect()
}

fn numbers(folder: &Path) -> Vec<u64> {
    let entries = fs::read_dir(folder.join(FOLDER)).into_iter().flatten().flatten();
    let mut numbers: Vec<u64> =
        entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect();
    numbers.sort_unstable();
    numbers
}

const USUAL_STEM: &str = "disc";
const MIN_DIGITS: usize = 2;
/// With a number and an extension, such a name still fits Joliet's 64 characters.
const MAX_NAME_CHARS: usize = 48;

/// `disc-01`, padded so that the names sort; with a name `Gym-01`, or `Gym` for a single disc.
#[derive(Clone, Copy)]
pub struct DiscNames<'a> {
    name: Option<&'a str>,
    digits: usize,
    is_numbered: bool,
}

impl<'a> DiscNames<'a> {
    /// `digits` are those of an earlier plan, if its names must stay.
    pub fn new(highest: usize, digits: Option<usize>) -> Self {
        let digits = digits.unwrap_or(highest.to_string().len()).clamp(MIN_DIGITS, 20);
        Self { name: None, digits, is_numbered: true }
    }

    /// `discs` is the number of discs that are written together.
    pub fn with_name<'n>(self, name: Option<&'n str>, discs: usize) -> DiscNames<'n> {
        // A stored plan may have been edited, and its name must not lead out of the folder.
        let name = name.filter(|name| check_name(name).is_ok());
        DiscNames { name, digits: self.digits, is_numbered: name.is_none() || discs != 1 }
    }

    pub fn name(self) -> Option<&'a str> {
        self.name
    }

    pub fn digits(self) -> usize {
        self.digits
    }

    pub fn for_disc(self, number: usize) -> String {
        let stem = self.name.unwrap_or(USUAL_STEM);
        if self.is_numbered {
            format!("{stem}-{number:0width$}", width = self.digits)
        } else {
            stem.to_owned()
        }
    }

    /// `disc-01-a` for a side of a cassette.
    pub fn for_side(self, number: usize, side: Option<Side>) -> String {
        let suffix = side.map(|side| format!("-{}", side.letter().to_ascii_lowercase()));
        self.for_disc(number) + &suffix.unwrap_or_default()
    }

    /// The disc that a file such as `disc-07.iso` or `disc-007/001.mp3` belongs to.
    pub fn number_in(self, file: &str) -> Option<usize> {
        let digits =
            self.after_stem(file)?.strip_prefix('-')?.split(['.', '/', '\\', '-']).next()?;
        if digits.len() >= MIN_DIGITS { digits.parse().ok() } else { None }
    }

    /// Whether the file is named as that of a single disc would be: `Gym.iso`, `Gym-a.wav` or `Gym/…`.
    pub fn is_unnumbered(self, file: &str) -> bool {
        let rest = self.after_stem(file).filter(|_| self.name.is_some());
        rest.is_some_and(|rest| {
            rest.is_empty() || [".", "/", "-a.", "-b."].iter().any(|it| rest.starts_with(it))
        })
    }

    /// Whether this export calls its one disc by the name alone.
    pub fn is_single(self) -> bool {
        !self.is_numbered
    }

    /// Letter case does not count, as on FAT.
    fn after_stem(self, file: &str) -> Option<&str> {
        let stem = self.name.unwrap_or(USUAL_STEM);
        let (start, rest) = file.split_at_checked(stem.len())?;
        (start.to_lowercase() == stem.to_lowercase()).then_some(rest)
    }
}

/// A name must do for a file and a folder on every drive.
pub fn check_name(name: &str) -> Result<(), Error> {
    let is_legal = layout::folder_name(name, MAX_NAME_CHARS) == crate::util::text::composed(name);
    if is_legal && !name.starts_with('-') && !name.eq_ignore_ascii_case("previous") {
        return Ok(());
    }
    Err(Error::Setting(format!(
        "{name:?} cannot be the name of a file on every drive; use up to {MAX_NAME_CHARS} letters, digits, spaces and hyphens, and no reserved name such as CON or previous"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_sort_and_read_back() {
        let names = DiscNames::new(120, None);
        assert_eq!(names.for_side(7, Some(Side::B)), "disc-007-b");
        assert_eq!(
            ["disc-007-b.wav", "disc-12/a.mp3", "disc-1"].map(|it| names.number_in(it)),
            [Some(7), Some(12), None]
        );
        assert_eq!(
            [7, 120].map(|it| DiscNames::new(120, Some(2)).for_disc(it)),
            ["disc-07", "disc-120"]
        );
    }

    #[test]
    fn a_single_disc_has_its_name_alone() {
        assert_eq!(
            [1, 2].map(|discs| DiscNames::new(9, None).with_name(Some("Gym"), discs).for_disc(9)),
            ["Gym", "Gym-09"]
        );
    }

    #[test]
    fn a_name_that_some_drive_would_refuse_is_refused() {
        for name in ["", "a/b", "a\\b", "..", "nul", "Gym.", "-x", "What?", "Previous"] {
            assert!(check_name(name).is_err(), "{name}");
        }
        assert!(check_name("Été 2024").is_ok());
    }
}
