//! How outputs point at the tracks.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::util::{paths, text};
use crate::{FileOptions, Track};

/// How outputs point at the tracks.
pub struct Locations {
    /// The real path of the folder that the outputs go to, if paths are to be relative to it.
    base: Option<PathBuf>,
}

impl Locations {
    pub fn new(folder: &Path, files: &FileOptions) -> Self {
        Self { base: files.relative.then(|| paths::real(folder)) }
    }

    pub fn path_for<'t>(&self, track: &'t Track) -> Option<Cow<'t, Path>> {
        let path = track.path()?;
        Some(self.base.as_ref().map_or(path.into(), |base| paths::relative(base, path).into()))
    }

    /// The tracks that have a path, each with a form of it that is safe on a line of its own.
    pub fn lines<'t>(&self, tracks: &'t [Track]) -> impl Iterator<Item = (&'t Track, Vec<u8>)> {
        tracks.iter().filter_map(|track| {
            let path = self.path_for(track)?;
            let bytes = paths::to_bytes(&path);
            let line =
                if path.to_string_lossy().contains(text::breaks_line) || bytes.ends_with(b" ") {
                    paths::to_url(track.path()?).into_bytes()
                } else if matches!(bytes.first(), Some(b'#' | b' ')) {
                    [b"./", bytes].concat()
                } else {
                    bytes.to_vec()
                };
            Some((track, line))
        })
    }
}
