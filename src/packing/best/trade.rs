//! The move behind repairing, levelling, spreading and topping up: two bins trade some pieces.
//!
//! Choosing the pieces is a subset sum problem, solved by meeting in the middle: two lists of
//! swaps, one of them sorted, stand for every way to take one swap from each (Horowitz and Sahni,
//! "Computing partitions with applications to the knapsack problem", JACM 21(2), 1974).

use std::ops::RangeInclusive;

use super::budget::Budget;
use super::state::State;
use super::swap;
use super::swap::{REACH, Swap};
use crate::util::random::Random;

/// A breadth that has room for the pairs of a typical bin.
pub const PAIRS: usize = 160;
/// Checking the rules for one trade costs about this many steps.
const CHECK_STEPS: u64 = 25;
/// When the rules forbid nearly every trade, another pair of bins is a better use of time.
const MAX_CHECKS_PER_SWAP: usize = 4;

/// What a trade must do to the crowding of families.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variety {
    Ignore,

    Keep,
    Improve,
}

/// The trade that is wanted, in terms of its [`Swap::shift`].
pub struct TradeLimits {
    pub allowed: RangeInclusive<i64>,
    pub ideal: i64,
    /// The search stops at the first shift that is this close to the ideal.
    pub close_enough: u64,
    /// How long each of the two lists may grow; they always hold the single pieces.
    pub breadth: usize,
    pub variety: Variety,
    /// An item that must stay in the giver.
    pub anchor: Option<usize>,
}

impl TradeLimits {
    /// The closest trade to `ideal` that there is, whatever it does to variety.
    pub fn new(allowed: RangeInclusive<i64>, ideal: i64) -> Self {
        let variety = Variety::Ignore;
        Self { allowed, ideal, close_enough: 0, breadth: PAIRS, variety, anchor: None }
    }
}

/// Finds and makes trades. It owns the buffers that the search reuses.
pub struct Trader {
    pub random: Random,
    parts: [Vec<Swap>; 2],
    lists: [Vec<Swap>; 2],
}

impl Trader {
    pub fn new(random: Random) -> Self {
        Self { random, parts: Default::default(), lists: Default::default() }
    }

    /// Makes the legal trade that comes closest to the ideal. Returns false if there is none.
    pub fn trade(
        &mut self,
        state: &mut State,
        bins: [usize; 2],
        limits: &TradeLimits,
        budget: &mut Budget,
    ) -> bool {
        for bin in bins {
            let count = state.pieces(bin).len();
            if count > REACH {
                // Swaps reach only the front of a bin, so bring a fresh sample there.
                (0..REACH).for_each(|to| state.pieces_mut(bin).swap(to, self.random.below(count)));
            }
        }
        self.find_parts(state, bins, limits.anchor);
        for (parts, list) in self.parts.iter_mut().zip(&mut self.lists) {
            if limits.breadth > parts.len() {
                // A list that is cut short should be cut elsewhere next time.
                self.random.shuffle(parts);
            }
            swap::combine(parts, limits.breadth.max(parts.len() + 1), list);
        }
        if limits.variety == Variety::Improve {
            let pieces = state.pieces(bins[0]).iter().take(REACH);
            let crowds: Vec<bool> =
                pieces.map(|&piece| state.surplus(bins[0], piece) > 0).collect();
            self.lists[0].retain(|swap| swap.given.iter().any(|position| crowds[position]));
        }
        self.lists[1].sort_by_key(|swap| swap.shift);
        budget.spend(40 + 6 * (self.lists[0].len() + self.lists[1].len()) as u64);

        let closest = self.closest(state, bins, limits, budget);
        closest.inspect(|&swap| state.apply(bins, swap)).is_some()
    }

    /// Two pieces of one group, one in each bin, move only as a pair. Every mix of the parts then
    /// keeps the limit on groups, which matters most when every bin has every group.
    fn find_parts(&mut self, state: &State, bins: [usize; 2], anchor: Option<usize>) {
        let [giver, taker] =
            bins.map(|bin| &state.pieces(bin)[..state.pieces(bin).len().min(REACH)]);
        let [first, second] = &mut self.parts;
        first.clear();
        second.clear();
        let mut paired = [false; REACH];
        for (position, &piece) in giver.iter().enumerate() {
            let give = Swap::giving(position, piece);
            let stays = Some(piece.item()) == anchor;
            match (0..taker.len()).find(|&at| taker[at].group() == piece.group() && !paired[at]) {
                Some(at) if stays => paired[at] = true,
                None if stays => {}
                Some(at) => {
                    paired[at] = true;
                    let half = if position % 2 == 0 { &mut *first } else { &mut *second };
                    half.push(give.and(Swap::returning(at, taker[at])));
                }
                None => first.push(give),
            }
        }
        second.extend(
            (0..taker.len()).filter(|&at| !paired[at]).map(|at| Swap::returning(at, taker[at])),
        );
    }

    fn closest(
        &self,
        state: &State,
        bins: [usize; 2],
        limits: &TradeLimits,
        budget: &mut Budget,
    ) -> Option<Swap> {
        let [firsts, seconds] = &self.lists;
        let mut best = None;
        let mut best_miss = u64::MAX;
        let mut checks_left = MAX_CHECKS_PER_SWAP * (firsts.len() + seconds.len());
        for first in firsts {
            let split =
                seconds.partition_point(|second| first.shift + second.shift <= limits.ideal);
            let (below, above) = seconds.split_at(split);
            // Walk outwards from the ideal on each side, while that can still beat the best.
            let sides: [&mut dyn Iterator<Item = &Swap>; 2] =
                [&mut below.iter().rev(), &mut above.iter()];
            for side in sides {
                for swap in side.map(|&second| first.and(second)) {
                    let miss = swap.shift.abs_diff(limits.ideal);
                    if miss >= best_miss || !limits.allowed.contains(&swap.shift) {
                        break;
                    }
                    if is_legal(state, bins, swap, limits.variety) {
                        (best, best_miss) = (Some(swap), miss);
                    }
                    budget.spend(CHECK_STEPS);
                    checks_left -= 1;
                    if best_miss <= limits.close_enough || checks_left == 0 {
                        return best;
                    }
                }
            }
        }
        best
    }
}

pub fn is_legal(state: &State, [giver, taker]: [usize; 2], swap: Swap, variety: Variety) -> bool {
    let given = swap.given.of(state.pieces(giver));
    let returned = swap.returned.of(state.pieces(taker));
    let in_giver = || state.crowding_change(giver, given.clone(), returned.clone());
    let in_taker = || state.crowding_change(taker, returned.clone(), given.clone());
    state.permits([giver, taker], swap)
        && match variety {
            Variety::Ignore => true,

            Variety::Keep => in_giver() + in_taker() <= 0,
            Variety::Improve => in_giver() + in_taker() < 0,
        }
}
