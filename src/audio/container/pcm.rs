//! Uncompressed samples in WAV files and their 64-bit kin, whatever their headers claim.
//!
//! The `fmt ` chunk is Microsoft's `WAVEFORMATEXTENSIBLE`.

use std::ops::Range;

use super::chunks::Container;
use super::window::Window;
use crate::model::units::CD_RATE;

const FORMAT_TAG: usize = 0;
const CHANNELS: usize = 2;
const RATE: usize = 4;
const BLOCK_ALIGN: usize = 12;
const BITS_PER_SAMPLE: usize = 14;
const CHANNEL_MASK: usize = 20;
const SUB_FORMAT: usize = 24;
const CHUNK_BYTES: u64 = 40;

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xfffe;

/// How little-endian samples are stored.
#[derive(Debug, Clone, Copy)]
pub struct PcmFormat {
    pub rate: u32,
    pub channels: usize,
    /// A bit for each speaker.
    pub mask: Option<u64>,
    pub sample_bytes: usize,
    pub is_float: bool,
}

impl PcmFormat {
    /// Reads a `fmt ` chunk. Returns `None` if the samples are compressed.
    pub fn parse(chunk: &[u8]) -> Option<Self> {
        let (kind, mask) = match u16_at(chunk, FORMAT_TAG)? {
            EXTENSIBLE => {
                (u16_at(chunk, SUB_FORMAT)?, Some(u64::from(u32_at(chunk, CHANNEL_MASK)?)))
            }
            kind => (kind, None),
        };
        let rate = u32_at(chunk, RATE)?;
        let channels = usize::from(u16_at(chunk, CHANNELS)?);
        let sample_bytes = usize::from(u16_at(chunk, BITS_PER_SAMPLE)?)
            .div_ceil(8)
            .max(usize::from(u16_at(chunk, BLOCK_ALIGN)?).checked_div(channels)?);
        let is_known = matches!((kind, sample_bytes), (INTEGER, 1..=4) | (FLOAT, 4 | 8));
        (is_known && rate > 0).then_some(Self {
            rate,
            channels,
            mask,
            sample_bytes,
            is_float: kind == FLOAT,
        })
    }

    pub fn frame_bytes(self) -> u64 {
        (self.channels * self.sample_bytes) as u64
    }

    /// Samples from −1 to 1.
    pub fn samples(self, bytes: &[u8]) -> Vec<f32> {
        fn each<const N: usize>(bytes: &[u8], convert: impl Fn([u8; N]) -> f32) -> Vec<f32> {
            bytes.as_chunks().0.iter().map(|&sample| convert(sample)).collect()
        }
        match (self.sample_bytes, self.is_float) {
            (1, _) => each(bytes, |[byte]| scaled([0, 0, 0, byte ^ 0x80])),
            (2, _) => each(bytes, |[low, high]| scaled([0, 0, low, high])),
            (3, _) => each(bytes, |[low, middle, high]| scaled([0, low, middle, high])),
            (4, false) => each(bytes, scaled),
            (4, true) => each(bytes, f32::from_le_bytes),
            _ => each(bytes, |sample| f64::from_le_bytes(sample) as f32),
        }
    }
}

fn scaled(sample: [u8; 4]) -> f32 {
    i32::from_le_bytes(sample) as f32 / 2_147_483_648.0
}

fn u32_at(chunk: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*chunk.get(at..)?.first_chunk()?))
}

fn u16_at(chunk: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*chunk.get(at..)?.first_chunk()?))
}

pub struct Wave {
    pub format: PcmFormat,
    pub data: Range<u64>,
}

impl Wave {
    pub fn of(file: &mut Window) -> Option<Self> {
        let chunks = Container::of(file).filter(|&kind| kind != Container::Aiff)?.chunks(file);
        let content =
            |name: &[u8; 4]| Some(chunks.iter().find(|chunk| chunk.name == *name)?.content.clone());
        let header = content(b"fmt ")?;
        let format = PcmFormat::parse(
            &file.bytes_in(header.start..header.end.min(header.start + CHUNK_BYTES))?,
        )?;
        Some(Self { format, data: content(b"data")? })
    }

    pub fn frames(&self) -> u64 {
        (self.data.end - self.data.start) / self.format.frame_bytes()
    }
}

pub const HEADER_BYTES: u64 = 44;
/// One 16-bit sample for each of two channels.
pub const FRAME_BYTES: u64 = 4;
/// What the header's 32-bit lengths can count.
pub const MAX_AUDIO_BYTES: u64 = u32::MAX as u64 - HEADER_BYTES;

pub fn header(audio_bytes: u32) -> Vec<u8> {
    const PCM: u16 = 1;
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &(36 + audio_bytes).to_le_bytes(),
        b"WAVEfmt ",
        &16u32.to_le_bytes(),
        &PCM.to_le_bytes(),
        &2u16.to_le_bytes(),
        &CD_RATE.to_le_bytes(),
        &(FRAME_BYTES as u32 * CD_RATE).to_le_bytes(),
        &(FRAME_BYTES as u16).to_le_bytes(),
        &16u16.to_le_bytes(),
        b"data",
        &audio_bytes.to_le_bytes(),
    ];
    fields.concat()
}
