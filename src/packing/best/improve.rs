//! The search for instances that dealing and repairing do not solve. It follows the consistent
//! neighbourhood search of Buljubašić and Vasquez (2016), with groups and item counts added.
//!
//! All bins but two stay valid, and the other pieces wait in a pool. Swaps with the bins make the
//! pool lighter and its pieces smaller, until it can be split into the last two bins.

use super::bin::Piece;
use super::budget::Budget;
use super::exact::{self, Verdict};
use super::state::State;
use super::tabu::Tabu;
use super::trade::{TradeLimits, Trader, Variety};
use crate::packing::Instance;
use crate::util::random::Random;

const POOL_WIDTH: usize = 2;
const BREADTH: usize = 256;
/// The tabu search gives way after so many moves without a lighter pool.
const PATIENCE: u32 = 300;
const SPLIT_STEPS: u64 = 5_000;

/// Searches for a packing with fewer bins than the valid packing `bins`, which has at least two.
pub fn fewer_bins(
    instance: &Instance,
    bins: &[Vec<usize>],
    trader: &mut Trader,
    budget: &mut Budget,
) -> Option<Vec<Vec<usize>>> {
    budget.spend(20 * instance.len() as u64);
    let mut search = PoolSearch::new(instance, bins.to_vec(), &mut trader.random);
    let mut tabu = Tabu::new(instance.len());
    let mut last_bins = None;
    while last_bins.is_none() && !budget.is_spent() {
        last_bins = search
            .descend(trader, budget)
            .or_else(|| search.wander(&mut tabu, &mut trader.random, budget));
    }
    search.state.drain(search.pool);
    Some([search.state.to_bins(), last_bins?].concat())
}

/// Its searches end with the bins that the pool splits into, if they get that far.
struct PoolSearch<'a> {
    state: State<'a>,
    pool: usize,
}

impl<'a> PoolSearch<'a> {
    /// Pours one bin more into the pool than it stands for: the emptiest without a large item.
    fn new(instance: &'a Instance, mut bins: Vec<Vec<usize>>, random: &mut Random) -> Self {
        random.shuffle(&mut bins);
        bins.sort_by_cached_key(|bin| {
            let sizes = bin.iter().map(|&item| instance.size(item));
            (sizes.clone().any(|size| 2 * size > instance.limits().capacity), sizes.sum::<u64>())
        });
        let (poured, kept) = bins.split_at(bins.len().min(POOL_WIDTH + 1));
        let mut state = State::of_bins(instance, kept);
        let pool = state.add_pool(poured.len() - 1);
        poured.iter().flatten().for_each(|&item| state.put(pool, Piece::new(instance, item)));
        Self { state, pool }
    }

    /// Refills each bin as full as the pool allows, until that gains nothing.
    fn descend(&mut self, trader: &mut Trader, budget: &mut Budget) -> Option<Vec<Vec<usize>>> {
        let mut bins: Vec<usize> = (0..self.pool).collect();
        let mut lightest = u64::MAX;
        while self.state.load(self.pool) < lightest {
            lightest = self.state.load(self.pool);
            trader.random.shuffle(&mut bins);
            for &bin in &bins {
                let room = self.state.room(bin);
                let limits = TradeLimits {
                    allowed: 0..=room,
                    ideal: room,
                    close_enough: 0,
                    breadth: BREADTH,
                    variety: Variety::Ignore,
                };
                trader.trade(&mut self.state, [self.pool, bin], &limits, budget);
                let last_bins = self.split_pool(budget);
                if last_bins.is_some() || budget.is_spent() {
                    return last_bins;
                }
            }
        }
        None
    }

    /// Makes the best move again and again, even when it is a loss.
    fn wander(
        &mut self,
        tabu: &mut Tabu,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Vec<Vec<usize>>> {
        let mut lightest = self.state.load(self.pool);
        let mut idle = 0;
        while idle < PATIENCE && budget.spend(20) {
            if let Some(last_bins) = self.split_pool(budget) {
                return Some(last_bins);
            }
            tabu.step(&mut self.state, self.pool, random, budget);
            idle += 1;
            if self.state.load(self.pool) < lightest {
                (lightest, idle) = (self.state.load(self.pool), 0);
                tabu.forget();
            }
        }
        None
    }

    fn split_pool(&self, budget: &mut Budget) -> Option<Vec<Vec<usize>>> {
        let (pieces, width) = (self.state.pieces(self.pool), self.state.width(self.pool));
        let is_too_heavy = self.state.load(self.pool) > width as u64 * self.state.capacity();
        if is_too_heavy || pieces.len() > exact::MOST_ITEMS {
            return None;
        }
        budget.spend(200 + 20 * pieces.len() as u64);
        let items: Vec<usize> = pieces.iter().map(|piece| piece.item()).collect();
        let waiting = self.state.instance.restricted_to(&items);
        match budget.lend(SPLIT_STEPS, |budget| exact::decide(&waiting, width, budget)) {
            Verdict::Packed(mut bins) => {
                bins.iter_mut().flatten().for_each(|position| *position = items[*position]);
                Some(bins)
            }
            Verdict::Impossible | Verdict::Unknown => None,
        }
    }
}
