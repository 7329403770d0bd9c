//! An Ogg file is believed if its pages are of one stream, and their positions rise from the start to
//! the end as their packets allow (RFC 3533, section 6).

use super::{Length, find, probes};
use crate::audio::container::ogg;
use crate::audio::container::ogg::MAX_PAGE_BYTES;
use crate::audio::container::window::Window;

const MARK: &[u8] = b"OggS\0";
const HEADER_BYTES: u64 = 27;
const IS_LAST: u8 = 4;
/// Of Opus. Vorbis has fewer.
const MAX_PACKET_FRAMES: u64 = 5760;
/// Enough for a large picture among the comments.
const MAX_HEADER_PAGES: usize = 2000;

struct Page {
    flags: u8,
    /// The frames up to the last packet that ends on this page, if one does.
    position: Option<u64>,
    serial: u32,
    number: u32,
    packets: u64,
    end: u64,
}

pub fn length(file: &mut Window) -> Option<Length> {
    let codec: [u8; 7] = file.bytes_at(HEADER_BYTES + 1)?;
    matches!(&codec, b"\x01vorbis" | b"OpusHea").then_some(())?;
    let serial = page_at(file, 0)?.serial;
    let mut pages = std::iter::successors(page_at(file, 0), |page| page_at(file, page.end));
    let first = pages.by_ref().take(MAX_HEADER_PAGES).find(|page| page.position > Some(0))?;
    // A recording of a radio stream does not start at 0.
    follows(&first, 0).then_some(())?;

    let last_start = ogg::last_page(file)?;
    let mut earlier = first;
    for probe in probes(earlier.end..last_start, 3) {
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
    })
}
