//! Where the audio of each track lies in the image of a disc, and where its track starts.

use super::sheets::Span;
use crate::medium::MIN_TRACK_SECTORS;

pub const SECTOR_BYTES: u64 = 2352;

pub struct Layout {
    pub spans: Vec<Span>,
    /// In bytes.
    pub audio_starts: Vec<u64>,
}

impl Layout {
    /// For each track, `tracks` has the sectors of the gap before it, and its bytes.
    ///
    /// A track must start with a sector. Without a gap its audio follows that of the track before
    /// directly, and the track starts with the sector in which that happens.
    pub fn new(tracks: impl Iterator<Item = (u64, u64)>) -> Self {
        let mut layout = Self { spans: Vec::new(), audio_starts: Vec::new() };
        let mut audio_end = 0;
        for (gap, bytes) in tracks {
            let (gap_start, audio_start) = match layout.spans.last_mut() {
                None => (0, 0),
                Some(last) if gap > 0 => (last.end, (last.end + gap) * SECTOR_BYTES),
                Some(_) => layout.run_on(audio_end),
            };
            let start = gap_start + if layout.spans.is_empty() { 0 } else { gap };
            audio_end = audio_start + bytes;
            let end = audio_end.div_ceil(SECTOR_BYTES).max(start + MIN_TRACK_SECTORS);
            layout.spans.push(Span { gap_start, start, end });
            layout.audio_starts.push(audio_start);
        }
        layout
    }

    /// Ends the last track where its audio ends. Returns that sector, and the byte at which the next
    /// audio starts. A track that is too short for a CD takes the end of a long one before it, or
    /// else is filled up with silence.
    fn run_on(&mut self, audio_end: u64) -> (u64, u64) {
        let end = audio_end / SECTOR_BYTES;
        let early_start = end.saturating_sub(MIN_TRACK_SECTORS);
        if let [.., before, last] = &mut self.spans[..]
            && early_start < last.start
            && before.end - before.start >= 5 * MIN_TRACK_SECTORS
        {
            (before.end, last.gap_start, last.start) = (early_start, early_start, early_start);
        }
        let Some(last) = self.spans.last_mut() else { return (0, 0) };
        last.end = end.max(last.start + MIN_TRACK_SECTORS);
        (last.end, audio_end.max(last.end * SECTOR_BYTES))
    }

    pub fn bytes(&self) -> u64 {
        self.spans.last().map_or(0, |span| span.end) * SECTOR_BYTES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The start of each track, the end of the disc, and the bytes of silence between tracks.
    fn laid_out(sectors: &[f64], gap: u64) -> (Vec<u64>, u64) {
        let bytes = sectors.iter().map(|it| (it * SECTOR_BYTES as f64) as u64);
        let layout = Layout::new(bytes.clone().map(|bytes| (gap, bytes)));
        assert!(layout.spans.iter().all(|span| span.end - span.start >= MIN_TRACK_SECTORS));
        let silence = layout.audio_starts[sectors.len() - 1] - bytes.rev().skip(1).sum::<u64>();
        let starts = layout.spans.iter().map(|span| span.start);
        (starts.chain([layout.bytes() / SECTOR_BYTES]).collect(), silence)
    }

    #[test]
    fn without_a_gap_no_silence_comes_between_tracks() {
        assert_eq!(laid_out(&[400.5, 400.25, 400.5], 0), (vec![0, 400, 800, 1202], 0));
        assert_eq!(laid_out(&[400.5, 400.0], 150), (vec![0, 551, 951], 150 * 2352 + 1176));
    }

    #[test]
    fn a_short_track_borrows_from_a_long_one_or_is_filled_up() {
        assert_eq!(laid_out(&[9000.0, 100.0, 400.0], 0), (vec![0, 8800, 9100, 9500], 0));
        assert_eq!(laid_out(&[100.0, 100.0], 0), (vec![0, 300, 600], 200 * 2352));
    }
}
