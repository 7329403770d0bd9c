//! The packets of an audio file. Measuring a track and decoding it both go through here, so the
//! time that is planned is the time that is burned.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3};
use symphonia::core::errors::Error as Failure;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;

use super::window::Window;
use super::{mp3, mp4};
use crate::util::paths;
use crate::{Amount, units};

const LONGEST_PACKET_MILLIS: u64 = 120;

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
    /// How many frames it stands for, where the container's clock is fine enough to tell.
    pub frames: Option<u64>,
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
        ) {
            return Ok(None);
        }
        let probe = symphonia::default::get_probe().probe(
            &hint,
            source,
            Default::default(),
            Default::default(),
        );
        let Some((part, reader)) =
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
            None => (0, 0),
        };
        Ok(Some(Self { reader, part, lead_in, lead_out }))
    }

    pub fn codec(&self) -> &AudioCodecParameters {
        &self.part.codec
    }

    /// The next packet. A file that is cut off or damaged ends where its audio does.
    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(mut packet)) if packet.track_id == self.part.track => {
                    if self.part.is_mpeg() {
                        // The reader trims to the header's length even where that is wrong.
                        packet = Packet::new(
                            packet.track_id,
                            packet.pts,
                            packet.block_dur(),
                            packet.data,
                        );
                    }
                    let begins_part = !std::mem::replace(&mut self.part.has_begun, true);
                    let frames =
                        (self.part.frames(1) == 1).then(|| self.part.frames(packet.dur.get()));
                    return Ok(Some(Chunk { packet, begins_part, frames }));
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

impl Part {
    fn of(reader: &dyn FormatReader) -> Option<Self> {
        let track = reader.default_track(TrackType::Audio)?;
        let codec = track.codec_params.as_ref()?.audio()?.clone();
        let rate = codec.sample_rate.filter(|&rate| rate > 0)?;
        let tick = track.time_base.map_or((1, rate), |base| (base.numer.get(), base.denom.get()));
        Some(Self { track: track.id, codec, tick, has_begun: false })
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

/// The true duration, from every packet. Nothing if symphonia does not know the format.
pub fn count_millis(path: &Path) -> io::Result<Option<u64>> {
    let Some(mut stream) = Stream::open(path)? else { return Ok(None) };
    let mut ticks: BTreeMap<(u32, u32), u64> = BTreeMap::new();
    let mut last_end = 0;
    while let Some(Chunk { packet, .. }) = stream.next_chunk()? {
        let part = &stream.part;
        // Joined MP3 files may differ in their sample rates.
        let counts_frames = part.is_mpeg() && part.tick == (1, part.rate());
        let own_rate = mp3::sample_rate(&packet.data).filter(|_| counts_frames);
        let sum = ticks.entry(own_rate.map_or(part.tick, |rate| (1, rate))).or_default();
        *sum = sum.saturating_add(packet.dur.get());
        last_end = packet.pts.get().max(0).unsigned_abs().saturating_add(packet.dur.get());
    }
    let part = &stream.part;
    if let Some(sum) = ticks.get_mut(&(1, part.rate())) {
        *sum = sum.saturating_sub(stream.lead_in.saturating_add(stream.lead_out));
    }
    let mut total: Amount = ticks.into_iter().map(|(tick, ticks)| millis(ticks, tick)).sum();
    if part.frames(1) > 1 && last_end > 0 {
        // Matroska rounds each packet to a millisecond, or gives it no length at all.
        total = total.max(millis(last_end, part.tick)) + Amount::from(LONGEST_PACKET_MILLIS);
    }
    Ok(Some(units::whole_millis(total)))
}

fn millis(ticks: u64, (numerator, denominator): (u32, u32)) -> Amount {
    let scaled = Amount::from(ticks).times(1000 * u64::from(numerator));
    scaled.map_or(Amount::from(u64::MAX), |scaled| scaled.over(denominator.into()))
}
