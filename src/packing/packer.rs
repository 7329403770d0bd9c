//! What an algorithm is, and what it is given.

use crate::packing::paper::Step;
use std::fmt;
use std::time::{Duration, Instant};

use super::{Instance, Packing};
use crate::progress::{Progress, Silent};

/// A packing algorithm.
pub trait Packer: Sync {
    /// The name that `--algo` takes, in lower case.
    fn name(&self) -> &'static str;

    /// What its name stands for, in a few words.
    fn description(&self) -> &'static str {
        ""
    }

    /// Puts every item into exactly one bin, within the instance's [`Limits`](crate::packing::Limits), leaving no bin
    /// empty. The same instance and seed give the same packing, unless a time limit intervenes.
    fn pack(&self, instance: &Instance, search: &Search) -> Packing;

    /// For an algorithm that can fail, such as another program. The error says why, in a few words.
    fn try_pack(&self, instance: &Instance, search: &Search) -> Result<Packing, String> {
        Ok(self.pack(instance, search))
    }

    /// What is proved about this algorithm's result on this instance.
    fn guarantee(&self, _instance: &Instance) -> Guarantee {
        Guarantee::None
    }

    /// The guarantee as a formula, and the most bins that it allows if this is the `optimum`.
    fn promise(&self, instance: &Instance, optimum: usize) -> (String, Option<usize>) {
        let guarantee = self.guarantee(instance);
        let most = match guarantee {
            Guarantee::NoWorseThanPaper => super::of_the_paper()
                .iter()
                .filter_map(|other| other.promise(instance, optimum).1)
                .min(),
            _ => guarantee.most_bins(optimum),
        };
        (guarantee.to_string(), most)
    }

    /// How each item comes to its bin, if the algorithm places them one by one.
    #[doc(hidden)]
    fn steps(&self, _instance: &Instance) -> Vec<Step> {
        Vec::new()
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
    /// With what is left of the time limit, if it has run since `start`.
    pub(crate) fn with_rest_of_time(&self, start: Instant) -> Self {
        Self {
            time_limit: self.time_limit.map(|limit| limit.saturating_sub(start.elapsed())),
            ..*self
        }
    }

    /// With an equal part of the time limit for each of several `searches`.
    pub(crate) fn with_part_of_time(&self, searches: u32) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit / searches), ..*self }
    }
}

/// A limit on the number of bins, in terms of the optimum OPT.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Guarantee {
    /// Nothing is proved.
    None,
    /// Exactly OPT.
    Optimal,
    /// At most this many times OPT, rounded up.
    Ratio(f64),
    /// At most min(2 OPT + k, 1.7 OPT + 2.19 k), where this is k, the size of the largest group.
    FirstFit(usize),
    /// At most as many as any of the paper's algorithms.
    NoWorseThanPaper,
}

impl Guarantee {
    /// The most bins that the guarantee allows when the optimum is `optimum`, if it names a number.
    pub fn most_bins(self, optimum: usize) -> Option<usize> {
        match self {
            Self::None | Self::NoWorseThanPaper => None,
            Self::Optimal => Some(optimum),
            Self::Ratio(ratio) => Some((ratio * optimum as f64).ceil() as usize),
            Self::FirstFit(k) => Some((2 * optimum + k).min((170 * optimum + 219 * k) / 100)),
        }
    }

    /// The paper's proofs assume one item of a group in a bin and no limit on a bin's item count.
    pub(super) fn under_paper_rules(self, instance: &Instance) -> Self {
        let limits = instance.limits();
        let group_limit_is_one = limits.per_group == 1 || instance.groups().largest().len() <= 1;
        let count_limit_is_idle = instance.len() <= limits.items || {
            let one_too_many = &instance.sorted_sizes()[..=limits.items];
            one_too_many.iter().copied().fold(0, u64::saturating_add) > limits.capacity
        };
        if group_limit_is_one && count_limit_is_idle { self } else { Self::None }
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::None => f.write_str("none"),
            Self::Optimal => f.write_str("optimal"),
            // Rounded up, because a smaller ratio would not be proved.
            Self::Ratio(ratio) => write!(f, "{} OPT", (ratio * 100.0 - 1e-9).ceil() / 100.0),
            Self::FirstFit(k) => {
                write!(f, "min(2 OPT + {k}, 1.7 OPT + {})", (219 * k) as f64 / 100.0)
            }
            Self::NoWorseThanPaper => f.write_str("no worse than the others"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_limit_counts_from_the_start_of_the_run() {
        let search = Search { time_limit: Some(Duration::from_secs(60)), ..Search::default() };
        let started = Instant::now();
        std::thread::sleep(Duration::from_millis(2));
        assert!(search.with_rest_of_time(started).time_limit < search.time_limit);

        let brief = Search { time_limit: Some(Duration::from_millis(1)), ..search };
        assert_eq!(brief.with_rest_of_time(started).time_limit, Some(Duration::ZERO));
        assert_eq!(Search::default().with_rest_of_time(started).time_limit, None);
    }
}
