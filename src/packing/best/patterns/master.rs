//! Column generation: the simplex method and the pricing take turns.

use super::candidates::Candidates;
use super::demand::Demand;
use super::knapsack::Knapsack;
use super::simplex::{Column, Simplex};
use super::{Pattern, pricing};
use crate::packing::Weights;
use crate::packing::best::budget::Budget;

/// A column that is no longer allowed may still be in the basis. This cost for each of its items
/// drives it out.
const PENALTY: f64 = 2.0;
/// This many patterns for each kind are kept for later.
const COLUMNS_KEPT_PER_KIND: usize = 6;
/// A smaller amount of a pattern is a rounding error.
const MIN_AMOUNT: f64 = 1e-4;
/// One step of the budget pays for this many values of the basis.
const VALUES_PER_STEP: usize = 12;

/// The duals jump about at first. So patterns are looked for at prices that lie this far towards
/// the best ones so far (Wentges, International Transactions in Operational Research 4(2), 1997).
const STEADINESS: f64 = 0.8;

pub struct MasterProblem {
    pub demand: Demand,
    simplex: Simplex,
    table: Knapsack,
    known: Vec<Pattern>,
    best_prices: Option<Weights>,
    /// At first, an item may take the place of a larger one. That keeps the prices in the order of
    /// the sizes, and they settle several times sooner.
    is_warming_up: bool,
}

/// When [`MasterProblem::solve`] has learnt enough.
#[derive(Clone, Copy)]
pub struct Goal {
    /// It stops at a bound above this.
    pub most_bins: usize,
    /// It stops at a solution that uses no more than this.
    pub good_enough: f64,
    /// It stops at a solution that is this close to the best.
    pub tolerance: f64,
}

impl Goal {
    /// The very best solution, unless that needs more than `most_bins`.
    pub fn within(most_bins: usize) -> Self {
        Self { most_bins, good_enough: 0.0, tolerance: 0.0 }
    }
}

impl MasterProblem {
    /// The `known` patterns are tried first.
    pub fn new(demand: Demand, known: Vec<Pattern>) -> Self {
        let simplex = Simplex::new(demand.kinds.len());
        Self {
            demand,
            simplex,
            table: Knapsack::default(),
            known,
            best_prices: None,
            is_warming_up: true,
        }
    }

    /// The prices of the kinds that gave the highest bound in the last search for one.
    pub fn best_prices(&self) -> Option<&Weights> {
        self.best_prices.as_ref()
    }

    /// Works towards a solution made of patterns alone. Returns the highest bound that it proved.
    pub fn solve(&mut self, goal: Goal, budget: &mut Budget) -> usize {
        let bound = self.bound(goal, budget);
        if !self.is_warming_up || bound > goal.most_bins || budget.is_spent() {
            return bound;
        }
        self.is_warming_up = false;
        bound.max(self.bound(goal, budget))
    }

    /// Solves only as far as the bound needs.
    pub fn bound(&mut self, goal: Goal, budget: &mut Budget) -> usize {
        let demand = &self.demand;
        let is_warming_up = self.is_warming_up;
        let work = self.simplex.set_problem(&demand.counts, |it| cost(it, demand, is_warming_up));
        budget.spend((work / VALUES_PER_STEP + 10 * self.known.len()) as u64);
        let (mut usable, mut others): (Vec<Pattern>, Vec<Pattern>) =
            self.known.drain(..).partition(|pattern| demand.is_available(pattern));
        self.pivot(&mut usable, budget);

        let mut bound = 0;
        let mut estimate = 0.0;
        let mut centre = self.prices_by_size();
        let mut steadiness = if is_warming_up { STEADINESS } else { 0.0 };
        while !budget.is_spent() && self.value() > goal.good_enough.max(estimate + goal.tolerance) {
            let duals = centre.iter().zip(self.simplex.duals());
            let duals: Vec<f64> = duals.map(|(old, new)| new + steadiness * (old - new)).collect();
            let priced = pricing::price(&self.demand, &duals, &mut self.table, budget);
            if priced.estimate > estimate {
                if priced.estimate > self.value_of(&centre) {
                    centre = duals
                        .iter()
                        .map(|dual| dual * priced.estimate / self.value_of(&duals))
                        .collect();
                }
                (estimate, self.best_prices) = (priced.estimate, Some(priced.prices));
            }
            bound = bound.max(priced.bound);
            self.prune_columns(&mut usable, budget);
            usable.extend(priced.patterns);
            if bound > goal.most_bins {
                break;
            }
            if !self.pivot(&mut usable, budget) {
                if steadiness == 0.0 {
                    break;
                }
                steadiness = (steadiness - STEADINESS / 2.0).max(0.0);
            }
        }
        self.prune_columns(&mut others, budget);
        usable.append(&mut others);
        self.known = usable;
        bound
    }

    /// The allowed patterns of the solution with their amounts, the most used first.
    pub fn basic_columns(&self) -> Vec<(Pattern, f64)> {
        let solution = self.simplex.solution();
        let used = solution.filter(|&(it, amount)| amount > MIN_AMOUNT && it.takes.is_empty());
        let allowed = used.filter(|(column, _)| self.demand.allows(&column.adds));
        let mut basic_columns: Vec<_> =
            allowed.map(|(it, amount)| (it.adds.clone(), amount)).collect();
        basic_columns.sort_by(|a, b| b.1.total_cmp(&a.1));
        basic_columns
    }

    /// How many bins the solution uses.
    fn value(&self) -> f64 {
        self.value_of(self.simplex.duals())
    }

    fn value_of(&self, prices: &[f64]) -> f64 {
        prices.iter().zip(&self.demand.counts).map(|(price, &count)| price * count as f64).sum()
    }

    /// No pattern is worth more than a bin at these.
    fn prices_by_size(&self) -> Vec<f64> {
        let capacity = self.demand.limits.capacity as f64;
        self.demand.kinds.iter().map(|kind| kind.size as f64 / capacity).collect()
    }

    /// Brings columns in until none saves anything. Returns false if none did.
    fn pivot(&mut self, patterns: &mut Vec<Pattern>, budget: &mut Budget) -> bool {
        let count = patterns.len();
        let mut candidates = self.candidates(patterns.drain(..));
        let steps = candidates.size() as u64 / 3;
        let mut has_moved = false;
        budget.spend(10 * steps);
        while budget.spend(steps)
            && let Some(best) = candidates.best()
        {
            if best.column.takes.is_empty() && self.demand.is_refuted(&best.column.adds) {
                best.reduced_cost = f64::NEG_INFINITY;
                continue;
            }
            let Some(pivot) = self.simplex.enter(best.column.clone(), best.reduced_cost) else {
                break;
            };
            let entered = (best.reduced_cost, best.weight);
            candidates.update(&pivot, entered);
            budget.spend((pivot.work / VALUES_PER_STEP) as u64);
            has_moved = true;
        }
        patterns.extend(candidates.into_columns().take(count).map(|column| column.adds));
        has_moved
    }

    /// The patterns, and after them the columns that cost nothing.
    fn candidates(&self, patterns: impl Iterator<Item = Pattern>) -> Candidates {
        let kinds = &self.demand.kinds;
        let duals = self.simplex.duals();
        let mut candidates = Candidates::default();
        patterns.for_each(|pattern| candidates.add(Column::of(pattern), 1.0, duals));
        for kind in 0..kinds.len() {
            candidates.add(Column { adds: Vec::new(), takes: vec![kind] }, 0.0, duals);
            if self.is_warming_up && kind > 0 && kinds[kind - 1].group == kinds[kind].group {
                candidates.add(Column { adds: vec![kind - 1], takes: vec![kind] }, 0.0, duals);
            }
        }
        candidates
    }

    fn prune_columns(&self, patterns: &mut Vec<Pattern>, budget: &mut Budget) {
        let most = COLUMNS_KEPT_PER_KIND * self.demand.kinds.len();
        if patterns.len() > most {
            budget.spend(20 * patterns.len() as u64);
            let duals = self.simplex.duals();
            patterns.sort_by_cached_key(|pattern| (-1e9 * worth(duals, pattern)) as i64);
            patterns.truncate(most * 2 / 3);
        }
    }
}

fn worth(duals: &[f64], pattern: &Pattern) -> f64 {
    pattern.iter().map(|&kind| duals[kind]).sum::<f64>()
}

fn cost(column: &Column, demand: &Demand, is_warming_up: bool) -> f64 {
    match (&column.adds[..], &column.takes[..]) {
        (pattern, []) if demand.allows(pattern) => 1.0,
        ([smaller], [larger]) if is_warming_up && smaller < larger => 0.0,
        (kinds, _) => PENALTY * kinds.len() as f64,
    }
}
