//! A file's exact length from its header, where a few small reads agree with that header.
//!
//! Each function gives what counting every packet would give, or else nothing. A file that is cut
//! off, joined to another or chained fails these checks, and is then counted.

mod flac;
mod mp3;
mod mp4;
mod ogg;

use crate::audio::container::{self, chunks};
use std::ops::Range;

use super::duration;
use crate::audio::container::chunks::Container;
use crate::audio::container::gapless::GaplessNote;
use crate::audio::container::mp3::{audio_end, first_frame};
use crate::audio::container::window::Window;
use crate::model::units;

/// A smaller file is counted about as quickly as it is checked.
const MIN_BYTES: u64 = 128 << 10;

/// A song that has lost more than this is damaged.
pub const DAMAGE_MILLIS: u64 = 1000;

/// The frames of a file, and how many make a second.
type Length = (u64, u32);

/// `note` is the one in the file's tags.
pub fn millis(file: &mut Window, note: Option<GaplessNote>) -> Option<u64> {
    if file.length() < MIN_BYTES {
        return None;
    }
    let audio = first_frame(file)..audio_end(file);
    let (frames, rate) = match file.bytes_at::<8>(audio.start)? {
        [b'f', b'L', b'a', b'C', ..] => flac::length(file, audio),
        [b'O', b'g', b'g', b'S', ..] if audio.start == 0 => ogg::length(file),
        [_, _, _, _, b'f', b't', b'y', b'p'] => mp4::length(file, note),
        [b'F', b'O', b'R', b'M', ..] => aiff_length(file),
        [0xff, ..] => mp3::length(file, audio, note),
        _ => None,
    }?;
    (frames > 0 && rate > 0).then(|| units::whole_millis(duration::millis(frames, rate)))
}

/// How the audio of a file stands to the length that its header gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    AsStated,
    /// A program has shortened it, and left the header as it was.
    Other,
    /// It breaks off over a second before its end, as a download does that has stopped.
    CutOff,
}

/// Looks only at the ends of the file. `millis` is its length by the header.
pub fn extent(file: &mut Window, millis: u64) -> Option<Extent> {
    let audio = first_frame(file)..audio_end(file);
    let (present, missing) = match file.bytes_at::<8>(audio.start)? {
        [b'f', b'L', b'a', b'C', ..] => return flac::extent(file, audio),
        [_, _, _, _, b'f', b't', b'y', b'p'] => {
            let track = container::mp4::audio_track(file)?;
            if container::mp4::early_end(file, track).is_some() {
                return Some(Extent::Other);
            }
            let stated = container::mp4::stated_audio_range(file)?;
            (file.length().checked_sub(stated.start)?, stated.end.checked_sub(file.length())?)
        }
        [0xff, ..] => {
            let present = audio.end.checked_sub(audio.start)?;
            let missing =
                container::mp3::declared_bytes(file, audio.start)?.checked_sub(present)?;
            (present, if missing > 0 && mp3::breaks_off(file, audio) { missing } else { 0 })
        }
        _ => {
            let sound = Container::of(file)?
                .chunks(file)
                .into_iter()
                .find(|it| chunks::is_audio(it.name))?;
            (sound.content.end - sound.content.start, sound.missing_bytes)
        }
    };
    let missing_millis = missing.saturating_mul(millis) / present.max(1);
    (missing_millis > DAMAGE_MILLIS).then_some(Extent::CutOff)
}

/// The places that cut `range` into equal `parts`.
fn probes(range: Range<u64>, parts: u64) -> impl Iterator<Item = u64> {
    let length = range.end.saturating_sub(range.start);
    (1..parts).map(move |part| range.start + length / parts * part)
}

/// The first place in `range` that starts with `mark` and that `read` accepts.
fn find<T>(
    file: &mut Window,
    range: Range<u64>,
    mark: &[u8],
    mut read: impl FnMut(&mut Window, u64) -> Option<T>,
) -> Option<T> {
    const STEP: u64 = 4000;
    range.clone().step_by(STEP as usize).find_map(|start| {
        let end = (start + STEP + mark.len() as u64 - 1).min(range.end);
        let bytes = file.bytes_in(start..end)?;
        let places = (start..).zip(bytes.windows(mark.len()));
        places.filter(|(_, bytes)| *bytes == mark).find_map(|(place, _)| read(file, place))
    })
}

/// Plain samples, whose chunk is as long as the header says (Audio IFF 1.3, "Common Chunk").
fn aiff_length(file: &mut Window) -> Option<Length> {
    const SAMPLES_START: u64 = 8;
    const EXPONENT_OF_MANTISSA: u32 = 16_383 + 63;
    (file.bytes_at(8)? == *b"AIFF").then_some(())?;
    let chunks = Container::Aiff.chunks(file);
    let content = |name: &[u8; 4]| Some(chunks.iter().find(|it| it.name == *name)?.content.clone());
    let (common, sound) = (content(b"COMM")?.start, content(b"SSND")?);
    let [channels, bits, exponent] = [0, 6, 8].map(|at| file.u16_be(common + at));
    let frames = u64::from(file.u32_be(common + 2)?);
    // The rate is an 80-bit floating-point number.
    let shift = EXPONENT_OF_MANTISSA.checked_sub(exponent?.into())?;
    let rate = file.u64_be(common + 10)?.checked_shr(shift)?.try_into().ok()?;
    let bytes = frames * u64::from(channels?) * u64::from(bits?.div_ceil(8));
    (sound.end - sound.start == SAMPLES_START + bytes).then_some((frames, rate))
}
