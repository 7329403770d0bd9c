//! Writes MP3 files: constant bit rate, 44.1 kHz stereo, gapless, with an ID3v2.3 tag.

mod builtin;
pub mod gain;
pub mod id3;
mod lame;

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::CD_RATE;

/// The bit rates that MP3 has at 44.1 kHz, in kbit/s.
pub const BITRATES: [u32; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const SAMPLES_A_FRAME: u64 = 1152;
/// The stream's header is a frame too, and needs more room than the lowest bit rates have.
const LEAST_KBPS_OF_THE_HEADER: u32 = 64;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoder {
    #[default]
    Builtin,
    /// The installed program.
    Lame,
}

/// One MP3 file that is being written.
pub trait Encoding {
    /// Takes interleaved stereo samples from −1 to 1.
    fn push(&mut self, samples: &[f32]) -> io::Result<()>;

    fn finish(self: Box<Self>) -> io::Result<()>;
}

impl Encoder {
    pub fn is_installed(self) -> bool {
        self == Self::Builtin || lame::is_installed()
    }

    /// Begins the file at `path` with `tag`. LAME also uses that path with another extension.
    pub fn begin(self, path: &Path, tag: &[u8], kbps: u32) -> io::Result<Box<dyn Encoding>> {
        let mut file = File::create(path)?;
        file.write_all(tag)?;
        Ok(match self {
            Self::Builtin => Box::new(builtin::Builtin::new(file, kbps)?),
            Self::Lame => Box::new(lame::Lame::start(file, &path.with_extension("lame"), kbps)?),
        })
    }
}

/// The most bytes that either encoder makes of this many milliseconds, without the tag.
pub fn most_bytes(millis: u64, kbps: u32) -> u64 {
    let samples = (u128::from(millis) * u128::from(CD_RATE)).div_ceil(1000);
    // One more frame holds the encoder's delay.
    let frames = samples.div_ceil(SAMPLES_A_FRAME.into()) + 1;
    let music = frames * u128::from(frame_bytes_times_rate(kbps));
    let header = u128::from(frame_bytes_times_rate(kbps.max(LEAST_KBPS_OF_THE_HEADER)));
    let bytes = (music + header).div_ceil(CD_RATE.into());
    bytes.try_into().unwrap_or(u64::MAX)
}

/// A frame's average size is not a whole number of bytes.
fn frame_bytes_times_rate(kbps: u32) -> u64 {
    SAMPLES_A_FRAME * u64::from(kbps) * 1000 / 8
}
