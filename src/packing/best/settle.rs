//! A quick first pass of repair for large instances, through an index of the items by size.
//!
//! With a million tracks, the bins have a few sectors each to spare, and two bins chosen blindly
//! seldom have a trade that exact. But some bin has a piece of just the size that is needed. One
//! swap then settles a bin for good, and hands its excess or room on to a bin that is still open.

use rayon::slice::ParallelSliceMut;

use super::budget::Budget;
use super::state::State;
use super::swap::{REACH, Swap};
use super::trade::{Variety, is_legal};
use crate::util::random::Random;

/// With fewer bins than this, exact partners are rare and trading is quick anyway.
const FEWEST_BINS: usize = 1_000;
/// How many items are looked at for each piece.
const SAMPLE: usize = 12;

/// Brings most bins to within their fair share of the spare room.
pub fn settle(state: &mut State, random: &mut Random, budget: &mut Budget) {
    let (instance, count) = (state.instance, state.bin_count());
    if count < FEWEST_BINS || (0..count).all(|bin| state.room(bin) >= 0) {
        return;
    }
    let spare = (0..count).map(|bin| i128::from(state.room(bin))).sum::<i128>() / count as i128;
    let mut by_size: Vec<(u64, usize)> =
        (0..instance.len()).map(|item| (instance.size(item), item)).collect();
    by_size.par_sort_unstable();
    let mut settler = Settler { spare: spare as i64, by_size, is_open: vec![true; count] };

    // Bins with few pieces have few ways to settle, so they choose first.
    let mut bins: Vec<usize> = (0..count).collect();
    bins.sort_by_key(|&bin| state.pieces(bin).len());
    for &bin in &bins[..count - count / 50] {
        if !budget.spend(300) {
            return;
        }
        if let Some((partner, swap)) = settler.find(state, bin, random) {
            state.apply([bin, partner], swap);
        }
        settler.is_open[bin] = !settler.is_settled(state.room(bin));
    }
}

struct Settler {
    spare: i64,
    by_size: Vec<(u64, usize)>,
    is_open: Vec<bool>,
}

impl Settler {
    fn is_settled(&self, room: i64) -> bool {
        (0..=self.spare).contains(&room)
    }

    /// Of the swaps that settle `bin`, one that leaves its partner close to settled too.
    fn find(&self, state: &State, bin: usize, random: &mut Random) -> Option<(usize, Swap)> {
        let room = state.room(bin);
        if self.is_settled(room) {
            return None;
        }
        let mut pieces = state.pieces(bin).iter().enumerate().take(REACH);
        pieces.find_map(|(position, &piece)| {
            let mut candidates = Vec::new();
            for &(size, item) in self.sample(piece.size as i64 + room, random) {
                let partner = state.bin_of(item);
                let left = state.room(partner) + size as i64 - piece.size as i64;
                // A partner that is pushed far over its capacity would be hard to settle in its turn.
                if partner != bin
                    && self.is_open[partner]
                    && left.unsigned_abs() <= state.capacity() / 8
                {
                    candidates.push((left.unsigned_abs(), partner, item));
                }
            }
            candidates.sort_unstable();
            candidates.into_iter().find_map(|(_, partner, item)| {
                let at = state
                    .pieces(partner)
                    .iter()
                    .take(REACH)
                    .position(|other| other.item() == item)?;
                let swap = Swap::giving(position, piece)
                    .and(Swap::returning(at, state.pieces(partner)[at]));
                is_legal(state, [bin, partner], swap, Variety::Keep).then_some((partner, swap))
            })
        })
    }

    /// Some items of size `largest`, or smaller by no more than a bin may spare.
    fn sample(&self, largest: i64, random: &mut Random) -> &[(u64, usize)] {
        let end = self.by_size.partition_point(|&(size, _)| size as i64 <= largest);
        let near = &self.by_size[end.saturating_sub(8 * SAMPLE)..end];
        let sized =
            &near[near.partition_point(|&(size, _)| (size as i64) < largest - self.spare)..];
        let start = random.below(sized.len().saturating_sub(SAMPLE) + 1);
        &sized[start..sized.len().min(start + SAMPLE)]
    }
}
