//! `nffd`: naive first fit decreasing.

use super::definition::Definition;
use super::first_fit::Queue;
use super::steps::Fit;
use crate::packing::{Instance, Packing};

/// `nff` after a stable sort by falling size (section 3.3).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(4, 0), (4, 1), (6, 2), (6, 3)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("nffd").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[2, 0], [3, 1]]);
/// ```
pub static NFFD: Definition = Definition {
    name: "nffd",
    description: "naive first fit decreasing",
    pack,
    guarantee: super::nff::guarantee,
    colouring: None,
    is_largest_first: true,
    fit: Fit::First,
};

fn pack(instance: &Instance) -> Packing {
    Packing::new(Queue::new(instance, 0..instance.len()).largest_first().first_fit())
}
