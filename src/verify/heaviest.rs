//! Decides whether a disc can weigh more than a limit. This is a knapsack problem with groups.
//!
//! It shares no code with the search that found the weights, and uses only whole numbers. It builds
//! up the loads that no other load beats in both size and weight (Nemhauser and Ullmann, "Discrete
//! dynamic programming and capital allocation", Management Science 15(9), 1969).

use std::cmp::Reverse;

/// About ten seconds of work, and a few hundred megabytes.
const MAX_STEPS: u64 = 3_000_000_000;
const MAX_LOADS: usize = 8_000_000;

/// One track, or several together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Load {
    pub size: u64,
    pub weight: u64,
}

#[derive(Clone, Copy)]
pub struct Knapsack {
    pub capacity: u64,
    pub per_group: usize,
    pub max_tracks: usize,
    pub max_weight: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    Holds,
    TooHeavy,
    TooMuchWork,
}

/// For each number of tracks, the unbeaten loads by rising size. Where the number of tracks cannot
/// matter, all loads are in one list.
type Loads = Vec<Vec<Load>>;

impl Knapsack {
    /// A track that is in no group is a group of its own.
    pub fn decide(self, mut groups: Vec<Vec<Load>>) -> Answer {
        for group in &mut groups {
            group.retain(|track| track.weight > 0 && track.size <= self.capacity);
            group.sort_by_key(|track| Reverse(track.weight));
        }
        if self.heaviest_without_sizes(&groups) <= self.max_weight.into() {
            return Answer::Holds;
        }
        let groups = self.densest_first(groups);
        let mut search =
            Search { knapsack: self, is_counted: self.count_matters(&groups), steps: 0 };
        search.run(&groups).err().unwrap_or(Answer::Holds)
    }

    /// Each group is sorted, heaviest first.
    fn heaviest_without_sizes(self, groups: &[Vec<Load>]) -> u128 {
        let allowed = groups.iter().flat_map(|group| group.iter().take(self.per_group));
        let mut weights: Vec<u64> = allowed.map(|track| track.weight).collect();
        weights.sort_unstable();
        weights.into_iter().rev().take(self.max_tracks).map(u128::from).sum()
    }

    /// Groups within the limit are taken apart, and copies of a track beyond what fits are dropped.
    fn densest_first(self, groups: Vec<Vec<Load>>) -> Vec<Vec<Load>> {
        let (mut groups, free): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group.len() > self.per_group);
        let mut free = free.concat();
        free.sort_by_key(|track| (track.size, track.weight));
        for copies in free.chunk_by(|a, b| a == b) {
            let fitting = self.capacity.checked_div(copies[0].size).unwrap_or(u64::MAX);
            groups.extend(copies.iter().zip(0..fitting).map(|(&track, _)| vec![track]));
        }
        groups.iter_mut().for_each(|group| group.sort_by(by_falling_density));
        groups.sort_by(|a, b| by_falling_density(&a[0], &b[0]));
        groups
    }

    fn count_matters(self, groups: &[Vec<Load>]) -> bool {
        let mut sizes: Vec<u64> = groups.iter().flatten().map(|track| track.size).collect();
        sizes.sort_unstable();
        let one_too_many = sizes.get(..self.max_tracks.saturating_add(1));
        one_too_many.is_some_and(|sizes| {
            sizes.iter().copied().fold(0, u64::saturating_add) <= self.capacity
        })
    }
}

fn by_falling_density(a: &Load, b: &Load) -> std::cmp::Ordering {
    (u128::from(b.weight) * u128::from(a.size)).cmp(&(u128::from(a.weight) * u128::from(b.size)))
}

struct Search {
    knapsack: Knapsack,
    is_counted: bool,
    steps: u64,
}

impl Search {
    fn run(&mut self, groups: &[Vec<Load>]) -> Result<(), Answer> {
        let mut smallest_to_come = vec![u64::MAX; groups.len() + 1];
        for (index, group) in groups.iter().enumerate().rev() {
            let sizes = group.iter().map(|track| track.size);
            smallest_to_come[index] = sizes.fold(smallest_to_come[index + 1], u64::min);
        }
        let mut loads: Loads = vec![vec![Load::default()]];
        for (group, smallest) in groups.iter().zip(smallest_to_come) {
            for list in &mut loads {
                list.retain(|load| self.could_grow_too_heavy(*load, group[0], smallest));
            }
            loads = self.add_group(loads, group)?;
        }
        Ok(())
    }

    /// No track to come is denser than `densest`, or smaller than `smallest`.
    fn could_grow_too_heavy(&self, load: Load, densest: Load, smallest: u64) -> bool {
        let room = self.knapsack.capacity - load.size;
        let excess = self.knapsack.max_weight - load.weight + 1;
        room >= smallest
            && u128::from(room) * u128::from(densest.weight)
                >= u128::from(excess) * u128::from(densest.size)
    }

    fn add_group(&mut self, loads: Loads, group: &[Load]) -> Result<Loads, Answer> {
        let most = self.knapsack.per_group.min(group.len());
        // Entry n holds the loads with n tracks of this group.
        let mut by_members = vec![Loads::new(); most + 1];
        by_members[0] = loads;
        for &track in group {
            for members in (0..most).rev() {
                let (fewer, more) = by_members.split_at_mut(members + 1);
                self.add_track(&fewer[members], track, &mut more[0])?;
            }
        }
        let mut all = Loads::new();
        for loads in &by_members {
            for (count, list) in loads.iter().enumerate() {
                self.merge(&mut all, count, list.iter().copied())?;
            }
        }
        Ok(all)
    }

    fn add_track(&mut self, from: &Loads, track: Load, into: &mut Loads) -> Result<(), Answer> {
        let Knapsack { capacity, max_tracks, .. } = self.knapsack;
        for (count, list) in from.iter().enumerate().take(max_tracks) {
            let fitting = &list[..list.partition_point(|load| load.size <= capacity - track.size)];
            let grown = fitting.iter().map(|load| Load {
                size: load.size + track.size,
                weight: load.weight + track.weight,
            });
            self.merge(into, count + usize::from(self.is_counted), grown)?;
        }
        Ok(())
    }

    /// Adds `others`, which are sorted by size, to the loads of `count` tracks.
    fn merge(
        &mut self,
        loads: &mut Loads,
        count: usize,
        others: impl ExactSizeIterator<Item = Load>,
    ) -> Result<(), Answer> {
        loads.resize(loads.len().max(count + 1), Vec::new());
        let length = loads[count].len() + others.len();
        self.steps += 1 + length as u64;
        if self.steps > MAX_STEPS || length * loads.len() > MAX_LOADS {
            return Err(Answer::TooMuchWork);
        }
        let mut merged: Vec<Load> = Vec::with_capacity(length);
        let mut keep_if_unbeaten = |load: Load| {
            if merged.last().is_none_or(|last| load.weight > last.weight) {
                merged.push(load);
            }
        };
        let mut known = loads[count].iter().copied().peekable();
        for other in others {
            while let Some(load) = known.next_if(|load| load.size <= other.size) {
                keep_if_unbeaten(load);
            }
            keep_if_unbeaten(other);
        }
        known.for_each(keep_if_unbeaten);
        if merged.last().is_some_and(|load| load.weight > self.knapsack.max_weight) {
            return Err(Answer::TooHeavy);
        }
        loads[count] = merged;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::random::Random;

    fn heaviest_of_all_subsets(knapsack: Knapsack, groups: &[Vec<Load>]) -> u64 {
        let tracks: Vec<(usize, Load)> = (0..groups.len())
            .flat_map(|group| groups[group].iter().map(move |&track| (group, track)))
            .collect();
        let weight_of = |bits: usize| {
            let chosen: Vec<_> =
                (0..tracks.len()).filter(|at| bits >> at & 1 == 1).map(|at| tracks[at]).collect();
            let is_valid = chosen.len() <= knapsack.max_tracks
                && chosen.iter().map(|it| it.1.size).sum::<u64>() <= knapsack.capacity
                && chosen.chunk_by(|a, b| a.0 == b.0).all(|it| it.len() <= knapsack.per_group);
            is_valid.then(|| chosen.iter().map(|it| it.1.weight).sum())
        };
        (0..1 << tracks.len()).filter_map(weight_of).max().unwrap()
    }

    #[test]
    fn the_limit_holds_exactly_from_the_heaviest_disc_on() {
        let mut random = Random::new(0);
        for _ in 0..1500 {
            let mut groups = vec![Vec::new(); 1 + random.below(8)];
            for _ in 0..9 {
                let track = Load { size: random.below(12) as u64, weight: random.below(9) as u64 };
                let group = random.below(groups.len());
                groups[group].push(track);
            }
            let knapsack = Knapsack {
                capacity: 5 + random.below(25) as u64,
                per_group: [1, 1, 2, usize::MAX][random.below(4)],
                max_tracks: [2, 3, usize::MAX][random.below(3)],
                max_weight: 0,
            };
            let heaviest = heaviest_of_all_subsets(knapsack, &groups);
            let decide = |max_weight| Knapsack { max_weight, ..knapsack }.decide(groups.clone());
            assert_eq!(decide(heaviest), Answer::Holds, "{groups:?}");
            assert!(heaviest == 0 || decide(heaviest - 1) == Answer::TooHeavy, "{groups:?}");
        }
    }

    #[test]
    fn a_check_that_would_take_too_long_says_so() {
        // Every sum of these sizes is different and even, and only an odd one would be too heavy.
        let groups = (1..40).map(|bit| vec![Load { size: 1 << bit, weight: 1 << bit }]).collect();
        let capacity = (1 << 38) + 1;
        let knapsack =
            Knapsack { capacity, per_group: 1, max_tracks: 99, max_weight: capacity - 1 };
        assert_eq!(knapsack.decide(groups), Answer::TooMuchWork);
    }
}
