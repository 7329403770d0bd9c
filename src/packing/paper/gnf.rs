//! `gnf`: graph colouring, then next fit.

use super::colouring::Colouring;
use super::definition::Definition;
use super::next_fit::next_fit;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// Next fit on each colour alone (section 3.1, Theorem 4).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(1, 0), (1, 0), (1, 1), (1, 1)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gnf").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[0, 2], [1, 3]]);
/// ```
pub static GNF: Definition = Definition {
    name: "gnf",
    description: "graph colouring, then next fit",
    pack,
    guarantee,
    colouring: Some(Colouring::by_rank),
    is_largest_first: false,
    fit: Fit::Next,
};

fn pack(instance: &Instance) -> Packing {
    Colouring::by_rank(instance).pack_each(|items| next_fit(instance, items))
}

fn guarantee(instance: &Instance) -> Guarantee {
    Guarantee::Ratio(3.0).under_paper_rules(instance)
}
