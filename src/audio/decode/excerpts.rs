//! Decodes a few stretches of a long file, and as little else as its format allows.

use std::ops::Range;
use std::path::Path;

use super::codec::Codec;
use super::cutter::Cutter;
use super::{Route, Source};
use crate::Error;
use crate::audio::container::stream::Stream;
use crate::model::units::SECTORS_PER_SECOND;

/// Takes the sector of the file at which some stereo samples start, their rate, and the samples.
pub type ExcerptSink<'a> = &'a mut dyn FnMut(f64, u32, &[f32]);

/// `stretches` are in sectors, and in rising order. A position may be off by a packet or two.
pub fn decode(path: &Path, stretches: &[Range<u64>], sink: ExcerptSink) -> Result<(), Error> {
    let stream = match Route::of(path)? {
        Route::Packets(stream) => Some(*stream).filter(|stream| !stream.has_exact_positions()),
        Route::Ffmpeg => Stream::open(path).map_err(Error::reading(path))?,
        _ => None,
    };
    if let Some(stream) = stream.filter(|stream| Codec::without_treble(stream.codec()).is_some()) {
        return in_one_pass(stream, path, stretches, sink);
    }
    for stretch in stretches {
        let mut sector = stretch.start as f64;
        let mut pass_on = |rate: u32, samples: &[f32]| {
            sink(sector, rate, samples);
            sector += in_sectors(samples.len() as u64 / 2, rate);
            Ok(())
        };
        let source = Source { path, part: Some(stretch.clone()), has_pre_emphasis: false };
        let mut out = Cutter::new(&source, &mut pass_on);
        out.may_seek_roughly = true;
        Route::of(path)?.decode(path, &mut out)?;
    }
    Ok(())
}

/// Where a stream cannot seek, the only way to a stretch is past all packets before it.
fn in_one_pass(
    mut stream: Stream,
    path: &Path,
    mut stretches: &[Range<u64>],
    sink: ExcerptSink,
) -> Result<(), Error> {
    /// A lossy codec gives silence until it has seen a few packets.
    const PRE_ROLL_SECTORS: f64 = 75.0;
    let mut codec = None;
    let mut next = -in_sectors(stream.encoder_delay, stream.rate());
    let mut has_sought = false;
    while let Some(stretch) = stretches.first()
        && let Some(packet) = stream.next_packet().map_err(Error::reading(path))?
    {
        let is_counted = packet.frames.is_some() && !has_sought;
        let sector = if is_counted { next } else { in_sectors(packet.start, packet.rate) };
        next = sector + in_sectors(packet.frames.unwrap_or(0), packet.rate);
        if packet.begins_link {
            codec = Codec::without_treble(stream.codec());
        }
        if sector + PRE_ROLL_SECTORS >= stretch.start as f64
            && let Some(block) = codec.as_mut().and_then(|codec| codec.decode(&packet.packet))
        {
            sink(sector, block.rate, &block.stereo);
        }
        let has_ended = sector >= stretch.end as f64;
        if has_ended {
            stretches = &stretches[1..];
        }
        if let Some(ahead) = stretches.first().map(|it| it.start as f64 - PRE_ROLL_SECTORS)
            && (has_ended || packet.begins_link)
            && ahead > next
            && stream.can_seek_roughly()
        {
            let frame = ahead * f64::from(packet.rate) / SECTORS_PER_SECOND as f64;
            has_sought |= stream.seek(frame as u64);
        }
    }
    Ok(())
}

fn in_sectors(frames: u64, rate: u32) -> f64 {
    frames as f64 * SECTORS_PER_SECOND as f64 / f64::from(rate.max(1))
}
