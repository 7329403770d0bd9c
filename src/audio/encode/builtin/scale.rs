//! The scale factors that give a spectrum's noise the shape that masking allows.
//!
//! A line `x` is stored as `(x / step)^¾`, where `step` is `2^(gain / 4)`. Rounding that adds the
//! noise `4/27 · √x · step^1.5`, so the gain of each band follows from its allowed noise without
//! any search (ISO/IEC 11172-3, section 2.4.3.4.7).

use rusty_mp3::frame::{BlockType, GRANULE_LINES, GranuleSideInfo};
use rusty_mp3::tables::SCALEFAC_COMPRESS_V1;

use super::bands;
use super::bands::{MAX_BANDS, PerBand};
use super::spectrum::Spectrum;

/// This many steps of gain double the noise.
pub const STEPS_PER_DOUBLING: f32 = 4.0 / 1.5;
/// Each unit of a short window's own gain is this many steps, and it has three bits.
const STEPS_PER_SUBBLOCK_GAIN: f32 = 8.0;
const MAX_SUBBLOCK_GAIN: f32 = 7.0;
/// Factors can make up for too little of it, and not for too much.
const ROUNDING_OF_SUBBLOCK_GAIN: f32 = 0.3;
/// This many steps less double a stored value.
pub const STEPS_PER_DOUBLED_VALUE: f32 = 4.0 / 0.75;
/// Values below this become 0. Runs of zeros are so cheap that it pays to round more than half down.
pub const DEAD_ZONE: f32 = 0.62;
/// The level may yet fall by a few steps, so a band is given up only this far beyond vanishing.
const SILENCE_MARGIN: f32 = 4.0;
/// Factors of four steps miss by more than those of two, and must gain this many steps to pay.
const WORTH_COARSE_FACTORS: f32 = 3.0;
/// The coarsest band would otherwise be the only one that cannot be rounded either way.
const HALF_A_FACTOR: f32 = 1.0;
/// The band above 16 kHz has no factor. It may be this many steps too coarse before the others pay.
const SLACK_OF_HIGHEST_BAND: f32 = 6.0;

/// A spectrum that lacks only its overall gain to be rounded.
pub struct Scaled {
    /// `|x|^¾`, times what the scale factors add.
    pub magnitudes: [f32; GRANULE_LINES],
    pub peak: f32,
    pub block: BlockType,
    /// The overall gain at which the noise is just what is allowed.
    pub gain: f32,
    pub factors: PerBand<u8>,
    /// With the fields that describe the factors.
    pub side: GranuleSideInfo,
    pub factor_bits: usize,
}

/// `level` is about how far above the allowed noise the frame will be, as a binary logarithm.
pub fn scale(spectrum: &Spectrum, level: f32) -> Scaled {
    let block = spectrum.block;
    let bands = bands::of(block);
    let roots = spectrum.lines.map(|line| line.abs().sqrt());
    let mut magnitudes = roots.map(|root| root * root.sqrt());
    let mut wanted = [Wanted::Silence; MAX_BANDS];
    for (index, band) in bands.iter().enumerate() {
        let form = roots[band.lines.clone()].iter().sum::<f32>() / band.lines.len() as f32;
        let peak = peak(&magnitudes[band.lines.clone()]);
        let gain = STEPS_PER_DOUBLING * (spectrum.noise[index] - (4.0 / 27.0 * form).log2());
        // Where even the peak would be rounded to nothing, the gain does not matter.
        let vanishing_gain =
            STEPS_PER_DOUBLED_VALUE * (peak / DEAD_ZONE).log2() - STEPS_PER_DOUBLING * level;
        if peak > 0.0 && gain <= vanishing_gain + SILENCE_MARGIN {
            wanted[index] = Wanted::Gain(gain);
        }
    }
    let (gain, factors, side) = choose_factors(&wanted, block);
    for (index, band) in bands.iter().enumerate() {
        let boost = match wanted[index] {
            Wanted::Silence => 0.0,
            Wanted::Gain(_) => {
                (steps_below(index, &factors, &side, block) / STEPS_PER_DOUBLED_VALUE).exp2()
            }
        };
        magnitudes[band.lines.clone()].iter_mut().for_each(|magnitude| *magnitude *= boost);
    }
    let (scalefac_compress, factor_bits) = widths(&factors, block);
    Scaled {
        peak: peak(&magnitudes),
        magnitudes,
        block,
        gain,
        factors,
        side: GranuleSideInfo { scalefac_compress, ..side },
        factor_bits,
    }
}

#[derive(Clone, Copy)]
enum Wanted {
    Silence,
    Gain(f32),
}

/// Floats that are not negative have the order of their bits, which are quicker to compare.
fn peak(values: &[f32]) -> f32 {
    values.iter().map(|value| value.to_bits()).max().map_or(0.0, f32::from_bits)
}

/// The low bands have four bits for a factor, the high ones three, and the highest has none.
fn factor_counts(block: BlockType) -> [usize; 2] {
    if block == BlockType::Short { [18, 18] } else { [11, 10] }
}

fn max_factor(band: usize, block: BlockType) -> f32 {
    let [low, high] = factor_counts(block);
    if band < low {
        15.0
    } else if band < low + high {
        7.0
    } else {
        0.0
    }
}

fn steps_per_factor(side: &GranuleSideInfo) -> f32 {
    if side.scalefac_scale { 4.0 } else { 2.0 }
}

/// How far a band's gain lies below the overall one.
fn steps_below(
    band: usize,
    factors: &PerBand<u8>,
    side: &GranuleSideInfo,
    block: BlockType,
) -> f32 {
    let of_window = if block == BlockType::Short { side.subblock_gain[band % 3] } else { 0 };
    steps_per_factor(side) * f32::from(factors[band])
        + STEPS_PER_SUBBLOCK_GAIN * f32::from(of_window)
}

/// Factors only lower a gain, so the overall gain is that of the coarsest band, as far as the
/// factors can then still reach the finest.
fn choose_factors(
    wanted: &PerBand<Wanted>,
    block: BlockType,
) -> (f32, PerBand<u8>, GranuleSideInfo) {
    let windows = bands::windows(block);
    let scalefac_scale = (0..windows).any(|window| {
        top_gain(wanted, block, window, 4.0)
            > top_gain(wanted, block, window, 2.0).map(|gain| gain + WORTH_COARSE_FACTORS)
    });
    let mut side = GranuleSideInfo { scalefac_scale, ..Default::default() };
    let steps = steps_per_factor(&side);
    let tops = [0, 1, 2].map(|window| top_gain(wanted, block, window, steps));
    let gain = tops.into_iter().flatten().reduce(f32::max).unwrap_or(0.0) - HALF_A_FACTOR;
    if block == BlockType::Short {
        side.subblock_gain = tops.map(|top| {
            top.map_or(0, |top| {
                ((gain - top) / STEPS_PER_SUBBLOCK_GAIN + ROUNDING_OF_SUBBLOCK_GAIN)
                    .min(MAX_SUBBLOCK_GAIN) as u8
            })
        });
    }
    let mut factors = [0; MAX_BANDS];
    for (band, wanted) in audible(wanted) {
        let missing = gain - steps_below(band, &factors, &side, block) - wanted;
        factors[band] = (missing / steps + 0.5).min(max_factor(band, block)) as u8;
    }
    (gain, factors, side)
}

fn audible(wanted: &PerBand<Wanted>) -> impl Iterator<Item = (usize, f32)> + Clone {
    wanted.iter().enumerate().filter_map(|(band, wanted)| match wanted {
        Wanted::Silence => None,
        Wanted::Gain(gain) => Some((band, *gain)),
    })
}

/// The highest gain for a window, where each factor counts for `steps` steps.
fn top_gain(wanted: &PerBand<Wanted>, block: BlockType, window: usize, steps: f32) -> Option<f32> {
    let bands = audible(wanted).filter(|(band, _)| band % bands::windows(block) == window);
    let coarsest = bands.clone().map(|(_, gain)| gain).reduce(f32::max)?;
    let reach = bands
        .map(|(band, gain)| gain + (steps * max_factor(band, block)).max(SLACK_OF_HIGHEST_BAND));
    Some(reach.fold(coarsest, f32::min))
}

/// The cheapest pair of widths that holds the factors, and the bits that they then take.
fn widths(factors: &PerBand<u8>, block: BlockType) -> (u16, usize) {
    let [low, high] = factor_counts(block);
    let [low_most, high_most] = [&factors[..low], &factors[low..low + high]]
        .map(|part| part.iter().max().copied().unwrap_or(0));
    let fitting = (0..).zip(SCALEFAC_COMPRESS_V1).filter(|(_, (low_bits, high_bits))| {
        low_most >> low_bits == 0 && high_most >> high_bits == 0
    });
    let costs = fitting.map(|(index, (low_bits, high_bits))| {
        (index, low * usize::from(low_bits) + high * usize::from(high_bits))
    });
    costs.min_by_key(|&(_, bits)| bits).unwrap_or_default()
}
