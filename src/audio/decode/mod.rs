//! Decodes any file, or a part of one, to stereo at the rate of a CD.

mod ape;
mod codec;
mod cutter;
pub mod excerpts;
pub mod ffmpeg;
mod opus;
mod packets;
mod stereo;
mod trimmer;
mod wave;
mod wavpack;

use std::ops::Range;
use std::path::Path;

use self::codec::Codec;
use self::cutter::Cutter;
use super::container::bitstream::Bitstream;
use super::container::mp3;
use super::container::pcm::Wave;
use super::container::stream::Stream;
use super::container::window::Window;
use super::dsp::Sink;
use super::dsp::emphasis::DeEmphasis;
use super::dsp::resample::Resampler;
use crate::Error;
use crate::error::advice;
use crate::model::units::CD_RATE;

/// What came of decoding a track.
#[derive(Debug, Clone, Copy)]
pub struct Decoded {
    /// Of real audio, without any silence that stands in for what was lost.
    pub millis: u64,
    pub is_damaged: bool,
    /// How much is known to have been lost.
    pub lost_millis: u64,
}

/// Which decoder a file needs.
enum Route {
    Wave(Wave),
    Disguised(Wave, Bitstream),
    Ape,
    /// Its blocks start at this byte.
    WavPack(u64),
    Packets(Box<Stream>),
    Ffmpeg,
}

impl Route {
    fn of(path: &Path) -> Result<Self, Error> {
        let mut file = open(path)?;
        if let Some(wave) = Wave::of(&mut file) {
            return Ok(match Bitstream::in_wave(&wave, &mut file) {
                Some(bitstream) => Self::Disguised(wave, bitstream),
                None => Self::Wave(wave),
            });
        }
        let start = mp3::first_frame(&mut file);
        let route = match file.bytes_at(start).as_ref() {
            Some(b"MAC ") => ape::is_supported(file).then_some(Self::Ape),
            Some(b"wvpk") => {
                wavpack::is_supported(&mut file, start).then_some(Self::WavPack(start))
            }
            _ => {
                let stream = Stream::open(path).map_err(Error::reading(path))?;
                stream.filter(has_codec_for).map(|stream| Self::Packets(Box::new(stream)))
            }
        };
        Ok(route.unwrap_or(Self::Ffmpeg))
    }

    fn decode(self, path: &Path, out: &mut Cutter) -> Result<(), Error> {
        match self {
            Self::Wave(wave) => wave::decode(&wave, &mut open(path)?, out),
            Self::Disguised(wave, bitstream) => {
                ffmpeg::decode_disguised(path, &wave, bitstream, out)
            }
            Self::Ape => ape::decode(open(path)?, out),
            Self::WavPack(start) => wavpack::decode(&mut open(path)?, start, out),
            Self::Packets(stream) => packets::decode(*stream, path, out),
            Self::Ffmpeg => ffmpeg::decode(path, out),
        }
    }
}

fn open(path: &Path) -> Result<Window, Error> {
    path.metadata()
        .and_then(|metadata| Window::open(path, metadata.len()))
        .map_err(Error::reading(path))
}

pub fn has_codec_for(stream: &Stream) -> bool {
    Codec::new(stream.codec()).is_some()
}

pub fn needs_ffmpeg(path: &Path) -> Result<bool, Error> {
    Ok(matches!(Route::of(path)?, Route::Ffmpeg | Route::Disguised(..)))
}

/// Gives `sink` the samples of a track.
pub fn decode(source: &Source, sink: Sink) -> Result<Decoded, Error> {
    let path = source.path;
    let mut filter = source.has_pre_emphasis.then(DeEmphasis::new);
    let mut frames = 0;
    let mut finish = |samples: &[f32]| {
        frames += samples.len() as u64 / 2;
        match &mut filter {
            Some(filter) => sink(&filter.filter(samples)),
            None => sink(samples),
        }
    };
    let mut resampler = Resampler::default();
    let mut resample = |rate, samples: &[f32]| resampler.push(rate, samples, path, &mut finish);
    let mut out = Cutter::new(source, &mut resample);

    let route = Route::of(path)?;
    let has_fallback = !matches!(route, Route::Ffmpeg | Route::Disguised(..));
    log::debug!(
        "decoding {} with {}",
        path.display(),
        if has_fallback { "a built-in decoder" } else { "ffmpeg" }
    );
    route.decode(path, &mut out)?;
    // Some rare kinds of a known codec show only once their packets are decoded.
    if out.is_empty() && has_fallback && ffmpeg::is_installed() {
        log::debug!("{}: the built-in decoder gave nothing", path.display());
        out.restart();
        ffmpeg::decode(path, &mut out)?;
    }
    if out.is_empty() {
        return Err(Error::in_file(path, "the audio cannot be decoded")
            .with_advice(advice::REPLACE_OR_EXCLUDE));
    }
    let Cutter { is_damaged, silent_millis, lost_millis, .. } = out;
    resampler.finish(path, &mut finish)?;
    Ok(Decoded {
        millis: (frames * 1000 / u64::from(CD_RATE)).saturating_sub(silent_millis),
        is_damaged,
        lost_millis,
    })
}

/// The audio of one track.
#[derive(Debug, Clone)]
pub struct Source<'a> {
    pub path: &'a Path,
    /// In sectors of 1/75 second. `None` for the whole file.
    pub part: Option<Range<u64>>,
    pub has_pre_emphasis: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "a bug in the encoder")]
    fn a_panic_in_the_sink_is_not_taken_for_damage() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/tone.opus");
        let source = Source { path: &path, part: None, has_pre_emphasis: false };
        let _ = decode(&source, &mut |_| panic!("a bug in the encoder"));
    }
}
