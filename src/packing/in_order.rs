//! Cuts a sequence into the fewest bins, and of those splits finds the most even.
//!
//! A stretch that fits a bin has no part that does not, so taking as much as fits each time gives
//! the fewest bins. "Most even" means the lightest fullest bin, and then the least sum of squares.

use std::ops::Range;

use super::Instance;

/// What may end just before an item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Break {
    Nothing,
    /// A side, but not a bin.
    Side,
    /// A bin or a side. The next one then needs this much more room.
    Bin(u64),
}

pub(crate) struct Sequence {
    sides: u64,
    side_capacity: u64,
    /// The sum of the sizes before each position.
    totals: Vec<u128>,
    /// The positions at which a side may start, and the end.
    side_starts: Vec<usize>,
    /// The positions at which a bin may start, and the end.
    starts: Vec<Start>,
}

#[derive(Clone, Copy)]
struct Start {
    position: usize,
    surcharge: u64,
    /// How far a bin from here could reach, by the limits on groups and counts alone.
    limit: usize,
}

impl Sequence {
    /// What lies between two possible starts of a bin must fit one. There are 1 or 2 `sides`.
    pub fn new(instance: &Instance, breaks: &[Break], sides: u64) -> Self {
        let count = instance.len();
        let mut totals = vec![0];
        for item in 0..count {
            totals.push(totals[item] + u128::from(instance.size(item)));
        }
        let limits = reach_within_limits(instance);
        let mut side_starts = Vec::new();
        let mut starts = Vec::new();
        for (position, &before) in breaks.iter().enumerate() {
            if before != Break::Nothing {
                side_starts.push(position);
            }
            if let Break::Bin(surcharge) = before {
                starts.push(Start { position, surcharge, limit: limits[position] });
            }
        }
        side_starts.push(count);
        starts.push(Start { position: count, surcharge: 0, limit: count });
        Self {
            sides,
            side_capacity: instance.limits().capacity / sides,
            totals,
            side_starts,
            starts,
        }
    }

    pub fn fewest_bins(&self) -> usize {
        self.greedy(self.side_capacity, usize::MAX).len() - 1
    }

    /// The longest beginning that fits `max_bins`: for each bin, the items of each side.
    pub fn split(&self, max_bins: usize) -> Vec<Vec<Range<usize>>> {
        let greedy = self.greedy(self.side_capacity, max_bins);
        let bins = greedy.len() - 1;
        let end = greedy[bins];
        let capacity = first_where(0..self.side_capacity, |capacity| {
            self.greedy(capacity, bins).last() >= Some(&end)
        });
        let cuts = self.least_squares(capacity, bins, end);
        let positions: Vec<usize> = cuts.into_iter().map(|cut| self.starts[cut].position).collect();
        positions.windows(2).map(|pair| self.sides_of(pair[0]..pair[1])).collect()
    }

    /// The cuts, as indices into `starts`, when each bin takes all that it can.
    fn greedy(&self, capacity: u64, max_bins: usize) -> Vec<usize> {
        let mut cuts = vec![0];
        let mut cut = 0;
        while cuts.len() <= max_bins && self.reach(cut, capacity) > cut {
            cut = self.reach(cut, capacity);
            cuts.push(cut);
        }
        cuts
    }

    /// The furthest cut that can end a bin which starts at `cut`.
    fn reach(&self, cut: usize, capacity: u64) -> usize {
        let Start { mut position, surcharge, limit } = self.starts[cut];
        for _ in 0..self.sides {
            let most = self.totals[position] + u128::from(capacity.saturating_sub(surcharge));
            let fitting = self.side_starts.partition_point(|&end| self.totals[end] <= most);
            position = self.side_starts[fitting - 1];
        }
        self.starts.partition_point(|end| end.position <= position.min(limit)) - 1
    }

    /// Each cut lies between where it would be if the bins were filled from the back and from the
    /// front. With the fewest bins those windows do not overlap, so the work is nearly linear.
    fn least_squares(&self, capacity: u64, bins: usize, end: usize) -> Vec<usize> {
        let latest = self.greedy(capacity, bins);
        let mut windows = vec![end..end + 1; bins + 1];
        for bin in (0..bins).rev() {
            let next = windows[bin + 1].start;
            let earliest =
                first_where(0..next as u64, |cut| self.reach(cut as usize, capacity) >= next);
            windows[bin] = earliest as usize..latest[bin] + 1;
        }
        let mut costs = vec![0.0; end + 1];
        let mut previous = vec![0; end + 1];
        for pair in windows.windows(2) {
            let mut table = Table { capacity, costs: &mut costs, previous: &mut previous };
            self.fill_window(pair[1].clone(), pair[0].clone(), &mut table);
        }
        let mut cuts: Vec<usize> =
            std::iter::successors(Some(end), |&cut| Some(previous[cut])).take(bins + 1).collect();
        cuts.reverse();
        cuts
    }

    /// Finds for each of `ends` the best of `starts`. A later end never has an earlier best start,
    /// so the middle one halves the search for the others.
    fn fill_window(&self, ends: Range<usize>, starts: Range<usize>, table: &mut Table) {
        if ends.is_empty() {
            return;
        }
        let end = ends.start.midpoint(ends.end - 1);
        let mut best = (f64::INFINITY, starts.end - 1);
        for start in starts.clone().filter(|&start| self.reach(start, table.capacity) >= end) {
            let load = self.load(self.starts[start].position..self.starts[end].position) as f64;
            let cost = table.costs[start] + load * load;
            // On a tie the earlier bin is the fuller.
            if cost <= best.0 {
                best = (cost, start);
            }
        }
        (table.costs[end], table.previous[end]) = best;
        self.fill_window(ends.start..end, starts.start..best.1 + 1, table);
        self.fill_window(end + 1..ends.end, best.1..starts.end, table);
    }

    fn sides_of(&self, bin: Range<usize>) -> Vec<Range<usize>> {
        if self.sides == 1 {
            return vec![bin];
        }
        let first = self.side_starts.partition_point(|&start| start <= bin.start);
        let turns = self.side_starts[first..].iter().copied().take_while(|&turn| turn <= bin.end);
        let turn = turns
            .min_by_key(|&turn| {
                (self.load(bin.start..turn).max(self.load(turn..bin.end)), bin.end - turn)
            })
            .unwrap_or(bin.end);
        vec![bin.start..turn, turn..bin.end]
    }

    fn load(&self, items: Range<usize>) -> u128 {
        self.totals[items.end] - self.totals[items.start]
    }
}

/// For each cut, the least sum of squares up to it, and the cut before it.
struct Table<'a> {
    capacity: u64,
    costs: &'a mut [f64],
    previous: &'a mut [usize],
}

/// The first number that passes a test which all later ones pass too, or else the end.
fn first_where(mut range: Range<u64>, passes: impl Fn(u64) -> bool) -> u64 {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if passes(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.start
}

fn reach_within_limits(instance: &Instance) -> Vec<usize> {
    let limits = instance.limits();
    let groups = instance.groups();
    let mut counts = vec![0; groups.count()];
    let mut end = 0;
    let mut reaches = Vec::with_capacity(instance.len());
    for start in 0..instance.len() {
        while end < instance.len()
            && end - start < limits.items
            && counts[groups.of(end)] < limits.per_group
        {
            counts[groups.of(end)] += 1;
            end += 1;
        }
        reaches.push(end);
        counts[groups.of(start)] -= 1;
    }
    reaches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{Item, Limits};
    use crate::util::random::Random;

    /// The bins, the fullest load and the sum of squares. Returns `None` if a bin breaks a limit.
    fn rank(instance: &Instance, bins: Vec<Vec<usize>>) -> Option<(usize, u64, u64)> {
        let loads: Vec<u64> = bins.iter().map(|bin| instance.load(bin)).collect();
        crate::packing::Packing::new(bins).check(instance).ok()?;
        Some((loads.len(), *loads.iter().max()?, loads.iter().map(|load| load * load).sum()))
    }

    #[test]
    fn no_way_to_cut_the_sequence_is_better() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let count = 1 + random.below(10);
            let items: Vec<Item> = (0..count)
                .map(|_| Item::new(random.below(12) as u64).in_group(random.below(4) as u32))
                .collect();
            let limits =
                Limits::new(20).with_per_group(1 + random.below(4)).with_items(2 + random.below(6));
            let instance = Instance::new(items, limits).unwrap();
            let all: Vec<usize> = (0..count).collect();
            let every_way = (0..1 << count).filter_map(|joins: u32| {
                rank(
                    &instance,
                    all.chunk_by(|_, &item| joins >> item & 1 == 1)
                        .map(<[usize]>::to_vec)
                        .collect(),
                )
            });
            let split = Sequence::new(&instance, &vec![Break::Bin(0); count], 1).split(usize::MAX);
            let found = split.into_iter().map(|sides| sides[0].clone().collect()).collect();
            assert_eq!(rank(&instance, found), every_way.min(), "{instance:?}");
        }
    }

    #[test]
    fn sides_break_only_where_they_may() {
        let instance = Instance::new([4, 4, 4, 4, 4].map(Item::new), Limits::new(20)).unwrap();
        let breaks = [Break::Bin(0), Break::Bin(0), Break::Nothing, Break::Side, Break::Nothing];
        assert_eq!(Sequence::new(&instance, &breaks, 2).split(9), [[0..1, 1..1], [1..3, 3..5]]);
        assert_eq!(Sequence::new(&instance, &[Break::Bin(0); 5], 2).split(1), [[0..2, 2..4]]);
    }
}
