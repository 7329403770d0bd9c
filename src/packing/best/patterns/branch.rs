//! Branch and price: a complete search in which the linear program chooses each bin and cuts off
//! hopeless branches.
//!
//! A branch either packs a bin of the pattern that the linear program favours, or goes on knowing that
//! no solution has that pattern. The first dive steps back only from choices that fail at once.
//! Each later one may make one more detour on a path, until a dive has left nothing out. That is
//! limited discrepancy search (Harvey and Ginsberg, IJCAI 1995, pages 607–613).

use super::Pattern;
use super::demand::Demand;
use super::master::{Goal, MasterProblem};
use crate::packing::best::budget::Budget;
use crate::packing::{Instance, Weights};

/// The search recurses once a bin.
const MAX_DEPTH: usize = 2_000;
/// With this many items of each kind on average, most bins are packed in bulk.
const MANY_PER_KIND: usize = 4;
/// A solution of the linear program that leaves this much of a bin free is good enough to start from.
const SLACK_FOR_BULK: f64 = 0.1;
/// With fewer bins left than this, they are chosen one at a time.
const BINS_FOR_DIVE: usize = 40;
/// One batch packs this part of the bins that are left.
const BATCHES: usize = 8;
/// The work of a pivot grows with the square of this.
const MAX_KINDS: usize = 1_000;

pub enum Verdict {
    Packed(Vec<Vec<usize>>),
    Impossible,
    Unknown,
}

pub struct Tree {
    master: MasterProblem,
    path: Vec<Pattern>,
    /// How many detours the next dive may make on one path.
    discrepancies: usize,
    nodes: usize,
    /// How often each kind was in a pattern that led nowhere.
    failures: Vec<f64>,
    /// Whether the next dive starts from the whole bins of the linear program.
    starts_in_bulk: bool,
}

impl Tree {
    /// Returns `None` if the instance is too large. `bins` is a valid packing.
    pub fn new(instance: &Instance, bins: &[Vec<usize>]) -> Option<Self> {
        let demand = Some(Demand::exact(instance)).filter(|it| it.kinds.len() <= MAX_KINDS)?;
        let starts_in_bulk = instance.len() > MAX_DEPTH.min(MANY_PER_KIND * demand.kinds.len());
        let mut kind_of = vec![0; instance.len()];
        for (index, kind) in demand.kinds.iter().enumerate() {
            kind.items.iter().for_each(|&item| kind_of[item] = index);
        }
        let failures = vec![0.0; demand.kinds.len()];
        let master = MasterProblem::new(
            demand,
            bins.iter()
                .map(|bin| {
                    let mut kinds: Vec<_> = bin.iter().map(|&item| kind_of[item]).collect();
                    kinds.sort_unstable_by(|a, b| b.cmp(a));
                    kinds
                })
                .collect(),
        );
        Some(Self {
            master,
            path: Vec::new(),
            discrepancies: 0,
            nodes: 0,
            failures,
            starts_in_bulk,
        })
    }

    pub fn kinds(&self) -> usize {
        self.master.demand.kinds.len()
    }

    /// A search for bins that have two sides.
    pub fn with_two_sides(mut self) -> Self {
        self.master.demand.has_two_sides = true;
        self
    }

    /// The weights behind the linear program's bound, which need not go beyond `most_bins` + 1.
    pub fn weights(mut self, most_bins: usize, budget: &mut Budget) -> Option<Weights> {
        self.master
            .bound(Goal { good_enough: most_bins as f64, ..Goal::within(most_bins) }, budget);
        let (prices, kinds) = (self.master.best_prices()?, &self.master.demand.kinds);
        let mut items = vec![0; self.master.demand.counts.iter().sum()];
        for (kind, &price) in kinds.iter().zip(&prices.items) {
            kind.items.iter().for_each(|&item| items[item] = price);
        }
        Some(Weights { items, bin: prices.bin })
    }

    /// The linear program's bound, which need not be worked out below `known` or beyond `most_bins`.
    /// Once the search has begun there is no more to learn, and it is 0.
    pub fn bound(&mut self, known: usize, most_bins: usize, budget: &mut Budget) -> usize {
        let goal = Goal { most_bins, ..self.goal_for_bulk(known) };
        if self.nodes > 0 { 0 } else { self.master.solve(goal, budget) }
    }

    /// The last bit of slack is by far the slowest to gain, so half of what there is will do.
    fn goal_for_bulk(&self, bins: usize) -> Goal {
        let demand = &self.master.demand;
        let spare = bins as f64 - demand.total_size() as f64 / demand.limits.capacity as f64;
        let slack = (spare / 2.0).clamp(0.0, SLACK_FOR_BULK);
        Goal { good_enough: bins as f64 - slack, ..Goal::within(bins) }
    }

    pub fn starts_in_bulk(&self) -> bool {
        self.starts_in_bulk
    }

    /// Decides whether the instance fits `bins` bins. Another call repeats the unfinished dive.
    pub fn decide(&mut self, bins: usize, budget: &mut Budget) -> Verdict {
        while budget.spend(1) {
            let in_bulk = self.starts_in_bulk;
            let verdict = if in_bulk {
                self.dive_after_bulk(bins, budget)
            } else {
                self.dive(bins, self.discrepancies, budget)
            };
            match verdict {
                Verdict::Unknown if budget.is_spent() => {}
                Verdict::Unknown => self.discrepancies += 1,
                verdict => return verdict,
            }
            // Only a search that starts from nothing can prove that there is no way.
            let items: usize = self.master.demand.counts.iter().sum();
            self.starts_in_bulk &= items > MAX_DEPTH || self.discrepancies < 2;
        }
        Verdict::Unknown
    }

    /// Packs each pattern as often as the linear program does in whole, and searches for the rest.
    fn dive_after_bulk(&mut self, bins: usize, budget: &mut Budget) -> Verdict {
        self.master.demand.min_load = 0;
        self.master.solve(self.goal_for_bulk(bins), budget);
        // Each failure leaves more to the search.
        let held_back = (self.discrepancies / 2) as f64;
        for (pattern, amount) in self.master.basic_columns() {
            for _ in 0..(amount - held_back) as usize {
                if self.master.demand.is_available(&pattern) {
                    self.master.demand.take(&pattern);
                    self.path.push(pattern.clone());
                }
            }
        }
        if self.discrepancies == 0 {
            self.round_in_batches(bins, budget);
        }
        let verdict = match bins.checked_sub(self.path.len()) {
            Some(rest @ ..=MAX_DEPTH) => self.dive(rest, self.discrepancies, budget),
            _ => Verdict::Unknown,
        };
        self.path.drain(..).for_each(|pattern| self.master.demand.put_back(&pattern));
        if let Verdict::Packed(_) = verdict { verdict } else { Verdict::Unknown }
    }

    /// With hundreds of bins left, solving the program again for each one takes too long. So several
    /// of the most used patterns are packed at a time, for as long as the rest still seems to fit.
    fn round_in_batches(&mut self, bins: usize, budget: &mut Budget) {
        let mut safe = self.path.len();
        while let Some(left @ BINS_FOR_DIVE..) = bins.checked_sub(self.path.len()) {
            if self.master.solve(self.goal_for_bulk(left), budget) > left || budget.is_spent() {
                self.path.drain(safe..).for_each(|pattern| self.master.demand.put_back(&pattern));
                return;
            }
            safe = self.path.len();
            for (pattern, _) in self.master.basic_columns().into_iter().take(left / BATCHES) {
                if self.master.demand.is_available(&pattern) {
                    self.master.demand.take(&pattern);
                    self.path.push(pattern);
                }
            }
            if self.path.len() == safe {
                return;
            }
        }
    }

    fn dive(&mut self, bins: usize, mut discrepancies: usize, budget: &mut Budget) -> Verdict {
        if self.master.demand.is_met() {
            return Verdict::Packed(self.items_on_path());
        }
        let refuted_before = self.master.demand.refuted.len();
        let mut is_complete = true;
        let verdict = loop {
            let pattern = match self.choose(bins, budget) {
                Ok(pattern) => pattern,
                Err(Verdict::Impossible) if is_complete => break Verdict::Impossible,
                Err(_) => break Verdict::Unknown,
            };
            let nodes_before = self.nodes;
            match self.dive_below(&pattern, bins, discrepancies, budget) {
                packed @ Verdict::Packed(_) => break packed,
                Verdict::Impossible => pattern.iter().for_each(|&kind| self.failures[kind] += 1.0),
                Verdict::Unknown => is_complete = false,
            }
            if self.nodes > nodes_before + 1 || !is_complete {
                let Some(fewer) = discrepancies.checked_sub(1) else { break Verdict::Unknown };
                discrepancies = fewer;
            }
            self.master.demand.refuted.push(pattern);
        };
        self.master.demand.refuted.truncate(refuted_before);
        verdict
    }

    fn dive_below(
        &mut self,
        pattern: &Pattern,
        bins: usize,
        discrepancies: usize,
        budget: &mut Budget,
    ) -> Verdict {
        self.master.demand.take(pattern);
        self.path.push(pattern.clone());
        let verdict = self.dive(bins - 1, discrepancies, budget);
        self.path.pop();
        self.master.demand.put_back(pattern);
        verdict
    }

    /// The pattern to branch on, or the verdict if there is no need or no way to branch.
    fn choose(&mut self, bins: usize, budget: &mut Budget) -> Result<Pattern, Verdict> {
        self.nodes += 1;
        if budget.is_spent() {
            return Err(Verdict::Unknown);
        }
        let demand = &mut self.master.demand;
        let capacity = u128::from(demand.limits.capacity);
        let spare = (bins as u128 * capacity).checked_sub(demand.total_size());
        let (Some(spare), 1..) = (spare, bins) else { return Err(Verdict::Impossible) };
        // No one bin can waste more than all together have to spare.
        demand.min_load = capacity.saturating_sub(spare) as u64;
        // With a bin's worth of slack, a better solution would hardly choose better.
        let goal = Goal { good_enough: bins as f64 - 1.0, ..Goal::within(bins) };
        if self.master.solve(goal, budget) > bins {
            return Err(Verdict::Impossible);
        }
        let basic_columns = self.master.basic_columns().into_iter();
        let chosen = basic_columns.min_by(|a, b| self.score(b).total_cmp(&self.score(a)));
        chosen.map(|(pattern, _)| pattern).ok_or(Verdict::Unknown)
    }

    /// Deciding the troublesome kinds first keeps the easy ones from being decided many times.
    fn score(&self, (pattern, amount): &(Pattern, f64)) -> f64 {
        let failures: f64 = pattern.iter().map(|&kind| self.failures[kind]).sum();
        if *amount > 0.999 { 0.0 } else { amount * failures / pattern.len() as f64 }
    }

    fn items_on_path(&self) -> Vec<Vec<usize>> {
        let kinds = &self.master.demand.kinds;
        let mut unused: Vec<_> = kinds.iter().map(|kind| kind.items.iter().copied()).collect();
        self.path
            .iter()
            .map(|pattern| {
                let in_order = self.master.demand.side_by_side(pattern);
                in_order.iter().filter_map(|&kind| unused[kind].next()).collect::<Vec<usize>>()
            })
            .collect()
    }
}
