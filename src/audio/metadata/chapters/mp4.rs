//! The two kinds of chapters in MP4: Apple's text track, and Nero's `chpl` box.

use std::ops::Range;

use encoding_rs::UTF_8;

use super::{Chapter, MAX_CHAPTERS};
use crate::audio::container::mp4;
use crate::audio::container::mp4::child;
use crate::audio::container::window::Window;

/// Each entry is a time in units of 100 ns, a length and a title.
pub fn of_list(file: &mut Window) -> Option<Vec<Chapter>> {
    let whole = 0..file.length();
    let list = [b"moov", b"udta", b"chpl"]
        .into_iter()
        .try_fold(whole, |parent, kind| child(file, parent, kind, 0))?;
    let [version] = file.bytes_at(list.start)?;
    // The count is passed over, since it has only one byte.
    let mut position = list.start + if version == 0 { 5 } else { 9 };
    let mut chapters = Vec::new();
    while position + 9 <= list.end && chapters.len() < MAX_CHAPTERS {
        let time = file.u64_be(position)?;
        let [length] = file.bytes_at(position + 8)?;
        let title = position + 9..position + 9 + u64::from(length);
        position = title.end;
        chapters.push(Chapter::new(time / 10_000, &UTF_8.decode(&file.bytes_in(title)?).0));
    }
    Some(chapters)
}

/// Each sample of the track is the title of a chapter, and lasts as long as that does.
pub fn of_text_track(file: &mut Window) -> Option<Vec<Chapter>> {
    let track = mp4::track_with(file, b"text")?;
    let (_, ticks_per_second) = mp4::length_of(file, track).filter(|&(_, scale)| scale > 0)?;
    let table = mp4::sample_table(file, track, b"stts")?;
    let runs = mp4::runs(file, table)?;
    let durations = runs.into_iter().flat_map(|(count, ticks)| (0..count).map(move |_| ticks));
    let places = sample_places(file, track).unwrap_or_default();

    let mut start = 0;
    let chapters = durations.take(MAX_CHAPTERS).enumerate().map(|(index, ticks)| {
        let millis = start * 1000 / u64::from(ticks_per_second);
        start += u64::from(ticks);
        let title = places.get(index).and_then(|&place| title_at(file, place));
        Chapter::new(millis, &title.unwrap_or_default())
    });
    Some(chapters.collect())
}

/// A length of two bytes, and then UTF-8, or UTF-16 with its mark.
fn title_at(file: &mut Window, place: u64) -> Option<String> {
    let length = u64::from(file.u16_be(place)?);
    Some(UTF_8.decode(&file.bytes_in(place + 2..place + 2 + length)?).0.into_owned())
}

/// Where each sample is in the file (ISO/IEC 14496-12, sections 8.7.3 to 8.7.5).
fn sample_places(file: &mut Window, track: usize) -> Option<Vec<u64>> {
    let chunks: Vec<u64> = match mp4::sample_table(file, track, b"stco") {
        Some(table) => entries(table, 4).map_while(|at| file.u32_be(at).map(u64::from)).collect(),
        None => {
            let table = mp4::sample_table(file, track, b"co64")?;
            entries(table, 8).map_while(|at| file.u64_be(at)).collect()
        }
    };
    // Each pair is a chunk, and the number of samples in every chunk from there on.
    let counts: Vec<(u32, u32)> = entries(mp4::sample_table(file, track, b"stsc")?, 12)
        .map_while(|at| file.u32_be(at).zip(file.u32_be(at + 4)))
        .collect();
    let sizes = mp4::sample_table(file, track, b"stsz")?.start;
    let common_size = file.u32_be(sizes + 4).filter(|&size| size > 0);

    let mut places = Vec::new();
    for (mut place, number) in chunks.into_iter().zip(1..) {
        let begun = counts.partition_point(|&(first, _)| first <= number);
        let samples = counts.get(begun.checked_sub(1)?)?.1 as usize;
        for _ in 0..samples.min(MAX_CHAPTERS - places.len()) {
            let size = common_size.or_else(|| file.u32_be(sizes + 12 + 4 * places.len() as u64))?;
            places.push(place);
            place = place.saturating_add(size.into());
        }
    }
    Some(places)
}

/// Where the entries of a table start, after its version and its count.
fn entries(table: Range<u64>, entry_bytes: usize) -> impl Iterator<Item = u64> {
    (table.start + 8..table.end).step_by(entry_bytes).take(MAX_CHAPTERS)
}
