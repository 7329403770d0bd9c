//! What is proved about an algorithm before it runs.

use std::fmt;

use super::Instance;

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
