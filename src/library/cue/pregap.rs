//! Some rippers save what comes before the first track as a file of its own.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::audio_file::{AudioSearch, Evidence, FolderCache};
use crate::audio::decode;
use crate::audio::decode::Source;
use crate::library::listing::Listing;
use crate::library::text::cue_sheet::Sheet;
use crate::util::paths;
use crate::{Error, Warning};

/// One step of 16 bits is a thirtieth of this.
const SILENCE: f32 = 0.001;

pub fn pregap_files(sheet: &Sheet, folders: &mut FolderCache) -> Vec<PathBuf> {
    sheet
        .pregap_files
        .iter()
        .filter_map(|file| match folders.search(sheet, file) {
            AudioSearch::Found(Evidence::Name | Evidence::NameWithoutExtension, files) => {
                files.into_iter().next()
            }
            _ => None,
        })
        .collect()
}

/// One that is not silent is a hidden song, and stays.
pub fn drop_silent_pregaps(listing: &mut Listing, sheets: &[Sheet]) {
    let mut folders = FolderCache::default();
    let files = sheets.iter().flat_map(|sheet| pregap_files(sheet, &mut folders));
    let silent: HashSet<PathBuf> =
        files.filter(|file| is_silent(file)).map(|file| paths::real(&file)).collect();
    let names: HashSet<_> = silent.iter().filter_map(|path| path.file_name()).collect();
    let dropped = listing.entries.extract_if(.., |entry| {
        entry.path().is_some_and(|path| {
            path.file_name().is_some_and(|name| names.contains(name))
                && silent.contains(&paths::real(path))
        })
    });
    listing.warnings.extend(dropped.map(|entry| {
        Warning::new(
            entry.path(),
            "this is the silence before a track of its cue sheet, and was left out",
        )
    }));
}

fn is_silent(path: &Path) -> bool {
    let source = Source { path, part: None, has_pre_emphasis: false };
    decode::decode(
        &source,
        &mut |samples| match samples.iter().all(|sample| sample.abs() < SILENCE) {
            true => Ok(()),
            false => Err(Error::in_file(path, "it has sound")),
        },
    )
    .is_ok()
}
