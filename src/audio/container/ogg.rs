//! The pages of an Ogg file (RFC 3533, section 6).

use super::opus;
use super::window::Window;

pub const MAX_PAGE_BYTES: u64 = 65_307;
const GRANULE: u64 = 6;
const SERIAL: u64 = 14;
/// Of the first page, which has one segment.
const FIRST_PACKET: u64 = 28;
const VORBIS_RATE: u64 = 12;

/// The frames and the rate of a Vorbis or Opus file. Returns `None` for a chain of several streams.
pub fn length(file: &mut Window) -> Option<(u64, u32)> {
    let last = last_page(file)?;
    if file.u32_le(last + SERIAL)? != file.u32_le(SERIAL)? {
        return None;
    }
    let frames = file.u64_le(last + GRANULE).filter(|&granule| granule != u64::MAX)?;
    let header: [u8; 19] = file.bytes_at(FIRST_PACKET)?;
    match opus::Head::parse(&header) {
        Some(head) => Some((frames.checked_sub(head.pre_skip)?, opus::RATE)),
        None => Some((frames, file.u32_le(FIRST_PACKET + VORBIS_RATE)?)),
    }
}

pub fn last_page(file: &mut Window) -> Option<u64> {
    [8192, 32_768, MAX_PAGE_BYTES].into_iter().find_map(|reach| {
        let start = file.length().saturating_sub(reach);
        let tail = file.bytes_in(start..file.length())?;
        Some(start + tail.windows(5).rposition(|bytes| bytes == b"OggS\0")? as u64)
    })
}
