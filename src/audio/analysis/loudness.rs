//! One gain for each track, which makes them equally loud, by EBU R 128.

use ebur128::{EbuR128, Mode};
use rayon::prelude::*;

use crate::Error;
use crate::audio::decode::{Source, decode};
use crate::model::units::CD_RATE;

/// A disc aims as high in this range, in LUFS, as its most dynamic track can go without clipping.
const QUIETEST: f64 = -23.0;
const LOUDEST: f64 = -14.0;
/// No true peak goes above this, in dB.
const CEILING: f64 = -1.0;

#[derive(Clone, Copy)]
struct Level {
    millis: u64,
    loudness: f64,
    /// How many dB louder the track can be made.
    headroom: f64,
}

/// The change that brings a track to its disc's loudness.
#[derive(Debug, Clone, Copy, Default)]
pub struct Gain {
    decibels: f64,
    headroom: f64,
}

impl Gain {
    pub fn factor(self) -> f32 {
        10f64.powf(self.decibels / 20.0) as f32
    }

    /// The nearest number of steps that does not clip. `step` is in dB.
    pub fn steps(self, step: f64) -> i32 {
        (self.decibels / step).round().min((self.headroom / step).floor()) as i32
    }
}

/// The gain of each track. They come in runs of these lengths, and those of a run get one gain.
/// Silence stays as it is.
pub fn gains(sources: &[Source], runs: impl Iterator<Item = usize>) -> Result<Vec<Gain>, Error> {
    let levels: Vec<Option<Level>> =
        sources.par_iter().with_max_len(1).map(measure).collect::<Result<_, _>>()?;
    let mut rest = &levels[..];
    let runs: Vec<(Option<Level>, usize)> = runs
        .map(|tracks| (together(rest.split_off(..tracks).unwrap_or_default()), tracks))
        .collect();
    let reachable = runs.iter().filter_map(|(level, _)| *level).map(|it| it.loudness + it.headroom);
    let target = reachable.fold(LOUDEST, f64::min).max(QUIETEST);
    let gain = |Level { loudness, headroom, .. }| Gain {
        decibels: (target - loudness).min(headroom),
        headroom,
    };
    let gains =
        runs.into_iter().map(|(level, tracks)| vec![level.map(gain).unwrap_or_default(); tracks]);
    Ok(gains.flatten().collect())
}

/// The mean power over all the time, and the highest peak.
fn together(levels: &[Option<Level>]) -> Option<Level> {
    levels.iter().flatten().copied().reduce(|a, b| {
        let energy = |level: Level| 10f64.powf(level.loudness / 10.0) * level.millis as f64;
        let millis = a.millis + b.millis;
        let loudness = 10.0 * ((energy(a) + energy(b)) / millis as f64).log10();
        Level { loudness, headroom: a.headroom.min(b.headroom), millis }
    })
}

fn measure(source: &Source) -> Result<Option<Level>, Error> {
    let failed = |error: ebur128::Error| {
        Error::in_file(source.path, format!("the loudness cannot be measured: {error}"))
    };
    let mut meter = EbuR128::new(2, CD_RATE, Mode::I | Mode::TRUE_PEAK).map_err(failed)?;
    let millis =
        decode(source, &mut |samples| meter.add_frames_f32(samples).map_err(failed))?.millis;
    let loudness = meter.loudness_global().map_err(failed)?;
    let peak = meter.true_peak(0).map_err(failed)?.max(meter.true_peak(1).map_err(failed)?);
    Ok(loudness.is_finite().then(|| Level {
        millis,
        loudness,
        headroom: CEILING - 20.0 * peak.log10(),
    }))
}
