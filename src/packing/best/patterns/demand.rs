//! What is still to be packed, as a number of items of each kind.

use super::Pattern;
use crate::packing::{Instance, Limits};

/// Items that a pattern need not tell apart.
pub struct ItemType {
    pub size: u64,
    /// `None` if the group is too small to cause a conflict, or if groups are left out.
    pub group: Option<usize>,
    /// Largest first.
    pub items: Vec<usize>,
}

pub struct Demand {
    /// Smallest first, except that the kinds of a group stand together.
    pub kinds: Vec<ItemType>,
    /// How many items of each kind are not packed yet.
    pub counts: Vec<usize>,
    pub limits: Limits,
    /// A pattern with a lower load is known to be part of no solution.
    pub min_load: u64,
    /// Whether a pattern must also split into two halves of a bin.
    pub has_two_sides: bool,
    /// Nor is any of these patterns, or any that one of them dominates.
    pub refuted: Vec<Pattern>,
}

impl Demand {
    /// The instance as it is.
    pub fn exact(instance: &Instance) -> Self {
        let mut items: Vec<_> = (0..instance.len()).collect();
        items.sort_by_key(|&item| type_key(instance, item));
        let kinds =
            items.chunk_by(|&a, &b| type_key(instance, a) == type_key(instance, b)).map(|items| {
                let (group, size) = type_key(instance, items[0]);
                ItemType { size, group, items: items.to_vec() }
            });
        Self::new(kinds.collect(), instance.limits())
    }

    pub fn new(kinds: Vec<ItemType>, limits: Limits) -> Self {
        let counts = kinds.iter().map(|kind| kind.items.len()).collect();
        Self { kinds, counts, limits, min_load: 0, has_two_sides: false, refuted: Vec::new() }
    }

    pub fn is_met(&self) -> bool {
        self.counts.iter().all(|&count| count == 0)
    }

    /// Packs one bin. The pattern must be [available](Self::is_available).
    pub fn take(&mut self, pattern: &[usize]) {
        pattern.iter().for_each(|&kind| self.counts[kind] -= 1);
    }

    pub fn put_back(&mut self, pattern: &[usize]) {
        pattern.iter().for_each(|&kind| self.counts[kind] += 1);
    }

    pub fn load(&self, pattern: &[usize]) -> u64 {
        pattern.iter().map(|&kind| self.kinds[kind].size).sum()
    }

    pub fn total_size(&self) -> u128 {
        let sizes = self.kinds.iter().map(|kind| u128::from(kind.size));
        sizes.zip(&self.counts).map(|(size, &count)| size * count as u128).sum()
    }

    /// How many of the smallest items fit one bin, were there no other limit, in whole `unit`s.
    pub fn max_fitting(&self, unit: u64) -> usize {
        let sizes = self.kinds.iter().map(|kind| kind.size / unit);
        let mut sizes: Vec<_> = sizes.zip(self.counts.iter().copied()).collect();
        sizes.sort_unstable();
        let mut room = self.limits.capacity / unit;
        let mut fitting = 0;
        for (size, count) in sizes {
            let copies = room.checked_div(size).unwrap_or(u64::MAX).min(count as u64);
            room -= copies * size;
            fitting += copies as usize;
        }
        fitting
    }

    /// How many numbers of free places the pricing must tell apart: 1 if room always runs out first.
    pub fn counted_places(&self) -> usize {
        if self.limits.items < self.max_fitting(1) { self.limits.items.max(2) } else { 1 }
    }

    /// Whether enough items are left for the pattern, and it is full enough.
    pub fn is_available(&self, pattern: &[usize]) -> bool {
        pattern.chunk_by(|a, b| a == b).all(|same| same.len() <= self.counts[same[0]])
            && self.load(pattern) >= self.min_load
    }

    pub fn is_refuted(&self, pattern: &[usize]) -> bool {
        self.refuted.iter().any(|better| self.dominates(better, pattern))
    }

    /// Whether any packing with a bin of `worse` can be changed into one with a bin of `better`:
    /// each item of `better` swaps with items that take no more room. It may miss a way to do so.
    fn dominates(&self, better: &[usize], worse: &[usize]) -> bool {
        if better.first() < worse.first() {
            return false;
        }
        let mut hosts: Vec<(&ItemType, Option<u64>)> =
            better.iter().rev().map(|&kind| (&self.kinds[kind], None)).collect();
        worse.iter().map(|&kind| &self.kinds[kind]).all(|guest| {
            // Several items for one would raise the other bin's counts.
            let may_share = guest.group.is_none() && self.limits.items == usize::MAX;
            let host = hosts.iter_mut().find(|(host, taken)| {
                host.group == guest.group
                    && taken.unwrap_or(0) + guest.size <= host.size
                    && (taken.is_none() || may_share)
            });
            host.map(|(_, taken)| *taken.get_or_insert(0) += guest.size).is_some()
        })
    }

    pub fn allows(&self, pattern: &[usize]) -> bool {
        self.is_available(pattern)
            && !self.is_refuted(pattern)
            && (!self.has_two_sides || self.split(pattern, [self.limits.capacity / 2; 2]).is_some())
    }

    /// The kinds of an allowed pattern, those of the first side before those of the second.
    pub fn side_by_side(&self, pattern: &[usize]) -> Pattern {
        let sides = self.has_two_sides.then(|| self.split(pattern, [self.limits.capacity / 2; 2]));
        sides.flatten().map_or_else(|| pattern.to_vec(), |sides| sides.concat())
    }

    /// A way to put the pattern onto two sides with these rooms.
    fn split(&self, pattern: &[usize], rooms: [u64; 2]) -> Option<[Pattern; 2]> {
        let Some((&kind, rest)) = pattern.split_first() else { return Some(Default::default()) };
        let sides = if rooms[0] == rooms[1] { 0..1 } else { 0..2 };
        sides.into_iter().find_map(|side| {
            let mut rooms = rooms;
            rooms[side] = rooms[side].checked_sub(self.kinds[kind].size)?;
            let mut sides = self.split(rest, rooms)?;
            sides[side].push(kind);
            Some(sides)
        })
    }
}

fn type_key(instance: &Instance, item: usize) -> (Option<usize>, u64) {
    let groups = instance.groups();
    (
        Some(groups.of(item))
            .filter(|&group| groups.members(group).len() > instance.limits().per_group),
        instance.size(item),
    )
}
