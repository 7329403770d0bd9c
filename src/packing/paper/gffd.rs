//! `gffd`: graph colouring, then first fit decreasing.

use super::colouring::Colouring;
use super::definition::Definition;
use super::first_fit::Queue;
use super::steps::Fit;
use crate::packing::{Instance, Packing};

/// First fit decreasing on each colour alone (section 3.1).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(4, 0), (6, 1), (4, 0)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gffd").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [vec![1, 0], vec![2]]);
/// ```
pub static GFFD: Definition = Definition {
    name: "gffd",
    description: "graph colouring, then first fit decreasing",
    pack,
    guarantee: super::gff::guarantee,
    colouring: Some(Colouring::by_rank),
    is_largest_first: true,
    fit: Fit::First,
};

fn pack(instance: &Instance) -> Packing {
    Colouring::by_rank(instance).pack_each(|items| {
        Queue::new(instance, items.iter().copied()).largest_first().first_fit_of_colour()
    })
}
