//! Decodes a file to stereo at its own sample rate, without the encoder's run-up and padding.

use std::path::Path;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::AudioDecoder;

use super::{ffmpeg, stereo};
use crate::Error;
use crate::audio::guard::without_panic;
use crate::audio::sink::RatedSink;
use crate::audio::stream::{Chunk, Stream};
use crate::error::Remedy;

/// So many frames are held back, since only the end of the file shows how many are padding.
const MOST_PADDING: usize = 8192;

/// Whether symphonia can decode the file.
pub fn is_supported(path: &Path) -> Result<bool, Error> {
    Ok(open(path)?.is_some())
}

fn open(path: &Path) -> Result<Option<Stream>, Error> {
    let usable = || Ok(Stream::open(path)?.filter(|stream| stream.decoder().is_some()));
    without_panic(usable).unwrap_or(Ok(None)).map_err(Error::reading(path))
}

/// True if parts were damaged and left out.
pub fn decode(path: &Path, sink: RatedSink) -> Result<bool, Error> {
    let Some(stream) = open(path)? else { return ffmpeg::decode(path, sink).map(|()| false) };
    let (decoded, damaged) =
        without_panic(|| decode_stream(stream, path, sink)).unwrap_or(Ok((0, 0)))?;
    if decoded == 0 {
        return Err(Error::in_file(path, "the audio cannot be decoded")
            .with_remedy(Remedy::ReplaceOrExclude));
    }
    Ok(damaged > 0)
}

/// Returns how many frames were decoded, and how many packets were damaged.
fn decode_stream(mut stream: Stream, path: &Path, sink: RatedSink) -> Result<(u64, usize), Error> {
    let mut trimmer = Trimmer { to_skip: stream.lead_in, held: Vec::new(), rate: 0 };
    let (mut decoder, mut samples) = (None, Vec::new());
    let (mut decoded, mut announced, mut damaged) = (0, Some(0), 0);
    while let Some(Chunk { packet, begins_part, frames, .. }) =
        stream.next_chunk().map_err(Error::reading(path))?
    {
        announced = announced.zip(frames).map(|(sum, frames)| frames.saturating_add(sum));
        let mut attempt = |decoder: &mut Option<Box<dyn AudioDecoder>>| {
            let audio = decoder.as_mut()?.decode(&packet).ok()?;
            audio.copy_to_vec_interleaved(&mut samples);
            let positions = match audio.spec().channels() {
                Channels::Positioned(positions) => Some(positions.bits()),
                _ => None,
            };
            Some((audio.spec().rate(), audio.spec().channels().count(), positions))
        };
        // A decoder refuses a change of rate or channels, as where two files were joined.
        let spec = (!begins_part).then(|| attempt(&mut decoder)).flatten().or_else(|| {
            decoder = stream.decoder();
            attempt(&mut decoder)
        });
        let Some((rate, channels, positions)) = spec else {
            damaged += 1;
            continue;
        };
        stereo::mix(&mut samples, channels, positions);
        decoded += samples.len() as u64 / 2;
        trimmer.push(rate, &samples, sink)?;
    }
    // AAC fills its last packet, and only the container knows how much of that is music.
    let surplus = announced.map_or(0, |announced| decoded.saturating_sub(announced));
    trimmer.release(surplus.max(stream.lead_out).min(MOST_PADDING as u64) as usize, sink)?;
    Ok((decoded, damaged))
}

struct Trimmer {
    to_skip: u64,
    held: Vec<f32>,
    rate: u32,
}

impl Trimmer {
    fn push(&mut self, rate: u32, samples: &[f32], sink: RatedSink) -> Result<(), Error> {
        if rate != self.rate {
            self.release(0, sink)?;
            self.rate = rate;
        }
        let skipped = self.to_skip.min(samples.len() as u64 / 2);
        self.to_skip -= skipped;
        self.held.extend_from_slice(&samples[2 * skipped as usize..]);
        if self.held.len() > 10 * MOST_PADDING { self.release(MOST_PADDING, sink) } else { Ok(()) }
    }

    /// Passes on all but the last `kept` frames.
    fn release(&mut self, kept: usize, sink: RatedSink) -> Result<(), Error> {
        let count = self.held.len().saturating_sub(2 * kept);
        if count > 0 {
            sink(self.rate, &self.held[..count])?;
            self.held.drain(..count);
        }
        Ok(())
    }
}
