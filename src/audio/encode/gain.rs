//! Changes an MP3's loudness without encoding it again. Each granule of each frame has a gain,
//! which counts in steps of 1.5 dB, and only that is changed.

use std::io;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use crc::{CRC_16_CMS, Crc};

use super::BITRATES;
use crate::audio::container::mp3;
use crate::audio::container::mp3::Frame;
use crate::audio::container::window::Window;

pub const DECIBELS_PER_STEP: f64 = 1.505_15;
/// The bit rates of MPEG 2 and 2.5.
const LOW_BITRATES: [u32; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const PIECE: u64 = 1 << 20;

/// Copies `source` with every gain changed by `steps`. Returns false if it has no frame that can be changed.
pub fn copy(source: &Path, steps: i32, out: &mut dyn Write) -> io::Result<bool> {
    let mut file = Window::open(source, source.metadata()?.len())?;
    let end = mp3::audio_end(&mut file);
    let mut position = mp3::first_frame(&mut file).min(end);
    copy_tags(&mut file, 0..position, out)?;

    let mut has_frames = false;
    let mut is_in_step = false;
    while position < end {
        let layout = FrameLayout::at(&mut file, position).filter(|layout| {
            // Other data can hold a header by chance, though hardly two in a row.
            let next = position + layout.bytes;
            next <= end && (is_in_step || FrameLayout::at(&mut file, next).is_some())
        });
        let length = layout.as_ref().map_or(1, |layout| layout.bytes);
        let mut bytes =
            file.bytes_in(position..position + length).ok_or(io::ErrorKind::UnexpectedEof)?;
        is_in_step = layout.is_some();
        if let Some(layout) = layout {
            layout.adjust(&mut bytes, steps);
            has_frames = true;
        }
        out.write_all(&bytes)?;
        position += length;
    }
    let length = file.length();
    copy_tags(&mut file, end..length, out)?;
    Ok(has_frames)
}

fn copy_tags(file: &mut Window, range: Range<u64>, out: &mut dyn Write) -> io::Result<()> {
    for start in range.clone().step_by(PIECE as usize) {
        let piece = file.bytes_in(start..range.end.min(start + PIECE));
        out.write_all(&piece.ok_or(io::ErrorKind::UnexpectedEof)?)?;
    }
    Ok(())
}

/// Where things are in a frame of Layer III.
struct FrameLayout {
    bytes: u64,
    is_mpeg_1: bool,
    channels: usize,
    has_checksum: bool,
}

impl FrameLayout {
    fn at(file: &mut Window, position: u64) -> Option<Self> {
        let header @ [_, flags, rates, mode] = file.bytes_at(position)?;
        let is_layer_3 = flags >> 1 & 3 == 1;
        if !is_layer_3 {
            return None;
        }
        let Frame { rate, samples, .. } = Frame::parse(&header)?;
        let is_mpeg_1 = flags >> 3 & 3 == 3;
        let bitrates = if is_mpeg_1 { BITRATES } else { LOW_BITRATES };
        let kbps = bitrates.get(usize::from(rates >> 4).checked_sub(1)?)?;
        Some(Self {
            bytes: samples * u64::from(*kbps) * 125 / u64::from(rate) + u64::from(rates >> 1 & 1),
            is_mpeg_1,
            channels: if mode >> 6 == 3 { 1 } else { 2 },
            has_checksum: flags & 1 == 0,
        })
    }

    fn adjust(&self, frame: &mut [u8], steps: i32) {
        /// The bits of a granule's description that come before its gain.
        const BEFORE_GAIN: usize = 21;
        let (granules, before_granules, granule_bits) = match (self.is_mpeg_1, self.channels) {
            (true, 1) => (2, 18, 59),
            (true, _) => (4, 20, 59),
            (false, channels) => (channels, 8 + channels, 63),
        };
        let start = if self.has_checksum { 6 } else { 4 };
        let end = start + (before_granules + granules * granule_bits).div_ceil(8);
        let Some(side) = frame.get_mut(start..end) else { return };
        for granule in 0..granules {
            let bit = before_granules + granule * granule_bits + BEFORE_GAIN;
            let byte = bit / 8;
            let shift = 8 - bit % 8;
            let word = u16::from_be_bytes([side[byte], side[byte + 1]]);
            // The frame that describes the stream has only zeros here, and must keep them.
            let gain @ 1.. = i32::from(word >> shift & 0xff) else { continue };
            let changed = word & !(0xff << shift) | ((gain + steps).clamp(1, 255) as u16) << shift;
            side[byte..byte + 2].copy_from_slice(&changed.to_be_bytes());
        }
        if self.has_checksum {
            static FRAME_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_CMS);
            let sum = FRAME_CRC.checksum(&[&frame[2..4], &frame[start..end]].concat());
            frame[4..6].copy_from_slice(&sum.to_be_bytes());
        }
    }
}
