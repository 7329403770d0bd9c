//! Searches among whole cassettes: bins of two sides that share their limits.

use super::budget::{Budget, DEFAULT_STEPS};
use super::patterns::branch::{Tree, Verdict};
use crate::packing::{Bound, Instance, Reason, Search};
use crate::util::random::Random;

/// Where more items can share a cassette, trying all ways to split a pattern takes too long.
const MAX_ITEMS_PER_BIN: usize = 20;
const FIRST_TURN: u64 = 1_000_000;
/// A larger instance would not get through one round of moves.
const MAX_ITEMS: usize = 5_000;

/// A cassette's two sides.
pub type Sides = [Vec<usize>; 2];

/// Looks for fewer cassettes and for a higher bound, by turns. Each bin of `bins` can be split
/// into sides that fit, and `split` does that.
pub(crate) fn improve(
    instance: &Instance,
    bins: &mut Vec<Vec<usize>>,
    bound: &mut Bound,
    split: impl Fn(&[usize]) -> Sides,
    search: &Search,
) {
    if instance.len() > MAX_ITEMS {
        return;
    }
    let mut budget = search.time_limit.map_or(Budget::of_steps(DEFAULT_STEPS / 2), Budget::of_time);
    let mut random = Random::new(search.seed);
    let tree = has_few_per_bin(instance).then(|| Tree::new(instance, bins)).flatten();
    let mut tree = tree.map(Tree::with_two_sides);
    let mut turn = FIRST_TURN;
    while bins.len() > bound.bins && budget.spend(1) {
        let fewer = bins.len() - 1;
        let mut shuffler =
            Shuffler::without_the_emptiest(instance, bins.iter().map(|bin| split(bin)));
        if budget.lend(turn, |budget| shuffler.make_fit(&mut random, budget)) {
            *bins = shuffler.into_bins();
            search
                .progress
                .explain(&format!("packed into {} cassettes, by moves between sides", bins.len()));
            continue;
        }
        if let Some(tree) = &mut tree {
            let by_patterns = budget.lend(turn, |budget| tree.bound(bound.bins, fewer, budget));
            bound.raise(by_patterns, Reason::Patterns, search.progress);
            match budget.lend(turn, |budget| tree.decide(fewer, budget)) {
                Verdict::Packed(found) => {
                    *bins = found;
                    search.progress.explain(&format!(
                        "packed into {} cassettes, by branch and price",
                        bins.len()
                    ));
                }
                Verdict::Impossible => bound.raise(fewer + 1, Reason::Exhaustion, search.progress),
                Verdict::Unknown => {}
            }
        }
        turn = turn.saturating_mul(2);
    }
}

fn has_few_per_bin(instance: &Instance) -> bool {
    let limits = instance.limits();
    let one_too_many = instance.sorted_sizes().into_iter().take(MAX_ITEMS_PER_BIN + 1);
    instance.len().min(limits.items) <= MAX_ITEMS_PER_BIN
        || one_too_many.fold(0, u64::saturating_add) > limits.capacity
}

/// Moves and swaps items until no side is too long and no cassette breaks a limit. Each side that
/// stays at fault counts for more, which is the breakout method as in [`squeeze`](crate::packing::best::squeeze).
struct Shuffler<'a> {
    instance: &'a Instance,
    /// Sides 2n and 2n + 1 are one cassette.
    sides: Vec<Vec<usize>>,
    penalties: Vec<u128>,
}

impl<'a> Shuffler<'a> {
    fn without_the_emptiest(
        instance: &'a Instance,
        cassettes: impl Iterator<Item = Sides>,
    ) -> Self {
        let mut cassettes: Vec<Sides> = cassettes.collect();
        cassettes.sort_by_cached_key(|sides| std::cmp::Reverse(instance.load(&sides.concat())));
        let homeless = cassettes.pop().unwrap_or_default().concat();
        let mut sides: Vec<Vec<usize>> = cassettes.into_iter().flatten().collect();
        for item in instance.largest_first(homeless) {
            if let Some(emptiest) = sides.iter_mut().min_by_key(|side| instance.load(side)) {
                emptiest.push(item);
            }
        }
        Self { instance, penalties: vec![1; sides.len()], sides }
    }

    fn into_bins(self) -> Vec<Vec<usize>> {
        self.sides.chunks(2).map(<[Vec<usize>]>::concat).filter(|bin| !bin.is_empty()).collect()
    }

    /// Returns false if it runs out of budget.
    fn make_fit(&mut self, random: &mut Random, budget: &mut Budget) -> bool {
        while budget.spend(20 * self.instance.len() as u64) {
            let faulty: Vec<usize> =
                (0..self.sides.len()).filter(|&side| self.fault(side) > 0).collect();
            if faulty.is_empty() {
                return true;
            }
            let side = faulty[random.below(faulty.len())];
            let (start, count) = (random.below(self.sides.len()), self.sides.len());
            let mut others = (start..count).chain(0..start).filter(|&other| other != side);
            if !others.any(|other| self.exchange(side, other, budget)) {
                self.penalties[side] += 1;
            }
        }
        false
    }

    /// Makes the first move or swap that lowers the cost. Returns false if there is none.
    fn exchange(&mut self, side: usize, other: usize, budget: &mut Budget) -> bool {
        let before = self.cost(side, other);
        let places = self.sides[side].len() + self.sides[other].len();
        for ours in 0..self.sides[side].len() {
            if !budget.spend((10 * places * places) as u64) {
                return false;
            }
            for theirs in 0..self.sides[other].len() {
                self.swap([side, ours], [other, theirs]);
                if self.cost(side, other) < before {
                    return true;
                }
                self.swap([side, ours], [other, theirs]);
            }
            let item = self.sides[side].remove(ours);
            self.sides[other].push(item);
            if self.cost(side, other) < before {
                return true;
            }
            self.sides[other].pop();
            self.sides[side].insert(ours, item);
        }
        false
    }

    fn swap(&mut self, [side, ours]: [usize; 2], [other, theirs]: [usize; 2]) {
        let item = self.sides[side][ours];
        self.sides[side][ours] = std::mem::replace(&mut self.sides[other][theirs], item);
    }

    /// Of both sides of both cassettes.
    fn cost(&self, side: usize, other: usize) -> u128 {
        [side, side ^ 1, other, other ^ 1]
            .iter()
            .map(|&it| self.penalties[it] * self.fault(it))
            .sum()
    }

    /// The side's overflow. An item that breaks a limit counts as a part of a side.
    fn fault(&self, side: usize) -> u128 {
        let (limits, groups) = (self.instance.limits(), self.instance.groups());
        let items = &self.sides[side];
        let cassette = items.iter().chain(&self.sides[side ^ 1]);
        let crowds = |item: &&usize| {
            let members = cassette.clone().filter(|&&other| groups.of(other) == groups.of(**item));
            members.count() > limits.per_group
        };
        let too_many = cassette.clone().count().saturating_sub(limits.items).min(items.len());
        let breaches = (items.iter().filter(crowds).count() + too_many) as u128;
        let load: u128 = items.iter().map(|&item| u128::from(self.instance.size(item))).sum();
        let capacity = u128::from(limits.capacity);
        load.saturating_sub(capacity / 2) + breaches * (capacity / 100 + 1)
    }
}
