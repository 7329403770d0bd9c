//! Lower bounds: numbers of bins that no packing can go below.

mod counting;
mod dual_feasible;
pub(super) mod weighing;

use super::Instance;
use crate::Progress;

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

/// A number of bins that every packing needs, and why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// No packing has fewer bins.
    pub bins: usize,
    /// The argument that shows it.
    pub reason: Reason,
}

/// The argument behind a [`Bound`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The sizes add up to more than one bin fewer would hold.
    Volume,
    /// The group of the item at this position has too many members.
    Group(usize),
    /// There are too many items for the limit on a bin's item count.
    ItemCount,
    /// Large items leave gaps that the other items cannot fill.
    LargeItems,
    /// Members of the group of the item at this position fit beside too few of the large items.
    GroupAndLargeItems(usize),
    /// No mix of the ways to fill a bin covers all items with fewer bins.
    Patterns,
    /// A complete search found no packing with fewer bins.
    Exhaustion,
}

impl Reason {
    /// What the literature calls the argument.
    fn name(self) -> &'static str {
        match self {
            Self::Volume => "the total size",
            Self::Group(_) => "the largest group",
            Self::ItemCount => "the number of items",
            Self::LargeItems => "the large items (L2 and dual feasible functions)",
            Self::GroupAndLargeItems(_) => "a group beside the large items",
            Self::Patterns => "the linear program (Gilmore and Gomory)",
            Self::Exhaustion => "a complete search",
        }
    }
}

impl Bound {
    pub(super) fn new(bins: usize, reason: Reason) -> Self {
        Self { bins, reason }
    }

    /// Takes a higher bound, and tells `progress` of it.
    pub(super) fn raise(&mut self, bins: usize, reason: Reason, progress: &dyn Progress) {
        if bins > self.bins {
            *self = Self::new(bins, reason);
            progress.explain(&self.sentence());
        }
    }

    pub(crate) fn sentence(self) -> String {
        format!("lower bound {}, from {}", self.bins, self.reason.name())
    }

    /// The higher of two bounds. On a tie `self` stays, so the simpler reason should come first.
    pub(super) fn or_higher(self, other: Self) -> Self {
        if other.bins > self.bins { other } else { self }
    }
}
