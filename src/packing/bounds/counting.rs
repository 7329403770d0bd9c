//! Bounds that count items. All `sizes` here are sorted, smallest first.

use crate::packing::{Bound, Instance, Limits, Reason};

/// A bin holds at most `per_bin` of the `items` largest items.
#[derive(Clone, Copy)]
pub struct Largest {
    pub items: usize,
    pub per_bin: usize,
}

impl Largest {
    pub fn bins(self) -> usize {
        self.items.div_ceil(self.per_bin)
    }
}

/// The largest items that, by their count alone, need the most bins.
pub fn among_the_largest(sizes: &[u64], limits: Limits) -> Largest {
    let mut best = Largest { items: 0, per_bin: 1 };
    // `sizes[start..end]` is the longest run from `start` that one bin holds.
    let mut end = 0;
    let mut load = 0;
    for start in 0..sizes.len() {
        while end < sizes.len() && load + sizes[end] <= limits.capacity {
            load += sizes[end];
            end += 1;
        }
        let these =
            Largest { items: sizes.len() - start, per_bin: (end - start).min(limits.items) };
        best = if these.bins() > best.bins() { these } else { best };
        load -= sizes[start];
    }
    best
}

/// Items over half a bin each need a bin of their own, and there the room runs out before the
/// places do. The items that cannot join them need further bins, by the limit on item counts.
pub fn places_beside_large_items(sizes: &[u64], limits: Limits) -> usize {
    let (small, large) = sizes.split_at(sizes.partition_point(|&size| 2 * size <= limits.capacity));
    if large.is_empty() || limits.items >= sizes.len() {
        return 0;
    }
    let running_totals = small.iter().scan(0, |total, &size| {
        *total += u128::from(size);
        Some(*total)
    });
    let totals: Vec<u128> = running_totals.collect();
    let mut best = 0;
    let mut all_room = 0;
    let mut guests = 0;
    for (bins, &size) in (1..).zip(large.iter().rev()) {
        // The rooms come smallest first, so no guest so far is larger than this one.
        let room = limits.capacity - size;
        all_room += u128::from(room);
        guests = (guests + max_fitting(&totals, room.into()).min(limits.items - 1))
            .min(max_fitting(&totals, all_room))
            .min(small.partition_point(|&other| other <= room));
        best = best.max(bins + (sizes.len() - bins - guests).div_ceil(limits.items));
    }
    best
}

fn max_fitting(totals: &[u128], room: u128) -> usize {
    totals.partition_point(|&total| total <= room)
}

/// A bound for `members`, of which a bin may hold `per_bin`, and the size s that gives it.
///
/// Take a size s of at most half a bin. The items above capacity − s each need a bin of their own,
/// and no member of size s or more fits beside them. Those members need further bins.
fn beside_large_items(
    members: &[u64],
    per_bin: usize,
    sizes: &[u64],
    capacity: u64,
) -> (usize, u64) {
    let mut best = (0, 0);
    for (start, &size) in members.iter().enumerate() {
        if 2 * size > capacity {
            break;
        }
        if start == 0 || members[start - 1] < size {
            let leaves_room = |&other: &u64| other <= capacity - size;
            let large = sizes.len() - sizes.partition_point(leaves_room);
            let shut_out = members.partition_point(leaves_room) - start;
            best = best.max((large + shut_out.div_ceil(per_bin), size));
        }
    }
    best
}

/// The best [`beside_large_items`] over all groups, with its size.
pub fn groups_beside_large_items(instance: &Instance, sizes: &[u64]) -> (Bound, u64) {
    let limits = instance.limits();
    let mut best = (Bound::new(0, Reason::Volume), 0);
    if sizes.last().is_none_or(|&largest| 2 * largest <= limits.capacity) {
        return best;
    }
    for group in instance.groups().iter().filter(|group| group.len() > limits.per_group) {
        let mut members: Vec<u64> = group.iter().map(|&item| instance.size(item)).collect();
        members.sort_unstable();
        let (bins, size) = beside_large_items(&members, limits.per_group, sizes, limits.capacity);
        if bins > best.0.bins {
            best = (Bound::new(bins, Reason::GroupAndLargeItems(group[0])), size);
        }
    }
    best
}
