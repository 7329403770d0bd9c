//! Tells a file that was retagged from one that holds other audio.
//!
//! The fingerprint is a checksum of the last bytes of the audio itself, which taggers copy as they
//! are. A scan reads the end of a file for its tags anyway, so this costs it nearly nothing.
//! Plans store it, so the way that it is worked out must never change.

use std::io;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::Path;

use crate::audio::container::chunks::Container;
use crate::audio::container::window::Window;
use crate::audio::container::{asf, chunks, dsd, mp3, mp4};

/// With an ID3v1 tag after it, this is still within the last read of a scan.
const SAMPLE_BYTES: u64 = 1536;
/// Text takes less than this, and this much CD audio lasts under half a second.
const MAX_REMOVED_TAG_BYTES: u64 = 64 << 10;

/// Few enough to lie in the last packet or two, wherever a tagger breaks the pages.
const OGG_SAMPLE_BYTES: u64 = 64;

/// Returns `None` for a container whose audio cannot be told from its tags this simply.
pub fn of(file: &mut Window) -> Option<NonZeroU32> {
    let audio = audio_range(file)?;
    NonZeroU32::new(crc32fast::hash(&sample(file, audio)?))
}

/// Whether tags alone can explain that a file with the same fingerprint had `earlier_bytes`.
/// That matters where the fingerprint is one of silence, which many albums end in.
pub fn could_be_retagged(path: &Path, bytes: u64, earlier_bytes: u64) -> io::Result<bool> {
    let mut file = Window::open(path, bytes)?;
    let Some(audio) = audio_range(&mut file) else { return Ok(false) };
    let audio_bytes = audio.end.saturating_sub(audio.start);
    let is_silent =
        sample(&mut file, audio).is_none_or(|it| it.windows(2).all(|pair| pair[0] == pair[1]));
    Ok(audio_bytes <= earlier_bytes
        && (!is_silent || earlier_bytes <= bytes + MAX_REMOVED_TAG_BYTES))
}

fn sample(file: &mut Window, audio: Range<u64>) -> Option<Vec<u8>> {
    file.bytes_in(audio.end.saturating_sub(SAMPLE_BYTES).max(audio.start)..audio.end)
}

fn audio_range(file: &mut Window) -> Option<Range<u64>> {
    if let Some(container) = Container::of(file) {
        let audio = container.chunks(file).into_iter().find(|chunk| chunks::is_audio(chunk.name));
        return Some(audio?.content);
    }
    let start = mp3::first_frame(file);
    let head: [u8; 8] = file.bytes_at(start)?;
    match head {
        [b'O', b'g', b'g', b'S', ..] => end_of_last_ogg_page(file),
        [_, _, _, _, b'f', b't', b'y', b'p'] => mp4::audio_range(file),
        asf::HEADER => {
            let data = file.u64_le(asf::OBJECT_SIZE)?;
            Some(data..data.checked_add(file.u64_le(data.checked_add(asf::OBJECT_SIZE)?)?)?)
        }
        [b'D', b'S', b'D', b' ', ..] => dsd::dsf_audio(file),
        [b'f', b'L', b'a', b'C', ..] => Some(after_flac_blocks(file, start)?..mp3::audio_end(file)),
        // Matroska, CAF and DSDIFF may keep their tags anywhere.
        [0x1a, 0x45, 0xdf, 0xa3, ..]
        | [b'c', b'a', b'f', b'f', ..]
        | [b'F', b'R', b'M', b'8', ..] => None,
        _ => Some(start..mp3::audio_end(file)),
    }
}

fn after_flac_blocks(file: &mut Window, start: u64) -> Option<u64> {
    Some(crate::audio::container::flac::blocks(file, start).last()?.content.end)
}

fn end_of_last_ogg_page(file: &mut Window) -> Option<Range<u64>> {
    // RFC 3533, section 6.
    const SEGMENT_COUNT: usize = 26;
    const SEGMENT_TABLE: u64 = 27;
    let end = mp3::audio_end(file);
    [SAMPLE_BYTES, crate::audio::container::ogg::MAX_PAGE_BYTES].into_iter().find_map(|reach| {
        let start = end.saturating_sub(reach);
        let tail = file.bytes_in(start..end)?;
        let page = tail.windows(5).rposition(|bytes| bytes == b"OggS\0")?;
        let content =
            start + page as u64 + SEGMENT_TABLE + u64::from(*tail.get(page + SEGMENT_COUNT)?);
        Some(content.max(end.saturating_sub(OGG_SAMPLE_BYTES))..end)
    })
}
