//! How much noise each band can take, beside the others.
//!
//! Only the shape counts. The level is whatever the bit rate can pay for.

use rusty_mp3::frame::{BlockType, GRANULE_LINES};

use super::bands;
use super::bands::{MAX_BANDS, PerBand};

/// The part of a band's energy that also hides noise in the next band.
struct Spread {
    up: f32,
    down: f32,
}

/// Sounds hide higher ones better than lower ones: 18 dB down in the band above, and 30 below.
const LONG_SPREAD: Spread = Spread { up: 0.015, down: 0.001 };
/// Short bands are wider, so the next is further off.
const SHORT_SPREAD: Spread = Spread { up: 0.01, down: 0.0001 };
/// A sound that is 10 dB louder hides only 8 dB more noise.
const GROWTH: f32 = 0.82;
/// A wide band needs more bits for the same gain in clarity, so it gets more noise.
const TILT: f32 = 0.7;
/// Noise is heard best around an attack, so short blocks get 4.5 dB less.
const CARE_FOR_ATTACKS: f32 = 1.5;

/// A deep tone hides little, so the lowest band gets 3 dB less, and those up to 450 Hz a part of that.
const CARE_FOR_BASS: f32 = 1.0;
const BASS_LINES: f32 = 12.0;

/// The mean energy of a line in each band.
pub fn energies(lines: &[f32; GRANULE_LINES], block: BlockType) -> PerBand<f32> {
    let mut energies = [0.0; MAX_BANDS];
    for (energy, band) in energies.iter_mut().zip(bands::of(block)) {
        let sum: f32 = lines[band.lines.clone()].iter().map(|line| line * line).sum();
        *energy = sum / band.lines.len() as f32;
    }
    energies
}

/// The binary logarithm of the noise that a line of each band may have.
pub fn allowed_noise(energies: &PerBand<f32>, block: BlockType) -> PerBand<f32> {
    let bands = bands::of(block);
    let step = bands::windows(block);
    let is_short = block == BlockType::Short;
    let Spread { up, down } = if is_short { SHORT_SPREAD } else { LONG_SPREAD };
    let mut maskers = *energies;
    for band in step..bands.len() {
        maskers[band] += up * maskers[band - step];
    }
    for band in (step..bands.len()).rev() {
        maskers[band - step] += down * maskers[band];
    }
    let care_for_attack = if is_short { CARE_FOR_ATTACKS } else { 0.0 };
    let mut noise = [0.0; MAX_BANDS];
    for ((noise, band), masker) in noise.iter_mut().zip(bands).zip(maskers) {
        let hidden = band.quiet.log2() + GROWTH * (1.0 + masker / band.quiet).log2();
        let care_for_bass = CARE_FOR_BASS * (1.0 - band.lines.start as f32 / BASS_LINES).max(0.0);
        *noise = hidden + TILT * band.log_width - care_for_attack - care_for_bass;
    }
    noise
}

/// About how many bits a spectrum takes if its noise is `level` above what is allowed.
pub fn entropy(energies: &PerBand<f32>, noise: &PerBand<f32>, level: f32, block: BlockType) -> f32 {
    let bands = bands::of(block).iter().zip(energies).zip(noise);
    bands
        .map(|((band, energy), noise)| {
            band.lines.len() as f32 * (energy.log2() - noise - level).max(0.0) / 2.0
        })
        .sum()
}
