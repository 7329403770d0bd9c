//! Files that appear under their final name whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Unfinished work is named like this, so that a later run can tell it from the user's files.
pub const UNFINISHED: &str = ".mixtape-unfinished-";

/// A new file in `folder` that is removed when dropped, unless it is persisted first.
pub fn unfinished_file(folder: &Path) -> io::Result<NamedTempFile> {
    // `File::create_new` obeys the umask; tempfile's own files are private to their owner.
    tempfile::Builder::new().prefix(UNFINISHED).make_in(folder, |path| File::create_new(path))
}

/// Replaces the file at `path` with what `fill` writes.
pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let file = unfinished_file(path.parent().unwrap_or(Path::new(".")))?;
    fill_buffered(file.as_file(), fill)?;
    file.persist(path)?;
    Ok(())
}

/// Writes through a buffer, and reports the failure of the last write too.
pub fn fill_buffered(
    target: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, target);
    fill(&mut buffered)?;
    buffered.flush()
}
