//! A buffered file for parsers that seek a lot and read little.
//!
//! `BufReader` asks the system at every seek and then drops its buffer, which made system calls
//! the larger part of a scan.

use std::fs::File;
use std::io;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

const MIN_BUFFER_BYTES: usize = 4 << 10;
const MAX_BUFFER_BYTES: usize = 64 << 10;
const MIN_TAIL_BYTES: u64 = 2 << 10;
/// Two pages of Ogg.
const MAX_TAIL_BYTES: u64 = 128 << 10;

pub struct Window {
    file: File,
    length: u64,
    position: u64,
    /// The start of the file, to which parsers keep coming back.
    head: Vec<u8>,
    /// The end of the file, where they look for tags and for the last page. It grows backwards.
    tail: Vec<u8>,
    /// The bytes from `start` on.
    buffer: Vec<u8>,
    start: u64,
    /// The first error of the system. Parsers take a failed read for the end of the file.
    failure: Option<i32>,
}

impl Window {
    pub fn open(path: &Path, length: u64) -> io::Result<Self> {
        Self::of_file(File::open(path)?, length)
    }

    #[cfg(any(test, fuzzing))]
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let mut file = tempfile::tempfile().unwrap();
        io::Write::write_all(&mut file, bytes).unwrap();
        Self::of_file(file, bytes.len() as u64).unwrap()
    }

    fn of_file(file: File, length: u64) -> io::Result<Self> {
        let mut head = vec![0; MIN_BUFFER_BYTES];
        let count = read_at(&file, &mut head, 0)?;
        head.truncate(count);
        Ok(Self {
            file,
            length,
            position: 0,
            head,
            tail: Vec::new(),
            buffer: Vec::new(),
            start: 0,
            failure: None,
        })
    }

    /// Fails if any read has, in which case nothing that was parsed can be believed.
    pub fn require_no_failure(&self) -> io::Result<()> {
        self.failure.map_or(Ok(()), |code| Err(io::Error::from_raw_os_error(code)))
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// The `N` bytes at `position`, if the file has them.
    pub fn bytes_at<const N: usize>(&mut self, position: u64) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        self.position = position;
        self.read_exact(&mut bytes).ok().map(|()| bytes)
    }

    pub fn u16_be(&mut self, position: u64) -> Option<u16> {
        self.bytes_at(position).map(u16::from_be_bytes)
    }

    pub fn u32_le(&mut self, position: u64) -> Option<u32> {
        self.bytes_at(position).map(u32::from_le_bytes)
    }

    pub fn u32_be(&mut self, position: u64) -> Option<u32> {
        self.bytes_at(position).map(u32::from_be_bytes)
    }

    pub fn u64_le(&mut self, position: u64) -> Option<u64> {
        self.bytes_at(position).map(u64::from_le_bytes)
    }

    pub fn u64_be(&mut self, position: u64) -> Option<u64> {
        self.bytes_at(position).map(u64::from_be_bytes)
    }

    /// The bytes in `range`, if the file has them all.
    pub fn bytes_in(&mut self, range: Range<u64>) -> Option<Vec<u8>> {
        if range.end > self.length {
            return None;
        }
        let count = range.end.checked_sub(range.start)?;
        let mut bytes = vec![0; count.try_into().ok()?];
        self.position = range.start;
        self.read_exact(&mut bytes).ok().map(|()| bytes)
    }

    fn refill(&mut self) -> io::Result<()> {
        let distance = self.length - self.position;
        let is_near_end = distance <= MAX_TAIL_BYTES.min(self.length / 2);
        let result = if is_near_end { self.extend_tail(distance) } else { self.move_buffer() };
        result.inspect_err(|error| self.failure = self.failure.or(error.raw_os_error()))
    }

    fn extend_tail(&mut self, distance: u64) -> io::Result<()> {
        let wanted = distance.next_multiple_of(MIN_TAIL_BYTES).min(self.length);
        let mut bytes = vec![0; wanted as usize - self.tail.len()];
        if read_at(&self.file, &mut bytes, self.length - wanted)? < bytes.len() {
            // The file has shrunk, or the system gives it in small pieces.
            return self.move_buffer();
        }
        bytes.append(&mut self.tail);
        self.tail = bytes;
        Ok(())
    }

    fn move_buffer(&mut self) -> io::Result<()> {
        // The window grows while the parser reads on, forwards or backwards.
        let reach = self.buffer.len() as u64;
        let is_near = self.position.abs_diff(self.start) <= reach;
        let size = if is_near {
            (4 * self.buffer.len()).clamp(MIN_BUFFER_BYTES, MAX_BUFFER_BYTES)
        } else {
            MIN_BUFFER_BYTES
        };
        let lead = if is_near && self.position < self.start { size / 2 } else { 0 };
        self.start = self.position.saturating_sub(lead as u64);
        self.buffer.resize(size, 0);
        let count = read_at(&self.file, &mut self.buffer, self.start)
            .inspect_err(|_| self.buffer.clear())?;
        self.buffer.truncate(count);
        Ok(())
    }

    fn available(&self) -> &[u8] {
        let tail_start = self.length - self.tail.len() as u64;
        let parts = [(0, &self.head), (tail_start, &self.tail), (self.start, &self.buffer)];
        let mut rests = parts.into_iter().filter_map(|(start, bytes)| {
            bytes.get(usize::try_from(self.position.checked_sub(start)?).ok()?..)
        });
        rests.find(|rest| !rest.is_empty()).unwrap_or_default()
    }
}

impl Read for Window {
    /// Fills `out` as a file would. ape-decoder takes a short read for damage.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < out.len() {
            if self.position < self.length && self.available().is_empty() {
                self.refill()?;
            }
            let count = self.available().read(&mut out[filled..])?;
            if count == 0 {
                break;
            }
            self.position += count as u64;
            filled += count;
        }
        Ok(filled)
    }
}

impl Seek for Window {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::read_at(file, buffer, position)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    file.seek(SeekFrom::Start(position))?;
    file.read(buffer)
}
