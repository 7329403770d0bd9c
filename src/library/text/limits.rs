//! Counts the rows of a source as it arrives, so that an endless one cannot fill the memory.

use std::path::Path;

use super::encoding;
use crate::Error;
use crate::util::human;

/// The most tracks, or lines, in one source.
pub const MAX_ROWS: usize = 10_000_000;
pub const MAX_BYTES: u64 = 8 << 30;
pub const PIECE: u64 = 1 << 16;
const MAX_LINE_BYTES: usize = 1 << 20;
/// How the XML formats open a track.
const XML_ROWS: [&[u8]; 4] = [b"track>", b"media ", b"entry ", b"dict>"];

pub struct LimitChecker<'a> {
    name: &'a Path,
    shape: Syntax,
    bytes: u64,
    /// Lines have one count for each kind of line end, and JSON has one for each depth.
    counts: [usize; 8],
}

enum Syntax {
    Lines { current_length: usize, is_utf16: bool },
    Json { depth: usize, is_in_text: bool, is_escaped: bool },
    Xml,
}

impl Syntax {
    /// A header is counted here too. The tracks are counted exactly once they are read.
    fn spare_rows(&self) -> usize {
        usize::from(!matches!(self, Self::Json { .. }))
    }
}

impl<'a> LimitChecker<'a> {
    /// `head` is the start of the source, which has yet to be checked.
    pub fn new(head: &[u8], name: &'a Path) -> Self {
        let shape = match head.iter().find(|byte| byte.is_ascii_graphic()) {
            _ if !starts_structured(head.iter().copied()) => {
                Syntax::Lines { current_length: 0, is_utf16: encoding::is_utf16(head) }
            }
            Some(b'<') => Syntax::Xml,
            _ => Syntax::Json { depth: 0, is_in_text: false, is_escaped: false },
        };
        Self { name, shape, bytes: 0, counts: [0; 8] }
    }

    pub fn check(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.count(piece);
        self.bytes += piece.len() as u64;
        if piece.len() == PIECE as usize && piece.iter().all(|&byte| byte == 0) {
            self.refuse("the text breaks off into zeros; export the file again")
        } else if matches!(self.shape, Syntax::Lines { current_length, .. } if current_length > MAX_LINE_BYTES)
        {
            self.refuse("a line is over the limit of 1 MiB; put each track on a line of its own")
        } else if self.counts.iter().any(|&count| count > MAX_ROWS + self.shape.spare_rows()) {
            Err(too_many_rows(self.name))
        } else if self.bytes > MAX_BYTES {
            Err(too_large(self.name))
        } else {
            Ok(())
        }
    }

    fn refuse(&self, problem: &str) -> Result<(), Error> {
        Err(Error::in_file(self.name, problem))
    }

    fn count(&mut self, piece: &[u8]) {
        match &mut self.shape {
            Syntax::Lines { current_length, is_utf16 } => {
                let ends: &[u8] = if *is_utf16 { b"\n\r" } else { b"\n\r\0" };
                for (count, end) in self.counts.iter_mut().zip(ends) {
                    *count += piece.iter().filter(|byte| *byte == end).count();
                }
                let is_end = |byte: &u8| ends.contains(byte);
                *current_length += piece.iter().position(is_end).unwrap_or(piece.len());
                if *current_length <= MAX_LINE_BYTES
                    && let Some(last_line) = piece.iter().rev().position(is_end)
                {
                    *current_length = last_line;
                }
            }
            Syntax::Json { depth, is_in_text, is_escaped } => {
                for &byte in piece.iter().filter(|&&byte| byte != 0) {
                    match byte {
                        _ if *is_escaped => *is_escaped = false,
                        b'\\' => *is_escaped = true,
                        b'"' => *is_in_text = !*is_in_text,
                        b'{' if !*is_in_text => {
                            self.counts[(*depth).min(7)] += 1;
                            *depth += 1;
                        }
                        b'}' if !*is_in_text => *depth = depth.saturating_sub(1),
                        _ => {}
                    }
                }
            }
            Syntax::Xml => {
                self.counts[0] += piece
                    .split(|&byte| byte == b'<')
                    .filter(|tag| XML_ROWS.iter().any(|row| tag.starts_with(row)))
                    .count();
            }
        }
    }
}

/// A file name can start with a bracket too, so the next character must fit as well.
pub fn starts_structured(bytes: impl Iterator<Item = u8>) -> bool {
    let mut marks = bytes.filter(u8::is_ascii_graphic);
    matches!(
        (marks.next(), marks.next()),
        (Some(b'<'), Some(b'?' | b'!' | b'a'..=b'z'))
            | (Some(b'{'), Some(b'"' | b'}'))
            | (Some(b'['), Some(b'{' | b'[' | b']' | b'"'))
    )
}

pub fn too_large(name: &Path) -> Error {
    Error::in_file(name, format!("the file is over the limit of {} GiB; split it", MAX_BYTES >> 30))
}

pub fn too_many_rows(name: &Path) -> Error {
    Error::in_file(
        name,
        format!("the file is over the limit of {} rows; split it", human::number(MAX_ROWS)),
    )
}
