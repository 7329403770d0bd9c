//! An Ogg file is believed if its pages are of one stream, and their positions rise from the start to
//! the end as their packets allow (RFC 3533, section 6).

use super::{Length, find, probes};
use crate::audio::container::ogg::MAX_PAGE_BYTES;
use crate::audio::container::window::Window;
use crate::audio::container::{ogg, opus};

const MARK: &[u8] = b"OggS\0";
const HEADER_BYTES: u64 = 27;
const IS_LAST: u8 = 4;
/// Of Opus. Vorbis has fewer.
const MAX_PACKET_FRAMES: u64 = 5760;
/// Enough for a large picture among the comments.
const MAX_HEADER_PAGES: usize = 2000;
/// The nearest place that is looked at is about a hundredth of the way in.
const MAX_HALVINGS: u32 = 5;

struct Page {
    flags: u8,
    /// The frames up to the last packet that ends on this page, if one does.
    position: Option<u64>,
    serial: u32,
    number: u32,
    packets: u64,
    /// The lengths of the pieces of its packets, which lie just before its end.
    segments: Vec<u8>,
    end: u64,
}

pub fn length(file: &mut Window) -> Option<Length> {
    let codec: [u8; 7] = file.bytes_at(HEADER_BYTES + 1)?;
    matches!(&codec, b"\x01vorbis" | b"OpusHea").then_some(())?;
    let serial = page_at(file, 0)?.serial;
    let first = first_audio_page(file, if codec[0] == 1 { 3 } else { 2 })?;
    // A recording of a radio stream starts late, and a file that was cut without encoding early.
    (frames_on(file, &first)? == first.position?).then_some(())?;

    let last_start = ogg::last_page(file)?;
    let mut earlier = first;
    // Where positions start anew, they fall between two places of which one is twice as far in.
    let thirds: Vec<u64> = probes(earlier.end..last_start, 3).collect();
    let nearer = (1..=MAX_HALVINGS).rev().map(|halvings| thirds[0] >> halvings);
    for probe in nearer.chain(thirds.iter().copied()) {
        if probe < earlier.end {
            continue;
        }
        let page = find(file, probe..file.length().min(probe + MAX_PAGE_BYTES), MARK, page_at)?;
        if page.serial != serial
            || page.number <= earlier.number
            || page.position <= earlier.position
        {
            return None;
        }
        earlier = page;
    }
    let last = page_at(file, last_start)?;
    let before_last = [8192, 32_768, MAX_PAGE_BYTES].into_iter().find_map(|reach| {
        let stretch = last_start.saturating_sub(reach)..last_start;
        find(file, stretch, MARK, |file, place| {
            page_at(file, place).filter(|it| it.end == last_start)
        })
    })?;
    let is_whole = last.flags & IS_LAST != 0
        && last.end == file.length()
        && before_last.position >= earlier.position
        && follows(&last, before_last.position?);
    ogg::length(file).filter(|_| is_whole)
}

fn first_audio_page(file: &mut Window, mut header_packets: u64) -> Option<Page> {
    let mut page = page_at(file, 0)?;
    for _ in 0..MAX_HEADER_PAGES {
        if header_packets == 0 {
            return Some(page);
        }
        header_packets = header_packets.checked_sub(page.packets)?;
        page = page_at(file, page.end)?;
    }
    None
}

/// The frames in the packets of the first page of audio, by the first bytes of each.
fn frames_on(file: &mut Window, page: &Page) -> Option<u64> {
    /// In the first header of Vorbis (Vorbis I, section 4.2.2).
    const BLOCK_SIZES: u64 = HEADER_BYTES + 1 + 28;
    let mut start = page.end - page.segments.iter().copied().map(u64::from).sum::<u64>();
    let mut openings = Vec::new();
    for packet in page.segments.split_inclusive(|&length| length < 255).take(page.packets as usize)
    {
        openings.push(file.bytes_at::<2>(start)?);
        start += packet.iter().copied().map(u64::from).sum::<u64>();
    }
    if file.bytes_at(HEADER_BYTES + 1)? == *b"Opus" {
        return Some(openings.iter().map(|opening| opus::frames(opening)).sum());
    }
    // Encoders have one short mode and one long one. With any others, the sum is not confirmed.
    let [sizes] = file.bytes_at(BLOCK_SIZES)?;
    let block =
        |opening: &[u8; 2]| 1u64 << if opening[0] & 2 == 0 { sizes & 0xf } else { sizes >> 4 };
    Some(openings.windows(2).map(|pair| (block(&pair[0]) + block(&pair[1])) / 4).sum())
}

/// Whether the packets of a page can lead from the `earlier` position to its own.
fn follows(page: &Page, earlier: u64) -> bool {
    let frames = page.position.and_then(|position| position.checked_sub(earlier));
    frames.is_some_and(|frames| frames <= page.packets * MAX_PACKET_FRAMES)
}

fn page_at(file: &mut Window, start: u64) -> Option<Page> {
    let header: [u8; HEADER_BYTES as usize] = file.bytes_at(start)?;
    let [.., segment_count] = header;
    let table_end = start + HEADER_BYTES + u64::from(segment_count);
    let segments =
        file.bytes_in(start + HEADER_BYTES..table_end).filter(|_| header.starts_with(MARK))?;
    Some(Page {
        flags: header[5],
        position: Some(file.u64_le(start + 6)?).filter(|&position| position != u64::MAX),
        serial: file.u32_le(start + 14)?,
        number: file.u32_le(start + 18)?,
        packets: segments.iter().filter(|&&length| length < 255).count() as u64,
        end: table_end + segments.iter().copied().map(u64::from).sum::<u64>(),
        segments,
    })
}
