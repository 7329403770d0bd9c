//! `const`: the algorithm for items of one size.

use std::collections::BinaryHeap;

use super::definition::Definition;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// Treats every item as the largest, and fills each place in a bin from the group with the most
/// items left (section 4, Theorems 9 and 10).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(5, 0), (5, 1), (5, 2), (5, 2)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("const").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[2, 0], [1, 3]]);
/// ```
pub static CONST: Definition = Definition {
    name: "const",
    description: "assumes equal sizes, and takes from the largest group first",
    pack,
    guarantee,
    colouring: None,
    is_largest_first: false,
    fit: Fit::Places,
};

fn pack(instance: &Instance) -> Packing {
    let limits = instance.limits();
    let groups = instance.groups();
    let largest = instance.items().iter().map(|item| item.size).max().unwrap_or(0);
    let by_size = limits.capacity.checked_div(largest).unwrap_or(u64::MAX);
    let places = usize::try_from(by_size).unwrap_or(usize::MAX).min(limits.items);

    let rank = |group: usize| Rank::new(groups.members(group).len(), group);
    let mut waiting: BinaryHeap<Rank> = (0..groups.count()).map(rank).collect();
    let mut in_bin = vec![0; groups.count()];
    let mut bins = Vec::new();
    let mut chosen = Vec::new();
    let mut at_their_limit = Vec::new();
    while !waiting.is_empty() {
        while chosen.len() < places
            && let Some(rank) = waiting.pop()
        {
            chosen.push(rank);
            in_bin[rank.group()] += 1;
            match rank.with_one_fewer() {
                Some(rest) if in_bin[rank.group()] < limits.per_group => waiting.push(rest),
                rest => at_their_limit.extend(rest),
            }
        }
        let bin = chosen.drain(..).map(|rank| {
            in_bin[rank.group()] = 0;
            let members = groups.members(rank.group());
            members[members.len() - rank.left()]
        });
        bins.push(bin.collect());
        waiting.extend(at_their_limit.drain(..));
    }
    Packing::new(bins)
}

fn guarantee(instance: &Instance) -> Guarantee {
    let smallest = sizes(instance).min().unwrap_or(0);
    let largest = sizes(instance).max().unwrap_or(0);
    if smallest == largest {
        return Guarantee::Optimal;
    }
    // The theorem's 1 − δ − γ/δ, with δ the largest size and δ − γ the smallest.
    let min_fill =
        smallest as f64 / largest as f64 - largest as f64 / instance.limits().capacity as f64;
    if min_fill > 0.0 {
        Guarantee::Ratio(1.0 / min_fill).under_paper_rules(instance)
    } else {
        Guarantee::None
    }
}

fn sizes(instance: &Instance) -> impl Iterator<Item = u64> {
    instance.items().iter().map(|item| item.size)
}

/// A group's place in the heap: most items left first, then the earliest group. As one integer it
/// compares without a branch, and a heap of a million tracks' albums stays in the cache.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    fn new(left: usize, group: usize) -> Self {
        Self((left as u64) << 32 | u64::from(!(group as u32)))
    }

    fn left(self) -> usize {
        (self.0 >> 32) as usize
    }

    fn group(self) -> usize {
        !(self.0 as u32) as usize
    }

    fn with_one_fewer(self) -> Option<Self> {
        (self.left() > 1).then(|| Self::new(self.left() - 1, self.group()))
    }
}
