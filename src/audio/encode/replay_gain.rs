//! Disables the notes that tell a player to change an MP3's loudness. After the loudness itself has
//! been changed, they would be wrong. Each is renamed or zeroed in place, so the size stays.

use std::fs::File;
use std::io;
use std::io::{Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use crate::audio::container::mp3::LAME_CRC;
use crate::audio::container::window::Window;
use crate::audio::container::{id3, mp3};

/// In ID3 and APE tags, with names of the same length that no player knows.
const NAMES: [(&[u8], &[u8]); 2] = [(b"replaygain_", b"sourcegain_"), (b"itunnorm", b"iTunNONE")];
const FRAMES: [&[u8]; 5] = [b"RVA2", b"RVAD", b"RGAD", b"XRVA", b"RVA"];
/// ID3 sets names that start with X aside for experiments.
const UNKNOWN_FRAME: &[u8] = b"XOLD";

struct Patch {
    position: u64,
    bytes: Vec<u8>,
}

/// `copy` is our own copy of an MP3.
pub fn disable(copy: &Path) -> io::Result<()> {
    let patches = find(&mut Window::open(copy, copy.metadata()?.len())?);
    let mut file = File::options().write(true).open(copy)?;
    for patch in patches {
        file.seek(SeekFrom::Start(patch.position))?;
        file.write_all(&patch.bytes)?;
    }
    Ok(())
}

fn find(file: &mut Window) -> Vec<Patch> {
    let end = mp3::audio_end(file);
    let start = mp3::first_frame(file).min(end);
    let mut patches = in_names(file, 0..start);
    patches.extend(in_names(file, end..file.length()));
    patches.extend(in_frames(file).unwrap_or_default());
    patches.extend(in_lame_header(file, start));
    patches
}

fn in_names(file: &mut Window, tags: Range<u64>) -> Vec<Patch> {
    const PIECE: u64 = 1 << 20;
    /// More than the longest name, which may lie across the end of a piece.
    const OVERLAP: u64 = 32;
    let spellings = NAMES.map(|(old, new)| [(old.to_vec(), new.to_vec()), (wide(old), wide(new))]);
    let mut patches = Vec::new();
    for start in tags.clone().step_by(PIECE as usize) {
        let piece = file.bytes_in(start..tags.end.min(start + PIECE + OVERLAP)).unwrap_or_default();
        for (old, new) in spellings.as_flattened() {
            let found = (start..)
                .zip(piece.windows(old.len()))
                .filter(|(_, it)| it.eq_ignore_ascii_case(old));
            patches.extend(found.map(|(position, _)| Patch { position, bytes: new.clone() }));
        }
    }
    patches
}

/// Zeros between the letters are UTF-16 in either order of bytes.
fn wide(name: &[u8]) -> Vec<u8> {
    name.chunks(1).collect::<Vec<_>>().join(&0)
}

/// Walks the frames of an ID3v2 tag (ID3v2.4.0, "Main Structure", section 4).
fn in_frames(file: &mut Window) -> Option<Vec<Patch>> {
    let tag = id3::Header::parse(file.bytes_at(0)?)?;
    let (name_bytes, header_bytes) = if tag.version == 2 { (3, 6) } else { (4, 10) };
    let size_of = |bytes: &[u8]| match tag.version {
        4 => id3::synchsafe(bytes),
        _ => bytes.iter().fold(0, |size, &byte| size << 8 | u64::from(byte)),
    };
    let mut position = id3::HEADER_BYTES;
    if tag.is_extended() {
        // Before version 4 the size leaves out its own four bytes.
        position += size_of(&file.bytes_at::<4>(position)?) + if tag.version == 4 { 0 } else { 4 };
    }
    let mut patches = Vec::new();
    while position + header_bytes <= id3::HEADER_BYTES + tag.body_bytes {
        let Some(header @ [1..=255, ..]) = file.bytes_at::<8>(position) else { break };
        if FRAMES.contains(&&header[..name_bytes]) {
            patches.push(Patch { position, bytes: UNKNOWN_FRAME[..name_bytes].to_vec() });
        }
        position += header_bytes + size_of(&header[name_bytes..2 * name_bytes]);
    }
    Some(patches)
}

/// LAME keeps a peak and two gains in the first frame ("Mp3 Info Tag", revision 1).
fn in_lame_header(file: &mut Window, frame_start: u64) -> Option<Patch> {
    const MAX_BYTES: u64 = 194;
    /// From the encoder's name.
    const GAINS: Range<usize> = 11..19;
    const CHECKSUM: usize = 34;
    let mut frame = file.bytes_in(frame_start..frame_start + MAX_BYTES)?;
    let info = frame.windows(4).position(|it| it == b"Xing" || it == b"Info")?;
    let name = info
        + frame[info..]
            .windows(4)
            .position(|it| it == b"LAME" || it == b"Lavc" || it == b"Lavf")?;
    frame.get(name + CHECKSUM + 1)?;
    frame[name..][GAINS].fill(0);
    frame.truncate(name + CHECKSUM);
    frame.extend(LAME_CRC.checksum(&frame).to_be_bytes());
    Some(Patch { position: frame_start, bytes: frame })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_has_its_published_value() {
        assert_eq!(LAME_CRC.checksum(b"123456789"), 0xbb3d);
    }

    #[test]
    fn every_form_of_gain_is_disabled_and_nothing_else_changes() {
        let file = |name: &[u8], frame: &[u8], gains: u8| {
            let frames =
                [b"TXXX\0\0\0\x15\0\0", &wide(name)[..], frame, b"\0\0\0\x04\0\0RVA2"].concat();
            let mut audio = [
                &b"\xff\xfb\x90\0"[..],
                &[0; 32],
                b"Info\0\0\0\0LAME3.100\0\0",
                &[gains; 8],
                &[0; 15],
            ]
            .concat();
            audio.extend(LAME_CRC.checksum(&audio).to_be_bytes());
            audio.resize(417, 0);
            [b"ID3\x03\0\0", &id3::to_synchsafe(frames.len())[..], &frames, &audio].concat()
        };
        let mut bytes = file(b"ReplayGain_", b"RVAD", 7);
        for Patch { position, bytes: new } in find(&mut Window::of_bytes(&bytes)) {
            bytes[position as usize..][..new.len()].copy_from_slice(&new);
        }
        assert_eq!(bytes, file(b"sourcegain_", b"XOLD", 0));
    }
}
