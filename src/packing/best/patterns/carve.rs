//! Packs most items of a large instance into bins that follow the patterns of a [`Grid`].
//!
//! Each round packs a part of what the linear program asks for, with real items that lie near the
//! pattern's points and fill the bin as well as they can. The program is then solved for the rest,
//! which makes up for the differences.

use std::collections::{BTreeMap, BTreeSet};

use super::Pattern;
use super::grid::{Grid, PARTS};
use super::master::Goal;
use crate::packing::best::budget::Budget;

/// Each round packs this part of the bins that are left.
const PART_PER_ROUND: f64 = 0.12;
/// This many items on each side of a point are tried for one of a bin's last places.
const NEIGHBOURS: usize = 4;
/// The other places of a bin take the nearest item.
const SEARCHED_PLACES: usize = 3;

/// Returns valid bins that hold all but about `items_to_leave` of the items.
pub fn carve(mut grid: Grid, items_to_leave: usize, budget: &mut Budget) -> Vec<Vec<usize>> {
    let instance = grid.instance;
    let mut stock = Stock::new();
    for item in 0..instance.len() {
        stock.entry(grid.class(item)).or_default().insert((instance.size(item), item));
    }
    let mut bins = Vec::new();
    let mut left = instance.len();
    while left > items_to_leave && !grid.master.demand.is_met() {
        let goal = Goal { tolerance: 0.005 * PARTS as f64, ..Goal::within(usize::MAX) };
        grid.master.solve(goal, budget);
        let before = left;
        for pattern in patterns_of_a_round(&grid) {
            if left <= items_to_leave || !budget.spend(20_000) {
                break;
            }
            let mut search =
                BinSearch { grid: &grid, stock: &stock, bin: Vec::new(), best: Vec::new() };
            search.fill(&pattern);
            let bin = search.best;
            for &item in &bin {
                stock.entry(grid.class(item)).or_default().remove(&(instance.size(item), item));
                grid.remove(item);
            }
            left -= bin.len();
            bins.extend((!bin.is_empty()).then_some(bin));
        }
        if left == before {
            break;
        }
    }
    bins
}

/// The patterns that the program uses most, each as often as it is to be packed now.
fn patterns_of_a_round(grid: &Grid) -> Vec<Pattern> {
    let columns = grid.master.basic_columns();
    let bins: f64 = columns.iter().map(|(_, parts)| parts / PARTS as f64).sum();
    let copies = columns.into_iter().flat_map(|(pattern, parts)| {
        std::iter::repeat_n(pattern, (parts / PARTS as f64 / 2.0).ceil() as usize)
    });
    copies.take((bins * PART_PER_ROUND).ceil() as usize).collect()
}

/// For each large group, and for all other items, the sizes and items that are not packed yet.
type Stock = BTreeMap<Option<usize>, BTreeSet<(u64, usize)>>;

struct BinSearch<'a> {
    grid: &'a Grid<'a>,
    stock: &'a Stock,
    bin: Vec<usize>,
    best: Vec<usize>,
}

impl BinSearch<'_> {
    /// Tries the ways to fill these places, and keeps the fullest bin.
    fn fill(&mut self, places: &[usize]) {
        let instance = self.grid.instance;
        let Some((&kind, others)) = places.split_first() else {
            if instance.load(&self.bin) > instance.load(&self.best) {
                self.best.clone_from(&self.bin);
            }
            return;
        };
        for item in self.candidates(kind, places.len()) {
            self.bin.push(item);
            self.fill(others);
            self.bin.pop();
        }
    }

    fn candidates(&self, kind: usize, places: usize) -> Vec<usize> {
        let instance = self.grid.instance;
        let kind = &self.grid.master.demand.kinds[kind];
        let Some(items) = self.stock.get(&kind.group) else { return Vec::new() };
        let room = instance.limits().capacity - instance.load(&self.bin);
        let (size, limit) =
            (self.grid.size_at(kind.size), self.grid.size_at(kind.size + 1).min(room));
        let is_allowed = |item: &usize| self.allows(*item);
        let up_to =
            |size: u64| items.range(..=(size, usize::MAX)).rev().map(|it| it.1).filter(is_allowed);
        match places {
            1 => up_to(limit).take(1).collect(),
            ..=SEARCHED_PLACES => {
                let larger = items.range((size + 1, 0)..).take_while(|it| it.0 <= limit);
                let larger = larger.map(|it| it.1).filter(is_allowed).take(NEIGHBOURS);
                up_to(size.min(room)).take(NEIGHBOURS).chain(larger).collect()
            }
            _ => up_to(size.min(room)).take(1).collect(),
        }
    }

    fn allows(&self, item: usize) -> bool {
        let groups = self.grid.instance.groups();
        let members = self.bin.iter().filter(|&&other| groups.of(other) == groups.of(item));
        !self.bin.contains(&item) && members.count() < self.grid.instance.limits().per_group
    }
}
