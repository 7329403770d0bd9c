//! What symphonia and lofty do not tell about an MP4 file (ISO/IEC 14496-12, sections 4.2, 8.4.3,
//! 8.5.2 and 8.6.6).

use super::gapless;
use std::ops::Range;

use super::window::Window;

/// Offsets within the content of `hdlr`, of `stsd`, and of `elst` in its versions 0 and 1.
const HANDLER_TYPE: u64 = 8;
const FIRST_CODEC: u64 = 12;
const FIRST_MEDIA_TIME_32: u64 = 12;
const FIRST_MEDIA_TIME_64: u64 = 16;
const MAX_TRACKS: usize = 32;
const MAX_BOXES: usize = 1000;

/// How many ticks at the start of the `track`-th track are the encoder's delay, not music.
pub fn encoder_delay(file: &mut Window, track: usize) -> Option<u64> {
    let list = edit_list(file, track)?;

    let start = match file.bytes_at(list)? {
        [0] => i32::from_be_bytes(file.bytes_at(list + FIRST_MEDIA_TIME_32)?).into(),
        _ => i64::from_be_bytes(file.bytes_at(list + FIRST_MEDIA_TIME_64)?),
    };
    start.try_into().ok()
}

/// How many ticks the `track`-th track plays, if its edit list leaves out more than padding.
pub fn early_end(file: &mut Window, track: usize) -> Option<u64> {
    const ENTRY_COUNT: u64 = 4;
    const FIRST_DURATION: u64 = 8;
    let list = edit_list(file, track)?;
    let duration = match file.bytes_at(list)? {
        [0] => file.u32_be(list + FIRST_DURATION)?.into(),
        _ => file.u64_be(list + FIRST_DURATION)?,
    };
    let movie = child(file, 0..file.length(), b"moov", 0)?;
    let header = child(file, movie, b"mvhd", 0)?;
    let (_, movie_scale) = length_in(file, header.start)?;
    let (all, scale) = length_of(file, track)?;
    let ticks = duration.checked_mul(scale.into())?.checked_div(movie_scale.into())?;
    let unplayed = all.checked_sub(ticks)?.checked_sub(encoder_delay(file, track)?)?;
    (file.u32_be(list + ENTRY_COUNT)? == 1 && ticks > 0 && unplayed > gapless::MAX_PADDING)
        .then_some(ticks)
}

fn edit_list(file: &mut Window, track: usize) -> Option<u64> {
    let movie = child(file, 0..file.length(), b"moov", 0)?;
    let track = child(file, movie, b"trak", track)?;
    let edits = child(file, track, b"edts", 0)?;
    Some(child(file, edits, b"elst", 0)?.start)
}

/// Where the box of the audio claims to lie, which may be past the end of the file.
pub fn stated_audio_range(file: &mut Window) -> Option<Range<u64>> {
    child(file, 0..u64::MAX, b"mdat", 0)
}

pub fn audio_range(file: &mut Window) -> Option<Range<u64>> {
    child(file, 0..file.length(), b"mdat", 0)
}

/// The content of the `nth` box of this `kind` in `parent`.
pub fn child(
    file: &mut Window,
    parent: Range<u64>,
    kind: &[u8; 4],
    nth: usize,
) -> Option<Range<u64>> {
    let mut start = parent.start;
    let boxes = std::iter::from_fn(|| {
        let (header, size) = match u32::from_be_bytes(file.bytes_at(start)?) {
            1 => (16, u64::from_be_bytes(file.bytes_at(start + 8)?)),
            size => (8, size.into()),
        };
        let end = start.checked_add(size).filter(|&end| size >= header && end <= parent.end)?;
        let found = (file.bytes_at::<4>(start + 4)?, start + header..end);
        start = end;
        Some(found)
    });
    boxes.take(MAX_BOXES).filter(|(name, _)| name == kind).nth(nth).map(|(_, content)| content)
}

/// What the tracks of a file hold.
#[derive(Default)]
pub struct Contents {
    /// The four letters that name the first audio track's codec.
    pub audio: Option<[u8; 4]>,
    pub audio_streams: usize,
    pub has_video: bool,
}

pub fn contents(file: &mut Window) -> Contents {
    let mut contents = Contents::default();
    for (handler, codec) in (0..MAX_TRACKS).map_while(|index| handler_and_codec(file, index)) {
        match (&handler, &codec) {
            (b"soun", _) => {
                contents.audio = contents.audio.or(Some(codec));
                contents.audio_streams += 1;
            }
            // Audiobooks have a still picture for each chapter.
            (b"vide", b"jpeg" | b"png ") => {}
            (b"vide", _) => contents.has_video = true,
            _ => {}
        }
    }
    contents
}

fn handler_and_codec(file: &mut Window, track: usize) -> Option<([u8; 4], [u8; 4])> {
    let media = media_of(file, track)?;
    let handler = child(file, media, b"hdlr", 0)?;
    let descriptions = sample_table(file, track, b"stsd")?;
    Some((
        file.bytes_at(handler.start + HANDLER_TYPE)?,
        file.bytes_at(descriptions.start + FIRST_CODEC)?,
    ))
}

/// The index of the first audio track.
pub fn audio_track(file: &mut Window) -> Option<usize> {
    track_with(file, b"soun")
}

/// The index of the first track with this kind of content.
pub fn track_with(file: &mut Window, handler: &[u8; 4]) -> Option<usize> {
    (0..MAX_TRACKS)
        .find(|&index| handler_and_codec(file, index).is_some_and(|(kind, _)| kind == *handler))
}

fn media_of(file: &mut Window, track: usize) -> Option<Range<u64>> {
    let movie = child(file, 0..file.length(), b"moov", 0)?;
    let track = child(file, movie, b"trak", track)?;
    child(file, track, b"mdia", 0)
}

/// The content of one of the boxes that describe a track's samples.
pub fn sample_table(file: &mut Window, track: usize, kind: &[u8; 4]) -> Option<Range<u64>> {
    let media = media_of(file, track)?;
    [b"minf", b"stbl", kind]
        .into_iter()
        .try_fold(media, |parent, kind| child(file, parent, kind, 0))
}

/// The entries of an `stts` box: a number of samples, and the ticks of each.
pub fn runs(file: &mut Window, table: Range<u64>) -> Option<Vec<(u32, u32)>> {
    let entries = u64::from(file.u32_be(table.start + 4)?);
    let places = (table.start + 8..table.end).step_by(8).take(entries as usize);
    places.map(|place| Some((file.u32_be(place)?, file.u32_be(place + 4)?))).collect()
}

/// Whether the header covers only the start of the audio.
pub fn is_fragmented(file: &mut Window) -> bool {
    child(file, 0..file.length(), b"moov", 0)
        .and_then(|movie| child(file, movie, b"mvex", 0))
        .is_some()
}

/// The ticks of the first audio track, and how many make a second (section 8.4.2).
pub fn length(file: &mut Window) -> Option<(u64, u32)> {
    audio_track(file).and_then(|track| length_of(file, track))
}

pub fn length_of(file: &mut Window, track: usize) -> Option<(u64, u32)> {
    let media = media_of(file, track)?;
    let header = child(file, media, b"mdhd", 0)?;
    length_in(file, header.start)
}

/// The ticks in the header of a movie or of a track, and how many make a second.
fn length_in(file: &mut Window, header: u64) -> Option<(u64, u32)> {
    const TIME_SCALE_32: u64 = 12;
    const TIME_SCALE_64: u64 = 20;
    match file.bytes_at(header)? {
        [0] => Some((
            file.u32_be(header + TIME_SCALE_32 + 4)?.into(),
            file.u32_be(header + TIME_SCALE_32)?,
        )),
        _ => Some((file.u64_be(header + TIME_SCALE_64 + 4)?, file.u32_be(header + TIME_SCALE_64)?)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn boxed(kind: &[u8], content: &[u8]) -> Vec<u8> {
        [&(content.len() as u32 + 8).to_be_bytes(), kind, content].concat()
    }

    #[test]
    fn the_first_edit_gives_the_encoder_delay() {
        let list = [0, 1, 5000, 2112].map(u32::to_be_bytes);
        let file = [b"elst", b"edts", b"trak", b"moov"]
            .iter()
            .fold(list.as_flattened().to_vec(), |inner, kind| boxed(*kind, &inner));
        assert_eq!(encoder_delay(&mut Window::of_bytes(&file), 0), Some(2112));
        assert_eq!(encoder_delay(&mut Window::of_bytes(&file), 1), None);
    }
}
