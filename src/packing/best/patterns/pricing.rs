//! Finds the patterns that are worth more than a bin, under all the limits.

use super::Pattern;
use super::demand::Demand;
use super::knapsack::Knapsack;
use crate::packing::Weights;
use crate::packing::best::budget::Budget;

/// No kind is priced above this many bins, which keeps every sum of prices in range.
const MAX_PRICE: f64 = 4.0;
/// The search under one kind gives up after this many tries, or sooner once it has a pattern.
const MAX_TRIES: usize = 200_000;
const TRIES_TO_IMPROVE: usize = 2_000;

pub struct PricingResult {
    /// For each kind, the dearest pattern that starts with it, if that is worth more than a bin.
    pub patterns: Vec<Pattern>,
    /// No packing of the demand into allowed patterns has fewer bins.
    pub bound: usize,
    /// That bound before it is rounded up.
    pub estimate: f64,
    /// What the bound follows from, with a weight for each kind.
    pub prices: Weights,
}

pub fn price(
    demand: &Demand,
    duals: &[f64],
    table: &mut Knapsack,
    budget: &mut Budget,
) -> PricingResult {
    let stages: Vec<_> = (0..duals.len()).filter(|&kind| demand.counts[kind] > 0).collect();
    let max_items = table.lay_out(demand, stages.len());
    let bin_price = (f64::from(i32::MAX) / MAX_PRICE / max_items as f64) as i32;
    let prices: Vec<_> = duals
        .iter()
        .map(|dual| (dual.clamp(0.0, MAX_PRICE) * f64::from(bin_price)) as i32)
        .collect();
    budget.spend((table.fill(demand, &stages, &prices) / 12 + 10 * prices.len()) as u64);

    let mut patterns = Vec::new();
    let mut max_value = bin_price;
    for stage in 0..stages.len() {
        let mut search = PatternSearch {
            demand,
            table,
            stages: &stages,
            prices: &prices,
            pattern: Vec::new(),
            best: None,
            to_beat: bin_price,
            tries: 0,
        };
        let bound_of_stage = search.upper_bound(stage, demand.limits.capacity);
        if !budget.is_spent() {
            search.add(stage, demand.limits.capacity, 0);
        }
        let is_complete = budget.spend(search.tries as u64) && !search.has_given_up();
        max_value =
            max_value.max(if is_complete { search.to_beat } else { bound_of_stage.unwrap_or(0) });
        patterns.extend(search.best);
    }
    let total: u128 =
        stages.iter().map(|&kind| prices[kind] as u128 * demand.counts[kind] as u128).sum();
    PricingResult {
        patterns,
        bound: total.div_ceil(max_value as u128) as usize,
        estimate: total as f64 / f64::from(max_value),
        prices: Weights {
            items: prices.iter().map(|&it| it as u64).collect(),
            bin: max_value as u64,
        },
    }
}

/// A branch and bound search, which the table guides.
struct PatternSearch<'a> {
    demand: &'a Demand,
    table: &'a Knapsack,
    /// The kinds that have items left.
    stages: &'a [usize],
    prices: &'a [i32],
    pattern: Pattern,
    best: Option<Pattern>,
    to_beat: i32,
    tries: usize,
}

impl PatternSearch<'_> {
    /// Adds one item of the kind at `stage`, and tries every way to go on with no higher kind.
    fn add(&mut self, stage: usize, room: u64, value: i32) {
        self.tries += 1;
        let kind = self.stages[stage];
        if self.upper_bound(stage, room).is_none_or(|more| more <= self.to_beat - value)
            || !self.has_place_for(kind)
        {
            return;
        }
        let room = room - self.demand.kinds[kind].size;
        let value = value + self.prices[kind];
        self.pattern.push(kind);
        if self.pattern.len() < self.demand.limits.items {
            let places = self.demand.limits.items - self.pattern.len();
            for next in (0..=stage).rev() {
                if self.table.most(next + 1, places, room) <= self.to_beat - value
                    || self.has_given_up()
                {
                    break;
                }
                self.add(next, room, value);
            }
        }
        if value > self.to_beat && self.demand.allows(&self.pattern) {
            (self.best, self.to_beat) = (Some(self.pattern.clone()), value);
        }
        self.pattern.pop();
    }

    /// The most that an item of this stage, and all that may follow it, can add. Returns `None` if it does
    /// not fit.
    fn upper_bound(&self, stage: usize, room: u64) -> Option<i32> {
        let index = self.stages[stage];
        let kind = &self.demand.kinds[index];
        let limits = self.demand.limits;
        let room = room.checked_sub(kind.size)?;
        let rest = self.table.followers(stage);
        let places = limits.items - self.pattern.len() - 1;
        Some(self.prices[index].saturating_add(self.table.most(rest, places, room)))
    }

    fn has_place_for(&self, kind: usize) -> bool {
        let group = self.demand.kinds[kind].group;
        let copies = self.pattern.iter().filter(|&&other| other == kind);
        let members = self.pattern.iter().filter(|&&other| self.demand.kinds[other].group == group);
        copies.count() < self.demand.counts[kind]
            && (group.is_none() || members.count() < self.demand.limits.per_group)
    }

    fn has_given_up(&self) -> bool {
        self.tries > if self.best.is_some() { TRIES_TO_IMPROVE } else { MAX_TRIES }
    }
}
