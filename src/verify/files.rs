//! What has become of a track's file since it was packed.

use std::path::Path;
use std::{fs, io};

use crate::audio::{AudioInfo, Durations};
use crate::model::{ExtraFile, Field};
use crate::plan::fault::FaultKind;
use crate::{Track, audio, error};

/// A header's duration and a count of the same file differ by a frame or two.
const SAME_LENGTH_MILLIS: u64 = 110;

/// Returns `None` if the file is as it was, or the track has none.
pub fn change_of(track: &Track) -> Option<FaultKind> {
    compare(track, track.file()?).unwrap_or_else(|cause| {
        Some(match cause.kind() {
            io::ErrorKind::NotFound => FaultKind::Missing,
            _ => FaultKind::Unreadable { cause: error::explain(&cause) },
        })
    })
}

fn compare(track: &Track, path: &Path) -> io::Result<Option<FaultKind>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let actual = metadata.len();
    let planned = track.bytes().unwrap_or(actual);
    let is_same_audio = match track.measures.fingerprint {
        Some(packed) if audio::fingerprint_of(path, actual)? != Some(packed) => false,
        _ if planned == actual => return Ok(None),
        _ => is_same_recording(track, path, actual)?,
    };
    Ok(Some(if is_same_audio {
        FaultKind::Retagged { planned, actual }
    } else {
        FaultKind::Replaced { planned, actual }
    }))
}

/// Judges by the length, and for a plan without fingerprints by the names as well.
fn is_same_recording(track: &Track, path: &Path, bytes: u64) -> io::Result<bool> {
    let has_fingerprint = track.measures.fingerprint.is_some();
    if track.start_sector().is_some() {
        return Ok(has_fingerprint
            && audio::could_be_retagged(path, bytes, track.bytes().unwrap_or(bytes))?);
    }
    let Some(planned) = track.millis() else { return Ok(has_fingerprint) };
    let mut info = AudioInfo::read(path, bytes, Durations::Counted)?;
    info.count_if_needed(path, Durations::Counted)?;
    // A table may give whole seconds.
    let tolerance = if track.has_rough_length() { 1000 } else { SAME_LENGTH_MILLIS };
    if has_fingerprint {
        return Ok(lasts(&info, planned, tolerance, Durations::Counted)
            || lasts(&info, planned, tolerance, Durations::Declared));
    }
    let is_other_song = [Field::Title, Field::Artist, Field::Album].into_iter().all(|field| {
        let old = track.tags.text(field);
        let new = info.found.tags.text(field);
        old.is_some() && new.is_some() && old != new
    });
    Ok(lasts(&info, planned, tolerance, Durations::Counted) && !is_other_song)
}

fn lasts(info: &AudioInfo, planned: u64, tolerance: u64, durations: Durations) -> bool {
    info.millis(durations).is_some_and(|millis| millis.abs_diff(planned) <= tolerance)
}

pub fn change_of_extra(file: &ExtraFile) -> Option<FaultKind> {
    (!file.is_intact()).then(|| match file.path.exists() {
        true => FaultKind::Unreadable { cause: "it has grown since it was packed".into() },
        false => FaultKind::Missing,
    })
}
