//! Just enough of MP3 to time a frame, and to tell whether a file's header can be believed.
//!
//! Frame headers are in ISO/IEC 11172-3, section 2.4.2.3, and for the lower rates in 13818-3.

use std::path::Path;

use crc::{CRC_16_ARC, Crc};

use super::window::Window;
use super::{ape, id3};

/// Room for an ID3v1 tag and a small APE tag after the audio. More is counted, to be sure.
const TRAILING_TAGS: u64 = 1024;

const MPEG_1_KBPS: [u32; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_KBPS: [u32; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const VBRI_PLACE: u64 = 36;

/// How much audio one frame holds.
pub struct Frame {
    pub rate: u32,
    pub samples: u64,
    /// Only of Layer III, and not in the free format.
    pub kbps: Option<u32>,
    is_padded: bool,
}

impl Frame {
    /// Reads the header at the start of `bytes`.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let &[0xff, flags @ 0xe0..=0xff, rates, ..] = bytes else { return None };
        let full_rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))?;
        // MPEG 2.5, a reserved value, MPEG 2 and MPEG 1.
        let divisor = [Some(4), None, Some(2), Some(1)][usize::from(flags >> 3 & 3)]?;
        let layer_3 = if divisor == 1 { 1152 } else { 576 };
        let samples = [None, Some(layer_3), Some(1152), Some(384)][usize::from(flags >> 1 & 3)]?;
        let bit_rates = if divisor == 1 { MPEG_1_KBPS } else { MPEG_2_KBPS };
        let kbps = usize::from(rates >> 4).checked_sub(1).and_then(|index| bit_rates.get(index));
        let kbps = kbps.copied().filter(|_| flags >> 1 & 3 == 1);
        Some(Self { rate: full_rate / divisor, samples, kbps, is_padded: rates & 2 != 0 })
    }

    pub fn bytes(&self) -> Option<u64> {
        Some(
            self.samples * u64::from(self.kbps?) * 125 / u64::from(self.rate)
                + u64::from(self.is_padded),
        )
    }
}

/// Whether there is a Xing or VBRI header, and the file is as long as it says. A file that was
/// cut off or joined to another is not.
pub fn header_matches_size(file: &mut Window) -> bool {
    let start = first_frame(file);
    let actual = file.length().saturating_sub(start);
    declared_bytes(file, start).is_some_and(|declared| declared.abs_diff(actual) <= TRAILING_TAGS)
}

/// Where the audio starts, after any ID3v2 tags.
pub fn first_frame(file: &mut Window) -> u64 {
    let mut start = 0;
    while let Some(tag) = file.bytes_at(start).and_then(id3::Header::parse) {
        start += tag.tag_bytes();
    }
    start
}

/// Where the audio ends, before any ID3v1, APE, Lyrics3 and appended ID3v2 tags.
pub fn audio_end(file: &mut Window) -> u64 {
    let mut end = file.length();
    while let Some(before) = trailing_tag(file, end).and_then(|size| end.checked_sub(size)) {
        end = before;
    }
    end
}

/// The size of the tag that ends at `end`, which is never 0.
pub fn trailing_tag(file: &mut Window, end: u64) -> Option<u64> {
    const LYRICS_MARK: &[u8] = b"LYRICS200";
    const LYRICS_SIZE_DIGITS: usize = 6;
    let tail: [u8; 32] = file.bytes_at(end.checked_sub(32)?)?;
    if let Some(footer) = ape::Footer::parse(tail) {
        Some(footer.tag_bytes())
    } else if let Some(before) = tail.strip_suffix(LYRICS_MARK) {
        let digits = before.last_chunk::<LYRICS_SIZE_DIGITS>()?;
        let size: u64 = str::from_utf8(digits).ok()?.parse().ok()?;
        Some(size + (LYRICS_SIZE_DIGITS + LYRICS_MARK.len()) as u64)
    } else if let Some(footer) = id3::Header::parse_footer(*tail.last_chunk()?) {
        Some(footer.tag_bytes())
    } else {
        (&file.bytes_at(end.checked_sub(id3::V1_BYTES)?)? == b"TAG").then_some(id3::V1_BYTES)
    }
}

/// Where the Xing header is, if the frame at `start` has one.
pub fn xing_header(file: &mut Window, start: u64) -> Option<u64> {
    // It follows the side information, whose length depends on version and channels.
    let mut places = [13, 21, 36].into_iter().map(|place| start + place);
    places.find(|&at| matches!(file.bytes_at(at).as_ref(), Some(b"Xing" | b"Info")))
}

pub fn has_vbri_header(file: &mut Window, start: u64) -> bool {
    file.bytes_at(start + VBRI_PLACE) == Some(*b"VBRI")
}

/// The bytes of audio that the header in the frame at `start` gives.
pub fn declared_bytes(file: &mut Window, start: u64) -> Option<u64> {
    const XING_FLAGS: u64 = 4;
    const XING_BYTES: u64 = 12;
    const HAS_FRAMES_AND_BYTES: u32 = 0b11;
    const VBRI_BYTES: u64 = 10;

    Frame::parse(&file.bytes_at::<56>(start)?)?;
    let field = match xing_header(file, start) {
        Some(at)
            if file.u32_be(at + XING_FLAGS)? & HAS_FRAMES_AND_BYTES == HAS_FRAMES_AND_BYTES =>
        {
            at + XING_BYTES
        }
        None if has_vbri_header(file, start) => start + VBRI_PLACE + VBRI_BYTES,
        _ => return None,
    };
    file.u32_be(field).map(u64::from)
}

/// Whether the file's first frame is of Layer III, as opposed to MP1 or MP2.
pub fn is_layer_3(file: &mut Window) -> bool {
    let start = first_frame(file);
    !matches!(file.bytes_at(start), Some([0xff, flags @ 0xe0..=0xff]) if flags >> 1 & 3 > 1)
}

/// What old players mind about an MP3.
pub struct Form {
    pub rate: u32,
    /// ID3v2.4.
    pub has_newest_tag: bool,
}

impl Form {
    pub fn read(path: &Path) -> Option<Self> {
        let mut file = Window::open(path, path.metadata().ok()?.len()).ok()?;
        let tag = file.bytes_at(0).and_then(id3::Header::parse);
        let start = first_frame(&mut file);
        let frame = Frame::parse(&file.bytes_at::<4>(start)?)?;
        Some(Self { rate: frame.rate, has_newest_tag: tag.is_some_and(|tag| tag.version == 4) })
    }
}

/// The checksum in LAME's header.
pub static LAME_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_ARC);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_has_the_rate_and_length_of_its_version_and_layer() {
        for (header, rate, samples) in [
            ([0xff, 0xfb, 0x90], 44_100, 1152),
            ([0xff, 0xf3, 0x94], 24_000, 576),
            ([0xff, 0xe3, 0x98], 8_000, 576),
            ([0xff, 0xff, 0x90], 44_100, 384),
        ] {
            let frame = Frame::parse(&header).unwrap();
            assert_eq!((frame.rate, frame.samples), (rate, samples));
        }
        assert!(Frame::parse(&[0xff, 0xeb, 0x90]).is_none());
    }

    #[test]
    fn the_audio_ends_before_every_trailing_tag() {
        let file = [&[1; 200][..], b"LYRICSBEGIN000011LYRICS200", b"TAG", &[0; 125]].concat();
        assert_eq!(audio_end(&mut Window::of_bytes(&file)), 200);
    }
}
