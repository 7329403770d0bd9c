//! MP2 files with a bit rate that the standard forbids for their channels, such as mono at 384
//! kbit/s. ffmpeg writes those by default and plays them, and symphonia refuses them.

use super::mp3;
use super::mp3::Frame;
use super::window::Window;

const KILOBITS: [u64; 14] = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];

/// The header of an MPEG-1 Layer II frame at `offset`, and its bit rate.
fn header_at(file: &mut Window, offset: u64) -> Option<([u8; 4], u64)> {
    let header @ [0xff, 0xfc | 0xfd, rates, _] = file.bytes_at(offset)? else { return None };
    Some((header, *KILOBITS.get(usize::from(rates >> 4).checked_sub(1)?)?))
}

pub fn is_off_standard(file: &mut Window) -> bool {
    let start = mp3::first_frame(file);
    header_at(file, start).is_some_and(|([.., mode], kilobits)| {
        let is_mono = mode >> 6 == 3;
        if is_mono { kilobits > 192 } else { matches!(kilobits, 32 | 48 | 56 | 80) }
    })
}

/// The duration of the unbroken run of frames that starts the file, if there is one.
pub fn count_millis(file: &mut Window) -> Option<u64> {
    let mut offset = mp3::first_frame(file);
    let mut nanos = 0;
    while let Some((header, kilobits)) = header_at(file, offset) {
        let Frame { rate, samples, .. } = Frame::parse(&header)?;
        let padding = u64::from(header[2] >> 1 & 1);
        offset += samples * kilobits * 125 / u64::from(rate) + padding;
        nanos += (samples * 1_000_000_000).div_ceil(rate.into());
    }
    (nanos > 0).then_some(nanos.div_ceil(1_000_000))
}
