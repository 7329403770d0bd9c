//! The encoder that needs no other program. This is the only folder that knows rusty_mp3.
//!
//! Its transforms, Huffman coding and bit stream are used, and every decision is made here:
//! [`attack`] chooses the blocks, [`masking`] the shape of the noise, [`scale`] the factors that give
//! that shape, and [`quantize`] and [`reservoir`] the level of the noise.

mod attack;
mod bands;
mod frame;
mod masking;
mod quantize;
mod reservoir;
mod scale;
mod spectrum;

use std::fs::File;
use std::io;
use std::io::{BufWriter, Seek, SeekFrom, Write};

use rusty_mp3::encode::lametag::{ENCODER_DELAY, TagInfo, TagStats};
use rusty_mp3::encode::{bitstream, lametag};
use rusty_mp3::header::FrameHeader;
use rusty_mp3::{MAX_INPUT_AMPLITUDE, encoder_header};

use self::attack::LOOK_AHEAD;
use self::frame::Frame;
use self::quantize::Quantizer;
use self::reservoir::Reservoir;
use self::spectrum::Analyser;
use super::{Encoding, SAMPLES_PER_FRAME, frame_bytes_times_rate};
use crate::model::units::CD_RATE;

const FRAME: usize = SAMPLES_PER_FRAME as usize;
/// Frames lend each other bits within a batch, of about 26 seconds, and are written after it.
const FRAMES_PER_BATCH: usize = 1000;
/// Above this, a frame and what it borrows could overflow a player's buffer.
const MAX_KBPS_WITH_LENDING: u32 = 256;

pub struct Builtin {
    out: BufWriter<File>,
    /// Where the frame is that describes the stream. It is written last.
    info_position: u64,
    analyser: Analyser,
    quantizer: Quantizer,
    header: FrameHeader,
    stats: TagStats,
    /// The samples of the next frame and its look-ahead, for each channel.
    waiting: [Vec<f32>; 2],
    batch: Vec<Frame>,
    frames: u64,
    samples: u64,
}

impl Builtin {
    pub fn new(mut file: File, kbps: u32) -> io::Result<Self> {
        let header =
            encoder_header(CD_RATE, 2, kbps).map_err(|it| io::Error::other(it.to_string()))?;
        let info_bytes = lametag::tag_header(&header).frame_size();
        let info_position = file.stream_position()?;
        file.write_all(&vec![0; info_bytes])?;
        Ok(Self {
            out: BufWriter::with_capacity(1 << 16, file),
            info_position,
            analyser: Analyser::new(kbps),
            quantizer: Quantizer {
                reservoir: Reservoir::new(kbps <= MAX_KBPS_WITH_LENDING),
                level: 0.0,
            },
            header,
            stats: TagStats::new(info_bytes),
            waiting: Default::default(),
            batch: Vec::new(),
            frames: 0,
            samples: 0,
        })
    }

    fn encode_frame(&mut self) -> io::Result<()> {
        // Some frames get one more byte, so that the average is the bit rate.
        let rate = u64::from(CD_RATE);
        let fraction = frame_bytes_times_rate(self.header.bitrate_kbps) % rate;
        self.header.padding = (self.frames + 1) * fraction / rate > self.frames * fraction / rate;
        self.frames += 1;

        let spectra = self.analyser.next_frame(&self.waiting, self.quantizer.level);
        self.waiting.iter_mut().for_each(|channel| _ = channel.drain(..FRAME));
        let room = 8 * bitstream::region_capacity(&self.header);
        let rounded = self.quantizer.round(&self.header, spectra.granules.as_flattened(), room);
        let (header, info, data) = frame::write(self.header.clone(), spectra.is_mid_side, &rounded);
        self.quantizer.reservoir.settle(room, 8 * data.len());
        self.batch.push((header, info, data));

        if self.batch.len() == FRAMES_PER_BATCH || self.header.bitrate_kbps > MAX_KBPS_WITH_LENDING
        {
            self.write_batch()?;
        }
        Ok(())
    }

    fn write_batch(&mut self) -> io::Result<()> {
        let bytes = bitstream::assemble_stream(&self.batch);
        let mut rest = &bytes[..];
        for (header, ..) in self.batch.drain(..) {
            let frame =
                rest.split_off(..header.frame_size()).ok_or(io::ErrorKind::UnexpectedEof)?;
            self.stats.add_frame(frame);
        }
        self.quantizer.reservoir.empty();
        self.out.write_all(&bytes)
    }
}

impl Encoding for Builtin {
    fn push(&mut self, mut samples: &[f32]) -> io::Result<()> {
        self.samples += samples.len() as u64 / 2;
        while !samples.is_empty() {
            let room = 2 * (FRAME + LOOK_AHEAD - self.waiting[0].len());
            let (now, later) = samples.split_at(room.min(samples.len()));
            for (channel, waiting) in self.waiting.iter_mut().enumerate() {
                waiting.extend(now.as_chunks::<2>().0.iter().map(|pair| bounded(pair[channel])));
            }
            if self.waiting[0].len() == FRAME + LOOK_AHEAD {
                self.encode_frame()?;
            }
            samples = later;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        // Some decoders lose a track that is shorter than a frame, unless it starts later.
        let lead = if self.frames == 0 { lametag::extra_priming(self.samples, FRAME) } else { 0 };
        let samples = self.samples;
        let delay = ENCODER_DELAY + lead;
        if lead > 0 {
            let [left, right] = std::mem::take(&mut self.waiting);
            let music = left.into_iter().zip(right).flat_map(<[f32; 2]>::from);
            self.push(&std::iter::repeat_n(0.0, 2 * lead).chain(music).collect::<Vec<_>>())?;
        }
        while self.frames < lametag::frames_for(samples, delay, FRAME) {
            self.waiting.iter_mut().for_each(|channel| channel.resize(FRAME + LOOK_AHEAD, 0.0));
            self.encode_frame()?;
        }
        self.write_batch()?;

        let padding = lametag::padding_for(samples, delay, FRAME) as usize;
        let info = TagInfo { vbr: false, delay, padding };
        self.out.seek(SeekFrom::Start(self.info_position))?;
        self.out.write_all(&lametag::tag_frame(
            &lametag::tag_header(&self.header),
            &self.stats,
            &info,
        ))?;
        self.out.flush()
    }
}

fn bounded(sample: f32) -> f32 {
    if sample.is_nan() { 0.0 } else { sample.clamp(-MAX_INPUT_AMPLITUDE, MAX_INPUT_AMPLITUDE) }
}
