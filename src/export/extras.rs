//! The covers, lyrics and cue sheets in the folders of a disc's albums.

use std::path::Path;

use foldhash::HashMap;

use crate::audio::metadata::cover;
use crate::library::{SheetText, stem_key};
use crate::medium::layout;
use crate::model::ExtraFile;
use crate::util::paths;
use crate::{Error, Track};

pub struct Extra<'a> {
    /// Its path on the disc.
    pub place: String,
    pub file: &'a ExtraFile,
    pub content: ExtraContent,
}

pub enum ExtraContent {
    Copy,
    /// A cue sheet, with the names that its audio files have on the disc.
    Text(String),
    /// See [`embedded_picture`].
    Embedded,
}

pub fn of_disc(tracks: &[Track]) -> Result<Vec<Extra<'_>>, Error> {
    let covers = layout::cover_paths(tracks).into_iter().map(|(place, file)| {
        let content =
            if file.embedded.is_some() { ExtraContent::Embedded } else { ExtraContent::Copy };
        Extra { place, file, content }
    });
    let mut extras: Vec<Extra> = covers.collect();
    if tracks.iter().all(|track| track.companions().is_empty()) {
        return Ok(extras);
    }

    let places = layout::track_paths(tracks);
    let names: HashMap<(Option<&Path>, String), &str> = tracks
        .iter()
        .zip(&places)
        .filter_map(|(track, place)| Some((track.path()?, file_name(place))))
        .map(|(file, name)| ((file.parent(), stem_key(file)), name))
        .collect();
    for (track, place) in tracks.iter().zip(&places) {
        for file in track.companions() {
            let content = if paths::extension(&file.path) == "cue" {
                let sheet = SheetText::read(&file.path)?;
                let only_file = (sheet.stems().count() == 1).then(|| file_name(place));
                let name = |stem: &str| names.get(&(file.path.parent(), stem.to_owned())).copied();
                ExtraContent::Text(sheet.renamed(|stem| name(stem).or(only_file)))
            } else {
                ExtraContent::Copy
            };
            extras.push(Extra { place: layout::companion_path(place, file), file, content });
        }
    }
    Ok(extras)
}

fn file_name(place: &str) -> &str {
    place.rsplit('/').next().unwrap_or(place)
}

pub fn embedded_picture(file: &ExtraFile) -> Result<Vec<u8>, Error> {
    let picture = cover::in_tags(&file.path).map(|(_, picture)| picture);
    picture.filter(|it| it.len() as u64 <= file.bytes).ok_or_else(|| {
        Error::in_file(
            &file.path,
            "the cover in its tags has changed since it was packed; pack again",
        )
    })
}
