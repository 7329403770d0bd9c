//! Opus, with its streams taken apart here. rusty-opus's own way garbles all but the last of them.

use rusty_opus::OpusDecoder;
use rusty_opus::repacketizer::parse_packet;

use super::stereo;
use crate::audio::container::opus;
use crate::audio::container::opus::Head;
use crate::util::panics::without_panic;

/// The first bits of a packet say how it is coded, and these two how many frames it has.
const FRAME_COUNT_BITS: u8 = 3;

pub struct Opus {
    /// Each stream's decoder and its number of channels.
    streams: Vec<(OpusDecoder, usize)>,
    /// For each speaker, its place among the channels of all streams.
    mapping: Vec<u8>,
    gain: f32,
}

impl Opus {
    /// Returns `None` unless the channels are those of speakers.
    pub fn new(header: &[u8]) -> Option<Self> {
        let head = Head::parse(header)?;
        let (count, pairs, mapping) = match (head.family, head.channels, head.mapping) {
            (0, 1, _) => (1, 0, &[0][..]),
            (0, 2, _) => (1, 1, &[0, 1][..]),
            (1, 1..=8, [count @ 1..=255, pairs, mapping @ ..]) => (*count, *pairs, mapping),
            _ => return None,
        };
        let streams = (0..count)
            .map(|index| {
                let channels = if index < pairs { 2 } else { 1 };
                Some((OpusDecoder::new(opus::RATE as i32, channels).ok()?, channels))
            })
            .collect::<Option<_>>()?;
        Some(Self { streams, mapping: mapping.get(..head.channels)?.to_vec(), gain: head.gain })
    }

    /// The packet as stereo. Returns `None` if it is damaged.
    pub fn decode(&mut self, mut packet: &[u8]) -> Option<Vec<f32>> {
        let frames = (opus::frames(packet) as usize).min(opus::MAX_PACKET_FRAMES);
        let last = self.streams.len() - 1;
        let mut channels: Vec<Vec<f32>> = Vec::new();
        for (index, (decoder, width)) in self.streams.iter_mut().enumerate() {
            // Every stream but the last states its own length.
            let (coding, parts, end) =
                without_panic(|| parse_packet(packet, index < last))?.ok()?;
            let mut samples = vec![0.0; frames * *width];
            let mut done = 0;
            for (start, length) in parts {
                let alone =
                    [&[coding & !FRAME_COUNT_BITS], packet.get(start..start + length)?].concat();
                let each = opus::frames(&alone) as usize;
                let room = samples.get_mut(done * *width..(done + each) * *width)?;
                done += without_panic(|| decoder.decode(&alone, each, room))?.ok()?;
            }
            channels.extend(
                (0..*width)
                    .map(|first| samples.iter().skip(first).step_by(*width).copied().collect()),
            );
            packet = packet.get(end..)?;
        }
        let mapping = &self.mapping;
        let channels = &channels;
        let decoder = &*self;
        let interleaved = (0..frames).flat_map(|frame| {
            mapping.iter().map(move |&it| decoder.sample_at(channels, frame, it))
        });
        Some(stereo::mix_vorbis_order(interleaved.collect(), mapping.len()))
    }

    fn sample_at(&self, channels: &[Vec<f32>], frame: usize, place: u8) -> f32 {
        channels.get(usize::from(place)).map_or(0.0, |channel| channel[frame] * self.gain)
    }
}
