//! The header of an Opus stream, and the length of its packets (RFC 6716 and RFC 7845).

/// Opus counts at this rate, whatever was recorded.
pub const RATE: u32 = 48_000;
pub const MAX_PACKET_FRAMES: usize = 5760;

pub struct Head<'a> {
    pub channels: usize,
    /// This many frames at the start are the encoder's delay.
    pub pre_skip: u64,
    pub gain: f32,
    pub family: u8,
    /// The number of streams, of stereo streams among them, and each channel's place in them.
    pub mapping: &'a [u8],
}

impl<'a> Head<'a> {
    /// Returns `None` for version 0, which MP4 uses, and which has its bytes the other way round.
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (fixed, mapping) = bytes.strip_prefix(b"OpusHead")?.split_first_chunk::<11>()?;
        let [1..=15, channels, skip_low, skip_high, _, _, _, _, gain_low, gain_high, family] =
            *fixed
        else {
            return None;
        };
        let decibels = f32::from(i16::from_le_bytes([gain_low, gain_high])) / 256.0;
        Some(Self {
            channels: channels.into(),
            pre_skip: u16::from_le_bytes([skip_low, skip_high]).into(),
            gain: 10f32.powf(decibels / 20.0),
            family,
            mapping,
        })
    }
}

/// How many frames a packet holds, by its first bytes.
pub fn frames(packet: &[u8]) -> u64 {
    let Some(&first) = packet.first() else { return 0 };
    let each = match usize::from(first >> 3) {
        speech @ ..12 => [480, 960, 1920, 2880][speech % 4],
        hybrid @ ..16 => [480, 960][hybrid % 2],
        music => [120, 240, 480, 960][music % 4],
    };
    each * match first & 3 {
        0 => 1,
        1 | 2 => 2,
        _ => packet.get(1).map_or(0, |count| u64::from(count & 0x3f)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packet_states_its_length() {
        assert_eq!([&[0x08][..], &[0x79], &[0xfb, 3], &[]].map(frames), [960, 1920, 2880, 0]);
    }
}
