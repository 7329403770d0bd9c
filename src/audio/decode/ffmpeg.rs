//! Decoding through ffmpeg, for the formats that symphonia lacks.

use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};

use super::stereo;
use crate::Error;
use crate::audio::sink::RatedSink;
use crate::error::Remedy;

const FRAMES_A_READ: u64 = 16_384;
const MOST_CHANNELS: u32 = 64;

pub fn is_installed() -> bool {
    let mut command = Command::new("ffmpeg");
    command
        .arg("-version")
        .stdin(Stdio::null())
        .output()
        .is_ok_and(|output| output.status.success())
}

pub fn decode(path: &Path, sink: RatedSink) -> Result<(), Error> {
    // With the protocol named, no file name can be taken for an option or a URL.
    let mut input = OsString::from("file:");
    input.push(path);
    let failed =
        |cause: io::Error| Error::in_file(path, format!("ffmpeg could not be run: {cause}"));
    // A pipe for the messages could fill up and stall ffmpeg.
    let mut messages = tempfile::tempfile().map_err(failed)?;
    let mut child = Command::new("ffmpeg")
        .args(["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i"])
        .arg(input)
        // Sun's AU format has the simplest header that gives the rate and the channels.
        .args(["-map", "0:a:0", "-map_metadata", "-1", "-f", "au", "-c:a", "pcm_f32be", "pipe:1"])
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(messages.try_clone().map_err(failed)?)
        .spawn()
        .map_err(failed)?;

    // Dropping the pipe stops ffmpeg if the sink fails.
    let frames = child.stdout.take().map_or(Ok(0), |audio| read_au(audio, path, sink));
    let status = child.wait().map_err(failed)?;
    if frames? > 0 && status.success() {
        return Ok(());
    }
    let text = messages
        .rewind()
        .and_then(|()| io::read_to_string(messages.take(2000)))
        .unwrap_or_default();
    let cause = text.lines().last().unwrap_or("there is no audio");
    Err(Error::in_file(path, format!("ffmpeg cannot decode this ({cause})"))
        .with_remedy(Remedy::ReplaceOrExclude))
}

/// Returns the number of frames.
fn read_au(mut audio: impl Read, path: &Path, sink: RatedSink) -> Result<usize, Error> {
    let mut read = |bytes: u64| {
        let mut buffer = Vec::new();
        audio
            .by_ref()
            .take(bytes)
            .read_to_end(&mut buffer)
            .map(|_| buffer)
            .map_err(Error::reading(path))
    };
    let header: Vec<u32> =
        read(24)?.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word)).collect();
    let [_, start @ 24..=u32::MAX, _, _, rate, channels @ 1..=MOST_CHANNELS] = header[..] else {
        return Ok(0);
    };
    read(u64::from(start) - 24)?;
    let mut frames = 0;
    loop {
        let bytes = read(4 * FRAMES_A_READ * u64::from(channels))?;
        let mut samples: Vec<f32> =
            bytes.as_chunks().0.iter().map(|&word| f32::from_be_bytes(word)).collect();
        stereo::mix(&mut samples, channels as usize, None);
        if samples.is_empty() {
            return Ok(frames);
        }
        frames += samples.len() / 2;
        sink(rate, &samples)?;
    }
}
