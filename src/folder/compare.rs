//! Tells whether a file already holds what would be written, without writing anything.

use std::fs::File;
use std::io;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use crate::util::atomic;

/// Whether `path` is a regular file with exactly the bytes that `write` gives.
pub fn holds(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> bool {
    path.is_file() && compare(path, write).unwrap_or(false)
}

pub fn are_equal(path: &Path, other: &Path) -> bool {
    holds(path, |out| io::copy(&mut File::open(other)?, out).map(drop))
}

fn compare(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<bool> {
    let mut comparer = Comparer { expected: BufReader::with_capacity(1 << 16, File::open(path)?) };
    atomic::fill_buffered(&mut comparer, write)?;
    Ok(comparer.expected.fill_buf()?.is_empty())
}

/// A writer that fails at the first byte which differs, so that the rest is never produced.
struct Comparer {
    expected: BufReader<File>,
}

impl Write for Comparer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let expected = self.expected.fill_buf()?;
        let count = expected.len().min(bytes.len());
        if expected[..count] != bytes[..count] {
            return Err(io::Error::other("the content differs"));
        }
        self.expected.consume(count);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_content_is_equal() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        std::fs::write(&path, "gulls").unwrap();
        for (text, is_equal) in
            [("gulls", true), ("gull", false), ("gulls!", false), ("terns", false)]
        {
            assert_eq!(holds(&path, |out| out.write_all(text.as_bytes())), is_equal, "{text}");
        }
        assert!(!holds(folder.path(), |_| Ok(())));
    }
}
