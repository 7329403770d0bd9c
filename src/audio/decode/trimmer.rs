//! Takes the encoder's delay off the start of a stream, and its padding off the end.

use super::cutter::Cutter;
use crate::Error;
use crate::audio::container::gapless;

/// This many frames are held back, since only the end of the file shows how many are padding.
const MAX_PADDING: usize = gapless::MAX_PADDING as usize;

pub struct Trimmer {
    /// What is left of the encoder's delay, in frames.
    delay: u64,
    held: Vec<f32>,
    rate: u32,
    /// How many more frames were decoded than the container announced.
    surplus: i64,
    /// How many frames have come after the delay.
    frames: u64,
}

impl Trimmer {
    pub fn new(delay: u64, rate: u32) -> Self {
        Self { delay, held: Vec::new(), rate, surplus: 0, frames: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    /// How many of the next `frames` are delay. They then count as dropped.
    pub fn take_delay(&mut self, frames: u64) -> u64 {
        let dropped = self.delay.min(frames);
        self.delay -= dropped;
        self.frames += frames - dropped;
        dropped
    }

    /// Takes the samples of one packet, for which the container has `announced` a number of frames.
    pub fn push(
        &mut self,
        rate: u32,
        stereo: &[f32],
        announced: Option<u64>,
        out: &mut Cutter,
    ) -> Result<(), Error> {
        if rate != self.rate {
            self.flush(out)?;
            self.rate = rate;
        }
        let frames = stereo.len() as u64 / 2;
        self.surplus += frames as i64 - announced.unwrap_or(frames).min(u32::MAX.into()) as i64;
        let dropped = self.take_delay(frames);
        self.held.extend_from_slice(&stereo[2 * dropped as usize..]);
        if self.held.len() > 10 * MAX_PADDING { self.release(MAX_PADDING, out) } else { Ok(()) }
    }

    pub fn flush(&mut self, out: &mut Cutter) -> Result<(), Error> {
        self.release(0, out)
    }

    /// AAC fills its last packet, and only the container knows how much of that is music.
    pub fn finish(
        mut self,
        noted_padding: u64,
        noted_frames: Option<u64>,
        out: &mut Cutter,
    ) -> Result<(), Error> {
        let padding = gapless::padding(self.frames, noted_frames)
            .unwrap_or(self.surplus.max(0).unsigned_abs().max(noted_padding));
        self.release(padding.min(MAX_PADDING as u64) as usize, out)
    }

    /// Passes on all but the last `kept` frames.
    fn release(&mut self, kept: usize, out: &mut Cutter) -> Result<(), Error> {
        let count = self.held.len().saturating_sub(2 * kept);
        out.push(self.rate, &self.held[..count])?;
        self.held.drain(..count);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::decode::Source;

    #[test]
    fn delay_and_padding_are_dropped_across_packets() {
        let source = Source { path: "a".as_ref(), part: None, has_pre_emphasis: false };
        let mut heard = Vec::new();
        let mut sink = |_, samples: &[f32]| {
            heard.extend(samples.iter().step_by(2).copied());
            Ok(())
        };
        let mut out = Cutter::new(&source, &mut sink);
        let mut trimmer = Trimmer::new(3, 8000);
        for first in [0.0, 2.0, 4.0, 6.0] {
            trimmer
                .push(8000, &[first, first, first + 1.0, first + 1.0], Some(2), &mut out)
                .unwrap();
        }
        trimmer.finish(1, None, &mut out).unwrap();
        assert_eq!(heard, [3.0, 4.0, 5.0, 6.0]);
    }
}
