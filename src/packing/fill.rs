//! Adds a varied choice of items to bins. No item goes from one bin to another.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Instance;
use crate::util::random::Random;

/// A slot with less than this part of it free is full.
const FULL: u64 = 20_000;
/// Only a gap of more than this part of a slot is worth a second item of a family.
const WORTH_CROWDING: u64 = 1_000;
/// With less than this part free, swaps close the gap. Searching on would favour tiny items.
const NEARLY_FULL: u64 = 8;
/// How many of the emptiest slots an item looks at, for one that lacks its family.
const SLOTS_COMPARED: usize = 8;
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
    /// `(free space, slot)`, sorted by free space.
    rooms: BTreeSet<(u64, Reverse<usize>)>,
    loads: Vec<u64>,
    /// By bin and group.
    members: HashMap<(usize, usize), usize>,
    /// By bin and family.
    relatives: HashMap<(usize, usize), usize>,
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
    /// The `sides` of each bin follow each other among the `slots`.
    pub fn new(instance: &'a Instance, slots: &[Vec<usize>], sides: usize) -> Self {
        let mut filler = Self {
            instance,
            sides,
            slots: vec![Vec::new(); slots.len()],
            rooms: BTreeSet::new(),
            loads: vec![0; slots.len()],
            members: HashMap::default(),
            relatives: HashMap::default(),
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

    /// The bins that have an item, each side after the one before.
    pub fn into_bins(self) -> Vec<Vec<usize>> {
        self.slots
            .chunks(self.sides)
            .map(<[Vec<usize>]>::concat)
            .filter(|it| !it.is_empty())
            .collect()
    }

    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().flatten().copied()
    }

    /// Takes a varied choice of `candidates`, until no other of them can be added. The items that
    /// are there already stay.
    pub fn add(&mut self, candidates: &[usize], random: &mut Random) {
        let fixed: &[usize] = &self.slots.iter().map(Vec::len).collect::<Vec<_>>();
        let before = self.clone();
        self.add_once(fixed, candidates, random);
        // Where a few large items fill a slot, luck matters, and another try costs little.
        for _ in 0..(ITEMS_TRIED / (candidates.len() + self.members.len()).max(1)).min(MAX_TRIES) {
            if (0..self.slots.len()).all(|slot| self.room(slot) <= self.capacity() / FULL) {
                return;
            }
            let mut other = before.clone();
            other.add_once(fixed, candidates, random);
            if other.total_load() > self.total_load() {
                *self = other;
            }
        }
    }

    pub fn total_load(&self) -> u128 {
        self.loads.iter().copied().map(u128::from).sum()
    }

    fn add_once(&mut self, fixed: &[usize], candidates: &[usize], random: &mut Random) {
        let mut waiting = self.varied_order(candidates, random);
        let mut is_nearly_full = false;
        waiting.retain(|&item| {
            let most_room = self.rooms.last().map_or(0, |&(room, _)| room);
            is_nearly_full |=
                most_room < self.instance.size(item).min(self.capacity() / NEARLY_FULL);
            is_nearly_full || !self.try_to_put(item)
        });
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
    pub fn varied_order(&self, candidates: &[usize], random: &mut Random) -> Vec<usize> {
        let families = self.instance.families();
        let mut sizes: Vec<u64> = candidates.iter().map(|&item| self.instance.size(item)).collect();
        sizes.sort_unstable();
        let median = sizes.get(sizes.len() / 2).copied().unwrap_or(0);
        let mut seen = vec![0; families.count()];
        self.slots.iter().flatten().for_each(|&item| seen[families.of(item)] += 1);
        let mut order = candidates.to_vec();
        random.shuffle(&mut order);
        order.sort_by_cached_key(|&item| {
            let is_outsize = self.instance.size(item) > 4 * median;
            seen[families.of(item)] += usize::from(!is_outsize);
            (is_outsize, seen[families.of(item)])
        });
        order
    }

    /// Puts the item into one of the emptiest slots that may take it, with the fewest of its family.
    fn try_to_put(&mut self, item: usize) -> bool {
        let roomy = self.rooms.range((self.instance.size(item), Reverse(usize::MAX))..).rev();
        let slot = roomy
            .map(|&(_, Reverse(slot))| slot)
            .filter(|&slot| self.has_place(slot) && self.takes_group(slot, item))
            .take(SLOTS_COMPARED)
            .min_by_key(|&slot| self.relatives_in(slot, item));
        slot.inspect(|&slot| self.put(slot, item)).is_some()
    }

    /// Swaps the items after the first `fixed` for larger ones.
    fn top_up(&mut self, slot: usize, fixed: usize, waiting: &mut BTreeSet<(u64, usize)>) {
        for _ in 0..MAX_SWAPS {
            if self.room(slot) <= self.capacity() / FULL {
                return;
            }

            let swaps = (fixed..self.slots[slot].len())
                .filter_map(|position| self.best_swap(slot, position, waiting));
            let may_crowd = self.room(slot) > self.capacity() / WORTH_CROWDING;
            let swaps = swaps.filter(|swap| swap.keeps_variety || may_crowd);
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
                || self.relatives_in(slot, larger) == 0,
            gain: larger_size - size,
            position,
            larger,
        });
        swaps.max()
    }

    /// How many items of this one's family the slot's bin has.
    fn relatives_in(&self, slot: usize, item: usize) -> usize {
        self.relatives.get(&self.family_key(slot, item)).copied().unwrap_or(0)
    }

    fn family_key(&self, slot: usize, item: usize) -> (usize, usize) {
        (slot / self.sides, self.instance.families().of(item))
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
        *self.relatives.entry(self.family_key(slot, item)).or_default() += 1;
        self.set_load(slot, self.loads[slot] + self.instance.size(item));
    }

    fn take(&mut self, slot: usize, position: usize) -> usize {
        let item = self.slots[slot].swap_remove(position);
        *self.members.entry(self.key(slot, item)).or_default() -= 1;
        *self.relatives.entry(self.family_key(slot, item)).or_default() -= 1;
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
