//! `gff-half`: `gff` with a colouring that keeps large items apart.

use foldhash::HashMap;

use super::colouring::Colouring;
use super::definition::Definition;
use super::first_fit::Queue;
use super::steps::Fit;
use crate::packing::{Guarantee, Instance, Packing};

/// Two items over half a bin can never share one, so they get distinct colours first
/// (section 3.2, Theorem 6).
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// let items = [(6, 0), (6, 1), (4, 2), (4, 2)].map(|(size, group)| Item::new(size).in_group(group));
/// let instance = Instance::new(items, Limits::new(10)).unwrap();
/// let packing = algorithm("gff-half").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins, [[0, 2], [1, 3]]);
/// ```
pub static GFF_HALF: Definition = Definition {
    name: "gff-half",
    description: "gff, with the items over half a bin coloured first",
    pack,
    guarantee,
    colouring: Some(colour),
    is_largest_first: false,
    fit: Fit::First,
};

fn pack(instance: &Instance) -> Packing {
    colour(instance)
        .pack_each(|items| Queue::new(instance, items.iter().copied()).first_fit_of_colour())
}

fn guarantee(instance: &Instance) -> Guarantee {
    Guarantee::Ratio(2.5).under_paper_rules(instance)
}

pub(super) fn colour(instance: &Instance) -> Colouring {
    let limits = instance.limits();
    let mut colours = vec![0; instance.len()];
    for (colour, item) in (0..instance.len()).filter(|it| is_large(instance, it)).enumerate() {
        colours[item] = colour;
    }
    for members in instance.groups().iter() {
        let large = members.iter().copied().filter(|it| is_large(instance, it));
        let mut uses: HashMap<usize, usize> = large.map(|item| (colours[item], 1)).collect();
        let mut lowest = 0;
        for &item in members.iter().filter(|item| !is_large(instance, item)) {
            while uses.get(&lowest) == Some(&limits.per_group) {
                uses.remove(&lowest);
                lowest += 1;
            }
            colours[item] = lowest;
            *uses.entry(lowest).or_default() += 1;
        }
    }
    Colouring(colours)
}

fn is_large(instance: &Instance, item: &usize) -> bool {
    2 * instance.size(*item) > instance.limits().capacity
}
