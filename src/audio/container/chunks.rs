//! The chunks of WAV and AIFF files, and of their 64-bit kin (for RF64, EBU Tech 3306).

use std::ops::Range;

use super::window::Window;

/// A chunk has a name, a size and content. In Wave64 the name is a GUID.
const SIZE: u64 = 4;
const CONTENT: u64 = 8;
const WAVE64_SIZE: u64 = 16;
const WAVE64_CONTENT: u64 = 24;
const FIRST_CHUNK: u64 = 12;
const WAVE64_FIRST_CHUNK: u64 = 40;
/// In the `ds64` chunk, which comes first.
const RF64_DATA_SIZE: u64 = 28;
const MAX_CHUNKS: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Wav,
    /// WAV whose true lengths stand in a `ds64` chunk.
    Rf64,
    /// WAV with long names and 64-bit lengths.
    Wave64,
    Aiff,
}

pub struct Chunk {
    pub name: [u8; 4],
    pub content: Range<u64>,
    /// How many more bytes its header gives than the file has.
    pub missing_bytes: u64,
}

impl Container {
    pub fn of(file: &mut Window) -> Option<Self> {
        let head: [u8; 12] = file.bytes_at(0)?;
        match (&head[..4], &head[8..]) {
            (b"RIFF", b"WAVE" | b"RMP3") => Some(Self::Wav),
            (b"RF64" | b"BW64", b"WAVE") => Some(Self::Rf64),
            (b"riff", _) => Some(Self::Wave64),
            (b"FORM", b"AIFF" | b"AIFC") => Some(Self::Aiff),
            _ => None,
        }
    }

    /// The chunks in order. None reaches past the end of the file.
    pub fn chunks(self, file: &mut Window) -> Vec<Chunk> {
        let (mut position, alignment) =
            if self == Self::Wave64 { (WAVE64_FIRST_CHUNK, 8) } else { (FIRST_CHUNK, 2) };
        let mut chunks = Vec::new();
        while chunks.len() < MAX_CHUNKS
            && let Some(chunk) = self.chunk_at(file, position)
        {
            position = chunk.content.end.next_multiple_of(alignment);
            chunks.push(chunk);
        }
        chunks
    }

    fn chunk_at(self, file: &mut Window, position: u64) -> Option<Chunk> {
        let name: [u8; 4] = file.bytes_at(position)?;
        let start = position + if self == Self::Wave64 { WAVE64_CONTENT } else { CONTENT };
        let mut length = match self {
            Self::Wave64 => file.u64_le(position + WAVE64_SIZE)?.saturating_sub(WAVE64_CONTENT),
            Self::Aiff => file.u32_be(position + SIZE)?.into(),
            Self::Wav | Self::Rf64 => file.u32_le(position + SIZE)?.into(),
        };
        if is_audio(name) {
            if self == Self::Rf64 && length == u64::from(u32::MAX) {
                length = file.u64_le(RF64_DATA_SIZE)?;
            }
            // A recorder that crashed, or wrote to a pipe, never came back to put the length in.
            let is_last =
                !matches!(file.bytes_at(start).as_ref(), Some(b"LIST" | b"id3 " | b"ID3 "));
            if (length == 0 && is_last) || length == u64::from(u32::MAX) {
                length = u64::MAX;
            }
        }
        let end = start.saturating_add(length).min(file.length()).max(start);
        // A program that writes to a pipe gives about the largest length that it can.
        let is_stand_in = (0x7fff_0000..=0x8000_0100).contains(&length)
            || (0xffff_0000..=0xffff_ffff).contains(&length)
            || length >> 60 > 0;
        let missing_bytes = if is_stand_in { 0 } else { length - (end - start) };
        Some(Chunk { name, content: start..end, missing_bytes })
    }
}

pub fn is_audio(name: [u8; 4]) -> bool {
    matches!(&name, b"data" | b"SSND")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn audio_without_a_length_runs_to_the_end() {
        let mut file = Window::of_bytes(b"RIFF\0\0\0\0WAVEodd \x01\0\0\0x\0data\0\0\0\0samples!");
        let chunks = Container::of(&mut file).unwrap().chunks(&mut file);
        assert_eq!(
            chunks.into_iter().map(|chunk| chunk.content).collect::<Vec<_>>(),
            [20..21, 30..38]
        );
    }
}
