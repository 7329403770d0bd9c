//! The problem to solve: items, and what a bin may hold.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::Bound;
use super::classes::Classes;

/// One thing to pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The space that it takes.
    pub size: u64,
    /// A bin may hold only [`Limits::per_group`] items of one group.
    pub group: Option<u32>,
    /// Items of one family may share a bin, but `best` spreads them where that costs nothing.
    pub family: Option<u32>,
}

impl Item {
    /// An item that conflicts with nothing.
    pub fn new(size: u64) -> Self {
        Self { size, group: None, family: None }
    }

    /// Makes the item a member of `group`.
    pub fn in_group(self, group: u32) -> Self {
        Self { group: Some(group), ..self }
    }

    /// Makes the item a member of `family`.
    pub fn in_family(self, family: u32) -> Self {
        Self { family: Some(family), ..self }
    }
}

/// What one bin may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The largest sum of sizes.
    pub capacity: u64,
    /// The most items of one group.
    pub per_group: usize,
    /// The most items in all.
    pub items: usize,
}

impl Limits {
    /// The largest capacity. At this size, the load of a hundred bins still fits a signed 64-bit integer.
    pub const MAX_CAPACITY: u64 = 1 << 56;

    /// The paper's problem: one item of a group in a bin, and any number of items.
    pub fn new(capacity: u64) -> Self {
        Self { capacity, per_group: 1, items: usize::MAX }
    }

    /// Allows `per_group` items of one group in a bin.
    pub fn with_per_group(self, per_group: usize) -> Self {
        Self { per_group, ..self }
    }

    /// Allows at most `items` items in a bin.
    pub fn with_items(self, items: usize) -> Self {
        Self { items, ..self }
    }
}

/// Why items and limits do not make an [`Instance`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// One of the limits is zero.
    #[error("a limit of 0 leaves no space for any item")]
    ZeroLimit,
    /// The capacity is above [`Limits::MAX_CAPACITY`].
    #[error("the capacity is above 2^56; use a larger unit")]
    CapacityTooLarge,
    /// There are 2³¹ items or more.
    #[error("there are 2^31 items or more; pack them in parts")]
    TooManyItems,
    /// The item at this position fits no bin.
    #[error("item {0} is larger than a bin")]
    ItemTooLarge(usize),
}

/// A problem that has a solution: every item fits a bin by itself.
#[derive(Debug, Clone)]
pub struct Instance {
    items: Vec<Item>,
    limits: Limits,
    groups: Classes,
    families: Classes,
    /// Several steps of a plan ask for the lower bound, and it is worked out for the first.
    pub(super) known_bound: OnceLock<Bound>,
    pub(crate) scale: Option<Scale>,
}

/// The numbers that the user knows, where the sizes were divided by their common `factor`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    pub factor: u64,
    pub capacity: u64,
}

impl Instance {
    /// Checks the items against the limits.
    pub fn new(
        items: impl IntoIterator<Item = Item>,
        limits: Limits,
    ) -> Result<Self, InstanceError> {
        let items: Vec<Item> = items.into_iter().collect();
        if limits.capacity == 0 || limits.per_group == 0 || limits.items == 0 {
            return Err(InstanceError::ZeroLimit);
        }
        if limits.capacity > Limits::MAX_CAPACITY {
            return Err(InstanceError::CapacityTooLarge);
        }
        if i32::try_from(items.len()).is_err() {
            return Err(InstanceError::TooManyItems);
        }
        match items.iter().position(|item| item.size > limits.capacity) {
            Some(item) => Err(InstanceError::ItemTooLarge(item)),
            None => Ok(Self::of_checked(items, limits)),
        }
    }

    pub(super) fn of_checked(items: Vec<Item>, limits: Limits) -> Self {
        let groups = Classes::new(items.iter().map(|item| item.group));
        let families = Classes::new(items.iter().map(|item| item.family));
        Self { items, limits, groups, families, known_bound: OnceLock::new(), scale: None }
    }

    /// The items, in input order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// What one bin may hold.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// A problem with only the `chosen` items, numbered in that order.
    pub(crate) fn restricted_to(&self, chosen: &[usize]) -> Self {
        Self {
            scale: self.scale,
            ..Self::of_checked(chosen.iter().map(|&item| self.items[item]).collect(), self.limits)
        }
    }

    /// A problem with these items and other limits, which each must still fit.
    pub(crate) fn with_limits(&self, limits: Limits) -> Self {
        let scale = self.scale.filter(|_| limits.capacity == self.limits.capacity);
        Self { limits, known_bound: OnceLock::new(), scale, ..self.clone() }
    }

    pub(crate) fn own_scale(&self) -> Scale {
        self.scale.unwrap_or(Scale { factor: 1, capacity: self.limits.capacity })
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn size(&self, item: usize) -> u64 {
        self.items[item].size
    }

    pub(crate) fn groups(&self) -> &Classes {
        &self.groups
    }

    pub(crate) fn families(&self) -> &Classes {
        &self.families
    }

    pub(crate) fn total_size(&self) -> u128 {
        self.items.iter().map(|item| u128::from(item.size)).sum()
    }

    pub(crate) fn load(&self, items: &[usize]) -> u64 {
        items.iter().map(|&item| self.size(item)).sum()
    }

    /// Drops all but the `count` fullest bins.
    pub(crate) fn keep_fullest(&self, bins: &mut Vec<Vec<usize>>, count: usize) {
        bins.sort_by_cached_key(|bin| Reverse(self.load(bin)));
        bins.truncate(count);
    }

    /// All sizes, smallest first.
    pub(crate) fn sorted_sizes(&self) -> Vec<u64> {
        let mut sizes: Vec<u64> = self.items.iter().map(|item| item.size).collect();
        sizes.sort_unstable();
        sizes
    }

    /// The given items, largest first. Equal sizes stay in input order.
    pub(crate) fn largest_first(&self, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut keyed: Vec<_> =
            items.into_iter().map(|item| (Reverse(self.size(item)), item)).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, item)| item).collect()
    }
}
