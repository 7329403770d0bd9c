//! Where cuts should fall, so that tracks in a fixed order take the fewest discs and fill them evenly.

use std::ops::Range;

use crate::model::units::SECTORS_PER_SECOND;

/// At least this much of each disc is left free, so that a cut can move to a pause.
const MIN_SLACK: u64 = 5 * SECTORS_PER_SECOND;
/// No part is cut shorter than this, unless the discs are tiny.
const MIN_PART: u64 = 60 * SECTORS_PER_SECOND;

/// A track or a chapter, by its sectors within its file.
#[derive(Debug, Clone)]
pub struct Span {
    pub sectors: Range<u64>,
    pub may_be_cut: bool,
}

pub struct Spacing {
    /// For each span, the sectors at which it is best cut.
    pub cuts: Vec<Vec<u64>>,
    /// By how much a disc may grow when cuts are moved.
    pub slack: u64,
}

/// A side holds `capacity` sectors, with a `gap` between two tracks.
pub fn even(spans: &[Span], capacity: u64, gap: u64, sides: u64) -> Spacing {
    let discs_at = |load: u64| fill(spans, load, gap).0.div_ceil(sides);
    let mut load = capacity - MIN_SLACK.min(capacity / 10);
    let fewest = discs_at(load);
    let mut too_little = capacity / 4;
    while too_little + 1 < load {
        let middle = too_little.midpoint(load);
        if discs_at(middle) <= fewest { load = middle } else { too_little = middle }
    }
    Spacing { cuts: fill(spans, load, gap).1, slack: capacity - load }
}

/// Fills one side after another up to `most`. Returns how many that takes, and the cuts.
fn fill(spans: &[Span], most: u64, gap: u64) -> (u64, Vec<Vec<u64>>) {
    let min_part = MIN_PART.min(most / 4);
    let mut sides = 1;
    let mut free = most;
    let mut all_cuts = Vec::new();
    for Span { sectors, may_be_cut } in spans {
        let mut start = sectors.start;
        let mut cuts = Vec::new();
        while sectors.end - start > free && (*may_be_cut || free < most) {
            let cut = (start + free).min(sectors.end.saturating_sub(min_part));
            if *may_be_cut && cut >= start + min_part {
                cuts.push(cut);
                start = cut;
            }
            sides += 1;
            free = most;
        }
        free = free.saturating_sub(sectors.end - start + gap);
        all_cuts.push(cuts);
    }
    (sides, all_cuts)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: u64 = 60 * SECTORS_PER_SECOND;

    /// In minutes, on discs of 80.
    fn cuts(lengths: &[u64]) -> Vec<Vec<u64>> {
        let span = |&length: &u64| Span { sectors: 0..length * MINUTE, may_be_cut: length > 80 };
        let spacing = even(&lengths.iter().map(span).collect::<Vec<_>>(), 80 * MINUTE, 0, 1);
        spacing.cuts.iter().map(|cuts| cuts.iter().map(|cut| cut / MINUTE).collect()).collect()
    }

    #[test]
    fn cuts_make_the_fewest_discs_equally_long() {
        assert_eq!(cuts(&[90]), [[45]]);
        assert_eq!(cuts(&[20, 100]), [vec![], vec![40]]);
        // Halves of each would take six discs.
        assert_eq!(cuts(&[100, 100, 100]), [[75], [50], [25]]);
    }
}
