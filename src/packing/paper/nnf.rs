//! `nnf`: naive next fit.

use super::definition::Definition;
use super::next_fit::next_fit;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// Takes the items in input order and uses only the newest bin (section 2.1). It has no
/// guarantee: it can use n/2 + 1 bins where 2 suffice (Theorem 1).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(1, 0), (1, 0), (1, 1), (1, 1)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("nnf").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [vec![0], vec![1, 2], vec![3]]);
/// ```
pub static NNF: Definition = Definition {
    name: "nnf",
    description: "naive next fit",
    pack,
    guarantee: |_| Guarantee::None,
    colouring: None,
    is_largest_first: false,
    fit: Fit::Next,
};

fn pack(instance: &Instance) -> Packing {
    let order: Vec<usize> = (0..instance.len()).collect();
    Packing::new(next_fit(instance, &order))
}
