//! A FLAC file is believed if its last frame is whole and ends at the length that its header gives
//! (RFC 9639, sections 8.2 and 9.1).

use super::{Extent, Length, find, probes};
use std::ops::Range;

use crc::{CRC_8_SMBUS, CRC_16_UMTS, Crc};

use crate::audio::container::flac;
use crate::audio::container::window::Window;

/// Offsets from the start of the stream.
const MAX_BLOCK_FRAMES: u64 = 10;
const MAX_BLOCK_BYTES: u64 = 14;
/// The header of a frame of a stream whose blocks have one size.
const SYNC: [u8; 2] = [0xff, 0xf8];
const MAX_HEADER_BYTES: usize = 16;
/// Both are 0 for bytes that end in their own checksum.
static HEADER_CRC: Crc<u8> = Crc::<u8>::new(&CRC_8_SMBUS);
static FRAME_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_UMTS);

pub fn length(file: &mut Window, audio: Range<u64>) -> Option<Length> {
    let (frames, rate) = flac::length(file, audio.start)?;
    let block_frames = u64::from(file.u16_be(audio.start + MAX_BLOCK_FRAMES)?);
    let block_bytes = u64::from(file.u32_be(audio.start + MAX_BLOCK_BYTES)? & 0xff_ffff);
    let start = first_block(file, audio.start)?;
    let last_number = frames.checked_sub(1)?.checked_div(block_frames)?;
    if audio.end.checked_sub(start)? > (last_number + 1) * block_bytes {
        return None;
    }

    // A track that was cut from an album without encoding keeps the album's numbers.
    (header_at(file, start)?.0 == 0).then_some(())?;
    // In two files that were joined, the numbers of the frames start again.
    let mut earlier = 0;
    for probe in probes(start..audio.end, 3) {
        let stretch = probe..audio.end.min(probe + block_bytes + 1);
        let number = find(file, stretch, &SYNC, |file, place| Some(header_at(file, place)?.0))?;
        earlier = Some(number).filter(|number| (earlier + 1..=last_number).contains(number))?;
    }

    let last = (last_number, frames - last_number * block_frames);
    let tail = audio.end.saturating_sub(block_bytes).max(start)..audio.end;
    find(file, tail, &SYNC, |file, place| {
        let is_whole = header_at(file, place)? == last
            && FRAME_CRC.checksum(&file.bytes_in(place..audio.end)?) == 0;
        is_whole.then_some((frames, rate))
    })
}

/// How the blocks of audio stand to the length that the header gives.
pub fn extent(file: &mut Window, audio: Range<u64>) -> Option<Extent> {
    /// For a header that does not give the size of its largest block.
    const USUAL_MAX_BYTES: u64 = 32 << 10;
    let (frames, rate) = flac::length(file, audio.start)?;
    let block_frames = u64::from(file.u16_be(audio.start + MAX_BLOCK_FRAMES)?);
    let block_bytes = match file.u32_be(audio.start + MAX_BLOCK_BYTES)? & 0xff_ffff {
        0 => USUAL_MAX_BYTES,
        bytes => bytes.into(),
    };
    let start = first_block(file, audio.start)?;
    let begins_late = file.bytes_at(start) == Some(SYNC) && header_at(file, start)?.0 > 0;
    let tail =
        audio.end.saturating_sub(block_bytes + MAX_HEADER_BYTES as u64).max(start)..audio.end;

    let mut reached = None;
    let whole = find(file, tail, &SYNC, |file, place| {
        let (number, length) = header_at(file, place)?;
        let end = number * block_frames + length;
        reached = reached.max(Some(end));
        (FRAME_CRC.checksum(&file.bytes_in(place..audio.end)?) == 0).then_some(end)
    });
    Some(match whole {
        Some(end) if end == frames && !begins_late => Extent::AsStated,
        None if reached? + u64::from(rate) < frames => Extent::CutOff,
        _ => Extent::Other,
    })
}

fn first_block(file: &mut Window, stream_start: u64) -> Option<u64> {
    Some(flac::blocks(file, stream_start).last()?.content.end)
}

/// The number of the block that starts at `place`, and its frames.
fn header_at(file: &mut Window, place: u64) -> Option<(u64, u64)> {
    let mut header = file.bytes_in(place..file.length().min(place + MAX_HEADER_BYTES as u64))?;
    header.resize(MAX_HEADER_BYTES, 0);
    // The number is coded as UTF-8 would code it.
    let ones = header[4].leading_ones() as usize;
    let mut end = 4 + Some(ones.max(1)).filter(|_| ones != 1 && ones <= 6)?;
    let first = u64::from(header[4] & 0x7f >> ones);
    let number = header[5..end].iter().fold(first, |sum, &byte| sum << 6 | u64::from(byte & 0x3f));
    let mut take = |bytes: usize| {
        end += bytes;
        header[end - bytes..end].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
    };
    let frames = match header[2] >> 4 {
        0 => return None,
        1 => 192,
        code @ 2..=5 => 144 << code,
        6 => take(1) + 1,
        7 => take(2) + 1,
        code => 1 << code,
    };
    take(match header[2] & 0xf {
        12 => 1,
        13 | 14 => 2,
        _ => 0,
    });
    (HEADER_CRC.checksum(&header[..=end]) == 0).then_some((number, frames))
}
