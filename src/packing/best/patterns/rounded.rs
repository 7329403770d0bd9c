//! Patterns for large inputs. Sizes are rounded to a grid and groups are left out, so that there
//! are few kinds. The real items then fill the [`places`] in the patterns.

use super::demand::{Demand, ItemType};
use super::master::{Goal, MasterProblem};
use super::{Pattern, places};
use crate::packing::best::budget::Budget;
use crate::packing::best::state::State;
use crate::packing::{Instance, Limits};

/// The grid is as fine as these limits on the work of one pricing allow.
const FINEST_GRID: u64 = 2_000;
const MAX_KINDS: usize = 300;
const MAX_CELLS: usize = 1_500_000;
/// Up to this many items, the exact sizes are quick enough.
const FEW_ITEMS: usize = 250;
/// With more items in a bin than this, their rounding errors hide what there is to gain.
const MAX_ITEMS_PER_BIN: usize = 50;
/// A pattern with at least this part of the favourite's amount is packed along with it.
const FIXING_THRESHOLD: f64 = 0.8;

#[derive(Clone, Copy)]
pub enum Rounding {
    /// The errors nearly cancel out, and leave some bins a little overfull.
    Nearest,
    /// No bin is overfull, but each wastes a little.
    Up,
}

impl Rounding {
    /// The size on a grid with `grid` steps to a bin.
    fn apply(self, size: u64, capacity: u64, grid: u64) -> u64 {
        let scaled = u128::from(size) * u128::from(grid);
        let capacity = u128::from(capacity);
        let steps = match self {
            // It leans upwards, since patterns favour the kinds that were rounded down.
            Self::Nearest => ((scaled + capacity * 57 / 100) / capacity).max(1),
            Self::Up => scaled.div_ceil(capacity).max(1),
        };
        steps as u64
    }
}

/// Whether rounding is worth its time, on an instance that needs about this many bins. `exact_kinds` are
/// those of the tree, if there is one.
pub fn suits(instance: &Instance, bins: usize, exact_kinds: Option<usize>) -> bool {
    let has_fine_sizes = instance.limits().capacity > FINEST_GRID;
    let tree_is_as_quick = exact_kinds
        .is_some_and(|kinds| !has_fine_sizes || (kinds <= MAX_KINDS && 4 * kinds < instance.len()));
    (FEW_ITEMS..=MAX_ITEMS_PER_BIN * bins).contains(&instance.len()) && !tree_is_as_quick
}

/// Bins that keep to the limits on groups and item counts, but may overflow. It packs the patterns
/// that the linear program uses most, and solves it again for the rest.
pub fn pack<'a>(
    instance: &'a Instance,
    rounding: Rounding,
    budget: &mut Budget,
) -> Option<State<'a>> {
    let mut master = MasterProblem::new(on_a_grid(instance, rounding, budget), Vec::new());
    let mut patterns: Vec<Pattern> = Vec::new();
    while !master.demand.is_met() {
        let tolerance = if patterns.is_empty() { 0.05 } else { 0.2 };
        master.solve(Goal { tolerance, ..Goal::within(usize::MAX) }, budget);
        if budget.is_spent() {
            return None;
        }
        let basic_columns = master.basic_columns();
        let least = basic_columns.first()?.1.min(1.0) * FIXING_THRESHOLD;
        for (pattern, amount) in basic_columns.into_iter().filter(|(_, amount)| *amount >= least) {
            for _ in 0..(amount as usize).max(1) {
                if master.demand.is_available(&pattern) {
                    master.demand.take(&pattern);
                    patterns.push(pattern.clone());
                }
            }
        }
    }
    budget.spend(100 * instance.len() as u64);
    Some(places::fill(instance, &master.demand, &patterns))
}

/// The demand on the finest grid that is quick to price.
fn on_a_grid(instance: &Instance, rounding: Rounding, budget: &mut Budget) -> Demand {
    budget.spend(30 * instance.len() as u64);
    let limits = instance.limits();
    let order = instance.largest_first(0..instance.len());
    let mut grid = limits.capacity.min(FINEST_GRID);
    loop {
        let round = |&item: &usize| rounding.apply(instance.size(item), limits.capacity, grid);
        let mut kinds = Vec::new();
        let mut rest = &order[..];
        while let Some(size) = rest.last().map(round) {
            let (larger, same) = rest.split_at(rest.partition_point(|item| round(item) > size));
            kinds.push(ItemType { size, group: None, items: same.to_vec() });
            rest = larger;
        }
        let demand = Demand::new(kinds, Limits { capacity: grid, ..limits });
        let cells = (demand.kinds.len() + 1) * demand.counted_places() * grid as usize;
        if demand.kinds.len() <= MAX_KINDS && cells <= MAX_CELLS {
            return demand;
        }
        grid = grid * 7 / 8;
    }
}
