//! Lower bounds: numbers of bins that no packing can go below.

mod counting;
mod dual_feasible;
pub(super) mod weighing;

use super::{Bound, Instance, Reason};

/// The highest of the bounds that take about as long as a sort. `best` may prove a higher one.
///
/// ```
/// use mixtape::packing::{Instance, Item, Limits, Reason, lower_bound};
///
/// // 24 units would fit three bins, but no two of these items fit one.
/// let instance = Instance::new([Item::new(6); 4], Limits::new(10)).unwrap();
/// let bound = lower_bound(&instance);
/// assert_eq!((bound.bins, bound.reason), (4, Reason::LargeItems));
/// ```
pub fn lower_bound(instance: &Instance) -> Bound {
    let none = Bound::new(0, Reason::Volume);
    *instance
        .known_bound
        .get_or_init(|| quick_bounds(instance).into_iter().fold(none, Bound::or_higher))
}

/// One bound for each reason, the simplest first.
pub(crate) fn quick_bounds(instance: &Instance) -> Vec<Bound> {
    let limits = instance.limits();
    let sizes = instance.sorted_sizes();
    let volume = instance.total_size().div_ceil(limits.capacity.into()) as usize;
    let largest_group = instance.groups().largest();
    let Some(&member) = largest_group.first() else { return Vec::new() };
    let large_items = (dual_feasible::bound(&sizes, limits.capacity).0)
        .max(counting::among_the_largest(&sizes, limits).bins())
        .max(counting::places_beside_large_items(&sizes, limits));
    vec![
        Bound::new(volume.max(1), Reason::Volume),
        Bound::new(largest_group.len().div_ceil(limits.per_group), Reason::Group(member)),
        Bound::new(sizes.len().div_ceil(limits.items), Reason::ItemCount),
        Bound::new(large_items, Reason::LargeItems),
        counting::groups_beside_large_items(instance, &sizes).0,
    ]
}
