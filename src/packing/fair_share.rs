//! Packing in which no group costs a bin: each is only spread as thinly as the bins allow.
//!
//! With n bins, a group of m items may have ⌈m / n⌉ in each. Cut into that many smaller groups, of
//! which a bin takes one item each, it is the paper's problem again. Where that would need another
//! bin, the shares give way.

use super::{Instance, Item, Packer, Packing, Search, best, cassettes, lower_bound};

/// Makes any algorithm pack fair shares. The instance must have no per-group limit.
pub(crate) struct FairShare<'a> {
    pub packer: &'a dyn Packer,
    pub has_two_sides: bool,
}

impl Packer for FairShare<'_> {
    fn name(&self) -> &'static str {
        self.packer.name()
    }

    fn searches(&self) -> bool {
        self.packer.searches()
    }

    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        let search = search.with_part_of_time(2);
        // Groups that were cut are stricter than the real rule, so only the free packing proves a bound.
        let free = self.packer.pack(instance, &search);
        let bound = free.bound.or_else(|| Some(lower_bound(instance)));

        if is_fair(instance, &free.bins) {
            return Packing { bins: free.bins, bound };
        }
        let fair = self.packer.pack(&for_bins(instance, free.bins.len()), &search).bins;
        let bins = if fair.len() <= free.bins.len() {
            fair
        } else {
            self.spread_groups(instance, free.bins, search.seed)
        };
        Packing { bins, bound }
    }
}

impl FairShare<'_> {
    /// Comes as close to fair shares as trades between these bins can.
    fn spread_groups(
        &self,
        instance: &Instance,
        bins: Vec<Vec<usize>>,
        seed: u64,
    ) -> Vec<Vec<usize>> {
        let items = instance.items().iter().map(|&item| Item { family: item.group, ..item });
        let by_groups = Instance::of_checked(items.collect(), instance.limits());
        let mut spread = best::spread_families(&by_groups, &bins, seed);
        if self.has_two_sides && !cassettes::make_sides_fit(instance, &mut spread).is_empty() {
            bins
        } else {
            spread
        }
    }
}

/// The instance with each group cut into groups of at most `bins` items of like size.
pub(crate) fn for_bins(instance: &Instance, bins: usize) -> Instance {
    let mut items: Vec<Item> = instance.items().to_vec();
    let mut number = 0;
    for group in instance.groups().iter() {
        let parts = group.len().div_ceil(bins);
        for part in
            instance.largest_first(group.iter().copied()).chunks(group.len().div_ceil(parts))
        {
            part.iter().for_each(|&item| items[item].group = Some(number));
            number += 1;
        }
    }
    let mut cut = Instance::of_checked(items, instance.limits().with_per_group(1));
    cut.scale = instance.scale;
    cut
}

/// Whether no bin has more than its share of any group, counting only the items in `bins`.
pub(crate) fn is_fair(instance: &Instance, bins: &[Vec<usize>]) -> bool {
    let groups = instance.groups();
    let mut members = vec![0usize; groups.count()];
    bins.iter().flatten().for_each(|&item| members[groups.of(item)] += 1);
    bins.iter().all(|bin| {
        let mut present: Vec<_> = bin.iter().map(|&item| groups.of(item)).collect();
        present.sort_unstable();
        present
            .chunk_by(|a, b| a == b)
            .all(|same| same.len() <= members[same[0]].div_ceil(bins.len()))
    })
}
