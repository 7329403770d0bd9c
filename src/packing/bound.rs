//! A lower bound with its reason.

use crate::Progress;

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
