//! Encoding by the installed `lame`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fs, io};

use super::Encoding;
use crate::audio::dsp::quantize::Quantizer;
use crate::util::program;

/// Left to itself, LAME lowers the sample rate at low bit rates.
const OPTIONS: &str = "--quiet -r -s 44.1 --bitwidth 16 --signed --little-endian -m j --resample \
                       44.1 --noreplaygain --cbr";

pub struct Lame {
    child: Child,
    quantizer: Quantizer,
    /// LAME needs a file of its own, since it goes back to fill in the first frame.
    stream: PathBuf,
    out: File,
}

impl Lame {
    pub fn start(out: File, stream: &Path, kbps: u32) -> io::Result<Self> {
        // An absolute path cannot be taken for an option.
        let stream = std::path::absolute(stream)?;
        let mut command = Command::new("lame");
        command
            .args(OPTIONS.split(' '))
            .args(["-b", &kbps.to_string(), "-"])
            .arg(&stream)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let child = program::logged(&mut command).spawn()?;
        Ok(Self { child, quantizer: Quantizer::new(1.0, 0), stream, out })
    }
}

fn failure() -> io::Error {
    io::Error::other(
        "lame failed; check that the drive has free space, or use the built-in encoder",
    )
}

impl Encoding for Lame {
    fn push(&mut self, samples: &[f32]) -> io::Result<()> {
        let input = self.child.stdin.as_mut().ok_or_else(failure)?;
        input.write_all(self.quantizer.convert(samples)).map_err(|_| failure())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        // Waiting closes its input.
        if !self.child.wait()?.success() {
            return Err(failure());
        }
        io::copy(&mut File::open(&self.stream)?, &mut self.out)?;
        fs::remove_file(&self.stream)
    }
}

impl Drop for Lame {
    /// After a failure, the program must not outlive its work.
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
