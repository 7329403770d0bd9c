//! Rounds a frame's four spectra at one level of noise, which is as low as its bits allow.

use rusty_mp3::encode::huffman;
use rusty_mp3::encode::quantize::QuantizedGranule;
use rusty_mp3::frame::{GRANULE_LINES, GranuleSideInfo};
use rusty_mp3::header::FrameHeader;

use super::reservoir::Reservoir;
use super::scale;
use super::scale::{DEAD_ZONE, STEPS_PER_DOUBLED_VALUE, STEPS_PER_DOUBLING, Scaled};
use super::spectrum::Spectrum;

/// The length of one spectrum is stored in twelve bits.
const MAX_BITS_PER_SPECTRUM: usize = 4095;
/// The standard's decoder has a buffer of this size for both channels of a granule.
const MAX_BITS_PER_GRANULE: usize = 7680;
/// The largest value that the Huffman tables hold.
const MAX_VALUE: f32 = 8190.0;
/// The stream stores a gain plus this, in a byte.
const GAIN_OFFSET: f32 = 210.0;
/// After this many tries, any level that fits is taken. Most frames need one or two.
const MAX_TRIES: usize = 6;
/// A try moves the level this far at most, since its forecast holds only nearby.
const MAX_CHANGE: f32 = 8.0;
/// The usual level moves this part of the way to each frame's own.
const FOLLOW: f32 = 0.3;

pub struct Quantizer {
    pub reservoir: Reservoir,
    /// The binary logarithm of how far above the allowed noise recent frames have been.
    pub level: f32,
}

/// A frame, rounded at one level.
struct Attempt {
    spectra: Vec<QuantizedGranule>,
    bits: usize,
    level: f32,
}

impl Quantizer {
    /// `room` is the frame's own, in bits.
    pub fn round(
        &mut self,
        header: &FrameHeader,
        spectra: &[Spectrum],
        room: usize,
    ) -> Vec<QuantizedGranule> {
        let scaled: Vec<Scaled> = spectra.iter().map(|it| scale::scale(it, self.level)).collect();
        let mut best = self.search(header, &scaled, room);
        // Silence fits at any level, and says nothing of the music after it.
        if best.bits > room / 4 {
            self.level += FOLLOW * (best.level - self.level);
        }
        for (granule, spectrum) in best.spectra.iter_mut().zip(spectra) {
            for (value, line) in granule.coeffs.iter_mut().zip(&spectrum.lines) {
                *value = if *line < 0.0 { -*value } else { *value };
            }
        }
        best.spectra
    }

    /// Newton's method, from the usual level.
    fn search(&self, header: &FrameHeader, scaled: &[Scaled], room: usize) -> Attempt {
        let mut attempt = Attempt::at(self.level, header, scaled);
        let allowance = self.reservoir.allow(room, attempt.bits);
        let mut best: Option<Attempt> = None;
        let mut tries = 1;
        loop {
            let fits = allowance.fits(attempt.bits);
            let is_done = (fits && allowance.is_close(attempt.bits)) || tries >= MAX_TRIES;
            let change = ((attempt.bits as f32 - allowance.aim() as f32) / attempt.slope())
                .clamp(-MAX_CHANGE, MAX_CHANGE);
            // The least step away from an overflow grows, so that the search must end.
            let least_change = if fits { -MAX_CHANGE } else { 0.02 * (tries * tries) as f32 };
            let level = attempt.level + change.max(least_change);
            if fits
                && best
                    .as_ref()
                    .is_none_or(|best| allowance.miss(attempt.bits) < allowance.miss(best.bits))
            {
                best = Some(attempt);
            }
            if let Some(best) = best.take_if(|_| is_done) {
                return best;
            }
            attempt = Attempt::at(level, header, scaled);
            tries += 1;
        }
    }
}

impl Attempt {
    fn at(level: f32, header: &FrameHeader, scaled: &[Scaled]) -> Self {
        let mut attempt = Self { spectra: Vec::with_capacity(scaled.len()), bits: 0, level };
        for channels in scaled.chunks(2) {
            let before = (attempt.spectra.len(), attempt.bits);
            // Only a granule that is too large is rounded again, with half of the limit for each channel.
            for most in [MAX_BITS_PER_SPECTRUM, MAX_BITS_PER_GRANULE / 2] {
                attempt.spectra.truncate(before.0);
                attempt.bits = before.1;
                channels.iter().for_each(|spectrum| attempt.add(header, spectrum, most));
                if attempt.bits - before.1 <= MAX_BITS_PER_GRANULE {
                    break;
                }
            }
        }
        attempt
    }

    fn add(&mut self, header: &FrameHeader, scaled: &Scaled, most_bits: usize) {
        /// About what one step of gain saves in a full spectrum.
        const BITS_PER_STEP: usize = 100;
        let finest = (STEPS_PER_DOUBLED_VALUE * (scaled.peak / MAX_VALUE).log2()).ceil();
        let wanted = (scaled.gain + STEPS_PER_DOUBLING * self.level).round();
        let mut gain = wanted.max(finest).clamp(-GAIN_OFFSET, 255.0 - GAIN_OFFSET);
        loop {
            let coeffs = round(&scaled.magnitudes, gain);
            let (tables, value_bits) = huffman::select(header, &coeffs, scaled.block);
            let bits = scaled.factor_bits + value_bits;
            if bits <= most_bits {
                let GranuleSideInfo { scalefac_compress, scalefac_scale, subblock_gain, .. } =
                    scaled.side;
                let global_gain = (gain + GAIN_OFFSET) as u8;
                let side = GranuleSideInfo {
                    global_gain,
                    scalefac_compress,
                    scalefac_scale,
                    subblock_gain,
                    ..tables
                };
                self.spectra.push(QuantizedGranule { coeffs, side, scalefactors: scaled.factors });
                self.bits += bits;
                return;
            }
            gain += (1 + (bits - most_bits) / BITS_PER_STEP) as f32;
        }
    }

    /// About how many bits a doubling of the noise would save: half a bit for each value that is
    /// not 0, and some more for those that vanish.
    fn slope(&self) -> f32 {
        let values: usize = self
            .spectra
            .iter()
            .map(|it| it.coeffs.iter().filter(|&&value| value != 0).count())
            .sum();
        30.0 + 0.68 * values as f32
    }
}

fn round(magnitudes: &[f32; GRANULE_LINES], gain: f32) -> [i32; GRANULE_LINES] {
    /// At this size a float has no fraction left, and its low bits are the integer. A cast is slower.
    const NO_FRACTION: f32 = 8_388_608.0;
    /// Small values are more frequent than large ones, so rounding leans towards them.
    const LEAN: f32 = 0.07;
    let factor = (-gain / STEPS_PER_DOUBLED_VALUE).exp2();
    let mut values = [0; GRANULE_LINES];
    for (value, magnitude) in values.iter_mut().zip(magnitudes) {
        let exact = magnitude * factor;
        *value = if exact < DEAD_ZONE {
            0
        } else {
            ((exact - LEAN + NO_FRACTION).to_bits() & 0xffff) as i32
        };
    }
    values
}
