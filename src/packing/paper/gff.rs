//! `gff`: graph colouring, then first fit.

use super::colouring::Colouring;
use super::definition::Definition;
use super::first_fit::Queue;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// First fit on each colour alone (section 3.1, Theorem 5).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(6, 0), (6, 1), (4, 2), (4, 2)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gff").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [vec![0, 2], vec![1], vec![3]]);
/// ```
pub static GFF: Definition = Definition {
    name: "gff",
    description: "graph colouring, then first fit",
    pack,
    guarantee,
    colouring: Some(Colouring::by_rank),
    is_largest_first: false,
    fit: Fit::First,
};

fn pack(instance: &Instance) -> Packing {
    Colouring::by_rank(instance)
        .pack_each(|items| Queue::new(instance, items.iter().copied()).first_fit_of_colour())
}

pub(super) fn guarantee(instance: &Instance) -> Guarantee {
    Guarantee::Ratio(2.7).under_paper_rules(instance)
}
