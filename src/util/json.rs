//! JSON in the one style that every command uses.

use std::io;
use std::io::Write;

/// Writes `value` indented, with a line end after it.
pub fn write(value: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    // serde_json writes a few bytes at a time, which is slow through `dyn`.
    let mut buffered = io::BufWriter::new(out);
    serde_json::to_writer_pretty(&mut buffered, value)?;
    writeln!(buffered)?;
    buffered.flush()
}
