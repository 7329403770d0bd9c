//! `nff`: naive first fit.

use super::definition::Definition;
use super::first_fit::Queue;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// Takes the items in input order and uses the first bin that can take each (section 2.2;
/// Theorems 2 and 3 give the guarantee).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(1, 0), (1, 0), (1, 1), (1, 1)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("nff").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[0, 2], [1, 3]]);
/// ```
pub static NFF: Definition = Definition {
    name: "nff",
    description: "naive first fit",
    pack,
    guarantee,
    colouring: None,
    is_largest_first: false,
    fit: Fit::First,
};

fn pack(instance: &Instance) -> Packing {
    Packing::new(Queue::new(instance, 0..instance.len()).first_fit())
}

pub(super) fn guarantee(instance: &Instance) -> Guarantee {
    Guarantee::FirstFit(instance.groups().largest().len()).under_paper_rules(instance)
}
