//! The packets of an audio file. Measuring a track and decoding it both go through here, so the
//! time that is planned is the time that is burned.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;

use symphonia::core::codecs::audio::well_known::{CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as Failure;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::meta::{StandardTag, Tag};
use symphonia::core::packet::Packet;

use super::window::Window;
use super::{mp2, mp3, mp4};
use crate::util::paths;
use crate::{Amount, units};

const LONGEST_PACKET_MILLIS: u64 = 120;
const LONGEST_PADDING_MILLIS: u64 = 50;

pub struct Stream {
    reader: Box<dyn FormatReader>,
    part: Part,
    /// Frames to drop from the start and the end of what the decoder gives.
    pub lead_in: u64,
    pub lead_out: u64,
}

/// A chained Ogg file has several parts, each with a codec set-up of its own.
struct Part {
    track: u32,
    codec: AudioCodecParameters,
    /// One tick lasts `.0 / .1` seconds.
    tick: (u32, u32),
    has_begun: bool,
}

pub struct Chunk {
    pub packet: Packet,
    /// The decoder must be made anew for this packet.
    pub begins_part: bool,
    /// How many frames it holds, where the container's clock is fine enough to tell.
    pub frames: Option<u64>,
    pub rate: u32,
}

impl Stream {
    /// Nothing if symphonia does not know the format.
    pub fn open(path: &Path) -> io::Result<Option<Self>> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        let source = MediaSourceStream::new(Box::new(file), Default::default());
        let mut hint = Hint::new();
        hint.with_extension(&paths::extension(path));
        let mut window = Window::open(path, length)?;
        // The probe skips what it does not know, and would find false MP3 frames in these.
        let head = window.bytes_at::<4>(0);
        if matches!(
            head.as_ref(),
            Some(b"MAC " | b"wvpk" | b"MPCK" | [b'M', b'P', b'+', _] | b"DSD " | b"0&\xb2u")
        ) || mp2::is_off_standard(&mut window)
        {
            return Ok(None);
        }
        let probe = symphonia::default::get_probe().probe(
            &hint,
            source,
            Default::default(),
            Default::default(),
        );
        let Some((part, mut reader)) =
            probe.ok().and_then(|reader| Some((Part::of(&*reader)?, reader)))
        else {
            return Ok(None);
        };

        let index = reader.tracks().iter().position(|track| track.id == part.track).unwrap_or(0);
        let track = &reader.tracks()[index];
        let (lead_in, lead_out) = match mp4::lead_in(&mut window, index) {
            Some(ticks) => (part.frames(ticks), 0),
            None if part.is_mpeg() => {
                (track.delay.unwrap_or(0).into(), track.padding.unwrap_or(0).into())
            }
            None => (itunes_lead_in(&mut *reader).unwrap_or(0), 0),
        };
        Ok(Some(Self { reader, part, lead_in, lead_out }))
    }

    /// Nothing if symphonia lacks the codec.
    pub fn decoder(&self) -> Option<Box<dyn AudioDecoder>> {
        symphonia::default::get_codecs()
            .make_audio_decoder(&self.part.codec, &Default::default())
            .ok()
    }

    pub fn tags(&mut self) -> Vec<StandardTag> {
        tags(&mut *self.reader).into_iter().filter_map(|tag| tag.std).collect()
    }

    /// The next packet. A file that is cut off or damaged ends where its audio does.
    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.part.track => {
                    return Ok(Some(self.part.chunk(packet)));
                }
                Ok(Some(_)) => {}
                Err(Failure::ResetRequired) => match Part::of(&*self.reader) {
                    Some(part) => self.part = part,
                    None => return Ok(None),
                },
                Err(Failure::IoError(error)) if error.raw_os_error().is_some() => {
                    return Err(error);
                }
                Ok(None) | Err(_) => return Ok(None),
            }
        }
    }
}

fn tags(reader: &mut dyn FormatReader) -> Vec<Tag> {
    reader
        .metadata()
        .skip_to_latest()
        .map(|revision| revision.media.tags.clone())
        .unwrap_or_default()
}

/// iTunes notes the run-up of AAC in a tag: the second of several hexadecimal numbers.
fn itunes_lead_in(reader: &mut dyn FormatReader) -> Option<u64> {
    let tag = tags(reader).into_iter().find(|tag| tag.raw.key.ends_with(":iTunSMPB"))?;
    u64::from_str_radix(tag.raw.value.to_string().split_whitespace().nth(1)?, 16).ok()
}

impl Part {
    fn of(reader: &dyn FormatReader) -> Option<Self> {
        let track = reader.default_track(TrackType::Audio)?;
        let codec = track.codec_params.as_ref()?.audio()?.clone();
        let rate = codec.sample_rate.filter(|&rate| rate > 0)?;
        let tick = track.time_base.map_or((1, rate), |base| (base.numer.get(), base.denom.get()));
        Some(Self { track: track.id, codec, tick, has_begun: false })
    }

    fn chunk(&mut self, packet: Packet) -> Chunk {
        let begins_part = !std::mem::replace(&mut self.has_begun, true);
        match mp3::Frame::parse(&packet.data).filter(|_| self.is_mpeg()) {
            // The reader trims to the length in the file's header even where that is wrong, and
            // joined files may differ in their rates. Only the frame itself can be believed.
            Some(frame) => {
                let packet =
                    Packet::new(packet.track_id, packet.pts, frame.samples.into(), packet.data);
                Chunk { packet, begins_part, frames: Some(frame.samples), rate: frame.rate }
            }
            None => {
                let frames = (self.frames(1) <= 1).then(|| self.frames(packet.dur.get()));
                Chunk { packet, begins_part, frames, rate: self.rate() }
            }
        }
    }

    fn rate(&self) -> u32 {
        self.codec.sample_rate.unwrap_or(1)
    }

    fn is_mpeg(&self) -> bool {
        [CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3].contains(&self.codec.codec)
    }

    fn frames(&self, ticks: u64) -> u64 {
        let frames = u128::from(ticks) * u128::from(self.tick.0) * u128::from(self.rate())
            / u128::from(self.tick.1);
        frames.try_into().unwrap_or(u64::MAX)
    }
}

/// The true duration, from every packet. Nothing for a format whose packets cannot be read.
pub fn count_millis(path: &Path) -> io::Result<Option<u64>> {
    let Some(mut stream) = Stream::open(path)? else {
        return Ok(mp2::count_millis(&mut Window::open(path, path.metadata()?.len())?));
    };
    let mut frames_by_rate: BTreeMap<u32, u64> = BTreeMap::new();
    let mut to_trim = stream.lead_in.saturating_add(stream.lead_out);
    let mut by_the_clock = Amount::ZERO;
    while let Some(Chunk { packet, frames, rate, .. }) = stream.next_chunk()? {
        if let Some(frames) = frames {
            let sum = frames_by_rate.entry(rate).or_default();
            *sum = sum.saturating_add(frames.saturating_sub(to_trim));
            to_trim = to_trim.saturating_sub(frames);
        } else {
            // Matroska rounds each packet to a millisecond, or gives it no length at all.
            let start = stream.part.frames(packet.pts.get().max(0).unsigned_abs());
            by_the_clock = millis(start, rate) + LONGEST_PACKET_MILLIS.into();
        }
    }
    let counted: Amount =
        frames_by_rate.into_iter().map(|(rate, frames)| millis(frames, rate)).sum();
    // ffmpeg, which decodes what symphonia cannot, keeps the padding of the last packet.
    let is_padded = counted > Amount::ZERO && stream.decoder().is_none();
    let padding = if is_padded { LONGEST_PADDING_MILLIS } else { 0 };
    Ok(Some(units::whole_millis(counted + by_the_clock + padding.into())))
}

fn millis(frames: u64, rate: u32) -> Amount {
    Amount::from(frames.saturating_mul(1000)).over(rate.into())
}
