//! Where the audio of a track is.

use std::path::Path;

use crate::audio::decode::Source;
use crate::model::Field;
use crate::{Error, Track};

pub fn path_of(track: &Track) -> Result<&Path, Error> {
    if let (Some(address), None) = (track.path(), track.file()) {
        return Err(Error::in_file(
            address,
            "this is a stream, and only playlists can hold it; match it to a file of your own",
        ));
    }
    track.path().ok_or_else(|| {
        Error::Impossible(format!(
            "\"{}\" has no path, so there is no file to put on a disc; pack a source that has \
             paths",
            track.caption()
        ))
    })
}

pub fn source_of(track: &Track) -> Result<Source<'_>, Error> {
    let has_pre_emphasis = track.tags.has(Field::PreEmphasis);
    Ok(Source { path: path_of(track)?, part: track.part(), has_pre_emphasis })
}
