//! The JSON of `scan --json`, a plan, or a bare list of tracks such as `jq` makes of either.

use serde::Deserialize;

use super::document::Document;
use crate::Error;
use crate::library::{Library, Track};
use crate::util::paths;

#[derive(Deserialize)]
struct Listing {
    tracks: Option<Vec<Track>>,
    discs: Option<Vec<Listing>>,
}

pub fn read(document: &Document, found: &mut Library) -> Result<(), Error> {
    let advice = "the JSON must be as `mixtape scan --json` writes it";
    let parsed = if document.text.trim_start().starts_with('[') {
        serde_json::from_str(&document.text).map(|tracks| Listing { tracks, discs: None })
    } else {
        serde_json::from_str(&document.text)
    };
    found.tracks = match parsed.map_err(|error| document.fault(format!("{error}; {advice}")))? {
        Listing { tracks: Some(tracks), .. } => tracks,
        Listing { discs: Some(discs), .. } => {
            discs.into_iter().filter_map(|disc| disc.tracks).flatten().collect()
        }
        _ => return Err(document.fault(format!("there is no list of \"tracks\"; {advice}"))),
    };
    for track in &mut found.tracks {
        track.path = track.path().map(|path| paths::resolve(&document.folder, path));
        track.group = track.group.take().filter(|group| !group.trim().is_empty());
    }
    Ok(())
}
