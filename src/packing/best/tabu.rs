//! Tabu search between a pool and the bins before it. A size that has just entered a bin is held
//! there for a while, the longer the more often it has come, so that the search cannot circle.

use foldhash::HashMap;

use super::bin::Piece;
use super::budget::Budget;
use super::state::State;
use super::swap::{self, REACH, Swap};
use crate::util::random::Random;

/// One move looks at so many bins, and at so many swaps on each side.
const MOST_BINS: usize = 256;
const MOST_SWAPS: usize = 160;
/// The pool may grow to this many bins' load, which keeps sums far from overflow.
const HEAVIEST_POOL: i64 = 8;

pub struct Tabu {
    moves: u64,
    /// For each item, the move before which it may not leave its bin.
    held_until: Vec<u64>,
    /// How often each bin has received each size.
    arrivals: HashMap<(usize, u64), u64>,
}

impl Tabu {
    pub fn new(items: usize) -> Self {
        Self { moves: 0, held_until: vec![0; items], arrivals: HashMap::default() }
    }

    pub fn forget(&mut self) {
        // Skipping the longest hold frees every item.
        self.moves += 1 + self.arrivals.drain().map(|(_, count)| count).max().unwrap_or(0);
    }

    /// Makes the best move that is not held, if there is one.
    pub fn step(
        &mut self,
        state: &mut State,
        pool: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) {
        self.moves += 1;
        let Some((bin, swap)) = self.best_move(state, pool, random, budget) else { return };
        let sizes: Vec<u64> = swap.given.of(state.pieces(pool)).map(|piece| piece.size).collect();
        state.apply([pool, bin], swap);
        for size in sizes {
            let arrivals = self.arrivals.entry((bin, size)).or_default();
            *arrivals += 1;
            for twin in state.pieces(bin).iter().filter(|piece| piece.size == size) {
                self.held_until[twin.item()] = self.moves + 1 + *arrivals / 2;
            }
        }
    }

    /// The swap of up to two pieces each way that leaves the pool lightest, then with most pieces.
    fn best_move(
        &self,
        state: &State,
        pool: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<(usize, Swap)> {
        let (mut parts, mut offers, mut returns) = (Vec::new(), Vec::new(), Vec::new());
        parts.extend(in_reach(state, pool).map(|(at, piece)| Swap::giving(at, piece)));
        up_to_pairs(&parts, &mut offers);
        // Moving pieces into the pool for nothing never helps.
        offers.remove(0);
        offers.sort_by_key(|offer| offer.shift);

        let (mut best, mut best_score, mut ties) = (None, (i64::MIN, 0), 0);
        let mut steps = 6 * offers.len();
        let start = random.below(pool);
        for bin in (start..pool).chain(0..start).take(MOST_BINS) {
            let room = state.room(bin);
            steps += 1;
            if room < best_score.0 {
                continue;
            }
            let free = in_reach(state, bin)
                .filter(|(_, piece)| self.held_until[piece.item()] <= self.moves);
            parts.clear();
            parts.extend(free.map(|(at, piece)| Swap::returning(at, piece)));
            up_to_pairs(&parts, &mut returns);
            steps += 4 + 3 * returns.len();
            for back in &returns {
                let fitting = offers.partition_point(|offer| offer.shift + back.shift <= room);
                for swap in offers[..fitting].iter().rev().map(|offer| offer.and(*back)) {
                    let score = (swap.shift, swap.returned.len() - swap.given.len());
                    if score.0 < best_score.0 {
                        break;
                    }
                    steps += if score < best_score { 4 } else { 30 };
                    if score >= best_score && is_sensible(state, [pool, bin], swap) {
                        // Each of the equal moves gets the same chance.
                        ties = if score == best_score { ties + 1 } else { 1 };
                        if random.below(ties) == 0 {
                            (best, best_score) = (Some((bin, swap)), score);
                        }
                    }
                }
            }
        }
        budget.spend(steps as u64);
        best
    }
}

fn in_reach(state: &State, bin: usize) -> impl Iterator<Item = (usize, Piece)> {
    state.pieces(bin).iter().copied().take(REACH).enumerate()
}

fn up_to_pairs(parts: &[Swap], swaps: &mut Vec<Swap>) {
    let count = 1 + parts.len() * (parts.len() + 1) / 2;
    swap::combine(parts, count.min(MOST_SWAPS), swaps);
}

/// Whether the swap is legal, changes something, and leaves a pool that could yet be split.
fn is_sensible(state: &State, [pool, bin]: [usize; 2], swap: Swap) -> bool {
    let (given, returned) =
        (swap.given.of(state.pieces(pool)), swap.returned.of(state.pieces(bin)));
    let has_twin = |piece: Piece| {
        returned
            .clone()
            .any(|other| other.size == piece.size && other.is_like(piece, state.instance))
    };
    let is_large = |piece: &Piece| 2 * piece.size > state.capacity();
    let more_large = returned
        .clone()
        .filter(is_large)
        .count()
        .saturating_sub(given.clone().filter(is_large).count());
    let large_in_pool = || state.pieces(pool).iter().copied().filter(is_large).count();

    !given.clone().any(has_twin)
        && (more_large == 0 || large_in_pool() + more_large <= state.width(pool))
        && state.load(pool) as i64 - swap.shift <= HEAVIEST_POOL * state.capacity() as i64
        && state.permits([pool, bin], swap)
}
