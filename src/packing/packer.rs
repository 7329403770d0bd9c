//! What an algorithm is, and what it is given.

use std::time::{Duration, Instant};

use super::{Guarantee, Instance, Packing};
use crate::progress::{Progress, Silent};

/// A packing algorithm.
pub trait Packer: Sync {
    /// The name that `--algo` takes, in lower case.
    fn name(&self) -> &'static str;

    /// Puts every item into exactly one bin, within the instance's [`Limits`](crate::packing::Limits), leaving no bin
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
    /// With what is left of the time limit, if it has run since `start`.
    pub(crate) fn with_rest_of_time(&self, start: Instant) -> Self {
        Self {
            time_limit: self.time_limit.map(|limit| limit.saturating_sub(start.elapsed())),
            ..*self
        }
    }

    /// For one of so many searches that share the time limit.
    pub(crate) fn with_part_of_time(&self, searches: u32) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit / searches), ..*self }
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
