//! Turns the samples of one frame after another into spectra.

use std::array;
use std::f32::consts::FRAC_1_SQRT_2;

use rusty_mp3::encode::{antialias, filterbank, mdct, shortblock};
use rusty_mp3::frame::{BlockType, GRANULE_LINES, GranuleSideInfo};

use super::attack::BlockChooser;
use super::bands::PerBand;
use super::masking;
use crate::model::units::CD_RATE;

/// Where both cost about as much, mid and side sound better, and a steady choice better than one
/// that changes from frame to frame.
const BITS_IN_FAVOUR_OF_MID_SIDE: f32 = 300.0;

/// One channel of one granule, which is half a frame.
pub struct Spectrum {
    /// In the order of the bit stream.
    pub lines: [f32; GRANULE_LINES],
    pub block: BlockType,
    pub energies: PerBand<f32>,
    /// See [`masking::allowed_noise`].
    pub noise: PerBand<f32>,
}

impl Spectrum {
    fn new(lines: [f32; GRANULE_LINES], block: BlockType) -> Self {
        let energies = masking::energies(&lines, block);
        Self { lines, block, energies, noise: masking::allowed_noise(&energies, block) }
    }
}

pub struct Spectra {
    /// Whether the channels are the sum and the difference, in place of left and right.
    pub is_mid_side: bool,
    pub granules: [[Spectrum; 2]; 2],
}

/// Each transform overlaps the one before, so this remembers the end of the last frame.
pub struct Analyser {
    channels: [Channel; 2],
    blocks: BlockChooser,
    /// The first line of a long block that is left out.
    lowpass: usize,
}

impl Analyser {
    pub fn new(kbps: u32) -> Self {
        let lowpass = 2 * GRANULE_LINES * lowpass_hertz(kbps) / CD_RATE as usize;
        Self { channels: [Channel::SILENT; 2], blocks: BlockChooser::new(), lowpass }
    }

    /// `samples` are a frame and its look-ahead. `level` is the noise that recent frames have had.
    pub fn next_frame(&mut self, samples: &[Vec<f32>; 2], level: f32) -> Spectra {
        let left_right = array::from_fn(|granule| {
            let samples = samples.each_ref().map(|channel| &channel[granule * GRANULE_LINES..]);
            let block = self.blocks.next(samples);
            array::from_fn(|channel| {
                Spectrum::new(
                    self.channels[channel].transform(samples[channel], block, self.lowpass),
                    block,
                )
            })
        });
        let mid_side = left_right.each_ref().map(mid_and_side);
        let is_mid_side =
            entropy(&mid_side, level) < entropy(&left_right, level) + BITS_IN_FAVOUR_OF_MID_SIDE;
        Spectra { is_mid_side, granules: if is_mid_side { mid_side } else { left_right } }
    }
}

/// Few people hear much above these, and the bits do more good below them.
fn lowpass_hertz(kbps: u32) -> usize {
    match kbps {
        ..=32 => 5_500,
        33..=48 => 7_500,
        49..=64 => 11_000,
        65..=80 => 13_500,
        81..=112 => 15_500,
        113..=128 => 16_800,
        129..=224 => 18_800,
        _ => 20_000,
    }
}

/// The noise of either is heard on both sides, so both get about what the quieter side allows.
fn mid_and_side([left, right]: &[Spectrum; 2]) -> [Spectrum; 2] {
    /// The louder side hides a little of it, and 3 dB at most.
    const SHARE_OF_LOUDER: f32 = 0.25;
    let noise: PerBand<f32> = array::from_fn(|band| {
        let gap = (left.noise[band] - right.noise[band]).abs();
        left.noise[band].min(right.noise[band]) + (SHARE_OF_LOUDER * gap).min(1.0)
    });
    [1.0, -1.0].map(|sign| {
        let lines =
            array::from_fn(|line| (left.lines[line] + sign * right.lines[line]) * FRAC_1_SQRT_2);
        Spectrum {
            energies: masking::energies(&lines, left.block),
            lines,
            block: left.block,
            noise,
        }
    })
}

fn entropy(granules: &[[Spectrum; 2]; 2], level: f32) -> f32 {
    granules
        .as_flattened()
        .iter()
        .map(|it| masking::entropy(&it.energies, &it.noise, level, it.block))
        .sum()
}

struct Channel {
    history: [f32; 512],
    overlap: [f32; GRANULE_LINES],
}

impl Channel {
    const SILENT: Self = Self { history: [0.0; 512], overlap: [0.0; GRANULE_LINES] };

    fn transform(
        &mut self,
        samples: &[f32],
        block_type: BlockType,
        lowpass: usize,
    ) -> [f32; GRANULE_LINES] {
        let subbands = filterbank::analyze(samples, &mut self.history);
        let mut lines = mdct::forward(&subbands, block_type, &mut self.overlap);
        let window_switching = block_type != BlockType::Long;
        antialias::expand(
            &GranuleSideInfo { window_switching, block_type, ..Default::default() },
            &mut lines,
        );
        lines[lowpass..].fill(0.0);
        if block_type == BlockType::Short {
            shortblock::reorder_subband_to_bitstream(CD_RATE, &lines)
        } else {
            lines
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::encode::builtin::attack::LOOK_AHEAD;
    use crate::util::random::Random;

    /// How many of 20 frames are mid and side, if each channel has its own hiss of this volume.
    fn mid_side_frames(volumes: [f32; 2]) -> usize {
        let mut analyser = Analyser::new(96);
        let mut random = Random::new(0);
        let mut hiss = |volume: f32| -> Vec<f32> {
            (0..2 * GRANULE_LINES + LOOK_AHEAD)
                .map(|_| volume * (random.below(2001) as f32 / 1000.0 - 1.0))
                .collect()
        };
        (0..20).filter(|_| analyser.next_frame(&volumes.map(&mut hiss), 0.0).is_mid_side).count()
    }

    #[test]
    fn left_and_right_are_coded_only_where_that_clearly_saves_bits() {
        assert_eq!(mid_side_frames([0.3, 0.3]), 20);
        assert_eq!(mid_side_frames([0.3, 0.003]), 0);
    }
}
