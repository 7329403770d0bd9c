//! The order in which the searches get their turns, and how long those are.

use rayon::prelude::*;

use super::budget::{Budget, DEFAULT_STEPS};
use super::patterns::branch::{Tree, Verdict};
use super::patterns::carve::carve;
use super::patterns::grid::Grid;
use super::patterns::rounded::Rounding;
use super::patterns::{grid, rounded};
use super::squeeze::squeeze;
use super::state::State;
use super::trade::Trader;
use super::{balance, construct, forced, settle};
use crate::packing::{Bound, Instance, Reason, Search, lower_bound};
use crate::util::random::Random;

/// Where the tree can be used at all, it is the stronger search.
const TREE_TURNS: u64 = 6;
/// Above this many items, there may be no time to repair what rounding to the nearest overfills.
const MANY_ITEMS: usize = 10_000;
/// This many items are few enough for the tree to pack them quickly.
const ITEMS_FOR_TREE: usize = 240;

pub struct Solver<'a> {
    instance: &'a Instance,
    search: &'a Search<'a>,
    pub trader: Trader,
    pub bound: Bound,
    /// The best valid packing so far, once the first deal has failed.
    bins: Vec<Vec<usize>>,
}

impl<'a> Solver<'a> {
    pub fn new(instance: &'a Instance, search: &'a Search<'a>) -> Self {
        let trader = Trader::new(Random::new(search.seed));
        Self { instance, search, trader, bound: lower_bound(instance), bins: Vec::new() }
    }

    pub fn fewest_bins(&mut self, budget: &mut Budget) -> State<'a> {
        // The paper's algorithms cannot be cut short, so some time is kept for them.
        if let Some(state) = budget.lend_percent(70, |budget| self.deal_at_the_bound(budget)) {
            self.explain_packing(self.bound.bins, "dealing the largest items first, then trades");
            return state;
        }
        self.search
            .progress
            .explain("dealing the items at the lower bound left some bins overfull");
        self.adopt(best_of_the_paper(self.instance), "the best of the paper's algorithms");
        self.use_forced_bins(budget);
        let mut tree = Tree::new(self.instance, &self.bins);
        if rounded::suits(self.instance, self.bound.bins, tree.as_ref().map(Tree::kinds)) {
            self.use_coarse_patterns(budget);
        }
        if let Some(tree) =
            tree.as_mut().filter(|tree| tree.starts_in_bulk() && self.goes_on(budget))
        {
            budget.lend_percent(80, |budget| self.branch(tree, budget));
        }
        self.take_turns(tree, budget);
        State::of_bins(self.instance, &self.bins)
    }

    fn deal_at_the_bound(&mut self, budget: &mut Budget) -> Option<State<'a>> {
        let mut state = construct::deal(self.instance, self.bound.bins, &mut self.trader.random)?;
        self.make_fit(&mut state, 4 * first_turn(self.instance), budget).then_some(state)
    }

    fn use_forced_bins(&mut self, budget: &mut Budget) {
        let target = self.bound.bins;
        let forced =
            budget.lend_percent(20, |budget| forced::forced_bins(self.instance, target, budget));
        // With only a few bins gone, the rest is as hard as the whole.
        if forced.len() > target / 4 && self.goes_on(budget) {
            let needed =
                budget.lend_percent(60, |it| self.complete(forced, "bins that are forced", it));
            if needed > target {
                self.raise_bound(target + 1, Reason::Exhaustion);
            }
        }
    }

    /// Packs the items that `bins` leave out, as an instance of their own. Returns how many bins any
    /// packing that has these needs.
    fn complete(&mut self, mut bins: Vec<Vec<usize>>, how: &str, budget: &mut Budget) -> usize {
        let mut is_packed = vec![false; self.instance.len()];
        bins.iter().flatten().for_each(|&item| is_packed[item] = true);
        let items: Vec<usize> = (0..is_packed.len()).filter(|&item| !is_packed[item]).collect();
        let rest = self.instance.restricted_to(&items);
        let search = Search { seed: self.search.seed, ..Search::default() };
        let mut solver = Solver::new(&rest, &search);
        let found = solver.fewest_bins(budget).to_bins();

        let needed = bins.len() + solver.bound.bins;
        bins.extend(found.iter().map(|bin| bin.iter().map(|&at| items[at]).collect()));
        self.adopt(bins, &format!("{how}, and a search for the rest"));
        needed
    }

    fn use_coarse_patterns(&mut self, budget: &mut Budget) {
        let is_huge = self.instance.len() > MANY_ITEMS;
        if is_huge && self.goes_on(budget) {
            budget.lend_percent(50, |budget| self.pack_rounded(Rounding::Up, budget));
        }
        if !self.goes_on(budget) {
            return;
        }
        let (known, most) = (self.bound.bins, self.bins.len() - 1);
        let mut grid = Grid::new(self.instance, known, budget);
        if let Some(weights) = budget.lend_percent(40, |budget| grid.weights(known, most, budget)) {
            self.raise_bound(weights.bound(), Reason::Patterns);
        }
        if self.goes_on(budget) && grid::has_large_groups(self.instance, known) {
            let bins = budget.lend_percent(60, |budget| carve(grid, ITEMS_FOR_TREE, budget));
            if bins.len() > known / 10 {
                budget.lend_percent(50, |it| {
                    self.complete(bins, "patterns that keep groups apart", it)
                });
            }
        } else if self.goes_on(budget) {
            budget.lend_percent(75, |budget| self.pack_rounded(Rounding::Nearest, budget));
        }
    }

    /// Adds ever more empty bins to the patterns, until their overflow can be traded away.
    fn pack_rounded(&mut self, rounding: Rounding, budget: &mut Budget) {
        let Some(mut state) = rounded::pack(self.instance, rounding, budget) else { return };
        let mut more = 1;
        while state.bin_count() < self.bins.len() && !budget.is_spent() {
            if budget
                .lend_percent(50, |budget| self.make_fit(&mut state, DEFAULT_STEPS / 4, budget))
            {
                return self.adopt(state.to_bins(), "patterns of rounded sizes");
            }
            for _ in 0..more {
                state.add_bin();
            }
            more *= 2;
        }
    }

    /// Each turn starts afresh from the best packing, which gets a search out of a corner.
    fn take_turns(&mut self, mut tree: Option<Tree>, budget: &mut Budget) {
        let mut turn = first_turn(self.instance) + 100 * self.instance.len() as u64;
        while self.goes_on(budget) {
            let before = self.bins.len();
            budget.lend(turn, |budget| self.squeeze_out_a_bin(budget));
            if self.bins.len() == before
                && let Some(tree) = &mut tree
            {
                budget.lend(turn.saturating_mul(TREE_TURNS), |budget| self.branch(tree, budget));
            }
            if self.bins.len() == before {
                turn = turn.saturating_mul(2);
            }
        }
    }

    fn squeeze_out_a_bin(&mut self, budget: &mut Budget) {
        budget.spend(1 + 20 * self.instance.len() as u64);
        if let Some(mut state) = construct::dissolve_one(self.instance, &self.bins)
            && squeeze(&mut state, &mut self.trader, budget)
        {
            self.adopt(state.to_bins(), "emptying one bin into the others");
        }
    }

    fn branch(&mut self, tree: &mut Tree, budget: &mut Budget) {
        let fewer = self.bins.len() - 1;
        self.raise_bound(tree.bound(self.bound.bins, fewer, budget), Reason::Patterns);
        if self.goes_on(budget) {
            // With many items of each kind, the linear program's bound can nearly always be met.
            let bins = if tree.starts_in_bulk() { self.bound.bins } else { fewer };
            match tree.decide(bins, budget) {
                Verdict::Packed(bins) => self.adopt(bins, "branch and price"),
                Verdict::Impossible => self.raise_bound(bins + 1, Reason::Exhaustion),
                Verdict::Unknown => {}
            }
        }
    }

    fn make_fit(&mut self, state: &mut State, steps_to_squeeze: u64, budget: &mut Budget) -> bool {
        repair(state, &mut self.trader, budget)
            || budget.lend(steps_to_squeeze, |budget| squeeze(state, &mut self.trader, budget))
    }

    fn raise_bound(&mut self, bins: usize, reason: Reason) {
        self.bound.raise(bins, reason, self.search.progress);
    }

    /// Takes a valid packing if it is the best so far.
    fn adopt(&mut self, bins: Vec<Vec<usize>>, how: &str) {
        if self.bins.is_empty() || bins.len() < self.bins.len() {
            self.explain_packing(bins.len(), how);
            self.bins = bins;
        }
    }

    fn explain_packing(&self, bins: usize, how: &str) {
        self.search.progress.explain(&format!("packed into {bins}, by {how}"));
    }

    /// Whether there is a gap left, and budget to close it. It reports the gap.
    fn goes_on(&self, budget: &Budget) -> bool {
        let bins = self.bins.len();
        let bound = self.bound.bins;
        let goes_on = bins > bound && !budget.is_spent();
        if goes_on {
            let label = format!("Searching: {bins} so far, at least {bound} needed");
            self.search.progress.begin(&label, None);
        }
        goes_on
    }
}

/// The quick way to trade overflow away. Returns false if some is left.
pub fn repair(state: &mut State, trader: &mut Trader, budget: &mut Budget) -> bool {
    budget.lend(pass_steps(state.instance), |budget| {
        settle::settle(state, &mut trader.random, budget);
        balance::repair(state, trader, budget)
    })
}

/// The allowance for a phase that goes over all items a few times.
pub fn pass_steps(instance: &Instance) -> u64 {
    3_000_000 + 600 * instance.len() as u64
}

/// Each later turn is twice the last, so no search waits long for another that is stuck.
fn first_turn(instance: &Instance) -> u64 {
    (5_000 * instance.len() as u64).min(2_000_000)
}

fn best_of_the_paper(instance: &Instance) -> Vec<Vec<usize>> {
    let packings = crate::packing::of_the_paper()
        .par_iter()
        .map(|it| it.pack(instance, &Search::default()).bins);
    packings.min_by_key(Vec::len).unwrap_or_default()
}
