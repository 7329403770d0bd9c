//! Surround sound that passes for 16-bit stereo, as on a DTS CD. Played as such, it is loud noise.

use super::pcm::Wave;
use super::window::Window;

/// This many samples are searched. Such a stream may start with a second or two of silence.
pub const SEARCHED_SAMPLES: usize = 4 * 88_200;

/// Music could hold one marker by chance, though hardly several.
const MIN_MARKERS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bitstream {
    Dts,
    /// AC-3 or DTS, framed for a digital cable.
    Spdif,
}

impl Bitstream {
    /// Looks for the markers that start its frames.
    pub fn among(samples: &[f32]) -> Option<Self> {
        let words: Vec<u16> =
            samples.iter().map(|sample| (sample * 32_768.0) as i16 as u16).collect();
        if is_marked(&words, |words| matches!(words, [0, 0xf872, 0x4e1f])) {
            return Some(Self::Spdif);
        }
        // In 16 bits a word or in 14, and either way round.
        let is_dts = is_marked(&words, |words| match *words {
            [0x7ffe, 0x8001, 0xfc00..=0xffff] | [0x1fff, 0xe800, 0x07f0..=0x07ff] => true,
            [0xfe7f, 0x0180, third] => third & 0xfc == 0xfc,
            [0xff1f, 0x00e8, third] => third & 0xf0ff == 0xf007,
            _ => false,
        });
        is_dts.then_some(Self::Dts)
    }

    pub fn in_wave(wave: &Wave, file: &mut Window) -> Option<Self> {
        if (wave.format.sample_bytes, wave.format.channels) != (2, 2) {
            return None;
        }
        let end = wave.data.end.min(wave.data.start + 2 * SEARCHED_SAMPLES as u64);
        Self::among(&wave.format.samples(&file.bytes_in(wave.data.start..end)?))
    }

    /// What ffmpeg calls the format.
    pub fn ffmpeg_name(self) -> &'static str {
        match self {
            Self::Dts => "dts",
            Self::Spdif => "spdif",
        }
    }
}

fn is_marked(words: &[u16], marks: fn(&[u16]) -> bool) -> bool {
    words.windows(3).filter(|words| marks(words)).count() >= MIN_MARKERS
}
