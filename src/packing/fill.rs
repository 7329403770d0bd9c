//! Adds items to bins that already have some. No item goes from one bin to another.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::Instance;
use crate::util::random::Random;

/// A slot with less than this part of it free is full.
const FULL: u64 = 2_000;
/// How many waiting items are asked to take an item's place, and how many swaps a slot may make.
const OFFERS: usize = 50;
const MAX_SWAPS: usize = 20;
const MAX_TRIES: usize = 30;
const ITEMS_TRIED: usize = 20_000;

/// Valid bins that are being filled. A *slot* is a bin, or one side of it.
#[derive(Clone)]
pub(crate) struct Filler<'a> {
    instance: &'a Instance,
    sides: usize,
    slots: Vec<Vec<usize>>,
    /// Each slot after its room.
    rooms: BTreeSet<(u64, Reverse<usize>)>,
    loads: Vec<u64>,
    /// By bin and group.
    members: HashMap<(usize, usize), usize>,
}

/// The item at `position` in a slot makes way for a `larger` one. The better swap is the greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    keeps_variety: bool,
    gain: u64,
    position: usize,
    larger: usize,
}

impl<'a> Filler<'a> {
    /// Each bin has so many `sides` in a row among the `slots`.
    pub fn new(instance: &'a Instance, slots: &[Vec<usize>], sides: usize) -> Self {
        let mut filler = Self {
            instance,
            sides,
            slots: vec![Vec::new(); slots.len()],
            rooms: BTreeSet::new(),
            loads: vec![0; slots.len()],
            members: HashMap::default(),
        };
        for (slot, items) in slots.iter().enumerate() {
            filler.set_load(slot, 0);
            items.iter().for_each(|&item| filler.put(slot, item));
        }
        filler
    }

    pub fn into_slots(self) -> Vec<Vec<usize>> {
        self.slots
    }

    /// Takes a varied choice of `candidates`, until no other of them can be added.
    pub fn add(&mut self, candidates: &[usize], random: &mut Random) {
        let fixed: Vec<usize> = self.slots.iter().map(Vec::len).collect();
        self.add_around(&fixed, candidates, random);
    }

    /// The same, but the items that are there may be swapped for larger candidates too.
    pub fn add_or_swap(&mut self, candidates: &[usize], random: &mut Random) {
        self.add_around(&vec![0; self.slots.len()], candidates, random);
    }

    /// `fixed` says for each slot how many of its first items must stay.
    fn add_around(&mut self, fixed: &[usize], candidates: &[usize], random: &mut Random) {
        let before = self.clone();
        self.add_once(fixed, candidates, random);
        // Where a few large items fill a slot, luck matters, and another try costs little.
        for _ in 0..(ITEMS_TRIED / (candidates.len() + self.members.len()).max(1)).min(MAX_TRIES) {
            if (0..self.slots.len()).all(|slot| self.room(slot) <= self.capacity() / FULL) {
                return;
            }
            let mut other = before.clone();
            let loosened = other.loosen(fixed, random);
            other.add_once(fixed, &[candidates, &loosened].concat(), random);
            if other.total_load() > self.total_load() {
                *self = other;
            }
        }
    }

    /// Takes out about half of the items that need not stay, and returns them. Swaps alone could
    /// never replace one item by two.
    fn loosen(&mut self, fixed: &[usize], random: &mut Random) -> Vec<usize> {
        let mut loosened = Vec::new();
        for (slot, &fixed) in fixed.iter().enumerate() {
            for position in (fixed..self.slots[slot].len()).rev() {
                if random.below(2) == 0 {
                    loosened.push(self.take(slot, position));
                }
            }
        }
        loosened
    }

    fn total_load(&self) -> u128 {
        self.loads.iter().copied().map(u128::from).sum()
    }

    fn add_once(&mut self, fixed: &[usize], candidates: &[usize], random: &mut Random) {
        let mut waiting = self.varied_order(candidates, random);
        waiting.retain(|&item| !self.try_to_put(item));
        let mut by_size: BTreeSet<(u64, usize)> =
            waiting.into_iter().map(|item| (self.instance.size(item), item)).collect();
        for (slot, &fixed) in fixed.iter().enumerate() {
            self.top_up(slot, fixed, &mut by_size);
        }
        // A swap may have freed the place of a group.
        for (_, item) in by_size.into_iter().rev() {
            self.try_to_put(item);
        }
    }

    /// One of every family before the second of any. Outsize items would push out many others.
    fn varied_order(&self, candidates: &[usize], random: &mut Random) -> Vec<usize> {
        let families = self.instance.families();
        let mut sizes: Vec<u64> = candidates.iter().map(|&item| self.instance.size(item)).collect();
        sizes.sort_unstable();
        let median = sizes.get(sizes.len() / 2).copied().unwrap_or(0);
        let mut seen = vec![0; families.count()];
        self.slots.iter().flatten().for_each(|&item| seen[families.of(item)] += 1);
        let mut order = candidates.to_vec();
        random.shuffle(&mut order);
        order.sort_by_cached_key(|&item| {
            seen[families.of(item)] += 1;
            (self.instance.size(item) > 4 * median, seen[families.of(item)])
        });
        order
    }

    /// Puts the item into the emptiest slot that may take it.
    fn try_to_put(&mut self, item: usize) -> bool {
        let roomy = self.rooms.range((self.instance.size(item), Reverse(usize::MAX))..).rev();
        let slot = roomy
            .map(|&(_, Reverse(slot))| slot)
            .find(|&slot| self.has_place(slot) && self.takes_group(slot, item));
        slot.inspect(|&slot| self.put(slot, item)).is_some()
    }

    /// Swaps the items after the first `fixed` for larger ones.
    fn top_up(&mut self, slot: usize, fixed: usize, waiting: &mut BTreeSet<(u64, usize)>) {
        for _ in 0..MAX_SWAPS {
            if self.room(slot) <= self.capacity() / FULL {
                return;
            }
            let families = self.families_beside(slot);
            let swaps = (fixed..self.slots[slot].len())
                .filter_map(|position| self.best_swap(slot, position, waiting, &families));
            let Some(Swap { position, larger, .. }) = swaps.max() else { return };
            let smaller = self.take(slot, position);
            waiting.remove(&(self.instance.size(larger), larger));
            waiting.insert((self.instance.size(smaller), smaller));
            self.put(slot, larger);
        }
    }

    fn best_swap(
        &self,
        slot: usize,
        position: usize,
        waiting: &BTreeSet<(u64, usize)>,
        present_families: &HashSet<usize>,
    ) -> Option<Swap> {
        let item = self.slots[slot][position];
        let size = self.instance.size(item);
        let groups = self.instance.groups();
        let families = self.instance.families();
        let offers =
            waiting.range((size + 1, 0)..=(size + self.room(slot), usize::MAX)).rev().take(OFFERS);
        let allowed = offers.filter(|&&(_, other)| {
            groups.of(other) == groups.of(item) || self.takes_group(slot, other)
        });
        let swaps = allowed.map(|&(larger_size, larger)| Swap {
            keeps_variety: families.of(larger) == families.of(item)
                || !present_families.contains(&families.of(larger)),
            gain: larger_size - size,
            position,
            larger,
        });
        swaps.max()
    }

    /// The families on all sides of a slot's bin.
    fn families_beside(&self, slot: usize) -> HashSet<usize> {
        let items = self.bin_of(slot).iter().flatten();
        items.map(|&item| self.instance.families().of(item)).collect()
    }

    fn bin_of(&self, slot: usize) -> &[Vec<usize>] {
        &self.slots[slot - slot % self.sides..][..self.sides]
    }

    fn has_place(&self, slot: usize) -> bool {
        self.bin_of(slot).iter().map(Vec::len).sum::<usize>() < self.instance.limits().items
    }

    fn takes_group(&self, slot: usize, item: usize) -> bool {
        self.members
            .get(&self.key(slot, item))
            .is_none_or(|&count| count < self.instance.limits().per_group)
    }

    fn put(&mut self, slot: usize, item: usize) {
        self.slots[slot].push(item);
        *self.members.entry(self.key(slot, item)).or_default() += 1;
        self.set_load(slot, self.loads[slot] + self.instance.size(item));
    }

    fn take(&mut self, slot: usize, position: usize) -> usize {
        let item = self.slots[slot].swap_remove(position);
        *self.members.entry(self.key(slot, item)).or_default() -= 1;
        self.set_load(slot, self.loads[slot] - self.instance.size(item));
        item
    }

    fn set_load(&mut self, slot: usize, load: u64) {
        self.rooms.remove(&(self.room(slot), Reverse(slot)));
        self.loads[slot] = load;
        self.rooms.insert((self.room(slot), Reverse(slot)));
    }

    fn key(&self, slot: usize, item: usize) -> (usize, usize) {
        (slot / self.sides, self.instance.groups().of(item))
    }

    fn capacity(&self) -> u64 {
        self.instance.limits().capacity / self.sides as u64
    }

    fn room(&self, slot: usize) -> u64 {
        self.capacity().saturating_sub(self.loads[slot])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{Item, Limits};

    #[test]
    fn the_room_is_filled_around_what_is_there() {
        let items = [(5, 0), (5, 0), (3, 1), (4, 1), (5, 1)]
            .map(|(size, group)| Item::new(size).in_group(group));
        let instance = Instance::new(items, Limits::new(10)).unwrap();
        for seed in 0..10 {
            let mut filler = Filler::new(&instance, &[vec![0]], 1);
            filler.add(&[1, 2, 3, 4], &mut Random::new(seed));
            assert_eq!(filler.into_slots(), [[0, 4]]);
        }
    }
}
