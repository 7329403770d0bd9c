//! The packets of an audio file. Measuring a track and decoding it both go through here, so the
//! time that is planned is the time that is burned.

use std::fs::File;
use std::io;
use std::path::Path;
use symphonia::core::formats::well_known::FORMAT_ID_MKV;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_FLAC, CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3, CODEC_ID_OPUS,
};
use symphonia::core::errors::Error as Failure;
use symphonia::core::formats::probe::Hint as FormatHint;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;
use symphonia::core::units::Timestamp;

use super::chunks::Container;
use super::gapless::GaplessNote;
use super::window::Window;
use super::{mp2, mp3, mp4, opus};
use crate::util::panics::without_panic;
use crate::util::paths;

pub struct Stream {
    reader: Box<dyn FormatReader>,
    link: Link,
    /// Frames to drop from the start and the end of what the decoder gives.
    pub encoder_delay: u64,
    pub encoder_padding: u64,
    /// How many frames are music, where a tag says so.
    pub noted_frames: Option<u64>,
    /// Each tag's name and value.
    pub tags: Vec<(String, String)>,
    /// The frame at which an edit list ends the music early.
    end: Option<u64>,
}

/// A chained Ogg file has several links, each with a codec set-up of its own.
struct Link {
    track: u32,
    codec: AudioCodecParameters,
    /// One tick lasts `tick_numerator / tick_denominator` seconds.
    tick_numerator: u32,
    tick_denominator: u32,
    /// Matroska rounds the length of a packet, or gives it none.
    has_exact_lengths: bool,
    has_begun: bool,
    /// What is left of the encoder's delay in an Opus stream.
    to_skip: u64,
}

pub struct TimedPacket {
    pub packet: Packet,
    /// The decoder must be made anew for this packet.
    pub begins_link: bool,
    /// The frame at which the container says that it starts.
    pub start: u64,
    /// How many frames it holds, where that can be told without decoding it.
    pub frames: Option<u64>,
    pub rate: u32,
}

impl Stream {
    /// Returns `None` if symphonia does not know the format.
    pub fn open(path: &Path) -> io::Result<Option<Self>> {
        let file = File::open(path)?;
        let mut window = Window::open(path, file.metadata()?.len())?;
        let extension = paths::extension(path);
        if misleads_symphonia(&mut window, &extension) {
            return window.require_no_failure().map(|()| None);
        }
        let source = MediaSourceStream::new(Box::new(file), Default::default());
        let mut hint = FormatHint::new();
        hint.with_extension(&extension);
        let probe = symphonia::default::get_probe();
        let probed =
            without_panic(|| probe.probe(&hint, source, Default::default(), Default::default()));
        let reader = match probed {
            Some(Ok(reader)) => reader,
            // A false header may ask for a position that the system refuses.
            Some(Err(Failure::IoError(error)))
                if error.raw_os_error().is_some()
                    && error.kind() != io::ErrorKind::InvalidInput =>
            {
                return Err(error);
            }
            _ => return Ok(None),
        };
        let Some(link) = Link::of(&*reader) else { return Ok(None) };

        let index = reader.tracks().iter().position(|track| track.id == link.track).unwrap_or(0);
        let delay = reader.tracks()[index].delay;
        let padding = reader.tracks()[index].padding;
        let mut stream = Self {
            reader,
            link,
            encoder_delay: 0,
            encoder_padding: 0,
            noted_frames: None,
            tags: Vec::new(),
            end: None,
        };
        stream.tags = stream.read_tags();
        let note = stream.tags.iter().find_map(|(_, value)| GaplessNote::parse(value));
        match (mp4::encoder_delay(&mut window, index), note) {
            (None, _) if stream.link.is_mpeg() && (delay > Some(0) || note.is_none()) => {
                stream.encoder_delay = delay.unwrap_or(0).into();
                stream.encoder_padding = padding.unwrap_or(0).into();
            }
            (Some(ticks @ 1..), _) => {
                stream.encoder_delay = stream.link.frames(ticks);
                stream.noted_frames = note.map(|note| note.frames);
            }
            (_, Some(note)) => {
                stream.encoder_delay =
                    if stream.link.is_mpeg() { note.mp3_delay() } else { note.delay };
                stream.noted_frames = Some(note.frames);
            }
            _ => {}
        }
        if let Some(ticks) = mp4::early_end(&mut window, index) {
            let frames = stream.link.frames(ticks);
            (stream.noted_frames, stream.end) =
                (Some(frames), Some(stream.encoder_delay.saturating_add(frames)));
        }
        Ok(Some(stream))
    }

    pub fn codec(&self) -> &AudioCodecParameters {
        &self.link.codec
    }

    pub fn rate(&self) -> u32 {
        self.link.rate()
    }

    /// Whether each packet says exactly where it belongs, so that a gap shows and a seek is exact.
    pub fn has_exact_positions(&self) -> bool {
        self.link.codec.codec == CODEC_ID_FLAC
            && self.link.has_exact_lengths
            && self.link.frames(1) == 1
    }

    /// Whether a seek lands within a packet or two of its frame, as it does in an M4B.
    pub fn can_seek_roughly(&self) -> bool {
        self.link.codec.codec == CODEC_ID_AAC && self.link.frames(1) == 1
    }

    /// Goes to a packet that starts at `frame` or before it. Returns false if that failed.
    pub fn seek(&mut self, frame: u64) -> bool {
        let to = SeekTo::Timestamp { ts: Timestamp::new(frame as i64), track_id: self.link.track };
        matches!(without_panic(|| self.reader.seek(SeekMode::Accurate, to)), Some(Ok(_)))
    }

    fn read_tags(&mut self) -> Vec<(String, String)> {
        let mut metadata = self.reader.metadata();
        let mut pairs = Vec::new();
        // A file may have several tags, of which the last counts most.
        while let Some(revision) = metadata.current() {
            let of_tracks = revision.per_track.iter().flat_map(|track| &track.metadata.tags);
            let tags = of_tracks.chain(&revision.media.tags);
            pairs.splice(..0, tags.map(|tag| (tag.raw.key.clone(), tag.raw.value.to_string())));
            if metadata.pop().is_none() {
                break;
            }
        }
        pairs
    }

    /// The next packet. A file that is cut off or damaged ends where its audio does.
    pub fn next_packet(&mut self) -> io::Result<Option<TimedPacket>> {
        loop {
            match without_panic(|| self.reader.next_packet()).unwrap_or(Ok(None)) {
                Ok(Some(packet)) if packet.track_id == self.link.track => {
                    let packet = self.link.timed(packet);
                    return Ok(self.end.is_none_or(|end| packet.start < end).then_some(packet));
                }
                Ok(Some(_)) => {}
                Err(Failure::ResetRequired) => match Link::of(&*self.reader) {
                    Some(link) => self.link = link,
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

/// symphonia skips what it does not know, and would find false MP3 frames in these files.
fn misleads_symphonia(file: &mut Window, extension: &str) -> bool {
    let start = mp3::first_frame(file);
    let Some(head) = file.bytes_at::<4>(start) else { return true };
    let is_its_own = matches!(
        &head,
        b"fLaC" | b"OggS" | b"caff" | b"FORM" | [0x1a, 0x45, 0xdf, 0xa3] | [0xff, ..]
    ) || file.bytes_at(4) == Some(*b"ftyp");
    let is_another = matches!(&head, b"MAC " | b"wvpk" | b"MPCK" | [b'M', b'P', b'+', _])
        || crate::audio::container::formats::foreign_format(file, start)
            .is_some_and(|name| !matches!(name, "mka" | "webm" | "caf"));
    is_another
        || (!is_its_own
            && (crate::audio::container::formats::FOREIGN.contains(&extension)
                || Container::of(file).is_some()))
        || mp2::is_off_standard(file)
}

impl Link {
    fn of(reader: &dyn FormatReader) -> Option<Self> {
        let track = reader.default_track(TrackType::Audio)?;
        let mut codec = track.codec_params.as_ref()?.audio()?.clone();
        let head = codec.extra_data.as_deref().and_then(opus::Head::parse);
        if codec.codec == CODEC_ID_OPUS {
            codec.sample_rate = Some(opus::RATE);
        }
        let rate = codec.sample_rate.filter(|&rate| rate > 0)?;
        let (tick_numerator, tick_denominator) =
            track.time_base.map_or((1, rate), |base| (base.numer.get(), base.denom.get()));
        let to_skip = head.map_or(0, |head| head.pre_skip);
        Some(Self {
            track: track.id,
            codec,
            tick_numerator,
            tick_denominator,
            has_exact_lengths: reader.format_info().format != FORMAT_ID_MKV,
            has_begun: false,
            to_skip,
        })
    }

    fn timed(&mut self, mut packet: Packet) -> TimedPacket {
        let begins_link = !std::mem::replace(&mut self.has_begun, true);
        let start = self.frames(packet.pts.get().max(0).unsigned_abs());
        let mut rate = self.rate();
        let frames = if self.is_mpeg()
            && let Some(frame) = mp3::Frame::parse(&packet.data)
        {
            // The reader trims to the length in the file's header even where that is wrong, and
            // joined files may differ in their rates. Only the frame itself can be believed.
            packet = Packet::new(packet.track_id, packet.pts, frame.samples.into(), packet.data);
            rate = frame.rate;
            Some(frame.samples)
        } else if self.codec.codec == CODEC_ID_OPUS {
            let whole = opus::frames(&packet.data);
            let skipped = self.to_skip.min(whole);
            self.to_skip -= skipped;
            packet.trim_start = skipped.into();
            packet.trim_end = self.frames(packet.trim_end.get()).into();
            Some((whole - skipped).saturating_sub(packet.trim_end.get()))
        } else {
            (self.has_exact_lengths && self.frames(1) <= 1).then(|| self.frames(packet.dur.get()))
        };
        TimedPacket { packet, begins_link, start, frames, rate }
    }

    fn rate(&self) -> u32 {
        self.codec.sample_rate.unwrap_or(1)
    }

    fn is_mpeg(&self) -> bool {
        [CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3].contains(&self.codec.codec)
    }

    fn frames(&self, ticks: u64) -> u64 {
        let frames = u128::from(ticks) * u128::from(self.tick_numerator) * u128::from(self.rate());
        (frames / u128::from(self.tick_denominator)).try_into().unwrap_or(u64::MAX)
    }
}
