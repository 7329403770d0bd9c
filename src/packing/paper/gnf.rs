//! `gnf`: graph colouring, then next fit.

use super::colouring::Colouring;
use super::next_fit::next_fit;
use crate::packing::{Guarantee, Instance, Packer, Packing, Search};

/// Next fit on each colour alone (section 3.1, Theorem 4).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(1, 0), (1, 0), (1, 1), (1, 1)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gnf").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[0, 2], [1, 3]]);
/// ```
pub struct ColouredNextFit;

impl Packer for ColouredNextFit {
    fn name(&self) -> &'static str {
        "gnf"
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        Colouring::by_rank(instance).pack_each(|items| next_fit(instance, items))
    }

    fn guarantee(&self, instance: &Instance) -> Guarantee {
        Guarantee::Ratio(3.0).under_paper_rules(instance)
    }
}
