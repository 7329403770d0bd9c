//! Brings stereo samples of any rate to 44.1 kHz. Samples at that rate pass untouched.

use std::path::Path;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _};

use super::Sink;
use crate::Error;
use crate::model::units::{CD_RATE, gcd};

const CHUNK: usize = 4096;
const RATES: std::ops::RangeInclusive<u32> = 1_000..=3_000_000;

#[derive(Default)]
pub struct Resampler {
    conversion: Option<RateConverter>,
}

struct RateConverter {
    rate: u32,
    filter: Fft<f32>,
    input: Vec<f32>,
    output: Vec<f32>,
    /// Frames taken in, and frames given by the filter, its delay included.
    taken: u64,
    given: u64,
}

impl Resampler {
    pub fn push(
        &mut self,
        rate: u32,
        samples: &[f32],
        source: &Path,
        sink: Sink,
    ) -> Result<(), Error> {
        if self.conversion.as_ref().is_some_and(|conversion| conversion.rate != rate) {
            self.finish(source, sink)?;
        }
        let conversion = match &mut self.conversion {
            _ if rate == CD_RATE => return sink(samples),
            Some(conversion) => conversion,
            empty => empty.insert(RateConverter::new(rate).ok_or_else(|| failure(source, rate))?),
        };
        conversion.taken += samples.len() as u64 / 2;
        conversion.input.extend_from_slice(samples);
        while conversion.input.len() >= 2 * conversion.filter.input_frames_next() {
            conversion.step(source, sink)?;
        }
        Ok(())
    }

    /// Pushes what is still inside the filter out with silence.
    pub fn finish(&mut self, source: &Path, sink: Sink) -> Result<(), Error> {
        let Some(mut conversion) = self.conversion.take() else { return Ok(()) };
        while conversion.given < conversion.wanted().end {
            conversion.input.resize(2 * conversion.filter.input_frames_next(), 0.0);
            conversion.step(source, sink)?;
        }
        Ok(())
    }
}

impl RateConverter {
    fn new(rate: u32) -> Option<Self> {
        RATES.contains(&rate).then_some(())?;
        // The filter delays by half a chunk, so an even chunk keeps the delay to whole frames.
        let period = rate / gcd(rate.into(), CD_RATE.into()) as u32;
        let chunk = CHUNK.next_multiple_of(2 * period as usize);
        let filter = Fft::new(rate as usize, CD_RATE as usize, chunk, 2, FixedSync::Both).ok()?;
        let output = vec![0.0; 2 * filter.output_frames_max()];
        Some(Self { rate, filter, input: Vec::new(), output, taken: 0, given: 0 })
    }

    /// Which of the filter's frames stand for the input so far.
    fn wanted(&self) -> std::ops::Range<u64> {
        let delay = self.filter.output_delay() as u64;
        delay..delay + self.taken * u64::from(CD_RATE) / u64::from(self.rate)
    }

    fn step(&mut self, source: &Path, sink: Sink) -> Result<(), Error> {
        let frames_in = self.input.len() / 2;
        let frames_out = self.output.len() / 2;
        let mut convert = || {
            let input = InterleavedSlice::new(&self.input, 2, frames_in).ok()?;
            let mut output = InterleavedSlice::new_mut(&mut self.output, 2, frames_out).ok()?;
            self.filter.process_into_buffer(&input, &mut output, None).ok()
        };
        let (read, written) = convert().ok_or_else(|| failure(source, self.rate))?;
        self.input.drain(..2 * read);
        let wanted = self.wanted();
        let [from, to] = [wanted.start, wanted.end]
            .map(|frame| frame.saturating_sub(self.given).min(written as u64) as usize);
        self.given += written as u64;
        sink(&self.output[2 * from..2 * to])
    }
}

fn failure(source: &Path, rate: u32) -> Error {
    Error::in_file(
        source,
        format!("a sample rate of {rate} Hz cannot be converted; convert the file to 44.1 kHz"),
    )
}
