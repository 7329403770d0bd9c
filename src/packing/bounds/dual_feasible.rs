//! Martello and Toth's L2, and the dual feasible functions of Fekete and Schepers.
//!
//! A dual feasible function maps sizes to weights so that items which fit a bin never weigh more
//! than a full bin does. The total weight then bounds the bins just as the total size does.
//!
//! See Martello and Toth, "Lower bounds and reduction procedures for the bin packing problem"
//! (Discrete Applied Mathematics 28, 1990), and Fekete and Schepers, "New classes of fast lower
//! bounds for bin packing problems" (Mathematical Programming 91, 2001).

const MAX_ROUNDINGS: usize = 20;
/// Keeps the bound as cheap as a sort when there are very many distinct sizes.
const MAX_WEIGHINGS: usize = 1_000_000;

/// One dual feasible function. Items below `threshold` weigh nothing, and items that leave less
/// than that free weigh a full bin.
#[derive(Clone, Copy)]
pub struct Function {
    capacity: u64,
    threshold: u64,
    /// With `Some(k)`, sizes are rounded down to a multiple of 1/(k + 1) of a bin, and each such
    /// part counts as 1/k. With `None` they weigh their size, which gives L2.
    rounding: Option<u64>,
}

impl Function {
    pub fn full_bin(self) -> u64 {
        self.rounding.map_or(self.capacity, |k| k * (k + 1))
    }

    pub fn weight(self, size: u64) -> u64 {
        match self.rounding {
            _ if size < self.threshold => 0,
            _ if size > self.capacity - self.threshold => self.full_bin(),
            None => size,
            Some(k) => {
                let scaled = size * (k + 1);
                let parts = scaled / self.capacity;
                if parts * self.capacity == scaled { parts * k } else { parts * (k + 1) }
            }
        }
    }
}

/// The best bound over all the functions, and its function. `sizes` is sorted, smallest first.
pub fn bound(sizes: &[u64], capacity: u64) -> (usize, Function) {
    let runs: Vec<&[u64]> = sizes.chunk_by(|a, b| a == b).collect();
    let best_with = |rounding| best_threshold(&runs, Function { capacity, threshold: 0, rounding });
    let roundings = MAX_ROUNDINGS.min(MAX_WEIGHINGS / runs.len().max(1));
    let rounded = (1..=roundings as u64).map(|k| best_with(Some(k)));
    rounded.fold(best_with(None), |best, other| if other.0 > best.0 { other } else { best })
}

/// Tries each threshold up to half a bin on a function that has none.
fn best_threshold(runs: &[&[u64]], plain: Function) -> (usize, Function) {
    let full_bin = u128::from(plain.full_bin());
    let weigh = |run: &[u64]| u128::from(plain.weight(run[0])) * run.len() as u128;
    let mut total: u128 = runs.iter().map(|run| weigh(run)).sum();
    let (mut most, mut threshold) = (total, 0);
    let mut large = runs.iter().rev().peekable();
    for small in runs.iter().take_while(|run| 2 * run[0] <= plain.capacity) {
        while let Some(run) = large.next_if(|run| run[0] > plain.capacity - small[0]) {
            total += full_bin * run.len() as u128 - weigh(run);
        }
        if total > most {
            (most, threshold) = (total, small[0]);
        }
        total -= weigh(small);
    }
    (most.div_ceil(full_bin) as usize, Function { threshold, ..plain })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_over_a_third_go_two_to_a_bin() {
        assert_eq!(bound(&[34; 9], 100).0, 5);
    }
}
