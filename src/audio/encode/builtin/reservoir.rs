//! Decides how many bits each frame gets. Easy frames save bits for hard ones.

/// A frame can reach back this far into the room that earlier frames left.
const MAX_SAVED_BITS: usize = 511 * 8;

/// A frame gets this part of what it needs beyond its room. With more, a long hard passage would
/// spend the savings at its very start.
const SHARE_OF_NEED: f32 = 0.35;
/// The savings are kept near this, which leaves room both to save and to lend.
const USUAL_FILL: f32 = 0.7;
/// The fraction of the gap to `USUAL_FILL` that each frame closes.
const PULL: f32 = 0.15;

pub struct Reservoir {
    saved: usize,
    /// 0 where frames may not lend each other bits.
    capacity: usize,
}

/// The bits of one frame.
pub struct Allowance {
    room: usize,
    ideal: usize,
    /// Less would be thrown away, and more is not there.
    least: usize,
    most: usize,
}

impl Allowance {
    pub fn fits(&self, bits: usize) -> bool {
        bits <= self.most
    }

    /// A search that aimed at the very limit would overshoot it every other time.
    pub fn aim(&self) -> usize {
        self.ideal.min(self.most - self.room / 100)
    }

    pub fn miss(&self, bits: usize) -> usize {
        bits.abs_diff(self.ideal)
    }

    /// The next frames make up for a small miss, but not for bits that are thrown away.
    pub fn is_close(&self, bits: usize) -> bool {
        self.miss(bits) <= self.room / 12 && bits + self.room / 40 >= self.least
    }
}

impl Reservoir {
    pub fn new(may_lend: bool) -> Self {
        Self { saved: 0, capacity: if may_lend { MAX_SAVED_BITS } else { 0 } }
    }

    /// `room` is the frame's own bits, and `needs` is the bits that it takes to sound like the last ones.
    pub fn allow(&self, room: usize, needs: usize) -> Allowance {
        let most = room + self.saved;
        let least = most.saturating_sub(self.capacity);
        let surplus = self.saved as f32 - USUAL_FILL * self.capacity as f32;
        // After easy frames whose bits were thrown away, more easy ones are likely to follow.
        let share = if self.saved == self.capacity { 1.0 } else { SHARE_OF_NEED };
        let ideal = room as f32 + share * (needs as f32 - room as f32) + PULL * surplus;
        Allowance { room, ideal: (ideal as usize).clamp(least, most), least, most }
    }

    pub fn settle(&mut self, room: usize, spent: usize) {
        self.saved = (self.saved + room).saturating_sub(spent).min(self.capacity);
    }

    pub fn empty(&mut self) {
        self.saved = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn a_hard_frame_gets_what_easy_ones_saved_and_no_more() {
        let mut reservoir = Reservoir::new(true);
        assert!(!reservoir.allow(3000, 9000).fits(3001));
        (0..9).for_each(|_| reservoir.settle(3000, 2000));
        let allowance = reservoir.allow(3000, 9000);
        assert!(
            allowance.aim() > 5000
                && allowance.fits(3000 + MAX_SAVED_BITS)
                && !allowance.fits(3001 + MAX_SAVED_BITS)
        );
    }
}
