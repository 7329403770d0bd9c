//! The pattern program for thousands of sizes, with large groups kept apart.
//!
//! Sizes lie between the points of a grid, and an item counts partly at each of its two points, in
//! proportion to how near it is. Its weight is the same mix of their prices. Those weights hold for
//! the real sizes: the items of a valid bin can be rounded to their points at random, so that each
//! keeps its mean size and their sum is never above the capacity. The bin's weight is then the mean
//! of the prices of valid patterns. This loses far less than rounding every size down.

use std::collections::BTreeMap;

use super::demand::{Demand, ItemType};
use super::master::{Goal, MasterProblem};
use crate::packing::best::budget::Budget;
use crate::packing::{Instance, Limits, Weights};

/// The grid is as fine as these limits on the work of one pricing allow.
const FINEST_GRID: u64 = 2_040;
const MAX_KINDS: usize = 400;
const MAX_CELLS: usize = 1_500_000;
/// Halves, thirds and quarters of a bin, where prices jump, are points of the grid.
const GRID_MULTIPLE: u64 = 12;
/// A group is kept apart if it needs at least this part of the bins. Others seldom get in the way.
const LARGE_GROUP: usize = 8;
const MAX_LARGE_GROUPS: usize = 16;
/// The program counts in this many parts of an item.
pub const PARTS: usize = 1024;

/// A large group, or `None` for all other items, and a point of the grid.
type Point = (Option<usize>, u64);

pub struct Grid<'a> {
    pub instance: &'a Instance,
    pub master: MasterProblem,
    layout: Layout<'a>,
    kind_at: BTreeMap<Point, usize>,
}

impl<'a> Grid<'a> {
    /// `bins` is about how many the instance needs.
    pub fn new(instance: &'a Instance, bins: usize, budget: &mut Budget) -> Self {
        let limits = instance.limits();
        let steps = limits.capacity.min(FINEST_GRID);
        let mut layout = Layout { instance, large_groups: large_groups(instance, bins), steps };
        let mut sizes: Vec<(Option<usize>, u64)> =
            (0..instance.len()).map(|item| (layout.class(item), instance.size(item))).collect();
        sizes.sort_unstable();
        budget.spend(60 * sizes.len() as u64);
        let points = loop {
            let points = layout.points(&sizes);
            let demand = layout.demand(&points);
            let cells = (points.len() + 1) * demand.counted_places() * layout.steps as usize;
            if (points.len() <= MAX_KINDS && cells <= MAX_CELLS) || layout.steps <= GRID_MULTIPLE {
                break points;
            }
            layout.steps = (layout.steps * 7 / 8 / GRID_MULTIPLE).max(1) * GRID_MULTIPLE;
        };
        let master = MasterProblem::new(layout.demand(&points), Vec::new());
        let kind_at = points.into_keys().zip(0..).collect();
        Self { instance, master, layout, kind_at }
    }

    /// The best weights that it finds. Their bound need not be worked out below `known` or beyond `most_bins`.
    pub fn weights(
        &mut self,
        known: usize,
        most_bins: usize,
        budget: &mut Budget,
    ) -> Option<Weights> {
        if self.master.demand.is_met() {
            return None;
        }
        let parts = PARTS as f64;
        let goal = Goal {
            // What is counted beyond the true shares must not end the search early.
            most_bins: most_bins * PARTS + PARTS / 8,
            good_enough: (known as f64 + 1e-3) * parts,
            tolerance: 0.002 * parts,
        };
        self.master.bound(goal, budget);
        let prices = self.master.best_prices()?;
        let capacity = u128::from(self.instance.limits().capacity);
        let weight = |item: usize| {
            let mix = self.shares(item).map(|(kind, share)| u128::from(prices.items[kind]) * share);
            (mix.sum::<u128>() / capacity) as u64
        };
        Some(Weights { items: (0..self.instance.len()).map(weight).collect(), bin: prices.bin })
    }

    /// Takes a packed item out of the demand.
    pub fn remove(&mut self, item: usize) {
        let shares: Vec<(usize, u128)> = self.shares(item).collect();
        for (kind, share) in shares {
            self.master.demand.counts[kind] -= self.layout.parts(share);
        }
    }

    /// The large group of an item, if it is in one.
    pub fn class(&self, item: usize) -> Option<usize> {
        self.layout.class(item)
    }

    /// The real size that lies at a point.
    pub fn size_at(&self, point: u64) -> u64 {
        let capacity = u128::from(self.instance.limits().capacity);
        (u128::from(point) * capacity / u128::from(self.layout.steps)) as u64
    }

    fn shares(&self, item: usize) -> impl Iterator<Item = (usize, u128)> {
        let class = self.class(item);
        let shares = self.layout.shares(self.instance.size(item));
        shares.map(move |(point, share)| (self.kind_at[&(class, point)], share))
    }
}

/// Whether some group is so large that patterns must know of it.
pub fn has_large_groups(instance: &Instance, bins: usize) -> bool {
    !large_groups(instance, bins).is_empty()
}

fn large_groups(instance: &Instance, bins: usize) -> Vec<usize> {
    let groups = instance.groups();
    let needed = |group: &usize| groups.members(*group).len().div_ceil(instance.limits().per_group);
    let mut large: Vec<usize> =
        (0..groups.count()).filter(|group| needed(group) > (bins / LARGE_GROUP).max(1)).collect();
    large.sort_by_key(|group| std::cmp::Reverse(needed(group)));
    large.truncate(MAX_LARGE_GROUPS);
    large
}

struct Layout<'a> {
    instance: &'a Instance,
    large_groups: Vec<usize>,
    /// How many steps of the grid make a bin.
    steps: u64,
}

impl Layout<'_> {
    fn class(&self, item: usize) -> Option<usize> {
        Some(self.instance.groups().of(item)).filter(|group| self.large_groups.contains(group))
    }

    /// The points of a size, each with its share. The shares add up to the capacity, except that
    /// the point 0 is left out: its price is 0.
    fn shares(&self, size: u64) -> impl Iterator<Item = (u64, u128)> + use<> {
        let capacity = u128::from(self.instance.limits().capacity);
        let scaled = u128::from(size) * u128::from(self.steps);
        let (below, beyond) = ((scaled / capacity) as u64, scaled % capacity);
        let shares = [(below, capacity - beyond), (below + 1, beyond)];
        shares.into_iter().filter(|&(point, share)| point > 0 && share > 0)
    }

    /// Rounded up, so that a point has at least as many parts as items. No real bin then holds
    /// more of a kind than the pricing allows.
    fn parts(&self, share: u128) -> usize {
        (share * PARTS as u128).div_ceil(self.instance.limits().capacity.into()) as usize
    }

    /// The parts at each point. `sizes` are sorted.
    fn points(&self, sizes: &[(Option<usize>, u64)]) -> BTreeMap<Point, usize> {
        let mut points = BTreeMap::new();
        for same in sizes.chunk_by(|a, b| a == b) {
            let (class, size) = same[0];
            for (point, share) in self.shares(size) {
                *points.entry((class, point)).or_default() += same.len() * self.parts(share);
            }
        }
        points
    }

    fn demand(&self, points: &BTreeMap<Point, usize>) -> Demand {
        let kinds = points.keys().map(|&(group, size)| ItemType { size, group, items: Vec::new() });
        let limits = Limits { capacity: self.steps, ..self.instance.limits() };
        Demand {
            counts: points.values().copied().collect(),
            ..Demand::new(kinds.collect(), limits)
        }
    }
}
