//! An MP4 file lists the length of every packet, so it is believed if all its audio is there
//! (ISO/IEC 14496-12, section 8.6.1.2).

use super::Length;
use crate::audio::container::gapless::GaplessNote;
use crate::audio::container::window::Window;
use crate::audio::container::{gapless, mp4};

/// Offsets within the content of `stsd`.
const CODEC: u64 = 12;
const CHANNELS: u64 = 32;
const RATE: u64 = 40;
/// A packet of AAC without the extension that doubles its rate.
const PLAIN_AAC_FRAMES: u32 = 1024;
const MAX_TABLE_BYTES: u64 = 1 << 20;

pub fn length(file: &mut Window, note: Option<GaplessNote>) -> Option<Length> {
    let contents = mp4::contents(file);
    (contents.audio_streams == 1 && !mp4::is_fragmented(file)).then_some(())?;
    mp4::audio_range(file)?;
    let track = mp4::audio_track(file)?;
    mp4::early_end(file, track).is_none().then_some(())?;
    let description = mp4::sample_table(file, track, b"stsd")?.start;
    let table = mp4::sample_table(file, track, b"stts")
        .filter(|it| it.end - it.start <= MAX_TABLE_BYTES)?;
    let runs = mp4::runs(file, table)?;
    let (_, rate) = mp4::length(file)?;

    // Other kinds go to ffmpeg, which treats their padding in its own way.
    let is_plain = match &file.bytes_at(description + CODEC)? {
        b"alac" => true,
        b"mp4a" => {
            rate > 24_000 && runs.first()?.1 == PLAIN_AAC_FRAMES && is_plain_aac(file, track)
        }
        _ => false,
    };
    let is_timed_in_frames = rate > 0xffff || file.u32_be(description + RATE)? >> 16 == rate;
    (is_plain && is_timed_in_frames && file.u16_be(description + CHANNELS)? <= 2).then_some(())?;

    let all = runs.iter().try_fold(0u64, |sum, &(packets, frames)| {
        sum.checked_add(u64::from(packets) * u64::from(frames))
    })?;
    let delay = mp4::encoder_delay(file, track).filter(|&delay| delay > 0);
    let music = all.checked_sub(delay.or(note.map(|note| note.delay)).unwrap_or(0))?;
    Some((music - gapless::padding(music, note.map(|note| note.frames)).unwrap_or(0), rate))
}

/// Whether the decoder's set-up in the `esds` box names the usual profile, and one or two channels
/// (ISO/IEC 14496-1, section 7.2.6.7).
fn is_plain_aac(file: &mut Window, track: usize) -> bool {
    const LOW_COMPLEXITY: u8 = 2;
    const AAC_AUDIO: [u8; 2] = [0x40, 0x15];
    const BEFORE_SET_UP: usize = 13;
    let description = mp4::sample_table(file, track, b"stsd").filter(|it| it.end - it.start < 1024);
    let bytes = description.and_then(|range| file.bytes_in(range)).unwrap_or_default();
    let start = bytes.windows(2).position(|pair| pair == AAC_AUDIO).unwrap_or(bytes.len());
    let Some([5, rest @ ..]) = bytes.get(start + BEFORE_SET_UP..) else { return false };
    // The length of the set-up ends with its first byte below 128.
    let set_up = rest.splitn(2, |&byte| byte < 0x80).nth(1);
    matches!(set_up, Some([kind, more, ..]) if kind >> 3 == LOW_COMPLEXITY && matches!(more >> 3 & 0xf, 1 | 2))
}
