//! Maps any number of channels to two.

use std::f32::consts::FRAC_1_SQRT_2 as HALF_POWER;

const LEFT: [f32; 2] = [HALF_POWER, 0.0];
const RIGHT: [f32; 2] = [0.0, HALF_POWER];
const MIDDLE: [f32; 2] = [0.5, 0.5];

/// Each speaker's share in left and right, in the order of WAV's channel mask: the front pair,
/// centre, bass (dropped), the rear pair, the inner front pair, rear centre and the side pair.
const SHARES: [[f32; 2]; 11] = [
    [1.0, 0.0],
    [0.0, 1.0],
    [HALF_POWER; 2],
    [0.0; 2],
    LEFT,
    RIGHT,
    LEFT,
    RIGHT,
    MIDDLE,
    LEFT,
    RIGHT,
];

/// The speakers that a file with this many channels has, unless it says otherwise.
fn default_mask(channels: usize) -> u64 {
    match channels {
        4 => 0x33,
        5 => 0x37,
        7 => 0x70f,
        8 => 0x63f,
        _ => u64::MAX,
    }
}

/// Turns interleaved `samples` into stereo. `mask` has a bit for each speaker.
pub fn mix(samples: Vec<f32>, channels: usize, mask: Option<u64>) -> Vec<f32> {
    let mask = mask
        .filter(|mask| mask.count_ones() as usize >= channels)
        .unwrap_or_else(|| default_mask(channels));
    mix_speakers(samples, channels, (0..64).filter(|bit| mask >> bit & 1 == 1))
}

/// Mixes down the channels of Vorbis and Opus, which put the centre between left and right, and the bass last.
pub fn mix_vorbis_order(samples: Vec<f32>, channels: usize) -> Vec<f32> {
    let speakers: &[usize] = match channels {
        3 => &[0, 2, 1],
        5 => &[0, 2, 1, 4, 5],
        6 => &[0, 2, 1, 4, 5, 3],
        7 => &[0, 2, 1, 9, 10, 8, 3],
        8 => &[0, 2, 1, 9, 10, 4, 5, 3],
        _ => return mix(samples, channels, None),
    };
    mix_speakers(samples, channels, speakers.iter().copied())
}

fn mix_speakers(
    mut samples: Vec<f32>,
    channels: usize,
    speakers: impl Iterator<Item = usize>,
) -> Vec<f32> {
    match channels {
        0 => return Vec::new(),
        1 => return samples.iter().flat_map(|&sample| [sample; 2]).collect(),
        2 => {
            samples.truncate(samples.len() & !1);
            return samples;
        }
        _ => {}
    }
    let shares = speakers.map(|speaker| *SHARES.get(speaker).unwrap_or(&MIDDLE));
    let shares: Vec<[f32; 2]> = shares.chain(std::iter::repeat(MIDDLE)).take(channels).collect();
    // Scaled so that full level on every speaker does not clip.
    let loudest = [0, 1].map(|side| shares.iter().map(|share| share[side]).sum::<f32>());
    let scale = 1.0 / loudest[0].max(loudest[1]).max(1.0);
    samples
        .chunks_exact(channels)
        .flat_map(|frame| [0, 1].map(|side| scale * weighted_sum(&shares, frame, side)))
        .collect()
}

fn weighted_sum(shares: &[[f32; 2]], frame: &[f32], side: usize) -> f32 {
    frame.iter().zip(shares).map(|(sample, share)| sample * share[side]).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mono_is_doubled_and_the_bass_channel_dropped() {
        assert_eq!(mix(vec![0.5], 1, None), [0.5, 0.5]);
        assert_eq!(mix(vec![0.0, 0.0, 0.0, 1.0, 0.0, 0.0], 6, None), [0.0, 0.0]);
        assert!(mix(vec![1.0; 6], 6, None).iter().all(|sample| (sample - 1.0).abs() < 1e-6));
    }
}
