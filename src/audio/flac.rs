//! The blocks at the start of a FLAC file.

use std::ops::Range;

use super::window::Window;

const MOST_BLOCKS: usize = 1000;

pub struct Block {
    pub kind: u8,
    pub content: Range<u64>,
}

/// The blocks of the stream that begins at `start`.
pub fn blocks(file: &mut Window, start: u64) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut position = start + 4;
    while let Some([flags, high, middle, low]) = file.bytes_at(position) {
        let content = position + 4;
        position = content + u64::from(u32::from_be_bytes([0, high, middle, low]));
        blocks.push(Block { kind: flags & 0x7f, content: content..position });
        let is_last = flags & 0x80 != 0;
        if is_last || blocks.len() == MOST_BLOCKS {
            break;
        }
    }
    blocks
}
