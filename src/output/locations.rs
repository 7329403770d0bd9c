//! How outputs point at the tracks.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::util::{paths, text};
use crate::{FileOptions, PathMap, Track, Warning};

/// Other signs, such as `%` and `?`, are left as the user wrote them, since they may be meant.
const NEVER_IN_A_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

/// How outputs point at the tracks.
pub struct Locations {
    /// The real path of the folder that the outputs go to, if paths are to be relative to it.
    base: Option<PathBuf>,
    /// Each folder with what takes its place, the longest first.
    maps: Vec<(PathBuf, String)>,
}

impl Locations {
    pub fn new(folder: &Path, files: &FileOptions) -> Self {
        // A table's paths may go through a symbolic link, and those of a scan do not.
        let spellings = |map: &PathMap| {
            [map.from.clone(), paths::real(&map.from)].map(|it| (it, map.to.clone()))
        };
        let mut maps: Vec<_> = files.path_map.iter().flat_map(spellings).collect();
        maps.sort_by_key(|(from, _)| std::cmp::Reverse(from.as_os_str().len()));
        Self { base: files.relative.then(|| paths::real(folder)), maps }
    }

    pub fn path_for<'t>(&self, track: &'t Track) -> Option<Cow<'t, Path>> {
        let path = track.path()?;
        if let Some(mapped) = self.mapped(path) {
            return Some(mapped.into());
        }
        let base = self.base.as_ref().filter(|_| !paths::is_url(path));
        Some(base.map_or(path.into(), |base| paths::relative(base, path).into()))
    }

    /// MPD wants its paths from the music folder on, with nothing before them.
    pub fn is_for_mpd(&self, track: &Track) -> bool {
        let map = self
            .maps
            .iter()
            .find(|(from, _)| track.path().is_some_and(|path| below(from, path).is_some()));
        map.is_some_and(|(_, to)| to.is_empty())
    }

    fn mapped(&self, path: &Path) -> Option<PathBuf> {
        let (rest, to) = self.maps.iter().find_map(|(from, to)| Some((below(from, path)?, to)))?;
        let is_for_windows = !to.contains('/') && (to.contains('\\') || to.ends_with(':'));
        let separator = if is_for_windows { b'\\' } else { b'/' };
        let is_from_windows = cfg!(windows) || paths::is_windows_absolute(path);
        let is_separator = |byte: u8| byte == b'/' || (is_from_windows && byte == b'\\');
        let mut rest: Vec<u8> =
            rest.iter().map(|&it| if is_separator(it) { separator } else { it }).collect();
        let mut to = Cow::from(to);
        if to.contains("://") {
            rest = paths::escaped(&rest).into_bytes();
            to = utf8_percent_encode(&to, NEVER_IN_A_URL).to_string().into();
        }
        let joint = if to.is_empty() || to.ends_with(['/', '\\']) { &[][..] } else { &[separator] };
        Some(paths::from_bytes(&[to.as_bytes(), joint, &rest].concat()))
    }

    /// VLC takes the `Re:` of `Re:Zero/a.mp3` for a scheme.
    fn would_pass_for_an_address(&self, track: &Track, line: &[u8]) -> bool {
        let is_made_relative = |file: &Path| {
            self.base.is_some() && self.mapped(file).is_none() && line != paths::to_bytes(file)
        };
        line.iter().take_while(|&&byte| byte != b'/').any(|&byte| byte == b':')
            && track.file().is_some_and(is_made_relative)
    }

    /// The tracks that have a path, each with a form of it that is safe on a line of its own.
    pub fn lines<'t>(&self, tracks: &'t [Track]) -> impl Iterator<Item = (&'t Track, Vec<u8>)> {
        tracks.iter().filter_map(|track| {
            let path = self.path_for(track)?;
            let bytes = paths::to_bytes(&path);
            let line = if path.to_string_lossy().contains(text::breaks_line)
                || bytes.ends_with(b" ")
            {
                paths::to_url(self.mapped(track.path()?).as_deref().or(track.path())?).into_bytes()
            } else if matches!(bytes.first(), Some(b'#' | b' '))
                || self.would_pass_for_an_address(track, bytes)
            {
                [b"./", bytes].concat()
            } else {
                bytes.to_vec()
            };
            Some((track, line))
        })
    }
}

/// The rest of `path`, if it is under `folder`.
fn below<'p>(folder: &Path, path: &'p Path) -> Option<&'p [u8]> {
    let is_separator = |byte: &u8| matches!(byte, b'/' | b'\\');
    let mut folder = paths::to_bytes(folder);
    while let Some((_, shorter)) = folder.split_last().filter(|(last, _)| is_separator(last)) {
        folder = shorter;
    }
    let (joint, rest) = paths::to_bytes(path).strip_prefix(folder)?.split_first()?;
    is_separator(joint).then_some(rest)
}

/// A warning for each map that no track lies under.
pub fn idle_maps<'a>(
    files: &FileOptions,
    tracks: impl Iterator<Item = &'a Track> + Clone,
) -> Vec<Warning> {
    let is_idle = |map: &&PathMap| {
        let folders = [map.from.clone(), paths::real(&map.from)];
        !tracks
            .clone()
            .filter_map(Track::path)
            .any(|path| folders.iter().any(|it| below(it, path).is_some()))
    };
    let idle = files.path_map.iter().filter(is_idle);
    idle.map(|map| {
        Warning::new(Some(&map.from), "no track is in this folder, so its path map changes nothing")
    })
    .collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_mapped_path_takes_the_separators_of_its_new_start() {
        let track = Track::for_test("path=/music/A B/c.mp3");
        for (from, to, expected) in [
            ("/music", "", "A B/c.mp3"),
            ("/music/", r"D:\Music", r"D:\Music\A B\c.mp3"),
            ("/", "/mnt/", "/mnt/music/A B/c.mp3"),
            ("/music", "http://nas/m", "http://nas/m/A%20B/c.mp3"),
            ("/music", "smb://nas/My Mú%73ic", "smb://nas/My%20M%C3%BA%73ic/A%20B/c.mp3"),
            ("/mus", "/x", "/music/A B/c.mp3"),
        ] {
            let files =
                FileOptions { path_map: vec![PathMap::new(from, to)], ..FileOptions::default() };
            assert_eq!(
                Locations::new(Path::new("/"), &files).path_for(&track).unwrap().to_str(),
                Some(expected)
            );
            assert_eq!(idle_maps(&files, [&track].into_iter()).len(), usize::from(from == "/mus"));
        }
    }
}
