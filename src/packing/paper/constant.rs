//! `const`: the algorithm for items of one size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::packing::{Guarantee, Instance, Packer, Packing, Search};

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
pub struct ConstantSize;

impl Packer for ConstantSize {
    fn name(&self) -> &'static str {
        "const"
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        let (limits, groups) = (instance.limits(), instance.groups());
        let largest = instance.items().iter().map(|item| item.size).max().unwrap_or(0);
        let by_size = limits.capacity.checked_div(largest).unwrap_or(u64::MAX);
        let places = usize::try_from(by_size).unwrap_or(usize::MAX).min(limits.items);

        let mut waiting: BinaryHeap<_> = groups
            .iter()
            .enumerate()
            .map(|(group, members)| (members.len(), Reverse(group)))
            .collect();
        let mut in_bin = vec![0; groups.count()];
        let mut bins = Vec::new();
        while !waiting.is_empty() {
            let mut bin = Vec::new();
            let mut at_their_limit = Vec::new();
            while bin.len() < places
                && let Some((left, Reverse(group))) = waiting.pop()
            {
                let members = groups.members(group);
                bin.push(members[members.len() - left]);
                in_bin[group] += 1;
                match left - 1 {
                    0 => {}
                    left if in_bin[group] < limits.per_group => {
                        waiting.push((left, Reverse(group)))
                    }
                    left => at_their_limit.push((left, Reverse(group))),
                }
            }
            bin.iter().for_each(|&item| in_bin[groups.of(item)] = 0);
            waiting.extend(at_their_limit);
            bins.push(bin);
        }
        Packing::new(bins)
    }

    fn guarantee(&self, instance: &Instance) -> Guarantee {
        let sizes = || instance.items().iter().map(|item| item.size);
        let (smallest, largest) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        if smallest == largest {
            return Guarantee::Optimal;
        }
        // The theorem's 1 − δ − γ/δ, with δ the largest size and δ − γ the smallest.
        let least_fill =
            smallest as f64 / largest as f64 - largest as f64 / instance.limits().capacity as f64;
        if least_fill > 0.0 {
            Guarantee::Ratio(1.0 / least_fill).under_paper_rules(instance)
        } else {
            Guarantee::None
        }
    }
}
