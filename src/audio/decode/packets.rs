//! Decodes the packets of a stream, without the encoder's delay and padding.

use std::path::Path;

use super::codec::{Codec, StereoBlock};
use super::cutter::Cutter;
use super::trimmer::Trimmer;
use crate::Error;
use crate::audio::container::stream::{Stream, TimedPacket};

/// Lossy codecs need what came before. This many frames before a part are decoded and dropped.
const PRE_ROLL_FRAMES: u64 = 48_000;

pub fn decode(mut stream: Stream, path: &Path, out: &mut Cutter) -> Result<(), Error> {
    let first_frame = out.first_frame(stream.rate());
    let has_sought = first_frame > 0 && stream.has_exact_positions() && stream.seek(first_frame);
    let mut trimmer = Trimmer::new(stream.encoder_delay, stream.rate());
    let mut codec = None;
    let mut expected_start = None;
    while let Some(packet) = stream.next_packet().map_err(Error::reading(path))? {
        if stream.has_exact_positions() && !packet.begins_link {
            if let Some(lost @ 1..) =
                expected_start.and_then(|start| packet.start.checked_sub(start))
            {
                trimmer.flush(out)?;
                out.lose(packet.rate, lost)?;
            }
        } else if has_sought && expected_start.is_none() {
            out.position = packet.start;
        }
        expected_start = packet.frames.map(|frames| packet.start + frames);

        if let Some(frames) = packet.frames
            && trimmer.is_empty()
            && out.position + frames <= first_frame
        {
            // The packet lies before the track.
            out.position += frames - trimmer.take_delay(frames);
            if out.position + PRE_ROLL_FRAMES >= out.first_frame(packet.rate) {
                decode_packet(&mut codec, &packet, &stream);
            }
        } else if let Some(block) = decode_packet(&mut codec, &packet, &stream) {
            trimmer.push(block.rate, &block.stereo, packet.frames, out)?;
        } else {
            trimmer.flush(out)?;
            out.lose(packet.rate, packet.frames.unwrap_or(0))?;
        }
        if out.is_done() {
            return Ok(());
        }
    }
    trimmer.finish(stream.encoder_padding, stream.noted_frames, out)
}

/// A codec refuses a change of rate or channels, as where two files were joined, and is then made anew.
fn decode_packet(
    codec: &mut Option<Codec>,
    packet: &TimedPacket,
    stream: &Stream,
) -> Option<StereoBlock> {
    if !packet.begins_link
        && let Some(block) = codec.as_mut().and_then(|it| it.decode(&packet.packet))
    {
        return Some(block);
    }
    *codec = Codec::new(stream.codec());
    codec.as_mut()?.decode(&packet.packet)
}
