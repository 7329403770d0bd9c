//! A line of a playlist may name any source, and stands for its tracks.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::import::import;
use super::scan;
use crate::library::ReadJob;
use crate::library::entry::{Entry, Origin};
use crate::library::file_names::is_playlist;
use crate::library::listing::Listing;
use crate::library::text::limits;
use crate::util::paths;
use crate::{Error, audio};

/// Adds the tracks that the file `source` is or lists.
pub fn read(source: &Path, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    import(source, found, job)?;
    let mut nesting = Nesting { open: vec![paths::real(source)], done: HashSet::default() };
    nesting.expand(found, job);
    // An export that names its own playlists is no playlist itself.
    let is_wish_list = !job.sources.own_files.is_empty()
        && source.is_file()
        && !audio::has_audio_extension(source)
        && found.entries.iter().all(|entry| entry.tags.playlists().is_empty());
    if let Some(name) = source.file_stem().filter(|_| is_playlist(source) || is_wish_list) {
        found.mark_as_playlist(&name.to_string_lossy());
    }
    if found.entries.len() > limits::MAX_ROWS {
        return Err(limits::too_many_rows(source));
    }
    Ok(())
}

/// Playlists that name other sources.
struct Nesting {
    /// The lists that are being read, the outermost first.
    open: Vec<PathBuf>,
    done: HashSet<PathBuf>,
}

impl Nesting {
    const MAX_DEPTH: usize = 32;

    /// Replaces each entry that is a folder, a cue sheet or another list by its tracks.
    fn expand(&mut self, found: &mut Listing, job: &ReadJob) {
        if !found.entries.iter().any(is_source) {
            return;
        }
        for entry in std::mem::take(&mut found.entries) {
            let (true, Some(path)) = (is_source(&entry), entry.path()) else {
                found.entries.push(entry);
                continue;
            };
            let real = paths::real(path);
            if self.open.contains(&real) {
                found.warn(path, "this playlist leads back to itself, and was read once");
            } else if self.open.len() == Self::MAX_DEPTH {
                found.skipped.push(entry.skip(format!(
                    "playlists nest over {} deep; give this one as a source",
                    Self::MAX_DEPTH
                )));
            } else if self.done.insert(real.clone()) {
                self.open.push(real);
                match self.read(path, job) {
                    Ok(inner) => found.absorb(inner),
                    Err(Error::File { problem, .. }) => found.skipped.push(entry.skip(problem)),
                    Err(error) => found.skipped.push(entry.skip(error.to_string())),
                }
                self.open.pop();
            }
        }
    }

    fn read(&mut self, path: &Path, job: &ReadJob) -> Result<Listing, Error> {
        let mut inner = Listing::default();
        if path.is_dir() {
            scan::scan_listed(path, &mut inner, job.progress)?;
            return Ok(inner);
        }
        import(path, &mut inner, job)?;
        self.expand(&mut inner, job);
        // Only the outermost list has a top folder.
        for entry in inner.entries.iter_mut().filter(|entry| entry.origin.is_file()) {
            entry.origin = Origin::Subfolder;
        }
        Ok(inner)
    }
}

fn is_source(entry: &Entry) -> bool {
    entry.origin.is_file()
        && entry.scan.is_none()
        && entry.path().is_some_and(|path| {
            !audio::has_audio_extension(path)
                && (path.is_dir() || (path.is_file() && !audio::may_hold_audio(path)))
        })
}
