//! First fit in logarithmic time, also when many bins have room but conflict.

use std::cmp::Reverse;

use super::occupancy::Occupancy;
use super::room_tree::RoomTree;
use crate::packing::Instance;

/// Items in the order of packing. Each carries its size and group, because looking those up in
/// sorted order would miss the processor's cache every time.
pub struct Queue<'a> {
    instance: &'a Instance,
    entries: Vec<QueuedItem>,
}

struct QueuedItem {
    size: u64,
    item: u32,
    group: u32,
}

impl<'a> Queue<'a> {
    pub fn new(instance: &'a Instance, items: impl Iterator<Item = usize>) -> Self {
        Self {
            instance,
            entries: items
                .map(|item| QueuedItem {
                    size: instance.size(item),
                    item: item as u32,
                    group: instance.groups().of(item) as u32,
                })
                .collect(),
        }
    }

    /// Equal sizes stay in input order.
    pub fn largest_first(mut self) -> Self {
        self.entries.sort_unstable_by_key(|entry| (Reverse(entry.size), entry.item));
        self
    }

    /// Puts each item into the first bin where it fits and does not conflict.
    pub fn first_fit(self) -> Vec<Vec<usize>> {
        let mut open_bins = OpenBins::new(&self);
        let mut occupancy = Occupancy::new(self.instance);
        for &QueuedItem { size, item, group } in &self.entries {
            // The tree and the occupancy only make this search quick. One bin is always empty.
            let bin = occupancy.first_bin_without_conflict(&mut open_bins.tree, size, group);
            occupancy.record(bin, item, group);
            open_bins.put(bin, size);
        }
        open_bins.into_bins(&self.entries)
    }

    /// First fit for the items of one colour, among which there are no conflicts.
    pub fn first_fit_of_colour(self) -> Vec<Vec<usize>> {
        let mut open_bins = OpenBins::new(&self);
        for entry in &self.entries {
            let bin = open_bins.tree.first_bin(entry.size);
            open_bins.put(bin, entry.size);
        }
        open_bins.into_bins(&self.entries)
    }
}

/// The bins so far.
struct OpenBins {
    tree: RoomTree,
    max_items: usize,
    counts: Vec<usize>,
    /// The bin of each item, in the order of placing.
    choices: Vec<u32>,
}

impl OpenBins {
    fn new(queue: &Queue) -> Self {
        let limits = queue.instance.limits();
        Self {
            tree: RoomTree::new(limits.capacity),
            max_items: limits.items,
            counts: Vec::new(),
            choices: Vec::with_capacity(queue.entries.len()),
        }
    }

    fn put(&mut self, bin: usize, size: u64) {
        if bin == self.counts.len() {
            self.counts.push(0);
        }
        self.counts[bin] += 1;
        self.tree.take(bin, size, self.counts[bin] == self.max_items);
        self.choices.push(bin as u32);
    }

    fn into_bins(self, order: &[QueuedItem]) -> Vec<Vec<usize>> {
        let mut bins: Vec<Vec<usize>> = self.counts.into_iter().map(Vec::with_capacity).collect();
        order
            .iter()
            .zip(self.choices)
            .for_each(|(entry, bin)| bins[bin as usize].push(entry.item as usize));
        bins
    }
}
