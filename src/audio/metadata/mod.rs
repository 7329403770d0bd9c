//! The tags of a file. A file may have several, and each field comes from the first that has it.
//!
//! lofty reads Vorbis comments and MP4. The older kinds are read here, because a guess at their
//! code page needs their bytes as they are, and because old programs bent their rules.

mod ape;
mod asf;
pub mod chapters;
pub mod cover;
pub mod fingerprint;
mod id3;
mod libraries;
mod raw_tags;
mod riff;
mod thumbnail;

use std::path::Path;

use lofty::file::FileType;

pub use self::libraries::Probed;
pub use self::raw_tags::{RawTags, decode_cp1252};
use super::container::chunks::Container;
use super::container::window::Window;
use super::container::{dsd, flac, mp3};

/// `probed` is what lofty has made of the file.
pub fn all_tags(path: &Path, file: &mut Window, probed: &mut Probed) -> RawTags {
    // The format's own kind of tag comes first, and ID3v1 last, since it cuts text short.
    let mut found = std::mem::take(&mut probed.found);
    found.end_tag();
    if matches!(probed.kind, Some(FileType::Ape | FileType::WavPack | FileType::Mpc)) {
        ape::read(file, &mut found);
    }
    found.end_tag();
    id3::read_v2(file, 0, &mut found);
    if let Some(container) = Container::of(file) {
        riff::read(file, container, &mut found);
    }
    if let Some(start) = dsd::tag_start(file) {
        id3::read_v2(file, start, &mut found);
    }
    asf::read(file, &mut found);
    found.end_tag();
    id3::read_appended_v2(file, &mut found);
    ape::read(file, &mut found);
    id3::read_v1(file, &mut found);
    found.end_tag();

    if probed.kind == Some(FileType::Flac) && found.sheet.is_none() {
        let start = mp3::first_frame(file);
        found.sheet = flac::cue_sheet(file, start);
    }
    found.name_tracks_of_sheet();
    if found.tags.is_nameless() && (probed.kind.is_none() || probed.has_broken_tags) {
        libraries::ask_symphonia(path, file, &mut found);
    }
    found
}

/// Runs every reader of tags and containers that is our own.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    use crate::audio::container::{self, mp4, ogg, pcm};
    let file = &mut Window::of_bytes(bytes);
    let found = &mut RawTags::default();
    id3::read_v2(file, 0, found);
    id3::read_appended_v2(file, found);
    id3::read_v1(file, found);
    ape::read(file, found);
    asf::read(file, found);
    if let Some(container) = Container::of(file) {
        riff::read(file, container, found);
    }
    found.end_tag();
    found.name_tracks_of_sheet();
    let text = String::from_utf8_lossy(bytes);
    for name in ["overdrivemediamarkers", "chapter001", "chapter001name"] {
        chapters::add_named(&mut found.chapters, name, &text);
    }
    let _ = (chapters::of_container(file), std::mem::take(&mut found.chapters).finish());
    let _ = (
        mp4::contents(file),
        mp4::length(file),
        mp4::encoder_delay(file, 0),
        mp4::audio_range(file),
    );
    let _ =
        (flac::cue_sheet(file, 0), flac::length(file, 0), ogg::length(file), pcm::Wave::of(file));
    let _ = (
        container::asf::millis(file),
        dsd::millis(file),
        mp3::header_matches_size(file),
        fingerprint::of(file),
    );
}
