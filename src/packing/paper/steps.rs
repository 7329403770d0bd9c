//! Retraces a finished packing item by item. The algorithms themselves record nothing.

use foldhash::HashMap;

use crate::packing::Instance;

/// Reasons are given for only this many of the bins that an item has passed over.
const MAX_REFUSALS: usize = 4;

/// Which bins an item tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Only the newest of its colour.
    Next,
    /// All of its colour, from the first on.
    First,
    /// None: each place of a bin chooses its item.
    Places,
}

/// How one item came to its bin.
pub struct Step {
    pub item: usize,
    pub colour: Option<usize>,
    pub bin: usize,
    pub is_new_bin: bool,

    /// The last few bins that it tried in vain.
    pub refusals: Vec<(usize, Refusal)>,
    /// How many it tried before those.
    pub earlier_refusals: usize,
}

/// Why a bin did not take an item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    GroupLimit,
    ItemLimit,
    /// `const` counts every item as the largest.
    NoPlace,
}

/// `bins` is what an algorithm has made of the instance, after giving the items these `colours`.
pub fn retrace(
    instance: &Instance,
    bins: &[Vec<usize>],
    colours: Option<&[usize]>,
    is_largest_first: bool,
    fit: Fit,
) -> Vec<Step> {
    let colour_of = |item: usize| colours.map(|colours| colours[item]);
    let mut order: Vec<usize> = match fit {
        Fit::Places => bins.concat(),
        _ if is_largest_first => instance.largest_first(0..instance.len()),
        _ => (0..instance.len()).collect(),
    };
    order.sort_by_key(|&item| colour_of(item));

    let mut replay = Replay::new(instance, bins);
    let mut steps = Vec::new();
    for items in order.chunk_by(|&a, &b| colour_of(a) == colour_of(b)) {
        let first_bin = replay.bin_of[items[0]];
        for &item in items {
            steps.push(Step { colour: colour_of(item), ..replay.place(item, first_bin, fit) });
        }
    }
    steps
}

/// The bins as they were when an item came.
struct Replay<'a> {
    instance: &'a Instance,
    bin_of: Vec<usize>,
    loads: Vec<u64>,
    counts: Vec<usize>,
    /// By bin and group.
    members: HashMap<(usize, usize), usize>,
}

impl<'a> Replay<'a> {
    fn new(instance: &'a Instance, bins: &[Vec<usize>]) -> Self {
        let mut bin_of = vec![0; instance.len()];
        for (bin, items) in bins.iter().enumerate() {
            items.iter().for_each(|&item| bin_of[item] = bin);
        }
        let (loads, counts) = (vec![0; bins.len()], vec![0; bins.len()]);
        Self { instance, bin_of, loads, counts, members: HashMap::default() }
    }

    /// `first_bin` is the first of the item's colour.
    fn place(&mut self, item: usize, first_bin: usize, fit: Fit) -> Step {
        let bin = self.bin_of[item];
        let is_new_bin = self.counts[bin] == 0;
        let tried = match fit {
            Fit::First => bin - first_bin,
            Fit::Next | Fit::Places => usize::from(is_new_bin && bin > first_bin),
        };
        let named = bin - tried.min(MAX_REFUSALS)..bin;
        let refusals = named.map(|other| (other, self.refusal(item, other, fit))).collect();

        self.loads[bin] += self.instance.size(item);
        self.counts[bin] += 1;
        *self.members.entry((bin, self.instance.groups().of(item))).or_default() += 1;
        let earlier_refusals = tried.saturating_sub(MAX_REFUSALS);
        Step { item, colour: None, bin, is_new_bin, refusals, earlier_refusals }
    }

    fn refusal(&self, item: usize, bin: usize, fit: Fit) -> Refusal {
        let limits = self.instance.limits();
        let members = self.members.get(&(bin, self.instance.groups().of(item)));
        if members.is_some_and(|&members| members >= limits.per_group) {
            Refusal::GroupLimit
        } else if self.counts[bin] >= limits.items {
            Refusal::ItemLimit
        } else if fit == Fit::Places {
            Refusal::NoPlace
        } else {
            Refusal::TooLarge
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{Item, Limits, Search};
    use crate::util::random::Random;

    #[test]
    fn every_item_has_one_step_and_every_reason_is_true_at_that_step() {
        let mut random = Random::new(0);
        let items: Vec<Item> = (0..80)
            .map(|_| Item::new(1 + random.below(60) as u64).in_group(random.below(12) as u32))
            .collect();
        let instance = Instance::new(items.clone(), Limits::new(100).with_items(4)).unwrap();
        for definition in crate::packing::of_the_paper() {
            let bins = definition.pack(&instance, &Search::default()).bins;
            let mut so_far = vec![Vec::new(); bins.len()];
            for step in definition.steps(&instance) {
                for &(bin, refusal) in &step.refusals {
                    let others: &[usize] = &so_far[bin];
                    assert!(match refusal {
                        Refusal::TooLarge => instance.load(others) + items[step.item].size > 100,
                        Refusal::GroupLimit =>
                            others.iter().any(|&it| items[it].group == items[step.item].group),
                        Refusal::ItemLimit => others.len() == 4,
                        Refusal::NoPlace => others.len() == 1,
                    });
                }
                so_far[step.bin].push(step.item);
            }
            assert_eq!(so_far, bins, "{}", definition.name());
        }
    }
}
