//! `--include` and `--exclude`.

use crate::library::file_names::{IN_THE_CLOUD, PASSED_OVER};
use crate::library::options::Sources;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use globset::{Glob, GlobSet, GlobSetBuilder};
use unicode_normalization::UnicodeNormalization;

use crate::library::listing::Listing;
use crate::util::paths;
use crate::{Error, Warning};

pub struct Filter {
    include: Patterns,
    exclude: Patterns,
}

impl Filter {
    pub fn new(sources: &Sources) -> Result<Self, Error> {
        let patterns = |texts| Patterns::new(&anchored(texts, sources));
        Ok(Self { include: patterns(&sources.include)?, exclude: patterns(&sources.exclude)? })
    }

    pub fn is_idle(&self) -> bool {
        self.include.is_empty() && self.exclude.is_empty()
    }

    /// Call this when every source has been through [`Filter::apply`].
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let unmatched = self.include.unmatched().chain(self.exclude.unmatched());
        unmatched.map(|pattern| {
            Warning::new(None, format!("the pattern \"{pattern}\" matches no file or folder"))
        })
    }

    /// Drops what the patterns rule out from what was `found` in `source`.
    ///
    /// The name of a folder counts too if it `has_siblings`, as in `pack Music/*`.
    pub fn apply(&self, source: &Path, has_siblings: bool, found: &mut Listing) {
        if self.is_idle() {
            return;
        }
        let real = paths::canonical(source).unwrap_or_default();
        let root =
            if real.is_dir() && !has_siblings { &real } else { real.parent().unwrap_or(&real) };
        // A list's own folder says nothing of its files, and excluding them all is never meant.
        let folders = found.entries.iter().filter_map(|entry| entry.path()?.parent());
        let shared =
            paths::shared_folder(folders).filter(|_| !real.is_dir() && found.entries.len() > 1);
        let exclusion_root = shared.unwrap_or(root).to_owned();
        let is_excluded = |path: &Path| self.exclude.match_path(&exclusion_root, path);
        let admits = |path: Option<&Path>| match path {
            Some(path) => {
                let is_included = self.include.is_empty() || self.include.match_path(root, path);
                !is_excluded(path) && is_included
            }
            None => self.include.is_empty(),
        };
        found.sheet_files.retain(|sheet| !is_excluded(sheet));
        found.warnings.retain(|warning| {
            ![PASSED_OVER, IN_THE_CLOUD].contains(&&*warning.cause)
                || admits(warning.path.as_deref())
        });
        found.entries.retain(|track| admits(track.path()));
        found.skipped.retain(|skipped| {
            skipped.reason.starts_with(crate::library::matching::NO_MATCH)
                || admits(skipped.path.as_deref())
        });
    }
}

/// Spells out the patterns that are really paths, so that they hold in any working directory.
pub fn anchored(patterns: &[String], sources: &Sources) -> Vec<String> {
    let anchor = |pattern: &String| Some(globset::escape(path_meant(pattern, sources)?.to_str()?));
    patterns.iter().map(|pattern| anchor(pattern).unwrap_or_else(|| pattern.clone())).collect()
}

/// The file or folder that `pattern` names, unless it is a plain glob for that anyway.
fn path_meant(pattern: &str, sources: &Sources) -> Option<PathBuf> {
    let path = Path::new(pattern);
    let real = paths::canonical(path).ok()?;
    let mut folders = sources.paths.iter().chain(&sources.own_files);
    let is_below_a_source = |folder: &PathBuf| path.is_relative() && folder.join(path).exists();
    let is_glob = path.components().count() == 1 || folders.clone().any(is_below_a_source);
    if is_glob && globset::escape(pattern) == pattern {
        return None;
    }
    // A scan follows the links within a source, and keeps their names.
    let as_scanned = folders.find_map(|folder| {
        let [whole, start] = [path, folder].map(std::path::absolute);
        let rest = whole.ok()?.strip_prefix(start.ok()?).ok()?.to_owned();
        Some(paths::resolve(&paths::canonical(folder).ok()?, &rest))
    });
    as_scanned.or(Some(real))
}

/// Takes the old folder off a pattern, so that it still holds once the music has moved.
pub fn without_folder(pattern: &str, old: &Path) -> Option<String> {
    let rest = Path::new(pattern).strip_prefix(globset::escape(old.to_str()?)).ok()?;
    rest.to_str().filter(|rest| !rest.is_empty()).map(str::to_owned)
}

pub struct Patterns {
    texts: Vec<String>,
    has_matched: Vec<AtomicBool>,
    /// For the part of a path below its source, so that `live` does not rule out `/live/Music`.
    below_source: Globs,
    /// Patterns with a slash, for the whole path.
    whole: Globs,
}

struct Globs {
    set: GlobSet,
    /// For each glob, the index of the pattern that it was made from.
    patterns: Vec<usize>,
}

impl Patterns {
    pub fn new(texts: &[String]) -> Result<Self, Error> {
        let all = texts.iter().enumerate();
        let with_slash =
            all.clone().filter(|(_, text)| with_slashes(text).trim_end_matches('/').contains('/'));
        Ok(Self {
            texts: texts.to_vec(),
            has_matched: texts.iter().map(|_| AtomicBool::new(false)).collect(),
            below_source: Globs::new(all, &["", "**/"])?,
            whole: Globs::new(with_slash, &["", "**/"])?,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    pub fn match_path(&self, root: &Path, path: &Path) -> bool {
        let mut is_match = false;
        for (globs, path) in
            [(&self.below_source, path.strip_prefix(root).unwrap_or(path)), (&self.whole, path)]
        {
            if globs.set.is_empty() {
                continue;
            }
            let text = comparable(&path.to_string_lossy());
            let text =
                if paths::is_windows_absolute(path) { text.replace('\\', "/") } else { text };
            for glob in globs.set.matches(text) {
                self.has_matched[globs.patterns[glob]].store(true, Ordering::Relaxed);
                is_match = true;
            }
        }
        is_match
    }

    /// The patterns that no path has matched so far.
    pub fn unmatched(&self) -> impl Iterator<Item = &String> {
        let all = self.texts.iter().zip(&self.has_matched);
        all.filter(|(_, has_matched)| !has_matched.load(Ordering::Relaxed)).map(|(text, _)| text)
    }
}

impl Globs {
    fn new<'a>(
        texts: impl Iterator<Item = (usize, &'a String)>,
        starts: &[&str],
    ) -> Result<Self, Error> {
        let mut set = GlobSetBuilder::new();
        let mut patterns = Vec::new();
        for (index, text) in texts {
            let plain =
                comparable(with_slashes(text).trim_start_matches("./").trim_end_matches('/'));
            for (start, end) in starts.iter().flat_map(|start| [(start, ""), (start, "/**")]) {
                set.add(Glob::new(&format!("{start}{plain}{end}")).map_err(|error| {
                    Error::Setting(format!("the pattern {text:?} is not a glob: {}", error.kind()))
                })?);
                patterns.push(index);
            }
        }
        let set = set
            .build()
            .map_err(|error| Error::Setting(format!("the patterns are too large: {error}")))?;
        Ok(Self { set, patterns })
    }
}

/// A backslash separates folders. Outside Windows it may also escape what is special to a glob or a shell.
fn with_slashes(pattern: &str) -> String {
    let may_escape = !cfg!(windows) && !paths::is_windows_absolute(Path::new(pattern));
    let mut result = String::new();
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters
            .next_if(|next| character == '\\' && may_escape && "*?[]{},!\\ ()&'".contains(*next));
        result.push(if character == '\\' && escaped.is_none() { '/' } else { character });
        result.extend(escaped);
    }
    result
}

fn comparable(text: &str) -> String {
    text.to_lowercase().nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_separator_matches_and_an_idle_pattern_is_known() {
        let texts =
            [r"LIVE\", r".\Roses", r"roses\live", r"C:\Music\*\Live", "Demos"].map(String::from);
        let patterns = Patterns::new(&texts).unwrap();
        assert!(patterns.match_path(Path::new("/music"), Path::new(r"C:\Music\Roses\Live\1.mp3")));
        assert!(!patterns.match_path(Path::new("/live"), Path::new("/live/Gulls/1.mp3")));
        assert_eq!(patterns.unmatched().collect::<Vec<_>>(), ["Demos"]);
    }
}
