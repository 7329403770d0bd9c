//! Finds sudden sounds. A long block would spread their noise into the silence before them.

use rusty_mp3::frame::{BlockType, GRANULE_LINES};

/// The transform lags behind its input. A granule's short windows cover the samples that end this
/// far into the granule itself, and the granule before it must know of them to prepare.
pub const LOOK_AHEAD: usize = 144;
const PIECE: usize = 48;
/// A piece is compared with this many before it, which last about as long as the ear's own window.
const HISTORY: usize = 10;
/// A piece with this many times their energy, or 9 dB more, is an attack.
const SUDDEN: f32 = 8.0;
/// Differences of samples below this energy are about 65 dB below full scale, and hide nothing.
const AUDIBLE: f32 = 2e-5;

/// Chooses the block of each granule, for both channels alike, as mid and side need it.
pub struct BlockChooser {
    channels: [Detector; 2],
    last: BlockType,
    has_attack: bool,
}

impl BlockChooser {
    pub fn new() -> Self {
        Self { channels: Default::default(), last: BlockType::Long, has_attack: false }
    }

    /// `samples` start with the granule's own, and go on for [`LOOK_AHEAD`] more.
    pub fn next(&mut self, samples: [&[f32]; 2]) -> BlockType {
        let [left, right] = [0, 1].map(|channel| {
            self.channels[channel].finds_attack(&samples[channel][LOOK_AHEAD..][..GRANULE_LINES])
        });
        let has_attack = std::mem::replace(&mut self.has_attack, left || right);
        // Long and short windows cannot meet without a start or a stop block between them.
        self.last = match (self.last, has_attack, self.has_attack) {
            (_, true, _) | (BlockType::Short, _, true) => BlockType::Short,
            (BlockType::Short, ..) => BlockType::Stop,
            (.., true) => BlockType::Start,
            _ => BlockType::Long,
        };
        self.last
    }
}

#[derive(Default)]
struct Detector {
    last_sample: f32,
    energies: [f32; HISTORY],
}

impl Detector {
    /// Differences of samples stress the treble, where an early noise is heard best.
    fn finds_attack(&mut self, samples: &[f32]) -> bool {
        let mut has_attack = false;
        for piece in samples.as_chunks::<PIECE>().0 {
            let inner: f32 = piece.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
            let energy = inner + (piece[0] - self.last_sample).powi(2);
            let usual = self.energies.iter().sum::<f32>() / HISTORY as f32;
            has_attack |= energy > SUDDEN * usual + AUDIBLE;
            self.energies.rotate_left(1);
            self.energies[HISTORY - 1] = energy;
            self.last_sample = piece[PIECE - 1];
        }
        has_attack
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn a_click_gets_short_blocks_between_a_start_and_a_stop() {
        use BlockType::*;
        let mut samples = vec![0.0; 7 * GRANULE_LINES];
        samples[2 * GRANULE_LINES + 300] = 0.5;
        let mut chooser = BlockChooser::new();
        let blocks = [0, 1, 2, 3, 4, 5]
            .map(|granule| chooser.next([&samples[granule * GRANULE_LINES..]; 2]));
        assert_eq!(blocks, [Long, Long, Start, Short, Stop, Long]);
    }
}
