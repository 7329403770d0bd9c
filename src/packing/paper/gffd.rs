//! `gffd`: graph colouring, then first fit decreasing.

use super::colouring::Colouring;
use super::first_fit::Queue;
use super::gff::ColouredFirstFit;
use crate::packing::{Guarantee, Instance, Packer, Packing, Search};

/// First fit decreasing on each colour alone (section 3.1).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(4, 0), (6, 1), (4, 0)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gffd").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [vec![1, 0], vec![2]]);
/// ```
pub struct ColouredFirstFitDecreasing;

impl Packer for ColouredFirstFitDecreasing {
    fn name(&self) -> &'static str {
        "gffd"
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        Colouring::by_rank(instance).pack_each(|items| {
            Queue::new(instance, items.iter().copied()).largest_first().first_fit_of_colour()
        })
    }

    fn guarantee(&self, instance: &Instance) -> Guarantee {
        ColouredFirstFit.guarantee(instance)
    }
}
