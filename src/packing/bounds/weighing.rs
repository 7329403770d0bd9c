//! The quick bounds in the form of weights.

use super::{counting, dual_feasible};
use crate::packing::{Instance, Reason, Weights};

/// The ways to weigh the items, the simplest first.
pub const ALL: [fn(&Instance) -> Weights; 5] =
    [by_size, by_group, by_count, by_dual_feasible_function, by_group_and_large_items];

fn by_size(instance: &Instance) -> Weights {
    let items = instance.items().iter().map(|item| item.size).collect();
    Weights { items, bin: instance.limits().capacity }
}

fn by_group(instance: &Instance) -> Weights {
    let members = instance.groups().largest();
    one_for_each(instance, members, instance.limits().per_group.min(members.len()))
}

fn by_count(instance: &Instance) -> Weights {
    let largest = counting::among_the_largest(&instance.sorted_sizes(), instance.limits());
    let items = instance.largest_first(0..instance.len());
    one_for_each(instance, &items[..largest.items], largest.per_bin)
}

fn one_for_each(instance: &Instance, counted: &[usize], per_bin: usize) -> Weights {
    let mut items = vec![0; instance.len()];
    counted.iter().for_each(|&item| items[item] = 1);
    Weights { items, bin: per_bin.max(1) as u64 }
}

fn by_dual_feasible_function(instance: &Instance) -> Weights {
    let (_, function) = dual_feasible::bound(&instance.sorted_sizes(), instance.limits().capacity);
    let items = instance.items().iter().map(|item| function.weight(item.size)).collect();
    Weights { items, bin: function.full_bin() }
}

/// A large item weighs a whole bin, and so do as many members of the group as a bin may hold.
fn by_group_and_large_items(instance: &Instance) -> Weights {
    let limits = instance.limits();
    let (bound, size) = counting::groups_beside_large_items(instance, &instance.sorted_sizes());
    let Reason::GroupAndLargeItems(member) = bound.reason else {
        return one_for_each(instance, &[], 1);
    };
    let (groups, bin) = (instance.groups(), limits.per_group as u64);
    let weight = |item: usize| match instance.size(item) {
        large if large > limits.capacity - size => bin,
        other => u64::from(other >= size && groups.of(item) == groups.of(member)),
    };
    Weights { items: (0..instance.len()).map(weight).collect(), bin }
}
