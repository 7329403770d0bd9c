//! A quick first pass of repair for large instances, through an index of the items by size.
//!
//! With a million tracks, the bins have a few sectors each to spare, and two bins chosen blindly
//! seldom have a trade that exact. But some bin has a piece of just the size that is needed. One
//! swap then settles a bin for good, and hands its excess or room on to a bin that is still open.

use std::ops::RangeInclusive;

use rayon::slice::ParallelSliceMut;

use super::budget::Budget;
use super::state::State;
use super::swap::{REACH, Swap};
use super::trade::{Variety, is_legal};
use crate::packing::Instance;
use crate::util::random::Random;

/// With fewer bins than this, exact partners are rare and trading is quick anyway.
const MIN_BINS: usize = 1_000;
/// For each piece, how many items are looked at, and how many are wanted in open bins.
const SAMPLE: usize = 24;
const CANDIDATES: usize = 3;
const MAX_SWAPS_PER_BIN: usize = 40;
/// A bin that takes more swaps than this may settle at a cost in variety.
const CHOOSY_SWAPS: usize = 2;
/// A swap that cannot settle a bin leaves its room within this part of the capacity.
const NEAR: i64 = 500;

/// Brings most bins to within their fair share of the spare room.
pub fn settle(state: &mut State, random: &mut Random, budget: &mut Budget) {
    let count = state.bin_count();
    if count < MIN_BINS || (0..count).all(|bin| state.room(bin) >= 0) {
        return;
    }
    let spare = (0..count).map(|bin| i128::from(state.room(bin))).sum::<i128>() / count as i128;
    let settled = 0..=spare as i64;
    let near = state.capacity() as i64 / NEAR;
    let index = SizeIndex::new(state.instance);
    let mut settler = Settler { index, is_open: vec![true; count], random };

    // Bins with few pieces have few ways to settle, so they choose first.
    let mut bins: Vec<usize> = (0..count).collect();
    bins.sort_by_key(|&bin| state.pieces(bin).len());
    for &bin in &bins[..count - count / 50] {
        for swaps in 0..MAX_SWAPS_PER_BIN {
            if settled.contains(&state.room(bin)) {
                settler.is_open[bin] = false;
                break;
            } else if !budget.spend(300) {
                return;
            }
            // Where the size that is needed does not exist, a near miss changes what is needed.
            let variety = if swaps < CHOOSY_SWAPS { Variety::Keep } else { Variety::Ignore };
            let exact = settler.find(state, bin, &settled, variety);
            match exact.or_else(|| settler.find(state, bin, &(-near..=near), Variety::Keep)) {
                Some((partner, swap)) => state.apply([bin, partner], swap),
                None => break,
            }
        }
    }
}

struct Settler<'a> {
    index: SizeIndex,
    is_open: Vec<bool>,
    random: &'a mut Random,
}

impl Settler<'_> {
    /// Of the swaps that leave `bin` the `wanted` room, one that leaves its partner nearly full.
    fn find(
        &mut self,
        state: &State,
        bin: usize,
        wanted: &RangeInclusive<i64>,
        variety: Variety,
    ) -> Option<(usize, Swap)> {
        let mut pieces = state.pieces(bin).iter().enumerate().take(REACH);
        pieces.find_map(|(position, &piece)| {
            let hole = piece.size as i64 + state.room(bin);
            let sized = self.index.between(hole - wanted.end(), hole - wanted.start());
            let start = self.random.below(sized.len().saturating_sub(SAMPLE) + 1);
            let candidate = |&(size, item): &(u64, usize)| {
                let partner =
                    Some(state.bin_of(item)).filter(|&at| at != bin && self.is_open[at])?;
                let left = (state.room(partner) + size as i64 - piece.size as i64).unsigned_abs();
                // A partner that is pushed far over its capacity would be hard to settle in its turn.
                (left <= state.capacity() / 8).then_some((left, partner, item))
            };
            let sample = sized[start..].iter().take(SAMPLE).filter(|(size, _)| *size != piece.size);
            let mut candidates: Vec<_> = sample.filter_map(candidate).take(CANDIDATES).collect();
            candidates.sort_unstable();
            candidates.into_iter().find_map(|(_, partner, item)| {
                let mut others = state.pieces(partner).iter().enumerate().take(REACH);
                let (at, &other) = others.find(|(_, other)| other.item() == item)?;
                let swap = Swap::giving(position, piece).and(Swap::returning(at, other));
                is_legal(state, [bin, partner], swap, variety).then_some((partner, swap))
            })
        })
    }
}

struct SizeIndex {
    /// Each item after its size, smallest first.
    items: Vec<(u64, usize)>,
    /// Each size, and where it starts in `items`. This is short enough to stay in the cache.
    starts: Vec<(i64, usize)>,
}

impl SizeIndex {
    fn new(instance: &Instance) -> Self {
        let mut items: Vec<_> =
            (0..instance.len()).map(|item| (instance.size(item), item)).collect();
        items.par_sort_unstable();
        let firsts = (0..items.len()).filter(|&at| at == 0 || items[at - 1].0 < items[at].0);
        Self { starts: firsts.map(|at| (items[at].0 as i64, at)).collect(), items }
    }

    fn between(&self, smallest: i64, largest: i64) -> &[(u64, usize)] {
        let [from, to] = [smallest, largest + 1].map(|edge| {
            let first = self.starts.get(self.starts.partition_point(|&(size, _)| size < edge));
            first.map_or(self.items.len(), |&(_, at)| at)
        });
        &self.items[from..to]
    }
}
