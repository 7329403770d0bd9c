//! `best`: the fewest bins that it can find, with a proof where it can find one.
//!
//! 1. [`construct`] deals the items into as many bins as the lower bound, and [`balance`] trades
//!    the overflow away. On real libraries that succeeds, and the count is settled.
//! 2. Otherwise the best of the paper's packings is the one to beat. [`improve`] lowers it, the
//!    pattern bound rises to meet it, and [`exact`] closes what is left of a small gap.
//! 3. With the count settled, [`spread`] mixes the families and [`balance`] levels the loads.

mod balance;
mod bin;
mod budget;
mod construct;
mod exact;
mod improve;
mod select;
mod settle;
mod spread;
mod state;
mod swap;
mod tabu;
mod trade;

use self::budget::Budget;
use self::exact::Verdict;
pub(crate) use self::select::select;
use self::state::State;
use self::trade::Trader;
use super::bounds::patterns;
use super::{ALGORITHMS, Bound, Guarantee, Instance, Packer, Packing, Reason, Search, lower_bound};
use crate::util::random::Random;

/// About two seconds of search.
const DEFAULT_STEPS: u64 = 450_000_000;
/// The first turn of each search. Turns grow, so none waits long for another that is stuck.
const FIRST_TURN: u64 = 1_000_000;
/// The pattern bound is dear, so the search gets a few turns first.
const FAILURES_BEFORE_PATTERNS: u32 = 4;

/// The default algorithm. It stops as soon as it meets its lower bound.
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// // First fit decreasing pairs the two fives and then needs a third bin.
/// let instance = Instance::new([5, 5, 4, 4, 3, 3].map(Item::new), Limits::new(12)).unwrap();
/// let packing = algorithm("best").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins.len(), 2);
/// assert_eq!(packing.bound.unwrap().bins, 2);
/// ```
pub struct Best;

impl Packer for Best {
    fn name(&self) -> &'static str {
        "best"
    }

    fn searches(&self) -> bool {
        true
    }

    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        let mut solver = Solver {
            instance,
            search,
            budget: match search.time_limit {
                Some(limit) => Budget::of_time(limit),
                None => Budget::of_steps(DEFAULT_STEPS + pass_steps(instance)),
            },
            trader: Trader::new(Random::new(search.seed)),
            bound: lower_bound(instance),
        };
        let state = solver.fewest_bins();
        Packing { bins: polish(state, &mut solver.trader), bound: Some(solver.bound) }
    }

    fn guarantee(&self, _: &Instance) -> Guarantee {
        Guarantee::NoWorseThanPaper
    }
}

/// Whether the first step alone, which is quick, packs the instance into so many bins.
pub(crate) fn meets_bound_quickly(instance: &Instance, bins: usize) -> bool {
    let mut solver = Solver {
        instance,
        search: &Search::default(),
        budget: Budget::of_steps(u64::MAX),
        trader: Trader::new(Random::new(0)),
        bound: Bound::new(bins, Reason::Volume),
    };
    solver.deal_and_repair(bins).is_some()
}

/// The allowance for a phase that goes over all items a few times.
fn pass_steps(instance: &Instance) -> u64 {
    3_000_000 + 600 * instance.len() as u64
}

/// Spreads the families and levels the loads. This is quick, so a time limit does not cut it.
fn polish(mut state: State, trader: &mut Trader) -> Vec<Vec<usize>> {
    let steps = 3_000_000 + 60 * state.instance.len() as u64;
    spread::spread(&mut state, trader, &mut Budget::of_steps(steps));
    balance::level(&mut state, trader, &mut Budget::of_steps(steps));
    state.to_bins()
}

struct Solver<'a> {
    instance: &'a Instance,
    search: &'a Search<'a>,
    budget: Budget,
    trader: Trader,
    bound: Bound,
}

impl<'a> Solver<'a> {
    fn fewest_bins(&mut self) -> State<'a> {
        if let Some(state) = self.deal_and_repair(self.bound.bins) {
            return state;
        }
        let mut bins = self.best_of_the_paper();
        self.bisect(&mut bins);
        self.close_the_gap(&mut bins);
        State::of_bins(self.instance, &bins)
    }

    fn deal_and_repair(&mut self, bins: usize) -> Option<State<'a>> {
        self.budget.spend(40 * self.instance.len() as u64);
        let mut state = construct::deal(self.instance, bins, &mut self.trader.random)?;
        let repair = |budget: &mut Budget| {
            settle::settle(&mut state, &mut self.trader.random, budget);
            balance::repair(&mut state, &mut self.trader, budget)
        };
        self.budget.lend(pass_steps(self.instance), repair).then_some(state)
    }

    fn best_of_the_paper(&self) -> Vec<Vec<usize>> {
        let others = ALGORITHMS.iter().filter(|packer| packer.name() != Best.name());
        let packings = others.map(|packer| packer.pack(self.instance, self.search).bins);
        packings.min_by_key(Vec::len).unwrap_or_default()
    }

    /// Narrows a wide gap by dealing, since the search takes only one bin off at a time.
    fn bisect(&mut self, bins: &mut Vec<Vec<usize>>) {
        let mut failed = self.bound.bins;
        while bins.len() > failed + 1 && !self.budget.is_spent() {
            self.report(bins);
            let target = failed.midpoint(bins.len());
            match self.deal_and_repair(target) {
                Some(state) => *bins = state.to_bins(),
                None => failed = target,
            }
        }
    }

    /// Lets the searches take turns until the packing meets the bound or the budget is spent.
    /// Each turn starts afresh, which gets a search out of a corner.
    fn close_the_gap(&mut self, bins: &mut Vec<Vec<usize>>) {
        let mut turn = FIRST_TURN + 100 * self.instance.len() as u64;
        let mut failures = 0;
        while bins.len() > self.bound.bins && !self.budget.is_spent() {
            self.report(bins);
            let improve = |budget: &mut Budget| {
                improve::fewer_bins(self.instance, bins, &mut self.trader, budget)
            };
            if let Some(fewer) =
                self.budget.lend(turn, improve).or_else(|| self.exhaust(bins.len(), turn / 2))
            {
                *bins = fewer;
                continue;
            }
            failures += 1;
            if failures == FAILURES_BEFORE_PATTERNS && bins.len() > self.bound.bins {
                self.raise_bound_by_patterns();
            }
            turn = turn.saturating_add(turn / 2);
        }
    }

    /// Finds a packing into fewer than `bins` bins, or perhaps proves that there is none.
    fn exhaust(&mut self, bins: usize, steps: u64) -> Option<Vec<Vec<usize>>> {
        if self.instance.len() <= exact::MOST_ITEMS {
            match self.budget.lend(steps, |budget| exact::decide(self.instance, bins - 1, budget)) {
                Verdict::Packed(fewer) => return Some(fewer),
                Verdict::Impossible => self.bound = Bound::new(bins, Reason::Exhaustion),
                Verdict::Unknown => {}
            }
        }
        None
    }

    fn raise_bound_by_patterns(&mut self) {
        let bins = self.budget.lend(DEFAULT_STEPS / 3, |budget| {
            patterns::bound(self.instance, self.bound.bins, |steps| budget.spend(steps))
        });
        self.bound = self.bound.or_higher(Bound::new(bins, Reason::Patterns));
    }

    fn report(&self, bins: &[Vec<usize>]) {
        let label =
            format!("Searching: {} so far, at least {} needed", bins.len(), self.bound.bins);
        self.search.progress.begin(&label, None);
    }
}
