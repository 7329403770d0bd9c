//! First fit in logarithmic time, also when many bins have room but conflict.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::notes::Notes;
use super::room_tree::RoomTree;
use crate::packing::Instance;

/// A group up to this size just steps past its own bins, which is cheaper than keeping [`Notes`].
const SMALL_GROUP: usize = 64;

/// Items in the order of packing. Each carries its size and group, because looking those up in
/// sorted order would miss the processor's cache every time.
pub struct Queue<'a> {
    instance: &'a Instance,
    entries: Vec<Entry>,
}

struct Entry {
    size: u64,
    item: u32,
    group: u32,
}

impl<'a> Queue<'a> {
    pub fn new(instance: &'a Instance, items: impl Iterator<Item = usize>) -> Self {
        let entry = |item| Entry {
            size: instance.size(item),
            item: item as u32,
            group: instance.groups().of(item) as u32,
        };
        Self { instance, entries: items.map(entry).collect() }
    }

    /// Equal sizes stay in input order.
    pub fn largest_first(mut self) -> Self {
        self.entries.sort_unstable_by_key(|entry| (Reverse(entry.size), entry.item));
        self
    }

    /// Puts each item into the first bin where it fits and does not conflict.
    pub fn first_fit(self) -> Vec<Vec<usize>> {
        let (per_group, groups) = (self.instance.limits().per_group, self.instance.groups());
        let mut shelf = Shelf::new(&self);
        let (mut bin_of, mut recorded) = (vec![u32::MAX; self.instance.len()], 0);
        let mut signatures: Vec<u128> = Vec::new();
        let large = (0..groups.count()).filter(|&group| groups.members(group).len() > SMALL_GROUP);
        let mut notes: HashMap<u32, Notes> =
            large.map(|group| (group as u32, Notes::default())).collect();
        for &Entry { size, group, .. } in &self.entries {
            if let Some(notes) = notes.get_mut(&group) {
                let bin = notes.first_bin(&shelf.tree, size);
                notes.record(bin, per_group);
                shelf.put(bin, size);
                continue;
            }
            let bits = signature(group);
            let mut members_in = |bin: usize| {
                // Filled in only when it is needed: scattered writes cost less in a batch.
                for (entry, &choice) in
                    self.entries[recorded..].iter().zip(&shelf.choices[recorded..])
                {
                    bin_of[entry.item as usize] = choice;
                }
                recorded = shelf.choices.len();
                let members = groups.members(group as usize).iter();
                members.filter(|&&member| bin_of[member] == bin as u32).count()
            };
            signatures.resize(shelf.counts.len() + 1, 0);
            let mut bin = shelf.tree.first_bin(size);
            while signatures[bin] & bits == bits && members_in(bin) >= per_group {
                bin = shelf.tree.next_bin(bin, size);
            }
            signatures[bin] |= bits;
            shelf.put(bin, size);
        }
        shelf.into_bins(&self.entries)
    }

    /// The same for the items of one colour, among which there are no conflicts.
    pub fn first_fit_of_colour(self) -> Vec<Vec<usize>> {
        let mut shelf = Shelf::new(&self);
        for entry in &self.entries {
            let bin = shelf.tree.first_bin(entry.size);
            shelf.put(bin, entry.size);
        }
        shelf.into_bins(&self.entries)
    }
}

/// Three of 128 bits. A bin that lacks one of them has none of the group, which rules out nearly
/// every conflict without a look at the group's members (a Bloom filter).
fn signature(group: u32) -> u128 {
    let scrambled = group.wrapping_mul(0x9e37_79b9);
    [25, 18, 11].into_iter().fold(0, |bits, shift| bits | 1 << ((scrambled >> shift) % u128::BITS))
}

/// The bins so far.
struct Shelf {
    tree: RoomTree,
    most_items: usize,
    counts: Vec<usize>,
    /// The bin of each item, in the order of placing.
    choices: Vec<u32>,
}

impl Shelf {
    fn new(queue: &Queue) -> Self {
        let limits = queue.instance.limits();
        Self {
            tree: RoomTree::new(limits.capacity),
            most_items: limits.items,
            counts: Vec::new(),
            choices: Vec::with_capacity(queue.entries.len()),
        }
    }

    fn put(&mut self, bin: usize, size: u64) {
        if bin == self.counts.len() {
            self.counts.push(0);
        }
        self.counts[bin] += 1;
        self.tree.take(bin, size, self.counts[bin] == self.most_items);
        self.choices.push(bin as u32);
    }

    fn into_bins(self, order: &[Entry]) -> Vec<Vec<usize>> {
        let mut bins: Vec<Vec<usize>> = self.counts.into_iter().map(Vec::with_capacity).collect();
        order
            .iter()
            .zip(self.choices)
            .for_each(|(entry, bin)| bins[bin as usize].push(entry.item as usize));
        bins
    }
}
