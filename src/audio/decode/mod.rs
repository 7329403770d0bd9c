//! Decodes any file to stereo at the rate of a CD.

mod ffmpeg;
mod packets;
mod stereo;

use std::path::Path;

pub use self::ffmpeg::is_installed as has_ffmpeg;
use super::resample::Resampler;
use super::sink::Sink;
use crate::Error;

pub fn needs_ffmpeg(path: &Path) -> Result<bool, Error> {
    Ok(!packets::is_supported(path)?)
}

/// Gives `sink` the samples of a file. True if parts were damaged.
pub fn play(source: &Path, sink: Sink) -> Result<bool, Error> {
    let mut resampler = Resampler::default();
    let is_damaged =
        packets::decode(source, &mut |rate, samples| resampler.push(rate, samples, source, sink))?;
    resampler.finish(source, sink)?;
    Ok(is_damaged)
}
