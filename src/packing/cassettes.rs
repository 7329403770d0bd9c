//! Bins with two sides, each of half the capacity. The limits on groups and counts hold for both
//! sides together.
//!
//! A bin's items are kept in an order that can be cut in two so that both parts fit.

use std::cmp::Reverse;
use std::time::Instant;

use super::best::two_sides;
use super::{Bound, Instance, Packer, Packing, Reason, Search, lower_bound};

/// Sides that differ by less than this part of a side are equal: a second on a C90.
const EQUAL: u64 = 2700;
/// How many of the smallest items are searched over. The others go to the emptier side.
const SEARCHED_ITEMS: usize = 24;
/// The search for a split gives up after this many steps, or sooner once both sides fit.
const MAX_STEPS: u32 = 300_000;
const STEPS_TO_EVEN_OUT: u32 = 2_000;
/// How many other bins or sides are tried for one that needs a partner.
const MAX_PARTNERS: usize = 500;

/// Makes any algorithm pack cassettes.
pub(crate) struct Cassettes<'a>(pub &'a dyn Packer);

impl Packer for Cassettes<'_> {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn searches(&self) -> bool {
        self.0.searches()
    }

    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        let started = Instant::now();
        let (mut bins, mut bound) = self.pack_and_adapt(instance, search);
        if self.searches() && bins.len() > bound.bins {
            for &packer in super::of_the_paper() {
                let (other, _) = Cassettes(packer).pack_and_adapt(instance, search);
                bins = if other.len() < bins.len() { other } else { bins };
            }
            search
                .progress
                .explain(&format!("packed into {} cassettes, with both sides fitting", bins.len()));
            let search = search.with_rest_of_time(started);
            two_sides::improve(
                instance,
                &mut bins,
                &mut bound,
                |bin| split(instance, bin),
                &search,
            );
            bins.iter_mut().for_each(|bin| *bin = split(instance, bin).concat());
        }
        Packing { bins, bound: Some(bound) }
    }
}

impl Cassettes<'_> {
    /// Small items pack best as whole cassettes, which are then split. Large ones pack best as
    /// sides, which are then paired.
    fn pack_and_adapt(&self, instance: &Instance, search: &Search) -> (Vec<Vec<usize>>, Bound) {
        let search = search.with_part_of_time(3);
        let limits = instance.limits();
        let sides = instance
            .with_limits(crate::packing::Limits { capacity: limits.capacity / 2, ..limits });
        let whole = self.0.pack(instance, &search);
        let mut bound = whole
            .bound
            .unwrap_or_else(|| lower_bound(instance))
            .or_higher(bound_from_sides(lower_bound(&sides)));
        let mut bins = whole.bins;
        let homeless = make_sides_fit(instance, &mut bins);
        rehouse(instance, &mut bins, homeless);

        if bins.len() > bound.bins {
            let is_counted = limits.items < instance.len();
            let halved = sides.with_limits(sides.limits().with_items(limits.items.div_ceil(2)));
            search.progress.explain("now packing single sides, to be joined in pairs");
            let packed = self.0.pack(if is_counted { &halved } else { &sides }, &search);
            // Half the count on each side is stricter than the real limit, and proves nothing.
            if !is_counted && let Some(of_sides) = packed.bound {
                bound = bound.or_higher(bound_from_sides(of_sides));
            }
            let paired = pair(instance, packed.bins);
            bins = if paired.len() < bins.len() { paired } else { bins };
        }
        (bins, bound)
    }
}

fn bound_from_sides(bound: Bound) -> Bound {
    Bound::new(
        bound.bins.div_ceil(2),
        match bound.reason {
            Reason::Volume => Reason::Volume,
            _ => Reason::LargeItems,
        },
    )
}

/// Orders each bin so that it can be cut, and takes out and returns the items that prevent that.
pub(crate) fn make_sides_fit(instance: &Instance, bins: &mut [Vec<usize>]) -> Vec<usize> {
    let mut homeless = Vec::new();
    for bin in bins {
        loop {
            let [long, short] = split(instance, bin);
            let excess = instance.load(&long).saturating_sub(side_capacity(instance));
            *bin = [&long[..], &short].concat();
            if excess == 0 {
                break;
            }
            let is_enough = |item: usize| instance.size(item) >= excess;
            let least_loss =
                (0..long.len()).min_by_key(|&at| (!is_enough(long[at]), instance.size(long[at])));
            homeless.extend(least_loss.map(|at| bin.remove(at)));
        }
    }
    homeless
}

/// Puts each item onto a side that has room for it, on a new cassette if need be.
fn rehouse(instance: &Instance, bins: &mut Vec<Vec<usize>>, homeless: Vec<usize>) {
    bins.sort_by_cached_key(|bin| Reverse(instance.load(bin)));
    for item in instance.largest_first(homeless) {
        let has_moved_in = bins.iter_mut().rev().take(MAX_PARTNERS).any(|bin| {
            let has_room = instance.load(bin) + instance.size(item) <= instance.limits().capacity;
            // At the end it joins the second side, and at the start the first.
            has_room
                && may_share(instance, bin, &[item])
                && [bin.len(), 0].into_iter().any(|at| {
                    bin.insert(at, item);
                    let fits = instance.load(cut(instance, bin)[1]) <= side_capacity(instance);
                    if !fits {
                        bin.remove(at);
                    }
                    fits
                })
        });
        if !has_moved_in {
            bins.push(vec![item]);
        }
    }
}

/// Joins sides two by two where the limits allow it.
fn pair(instance: &Instance, mut sides: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    // Sides with many items have the fewest partners, so they choose first, among those with few.
    sides.sort_by_key(Vec::len);
    let mut waiting = std::collections::VecDeque::from(sides);
    let mut bins = Vec::new();
    while let Some(mut side) = waiting.pop_back() {
        let partner =
            waiting.iter().take(MAX_PARTNERS).position(|other| may_share(instance, &side, other));
        side.extend(partner.and_then(|at| waiting.remove(at)).unwrap_or_default());
        bins.push(side);
    }
    bins
}

fn may_share(instance: &Instance, some: &[usize], others: &[usize]) -> bool {
    let groups = instance.groups();
    let limits = instance.limits();
    let members = |item: usize| {
        some.iter().chain(others).filter(move |&&it| groups.of(it) == groups.of(item))
    };
    some.len() + others.len() <= limits.items
        && others.iter().all(|&item| members(item).count() <= limits.per_group)
}

/// The most items from the start that fit a side, and the rest.
pub(crate) fn cut<'a>(instance: &Instance, bin: &'a [usize]) -> [&'a [usize]; 2] {
    let mut load = 0;
    let fitting = bin.iter().take_while(|&&item| {
        load += instance.size(item);
        load <= side_capacity(instance)
    });
    bin.split_at(fitting.count()).into()
}

/// The most even split that is found, the longer side first. It fits if the bin's own order does.
pub(crate) fn split(instance: &Instance, bin: &[usize]) -> [Vec<usize>; 2] {
    let items = instance.largest_first(bin.iter().copied());
    let (fixed, searched) = items.split_at(items.len().saturating_sub(SEARCHED_ITEMS));
    let mut sides = [Vec::new(), Vec::new()];
    let mut loads = [0, 0];
    for &item in fixed {
        let emptier = usize::from(loads[1] < loads[0]);
        sides[emptier].push(item);
        loads[emptier] += instance.size(item);
    }

    let given = cut(instance, bin);
    let mut search = SplitSearch {
        sizes: searched.iter().map(|&item| instance.size(item)).collect(),
        side: side_capacity(instance),
        even: instance.load(bin).div_ceil(2) + side_capacity(instance) / EQUAL / 2,
        longest: instance.load(given[0]).max(instance.load(given[1])),
        best: None,
        steps: 0,
    };
    search.place(0, loads, 0);
    match search.best {
        Some(bits) => (0..)
            .zip(searched)
            .for_each(|(at, &item)| sides[usize::from(bits >> at & 1 == 1)].push(item)),
        None => sides = given.map(<[usize]>::to_vec),
    }
    sides.sort_by_key(|side| Reverse(instance.load(side)));
    sides
}

struct SplitSearch {
    sizes: Vec<u64>,
    side: u64,
    /// A longer side of this load is as good as any.
    even: u64,
    /// The longer side of the best split so far, which has a bit for each item on the second side.
    longest: u64,
    best: Option<u32>,
    steps: u32,
}

impl SplitSearch {
    fn place(&mut self, index: usize, loads: [u64; 2], bits: u32) {
        self.steps += 1;
        let fits = self.longest <= self.side;
        let is_done = self.steps > MAX_STEPS
            || (fits && (self.longest <= self.even || self.steps > STEPS_TO_EVEN_OUT));
        if is_done || loads[0].max(loads[1]) >= self.longest {
            return;
        }
        let Some(&size) = self.sizes.get(index) else {
            (self.longest, self.best) = (loads[0].max(loads[1]), Some(bits));
            return;
        };
        let emptier = usize::from(loads[1] < loads[0]);
        for side in [emptier, 1 - emptier] {
            let mut loads = loads;
            loads[side] += size;
            self.place(index + 1, loads, bits | (side as u32) << index);
        }
    }
}

fn side_capacity(instance: &Instance) -> u64 {
    instance.limits().capacity / 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{ALGORITHMS, Item, Limits};
    use crate::util::random::Random;

    /// Tries every side for every item.
    fn fits(instance: &Instance, item: usize, sides: &mut [Vec<usize>]) -> bool {
        if item == instance.len() {
            return true;
        }
        let cassettes_in_use = sides.chunks(2).filter(|it| !it.concat().is_empty()).count();
        (0..sides.len().min(2 * cassettes_in_use + 1)).any(|side| {
            let cassette = [&sides[side][..], &sides[side ^ 1]].concat();
            let load = instance.load(&sides[side]) + instance.size(item);
            if load > side_capacity(instance) || !may_share(instance, &cassette, &[item]) {
                return false;
            }
            sides[side].push(item);
            let rest_fits = fits(instance, item + 1, sides);
            sides[side].pop();
            rest_fits
        })
    }

    #[test]
    fn best_finds_and_proves_the_fewest_cassettes() {
        let mut random = Random::new(3);
        for round in 0..400 {
            let items: Vec<Item> = (0..10)
                .map(|_| Item::new(200 + random.below(700) as u64).in_group(random.below(6) as u32))
                .collect();
            let limits = Limits::new(1800).with_items([3, usize::MAX, usize::MAX][round % 3]);
            let instance = Instance::new(items, limits).unwrap();
            let fewest = (1..).find(|n| fits(&instance, 0, &mut vec![Vec::new(); 2 * n])).unwrap();

            let packing = Cassettes(ALGORITHMS[0]).pack(&instance, &Search::default());
            assert_eq!(packing.check(&instance), Ok(()));
            assert!(packing.bins.iter().all(|bin| instance.load(cut(&instance, bin)[1]) <= 900));
            assert_eq!([packing.bins.len(), packing.bound.unwrap().bins], [fewest; 2], "{round}");
        }
    }
}
