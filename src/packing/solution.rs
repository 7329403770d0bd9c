//! What an algorithm returns.

use super::{Bound, Instance};

/// The items of an [`Instance`], split into bins.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packing {
    /// For each bin, the positions of its items in the instance.
    pub bins: Vec<Vec<usize>>,
    /// The lower bound that the algorithm proved on its way, if it looked for one.
    pub bound: Option<Bound>,
}

impl Packing {
    /// A packing that comes with no proof.
    pub fn new(bins: Vec<Vec<usize>>) -> Self {
        Self { bins, bound: None }
    }

    /// Summed over bins and families, the items beyond ⌈the family's items / bins⌉.
    /// Zero means that every family is spread as thinly as it can be.
    pub fn crowding(&self, instance: &Instance) -> usize {
        self.bins.iter().map(|it| self.crowding_of(instance, it)).sum()
    }

    fn crowding_of(&self, instance: &Instance, bin: &[usize]) -> usize {
        let families = instance.families();
        let mut present: Vec<usize> = bin.iter().map(|&item| families.of(item)).collect();
        present.sort_unstable();
        present
            .chunk_by(|a, b| a == b)
            .map(|run| {
                let fair_share = families.members(run[0]).len().div_ceil(self.bins.len());
                run.len().saturating_sub(fair_share)
            })
            .sum()
    }
}

/// The items of `bins` in input order, and the same bins in terms of positions in that list.
pub(crate) fn renumber(bins: &[Vec<usize>]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut chosen = bins.concat();
    chosen.sort_unstable();
    let bins = bins
        .iter()
        .map(|bin| bin.iter().map(|item| chosen.partition_point(|other| other < item)).collect())
        .collect();
    (chosen, bins)
}

/// The first rule that a packing breaks. Bins and items are counted from 0.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// This bin holds nothing.
    #[error("bin {0} is empty")]
    Empty(usize),
    /// This bin is over its capacity.
    #[error("bin {0} is over its capacity")]
    Overfull(usize),
    /// This bin holds too many items.
    #[error("bin {0} holds too many items")]
    TooManyItems(usize),
    /// This bin holds too many items of one group.
    #[error("bin {0} holds too many items of one group")]
    Conflict(usize),
    /// This item does not exist, or is in no bin, or in several.
    #[error("item {0} is not packed exactly once")]
    NotOnce(usize),
    /// The packing has fewer bins than its own lower bound allows.
    #[error("the lower bound is above the number of bins")]
    FalseBound,
}

impl Packing {
    /// Checks every rule from the instance alone.
    pub fn check(&self, instance: &Instance) -> Result<(), Violation> {
        let items = instance.items();
        let limits = instance.limits();
        let mut packed = vec![false; items.len()];
        let mut groups = Vec::new();
        for (index, bin) in self.bins.iter().enumerate() {
            let mut load = 0u128;
            groups.clear();
            for &item in bin {
                match packed.get_mut(item) {
                    Some(seen @ false) => *seen = true,
                    _ => return Err(Violation::NotOnce(item)),
                }
                load += u128::from(items[item].size);
                groups.extend(items[item].group);
            }
            groups.sort_unstable();

            if bin.is_empty() {
                return Err(Violation::Empty(index));
            } else if load > u128::from(limits.capacity) {
                return Err(Violation::Overfull(index));
            } else if bin.len() > limits.items {
                return Err(Violation::TooManyItems(index));
            } else if groups.chunk_by(|a, b| a == b).any(|run| run.len() > limits.per_group) {
                return Err(Violation::Conflict(index));
            }
        }
        if let Some(item) = packed.iter().position(|seen| !seen) {
            return Err(Violation::NotOnce(item));
        }
        match self.bound {
            Some(bound) if bound.bins > self.bins.len() => Err(Violation::FalseBound),
            _ => Ok(()),
        }
    }
}
