//! Lists the entries of all sources, one source after another.

pub mod filter;
mod import;
mod nested;
mod scan;

use std::path::{Path, PathBuf};

use self::filter::Filter;
pub use self::import::or_library;
#[cfg(fuzzing)]
pub use self::import::read as read_document;
use super::cue;
use super::entry::Origin;
use super::listing::Listing;
use super::options::ReadJob;
use crate::util::paths;
use crate::{Error, audio};

pub fn list(sources: &[PathBuf], filter: &Filter, job: &ReadJob) -> Result<Listing, Error> {
    job.progress.begin("Looking for tracks", None);
    let mut listing = Listing::default();
    let mut searched = cue::SearchedFolders::default();
    let top = top_folder(sources);
    for source in sources {
        let mut found = Listing::default();
        if source.is_dir() {
            scan::scan(source, &mut found, job.progress)?;
        } else {
            nested::read(source, &mut found, job)?;
            cue::look_beside_files(&mut found, &mut searched);
        }
        // As in `pack Music/*` or `pack Music/*/*.mp3`, where each folder may be an album.
        if let Some(top) = &top
            && (source.is_dir() || audio::has_audio_extension(source))
        {
            for entry in found
                .entries
                .iter_mut()
                .filter(|entry| entry.path().and_then(Path::parent) != Some(top))
            {
                entry.origin = Origin::Subfolder;
            }
        }
        filter.apply(source, sources.len() > 1, &mut found);
        listing.absorb(found);
    }
    Ok(listing)
}

/// The folder that several sources share, which stands where the top folder of one scan would.
fn top_folder(sources: &[PathBuf]) -> Option<PathBuf> {
    if sources.len() < 2 {
        return None;
    }
    let folders: Vec<_> = sources
        .iter()
        .filter_map(|source| {
            let absolute = std::path::absolute(source).ok()?;
            paths::canonical(if source.is_dir() { &absolute } else { absolute.parent()? }).ok()
        })
        .collect();
    paths::shared_folder(folders.iter().map(PathBuf::as_path)).map(Path::to_owned)
}
