//! Takes a decoder's stereo samples, and passes on those of the track.

use super::Source;
use crate::Error;
use crate::audio::container::bitstream::{Bitstream, SEARCHED_SAMPLES};
use crate::audio::dsp::RatedSink;
use crate::error::advice;
use crate::model::units::SECTORS_PER_SECOND;

pub struct Cutter<'a> {
    source: &'a Source<'a>,
    sink: RatedSink<'a>,
    /// The frame of the file that comes next. A decoder that seeks sets it.
    pub position: u64,
    passed_frames: u64,
    is_done: bool,
    pub is_damaged: bool,
    /// How much silence stands in for lost audio.
    pub silent_millis: u64,
    pub lost_millis: u64,
    /// Whether the audio may start a little early or late, if that saves decoding what comes before.
    pub may_seek_roughly: bool,
    /// The start of the track, until it has been searched for a bitstream.
    opening: Option<Vec<f32>>,
}

impl<'a> Cutter<'a> {
    pub fn new(source: &'a Source, sink: RatedSink<'a>) -> Self {
        Self {
            source,
            sink,
            position: 0,
            passed_frames: 0,
            is_done: false,
            is_damaged: false,
            silent_millis: 0,
            lost_millis: 0,
            may_seek_roughly: false,
            opening: Some(Vec::new()),
        }
    }

    /// The first frame that is wanted from a file of this rate.
    pub fn first_frame(&self, rate: u32) -> u64 {
        self.source.part.as_ref().map_or(0, |part| frame_of(part.start, rate))
    }

    pub fn is_part(&self) -> bool {
        self.source.part.is_some()
    }

    /// Whether the decoder may stop.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    pub fn is_empty(&self) -> bool {
        self.passed_frames == 0
    }

    /// Makes ready for another decoder, after one that gave nothing.
    pub fn restart(&mut self) {
        (self.position, self.is_done, self.is_damaged) = (0, false, false);
    }

    pub fn push(&mut self, rate: u32, samples: &[f32]) -> Result<(), Error> {
        let frames = samples.len() as u64 / 2;
        let end = self.source.part.as_ref().map_or(u64::MAX, |part| frame_of(part.end, rate));
        let [from, to] = [self.first_frame(rate), end]
            .map(|frame| frame.saturating_sub(self.position).min(frames));
        self.position += frames;
        self.is_done = self.position >= end;
        if from >= to {
            return Ok(());
        }
        let wanted = &samples[2 * from as usize..2 * to as usize];
        self.passed_frames += to - from;
        self.refuse_bitstream(wanted)?;
        (self.sink)(rate, wanted)
    }

    /// Notes frames that could not be decoded. In a part they become silence, so that it still
    /// ends where it should. A whole file's were not counted when it was planned.
    pub fn lose(&mut self, rate: u32, frames: u64) -> Result<(), Error> {
        const PIECE: u64 = 4096;
        let before = self.passed_frames;
        let end = self.position.saturating_add(frames);
        self.is_damaged |= end >= self.first_frame(rate);
        if self.source.part.is_some() {
            while self.position < end && !self.is_done {
                self.push(rate, &vec![0.0; 2 * PIECE.min(end - self.position) as usize])?;
            }
        }
        self.silent_millis += (self.passed_frames - before) * 1000 / u64::from(rate);
        self.lost_millis = if self.is_part() {
            self.silent_millis
        } else {
            self.lost_millis.saturating_add(frames.saturating_mul(1000) / u64::from(rate))
        };
        self.position = end;
        Ok(())
    }

    /// A DTS CD may have been ripped to any lossless format.
    fn refuse_bitstream(&mut self, samples: &[f32]) -> Result<(), Error> {
        const STEP: usize = SEARCHED_SAMPLES / 8;
        let Some(opening) = &mut self.opening else { return Ok(()) };
        opening.extend_from_slice(samples);
        if opening.len() < STEP {
            return Ok(());
        }
        let found = Bitstream::among(opening);
        opening.clear();
        if 2 * self.passed_frames >= SEARCHED_SAMPLES as u64 {
            self.opening = None;
        }
        let problem = "this holds a DTS or AC-3 stream, which would play as loud noise";
        found.map_or(Ok(()), |_| {
            Err(Error::in_file(self.source.path, problem).with_advice(advice::REPLACE_OR_EXCLUDE))
        })
    }
}

fn frame_of(sector: u64, rate: u32) -> u64 {
    sector.saturating_mul(rate.into()) / SECTORS_PER_SECOND
}
