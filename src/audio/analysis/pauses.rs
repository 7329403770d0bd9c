//! Finds the quiet places of a recording, at which it can be cut.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use crate::Error;
use crate::audio::decode::excerpts;
use crate::model::units::SECTORS_PER_SECOND;

/// The shortest pause: a third of a second, which is longer than the stops within a word.
const MIN_PAUSE_SECTORS: usize = 25;
/// A pause has at most this share of the average power around it, which is 20 dB less.
const QUIET: f32 = 0.01;

/// The power of each sector that has been listened to.
#[derive(Debug, Default)]
pub struct Envelope(BTreeMap<u64, f32>);

/// Where to cut.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct QuietPlace {
    pub sector: u64,
    /// False where there was no pause, and this is only the least loud place.
    pub is_pause: bool,
}

impl Envelope {
    /// Decodes `stretches` of a file, which are in sectors and in rising order.
    pub fn listen(&mut self, path: &Path, stretches: &[Range<u64>]) -> Result<(), Error> {
        excerpts::decode(path, stretches, &mut |start, rate, samples| {
            let frames_per_sector = (rate as usize / SECTORS_PER_SECOND as usize).max(1);
            for (index, piece) in samples.chunks(2 * frames_per_sector).enumerate() {
                let power = piece.iter().map(|it| it * it).sum::<f32>() / piece.len() as f32;
                let known = self.0.entry(start as u64 + index as u64).or_default();
                *known = known.max(power);
            }
        })
    }

    /// The middle of the longest pause `within` these sectors. Of equal ones, the nearest to `wanted`.
    pub fn quiet_place(&self, within: Range<u64>, wanted: u64) -> Option<QuietPlace> {
        let heard: Vec<(u64, f32)> = self.0.range(within).map(|(&at, &it)| (at, it)).collect();
        let average = heard.iter().map(|(_, power)| power).sum::<f32>() / heard.len() as f32;
        let is_quiet = |&(_, power): &(u64, f32)| power <= QUIET * average;
        let middle = |run: &[(u64, f32)]| run[run.len() / 2].0;

        let runs = heard.chunk_by(|a, b| is_quiet(a) && is_quiet(b) && b.0 - a.0 <= 2);
        let longest = runs
            .filter(|run| run.len() >= MIN_PAUSE_SECTORS)
            .max_by_key(|run| (run.len(), std::cmp::Reverse(middle(run).abs_diff(wanted))));
        if let Some(pause) = longest {
            return Some(QuietPlace { sector: middle(pause), is_pause: true });
        }
        let power_of = |run: &[(u64, f32)]| run.iter().map(|(_, power)| power).sum::<f32>();
        let quietest =
            heard.windows(MIN_PAUSE_SECTORS).min_by(|a, b| power_of(a).total_cmp(&power_of(b)))?;
        Some(QuietPlace { sector: middle(quietest), is_pause: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_dips(dips: &[(Range<u64>, f32)]) -> Envelope {
        let power = |at| dips.iter().find(|(range, _)| range.contains(&at)).map_or(1.0, |it| it.1);
        Envelope((0..1000).map(|sector| (sector, power(sector))).collect())
    }

    #[test]
    fn the_longest_pause_wins_and_else_the_quietest_place() {
        let speech = with_dips(&[(100..130, 0.0), (500..510, 0.0), (800..900, 0.001)]);
        assert_eq!(
            speech.quiet_place(0..1000, 500),
            Some(QuietPlace { sector: 850, is_pause: true })
        );
        assert_eq!(
            speech.quiet_place(0..700, 500),
            Some(QuietPlace { sector: 115, is_pause: true })
        );
        let music = with_dips(&[(300..325, 0.5)]);
        assert_eq!(
            music.quiet_place(0..1000, 0),
            Some(QuietPlace { sector: 312, is_pause: false })
        );
        assert_eq!(music.quiet_place(2000..3000, 0), None);
    }
}
