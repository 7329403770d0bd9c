//! Writes MP3 files: constant bit rate, 44.1 kHz stereo, gapless, with an ID3v2.3 tag.

mod builtin;
pub mod gain;
pub mod id3;
mod lame;
pub mod replay_gain;

use std::fs::File;
use std::io;
use std::io::Write;
use std::path::Path;

use crate::model::units::CD_RATE;

/// What converts to MP3.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoder {
    /// mixtape's own.
    #[default]
    Builtin,
    /// The installed program.
    Lame,
}

impl Encoder {
    /// An export makes a file anew if this has changed, so change it whenever the sound does.
    pub(crate) fn version(self) -> &'static str {
        match self {
            Self::Builtin => "built-in 3",
            Self::Lame => "Lame",
        }
    }

    /// LAME's header, which tells a player the exact length, needs frames of this size.
    pub(crate) fn is_gapless_at(self, kbps: u32) -> bool {
        self == Self::Builtin || kbps >= MIN_HEADER_KBPS
    }

    pub(crate) fn is_installed(self) -> bool {
        self == Self::Builtin || crate::util::program::is_installed("lame")
    }

    /// Begins the file at `path` with `tag`. LAME also uses that path with another extension.
    pub(crate) fn begin(self, path: &Path, tag: &[u8], kbps: u32) -> io::Result<Box<dyn Encoding>> {
        let mut file = File::create(path)?;
        file.write_all(tag)?;
        Ok(match self {
            Self::Builtin => Box::new(builtin::Builtin::new(file, kbps)?),
            Self::Lame => Box::new(lame::Lame::start(file, &path.with_extension("lame"), kbps)?),
        })
    }
}

/// One MP3 file that is being written.
pub trait Encoding {
    /// Takes interleaved stereo samples from −1 to 1.
    fn push(&mut self, samples: &[f32]) -> io::Result<()>;

    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// The bit rates that MP3 has at 44.1 kHz, in kbit/s.
pub const BITRATES: [u32; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
pub const SAMPLES_PER_FRAME: u64 = 1152;
/// The stream's header is a frame too, and needs more room than the lowest bit rates have.
pub const MIN_HEADER_KBPS: u32 = 64;

/// The most bytes that either encoder makes of this many milliseconds, without the tag.
pub fn max_bytes(millis: u64, kbps: u32) -> u64 {
    let samples = (u128::from(millis) * u128::from(CD_RATE)).div_ceil(1000);
    // One more frame holds the encoder's delay.
    let frames = samples.div_ceil(SAMPLES_PER_FRAME.into()) + 1;
    let music = frames * u128::from(frame_bytes_times_rate(kbps));
    let header = u128::from(frame_bytes_times_rate(kbps.max(MIN_HEADER_KBPS)));
    let bytes = (music + header).div_ceil(CD_RATE.into());
    bytes.try_into().unwrap_or(u64::MAX)
}

/// A frame's average size is not a whole number of bytes.
pub fn frame_bytes_times_rate(kbps: u32) -> u64 {
    SAMPLES_PER_FRAME * u64::from(kbps) * 1000 / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_minute_takes_its_bit_rate_and_three_frames_at_most() {
        assert_eq!(max_bytes(60_000, 128), 960_889);
    }
}
