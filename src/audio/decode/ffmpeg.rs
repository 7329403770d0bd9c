//! Decoding through ffmpeg, for the formats that have no decoder here.

use std::ffi::OsString;
use std::io;
use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use super::{Cutter, Source, open, stereo};
use crate::Error;
use crate::audio::container::bitstream::Bitstream;
use crate::audio::container::pcm::{PcmFormat, Wave};
use crate::error::advice;
use crate::util::program;

const FRAMES_PER_READ: u64 = 16_384;
/// A lossy codec needs what came before a part.
const PRE_ROLL_SECONDS: u64 = 2;
const MAX_HEADER_CHUNKS: usize = 16;

/// Formats that hold audio themselves. ffmpeg also follows playlists, whatever their names.
const AUDIO_FORMATS: &str = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,iff,loas,matroska,\
                             mlp,mov,mp3,mpc,mpc8,mpeg,mpegts,ogg,oma,rm,shn,spdif,tak,truehd,tta,w64,wav,wv";

pub fn is_installed() -> bool {
    static IS_INSTALLED: LazyLock<bool> = LazyLock::new(|| program::is_installed("ffmpeg"));
    *IS_INSTALLED
}

/// ffmpeg seeks exactly in MP4. In other formats a part is decoded from the start of its file.
pub fn decode(path: &Path, out: &mut Cutter) -> Result<(), Error> {
    let is_mp4 = open(path)?.bytes_at(4) == Some(*b"ftyp");
    let may_seek = is_mp4 || out.may_seek_roughly;
    let second = if may_seek { out.first_frame(1).saturating_sub(PRE_ROLL_SECONDS) } else { 0 };
    let start = second.to_string();
    let mut options = Vec::new();
    if second > 0 {
        options.extend(["-ss", &start]);
    }
    if is_mp4 && out.is_part() {
        // Otherwise ffmpeg keeps a second index of all packets, which for a long book is 80 MB.
        options.extend(["-advanced_editlist", "0"]);
    }
    run(path, &options, second, out)
}

/// Decodes the stream that stands where the samples of `wave` should be.
pub fn decode_disguised(
    path: &Path,
    wave: &Wave,
    bitstream: Bitstream,
    out: &mut Cutter,
) -> Result<(), Error> {
    let start = wave.data.start.to_string();
    run(path, &["-skip_initial_bytes", &start, "-f", bitstream.ffmpeg_name()], 0, out)
}

/// Decodes a whole file only to measure it.
pub fn frames_and_rate(path: &Path) -> Option<(u64, u32)> {
    let mut frames = 0;
    let mut last_rate = None;
    let mut count = |rate, samples: &[f32]| {
        frames += samples.len() as u64 / 2;
        last_rate = Some(rate);
        Ok(())
    };
    let source = Source { path, part: None, has_pre_emphasis: false };
    decode(path, &mut Cutter::new(&source, &mut count)).ok()?;
    Some((frames, last_rate?))
}

/// With these options, the audio starts at `first_second` of the file.
fn run(
    path: &Path,
    input_options: &[&str],
    first_second: u64,
    out: &mut Cutter,
) -> Result<(), Error> {
    // With the protocol named, no file name can be taken for an option or a URL.
    let mut input = OsString::from("file:");
    input.push(path);
    let failed =
        |cause: io::Error| Error::in_file(path, format!("ffmpeg could not be run: {cause}"));
    // A pipe for the messages could fill up and stall ffmpeg.
    let mut messages = tempfile::tempfile().map_err(failed)?;
    let mut command = Command::new("ffmpeg");
    command
        .args([
            "-nostdin",
            "-v",
            "error",
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            AUDIO_FORMATS,
        ])
        .args(input_options)
        .arg("-i")
        .arg(input)
        .args(["-map", "0:a:0", "-map_metadata", "-1", "-f", "wav", "-c:a", "pcm_f32le", "pipe:1"])
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(messages.try_clone().map_err(failed)?);
    let mut child = program::logged(&mut command).spawn().map_err(failed)?;

    // Dropping the pipe stops ffmpeg, once the part is done or the sink has failed.
    let outcome =
        child.stdout.take().map_or(Ok(()), |audio| read_wav(audio, path, first_second, out));
    let status = child.wait().map_err(failed)?;
    outcome?;
    if out.is_done() {
        return Ok(());
    }
    let text = messages
        .rewind()
        .and_then(|()| io::read_to_string(messages.take(2000)))
        .unwrap_or_default();
    if !out.is_empty() && status.success() {
        out.is_damaged |= !text.is_empty();
        return Ok(());
    }
    let cause = text.lines().last().unwrap_or("there is no audio");
    Err(Error::in_file(path, format!("ffmpeg cannot decode this ({cause})"))
        .with_advice(advice::REPLACE_OR_EXCLUDE))
}

fn read_wav(
    mut audio: impl Read,
    path: &Path,
    first_second: u64,
    out: &mut Cutter,
) -> Result<(), Error> {
    read_up_to(&mut audio, path, 12)?;
    let mut format = None;
    for _ in 0..MAX_HEADER_CHUNKS {
        let header = read_up_to(&mut audio, path, 8)?;
        let Some((name, size)) = header.split_last_chunk().filter(|(name, _)| *name != b"data")
        else {
            break;
        };
        let content = read_up_to(&mut audio, path, u32::from_le_bytes(*size).into())?;
        format = if name == b"fmt " { PcmFormat::parse(&content) } else { format };
    }
    let Some(format) = format else { return Ok(()) };

    out.position = first_second * u64::from(format.rate);
    while !out.is_done() {
        let bytes = read_up_to(&mut audio, path, FRAMES_PER_READ * format.frame_bytes())?;
        if bytes.is_empty() {
            break;
        }
        out.push(format.rate, &stereo::mix(format.samples(&bytes), format.channels, format.mask))?;
    }
    Ok(())
}

fn read_up_to(audio: &mut impl Read, path: &Path, bytes: u64) -> Result<Vec<u8>, Error> {
    let mut buffer = Vec::new();
    audio
        .by_ref()
        .take(bytes)
        .read_to_end(&mut buffer)
        .map(|_| buffer)
        .map_err(Error::reading(path))
}
