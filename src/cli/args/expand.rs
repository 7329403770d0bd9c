//! Does for paths on Windows what a shell does elsewhere: `~` and wildcards.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use glob::{MatchOptions, Pattern};

/// For every argument that is a path.
pub fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| match path.to_str().filter(|_| cfg!(windows)) {
        Some(text) => repaired(text, dirs::home_dir()),
        None => path,
    })
}

fn repaired(path: &str, home: Option<PathBuf>) -> PathBuf {
    // In `"My Music\"` the backslash turns the closing mark into text. No file name can have one.
    let path = path.strip_suffix('"').map_or(path.to_owned(), |folder| format!("{folder}\\"));
    match Path::new(&path).strip_prefix("~").ok().zip(home) {
        Some((rest, home)) => home.components().chain(rest.components()).collect(),
        None => path.into(),
    }
}

/// A pattern that matches nothing stays, and is then reported as a file that is not there.
pub fn wildcards(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut expanded = Vec::new();
    for path in paths {
        match if cfg!(windows) { matches_of(path) } else { Vec::new() } {
            found if found.is_empty() => expanded.push(path.clone()),
            found => expanded.extend(found),
        }
    }
    expanded
}

/// As in cmd.exe, only `*` and `?` are special, and the brackets in an album's name are not.
fn matches_of(pattern: &Path) -> Vec<PathBuf> {
    let Some(text) = pattern.to_str().filter(|text| text.contains(['*', '?'])) else {
        return Vec::new();
    };
    let pattern = Pattern::escape(text).replace("[*]", "*").replace("[?]", "?");
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    glob::glob_with(&pattern, options).into_iter().flatten().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;

    #[test]
    fn a_tilde_is_the_home_folder_and_a_stray_mark_a_backslash() {
        let repaired = |path| repaired(path, Some("/home".into()));
        assert_eq!(repaired("~/Music"), Path::new("/home/Music"));
        assert_eq!(repaired("~Music"), Path::new("~Music"));
        assert_eq!(repaired("E:\"").to_str(), Some("E:\\"));
    }

    #[test]
    fn wildcards_match_in_any_case_and_brackets_only_themselves() {
        let folder = TestFolder::with(&[
            ("Tide [EP]/1.MP3", ""),
            ("Tide [EP]/2.flac", ""),
            ("Tide E/3.mp3", ""),
        ]);
        assert_eq!(matches_of(&folder.join("t* [EP]/?.mp3")), [folder.join("Tide [EP]/1.MP3")]);
        assert_eq!(matches_of(&folder.join("*/*.mp3")).len(), 2);
    }
}
