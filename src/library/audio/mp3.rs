//! Just enough of MP3 to tell whether a file's header can be believed.

use super::window::Window;

/// Room for an ID3v1 tag and a small APE tag after the audio. More is counted, to be sure.
const TRAILING_TAGS: u64 = 1024;

/// The sample rate in the header of an MPEG audio frame.
pub fn sample_rate(frame: &[u8]) -> Option<u32> {
    let &[0xff, flags @ 0xe0..=0xff, rates, ..] = frame else { return None };
    let full_rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))?;
    let divisor = [Some(4), None, Some(2), Some(1)][usize::from(flags >> 3 & 3)]?;
    Some(full_rate / divisor)
}

/// Whether there is a Xing or VBRI header, and the file is as long as it says. A file that was
/// cut off or joined to another is not.
pub fn header_matches_size(file: &mut Window) -> bool {
    let start = first_frame(file);
    let actual = file.length().saturating_sub(start);
    declared_bytes(file, start).is_some_and(|declared| declared.abs_diff(actual) <= TRAILING_TAGS)
}

fn first_frame(file: &mut Window) -> u64 {
    let mut start = 0;
    while let Some([b'I', b'D', b'3', _, _, flags, size @ ..]) = file.bytes_at::<10>(start) {
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        start += 10 + footer + size.iter().fold(0, |sum, &byte| sum << 7 | u64::from(byte & 0x7f));
    }
    start
}

fn declared_bytes(file: &mut Window, start: u64) -> Option<u64> {
    let frame = file.bytes_at::<56>(start)?;
    sample_rate(&frame)?;
    let number = |at: usize| Some(u32::from_be_bytes(*frame.get(at..)?.first_chunk()?));
    // The Xing header follows the side information, whose length depends on version and channels.
    let xing = [13, 21, 36].into_iter().find(|&at| matches!(&frame[at..at + 4], b"Xing" | b"Info"));
    let bytes = match xing {
        Some(at) if number(at + 4)? & 0b11 == 0b11 => number(at + 12),
        None if &frame[36..40] == b"VBRI" => number(46),
        _ => None,
    };
    bytes.map(u64::from)
}
