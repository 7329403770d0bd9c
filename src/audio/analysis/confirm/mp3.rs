//! An MP3 is believed if its encoder's checksum vouches for its header, or if it has a constant
//! bit rate. See Gabriel Bouvigne, "Mp3 Info Tag rev 1 specifications".

use std::ops::Range;

use super::{Length, probes};
use crate::audio::container::gapless::GaplessNote;
use crate::audio::container::id3::V1_BYTES;
use crate::audio::container::mp3::Frame;
use crate::audio::container::window::Window;
use crate::audio::container::{gapless, mp3};

const MAX_FRAME_BYTES: u64 = 1441;
const DECODER_DELAY: u64 = 529;
/// A file without a header is looked at in this many parts, to see that its bit rate is constant.
const PARTS: u64 = 12;

pub fn length(file: &mut Window, audio: Range<u64>, note: Option<GaplessNote>) -> Option<Length> {
    let first = frame_at(file, audio.start)?;
    let last = last_frame(file, audio.end, first.rate)?;
    let frames = match mp3::xing_header(file, audio.start) {
        Some(xing) => by_lame_header(file, audio, xing, first.samples)?,
        None if mp3::has_vbri_header(file, audio.start) => return None,
        None => {
            let all = count_at_constant_rate(file, audio.start..last, &first)? * first.samples;
            let music = all.checked_sub(note.map_or(0, GaplessNote::mp3_delay))?;
            music - gapless::padding(music, note.map(|note| note.frames)).unwrap_or(0)
        }
    };
    Some((frames, first.rate))
}

/// Whether the audio ends within a frame. A program that splits MP3s ends each with a whole one.
pub fn breaks_off(file: &mut Window, audio: Range<u64>) -> bool {
    frame_at(file, audio.start)
        .is_some_and(|first| last_frame(file, audio.end, first.rate).is_none())
}

fn frame_at(file: &mut Window, place: u64) -> Option<Frame> {
    Frame::parse(&file.bytes_at::<4>(place)?).filter(|frame| frame.kbps.is_some())
}

/// Where the frame starts that ends exactly at `end`.
fn last_frame(file: &mut Window, end: u64, rate: u32) -> Option<u64> {
    let start = end.checked_sub(MAX_FRAME_BYTES)?;
    let tail = file.bytes_in(start..end)?;
    let ends_the_file = |at: &usize| {
        let frame = Frame::parse(&tail[*at..]).filter(|frame| frame.rate == rate);
        frame.and_then(|frame| frame.bytes()) == Some((tail.len() - at) as u64)
    };
    (0..tail.len()).find(ends_the_file).map(|at| start + at as u64)
}

fn by_lame_header(file: &mut Window, audio: Range<u64>, xing: u64, samples: u64) -> Option<u64> {
    const HAS_ALL_FIELDS: u32 = 0b1111;
    const ENCODER: u64 = 120;
    const DELAY_AND_PADDING: u64 = ENCODER + 21;
    const CHECKSUM: u64 = ENCODER + 34;
    /// ffmpeg takes the checksum of this many bytes, wherever its own place is.
    const FFMPEG_CHECKED_BYTES: usize = 190;

    let [flags, frames, bytes] = [4, 8, 12].map(|at| file.u32_be(xing + at));
    let mut checked = file.bytes_in(audio.start..xing + CHECKSUM)?;
    let mut checksums = vec![mp3::LAME_CRC.checksum(&checked)];
    checked.resize(FFMPEG_CHECKED_BYTES, 0);
    checksums.push(mp3::LAME_CRC.checksum(&checked));
    let is_vouched_for = flags? == HAS_ALL_FIELDS
        && matches!(&file.bytes_at(xing + ENCODER)?, b"LAME" | b"Lavf" | b"Lavc")
        && checksums.contains(&file.u16_be(xing + CHECKSUM)?)
        && u64::from(bytes?).abs_diff(audio.end.checked_sub(audio.start)?) <= V1_BYTES;
    let trim = u64::from(file.u32_be(xing + DELAY_AND_PADDING)? >> 8);
    let (delay, padding) = (trim >> 12, trim & 0xfff);
    let music = (u64::from(frames?) * samples).checked_sub(delay + padding.max(DECODER_DELAY));
    music.filter(|_| is_vouched_for)
}

/// `starts` runs from the first frame to the last. At a constant rate, the place of every frame is
/// known to within a byte.
fn count_at_constant_rate(file: &mut Window, starts: Range<u64>, first: &Frame) -> Option<u64> {
    let mean_bytes = first.samples as f64 * f64::from(first.kbps?) * 125.0 / f64::from(first.rate);
    let index_near = |place: u64| ((place - starts.start) as f64 / mean_bytes).round();
    for probe in probes(starts.clone(), PARTS).chain([starts.end.max(starts.start)]) {
        let place = starts.start + (index_near(probe) * mean_bytes).round() as u64;
        let is_like_first = |frame: Frame| (frame.kbps, frame.rate) == (first.kbps, first.rate);
        (place.saturating_sub(2)..=place + 2)
            .find(|&at| frame_at(file, at).is_some_and(is_like_first))?;
    }
    Some(index_near(starts.end.max(starts.start)) as u64 + 1)
}
