//! The true duration of a file, from its audio and not from its header.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Amount;
use crate::audio::container::pcm::Wave;
use crate::audio::container::stream::{Stream, TimedPacket};
use crate::audio::container::window::Window;
use crate::audio::container::{gapless, mp2};
use crate::audio::decode;
use crate::audio::decode::ffmpeg;
use crate::model::units;

const MAX_PACKET_MILLIS: u64 = 120;
const MAX_PADDING_MILLIS: u64 = 50;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum CountedLength {
    #[default]
    NotTried,
    Millis(u64),
    /// There is no audio in the file.
    Nothing,
    /// Its packets cannot be read, so the header must do.
    Unsupported,
}

impl CountedLength {
    fn of(millis: Amount) -> Self {
        if millis == Amount::ZERO {
            Self::Nothing
        } else {
            Self::Millis(units::whole_millis(millis))
        }
    }
}

pub fn millis(frames: u64, rate: u32) -> Amount {
    Amount::from(frames.saturating_mul(1000)).over(rate.into())
}

/// Counts samples or packets, without decoding them.
pub fn count(path: &Path) -> io::Result<CountedLength> {
    let mut file = Window::open(path, path.metadata()?.len())?;
    if let Some(wave) = Wave::of(&mut file) {
        return Ok(CountedLength::of(millis(wave.frames(), wave.format.rate)));
    }
    let count = count_by_packets(path, &mut file)?;
    file.require_no_failure().map(|()| count)
}

fn count_by_packets(path: &Path, file: &mut Window) -> io::Result<CountedLength> {
    match Stream::open(path)? {
        Some(stream) => count_packets(stream),
        None => {
            Ok(mp2::count_millis(file).map_or(CountedLength::Unsupported, CountedLength::Millis))
        }
    }
}

fn count_packets(mut stream: Stream) -> io::Result<CountedLength> {
    let mut frames_by_rate: BTreeMap<u32, u64> = BTreeMap::new();
    let mut to_trim = stream.encoder_delay.saturating_add(stream.encoder_padding);
    let mut by_the_clock = Amount::ZERO;
    let mut timed_packets = 0;
    let mut longest_step = Amount::ZERO;
    while let Some(TimedPacket { start, frames, rate, .. }) = stream.next_packet()? {
        if let Some(frames) = frames {
            let sum = frames_by_rate.entry(rate).or_default();
            *sum = sum.saturating_add(frames.saturating_sub(to_trim));
            to_trim = to_trim.saturating_sub(frames);
        } else {
            // Matroska rounds each packet to a millisecond, or gives it no length at all.
            let end = millis(start, rate) + MAX_PACKET_MILLIS.into();
            timed_packets += 1;
            if timed_packets == 2
                && end > by_the_clock + MAX_PACKET_MILLIS.into()
                && !decode::has_codec_for(&stream)
            {
                return Ok(CountedLength::Unsupported);
            }
            longest_step =
                longest_step.max(if timed_packets > 1 { end - by_the_clock } else { Amount::ZERO });
            by_the_clock = end;
        }
    }
    if timed_packets == 1 {
        return Ok(CountedLength::Unsupported);
    }
    if let Some(frames) = frames_by_rate.values_mut().next()
        && decode::has_codec_for(&stream)
    {
        *frames -= gapless::padding(*frames, stream.noted_frames).unwrap_or(0);
    }
    // The last packet may be as long as the longest before it.
    by_the_clock = by_the_clock + (longest_step - MAX_PACKET_MILLIS.into());
    let counted: Amount =
        frames_by_rate.into_iter().map(|(rate, frames)| millis(frames, rate)).sum();
    // ffmpeg, which decodes what mixtape cannot, keeps the padding of the last packet.
    let is_padded = counted > Amount::ZERO && !decode::has_codec_for(&stream);
    Ok(CountedLength::of(
        counted + by_the_clock + if is_padded { MAX_PADDING_MILLIS } else { 0 }.into(),
    ))
}

/// Decodes the whole file. Without ffmpeg the count stays open, so that a later run makes it.
pub fn count_with_ffmpeg(path: &Path) -> CountedLength {
    if !ffmpeg::is_installed() {
        return CountedLength::NotTried;
    }
    ffmpeg::frames_and_rate(path)
        .map_or(CountedLength::Nothing, |(frames, rate)| CountedLength::of(millis(frames, rate)))
}
