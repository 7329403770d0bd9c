//! Bin packing with clique conflicts, on integers. Nothing here knows of music or files.
//!
//! ```
//! use mixtape::packing::{self, Instance, Item, Limits, Search};
//!
//! // Three groups of two items, each item half a bin.
//! let items = [0, 1, 0, 2, 1, 2].map(|group| Item::new(5).in_group(group));
//! let instance = Instance::new(items, Limits::new(10))?;
//!
//! let best = packing::algorithm("best").expect("best is built in");
//! let packing = best.pack(&instance, &Search::default());
//! packing.check(&instance)?;
//! assert_eq!(packing.bins.len(), 3);
//! assert_eq!(packing::lower_bound(&instance).bins, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod bounds;
pub(crate) mod cassettes;
mod check;
mod classes;
pub(crate) mod fair_share;
mod guarantee;
mod instance;
mod paper;
pub(crate) mod themes;

use std::time::Duration;

use crate::progress::{Progress, Silent};

pub(crate) use best::{meets_bound_quickly, select};
pub use bounds::{Bound, Reason, lower_bound};
pub use check::Violation;
pub use guarantee::Guarantee;
pub use instance::{Instance, InstanceError, Item, Limits};

/// Every algorithm, the default first. `--algo`, `compare` and the property tests follow this list.
pub static ALGORITHMS: &[&dyn Packer] = &[
    &best::Best,
    &paper::nnf::NaiveNextFit,
    &paper::nff::NaiveFirstFit,
    &paper::nffd::NaiveFirstFitDecreasing,
    &paper::gnf::ColouredNextFit,
    &paper::gff::ColouredFirstFit,
    &paper::gffd::ColouredFirstFitDecreasing,
    &paper::gff_half::LargeItemsColouredFirst,
    &paper::constant::ConstantSize,
];

/// Finds an algorithm by name, in any letter case. `gff-½` is `gff-half`.
pub fn algorithm(name: &str) -> Option<&'static dyn Packer> {
    let name = name.to_lowercase().replace('½', "half");
    ALGORITHMS.iter().copied().find(|packer| packer.name() == name)
}

/// A packing algorithm.
pub trait Packer: Sync {
    /// The name that `--algo` takes, in lower case.
    fn name(&self) -> &'static str;

    /// Puts every item into exactly one bin, within the instance's [`Limits`], leaving no bin
    /// empty. The same instance and seed give the same packing, unless a time limit intervenes.
    fn pack(&self, instance: &Instance, search: &Search) -> Packing;

    /// What is proved about this algorithm's result on this instance.
    fn guarantee(&self, _instance: &Instance) -> Guarantee {
        Guarantee::None
    }

    /// Whether more time can give it a better result.
    fn searches(&self) -> bool {
        false
    }
}

/// Settings for algorithms that search. The paper's algorithms ignore them.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Search<'a> {
    /// Chooses among equally good results.
    pub seed: u64,
    /// Replaces the default budget, which is counted in steps so that results repeat.
    pub time_limit: Option<Duration>,
    /// Hears how the search is going.
    pub progress: &'a dyn Progress,
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self { seed: 0, time_limit: None, progress: &Silent }
    }
}

impl Search<'_> {
    /// For one of so many searches that share the time limit.
    fn with_part_of_time(&self, searches: u32) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit / searches), ..*self }
    }
}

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
        let families = instance.families();
        let crowding_of = |bin: &Vec<usize>| -> usize {
            let mut present: Vec<usize> = bin.iter().map(|&item| families.of(item)).collect();
            present.sort_unstable();
            let fair_share = |family| families.members(family).len().div_ceil(self.bins.len());
            let runs = present.chunk_by(|a, b| a == b);
            runs.map(|run| run.len().saturating_sub(fair_share(run[0]))).sum()
        };
        self.bins.iter().map(crowding_of).sum()
    }
}

/// The items of `bins` in input order, and the same bins in terms of positions in that list.
pub(crate) fn renumber(bins: &[Vec<usize>]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut chosen = bins.concat();
    chosen.sort_unstable();
    let position = |item: &usize| chosen.partition_point(|other| other < item);
    let bins = bins.iter().map(|bin| bin.iter().map(position).collect()).collect();
    (chosen, bins)
}
