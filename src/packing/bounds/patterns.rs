//! The linear programming bound of Gilmore and Gomory, by column generation.
//!
//! A pattern is one way to fill a bin. The programme covers the items with the fewest patterns,
//! fractions allowed, and its dual gives each size a price. Floating point only *suggests* those
//! prices. The bound is their total divided by the dearest pattern, worked out in integers, so it
//! holds whatever rounding did. Groups and item counts are left out, which can only lower it.

use crate::packing::Instance;

const FINEST_GRID: u64 = 10_000;
const MOST_SIZES: usize = 256;
/// The integer price of a whole bin.
const BIN_PRICE: u64 = 1 << 32;
const EPSILON: f64 = 1e-7;

/// A lower bound of at least `known`. `spend` is told of the steps done, and says whether to go on.
pub fn bound(instance: &Instance, known: usize, mut spend: impl FnMut(u64) -> bool) -> usize {
    let demand = Demand::on_a_grid(instance);
    let mut basis = Basis::one_size_a_bin(&demand);
    let mut proved = known;
    // The programme's value only falls, and no bound from it can be higher than that value.
    while basis.amounts.iter().sum::<f64>() > proved as f64 + 1e-4 {
        let prices = basis.prices();
        let (pattern, dearest, steps) = demand.dearest_pattern(&prices);
        let total: u128 = prices
            .iter()
            .zip(&demand.counts)
            .map(|(&price, &n)| u128::from(price) * n as u128)
            .sum();
        proved = proved.max(total.div_ceil(dearest.max(1).into()) as usize);

        let improves = dearest > BIN_PRICE + (BIN_PRICE >> 24);
        if !improves || !spend((steps + prices.len().pow(2)) as u64 / 4) || !basis.enter(&pattern) {
            break;
        }
    }
    proved
}

/// The distinct sizes, smallest first, and how many items have each.
struct Demand {
    capacity: usize,
    sizes: Vec<usize>,
    counts: Vec<usize>,
}

impl Demand {
    /// Rounds sizes down until few are distinct. What fitted a bin before still does.
    fn on_a_grid(instance: &Instance) -> Self {
        let (exact, capacity) = (instance.sorted_sizes(), instance.limits().capacity);
        let mut grid = capacity.min(FINEST_GRID);
        loop {
            let round =
                |size| (u128::from(size) * u128::from(grid) / u128::from(capacity)) as usize;
            let (mut sizes, mut counts) = (Vec::new(), Vec::new());
            let mut rest = &exact[exact.partition_point(|&size| round(size) == 0)..];
            while let Some(&first) = rest.first() {
                let count = rest.partition_point(|&size| round(size) == round(first));
                sizes.push(round(first));
                counts.push(count);
                rest = &rest[count..];
            }
            if sizes.len() <= MOST_SIZES {
                return Self { capacity: grid as usize, sizes, counts };
            }
            grid = grid * 3 / 4;
        }
    }

    /// Solves the unbounded knapsack problem. Returns the pattern, its price and the steps taken.
    fn dearest_pattern(&self, prices: &[u64]) -> (Vec<f64>, u64, usize) {
        let mut dearest = vec![0; self.capacity + 1];
        let mut steps = 0;
        for (&size, &price) in self.sizes.iter().zip(prices) {
            // A size that smaller ones can stand in for changes nothing.
            if price > dearest[size] {
                for room in size..=self.capacity {
                    dearest[room] = dearest[room].max(dearest[room - size] + price);
                }
                steps += self.capacity - size;
            }
        }

        let mut pattern = vec![0.0; self.sizes.len()];
        let mut room = self.capacity;
        for (index, (&size, &price)) in self.sizes.iter().zip(prices).enumerate().rev() {
            while price > 0 && size <= room && dearest[room] == dearest[room - size] + price {
                pattern[index] += 1.0;
                room -= size;
            }
        }
        (pattern, dearest[self.capacity], steps)
    }
}

/// The revised simplex method's state: one pattern for each size, and how much of each is used.
struct Basis {
    inverse: Vec<Vec<f64>>,
    amounts: Vec<f64>,
}

impl Basis {
    fn one_size_a_bin(demand: &Demand) -> Self {
        let rows = demand.sizes.len();
        let mut basis = Self { inverse: vec![vec![0.0; rows]; rows], amounts: vec![0.0; rows] };
        for row in 0..rows {
            let per_bin = (demand.capacity / demand.sizes[row]) as f64;
            // Slightly uneven counts break ties, on which the simplex method can cycle.
            let nudge = EPSILON * (1.0 + (row * row % 101) as f64 / 101.0);
            basis.inverse[row][row] = 1.0 / per_bin;
            basis.amounts[row] = (demand.counts[row] as f64 + nudge) / per_bin;
        }
        basis
    }

    fn prices(&self) -> Vec<u64> {
        let mut duals = vec![0.0; self.amounts.len()];
        for row in &self.inverse {
            duals.iter_mut().zip(row).for_each(|(dual, value)| *dual += value);
        }
        duals.into_iter().map(|dual| (dual.clamp(0.0, 1024.0) * BIN_PRICE as f64) as u64).collect()
    }

    /// Brings `pattern` in for the pattern that runs out first. False if there is none.
    fn enter(&mut self, pattern: &[f64]) -> bool {
        let used: Vec<usize> = (0..pattern.len()).filter(|&size| pattern[size] > 0.0).collect();
        let rates: Vec<f64> = self
            .inverse
            .iter()
            .map(|row| used.iter().map(|&size| row[size] * pattern[size]).sum())
            .collect();
        let lasts = |row: usize| self.amounts[row] / rates[row];
        let shrinking = (0..rates.len()).filter(|&row| rates[row] > EPSILON);
        let Some(leaving) = shrinking.min_by(|&a, &b| lasts(a).total_cmp(&lasts(b))) else {
            return false;
        };

        let amount = lasts(leaving);
        let pivot: Vec<f64> = self.inverse[leaving].iter().map(|v| v / rates[leaving]).collect();
        for (row, &rate) in rates.iter().enumerate().filter(|(_, rate)| **rate != 0.0) {
            self.inverse[row].iter_mut().zip(&pivot).for_each(|(value, p)| *value -= rate * p);
            self.amounts[row] -= rate * amount;
        }
        self.inverse[leaving] = pivot;
        self.amounts[leaving] = amount;
        true
    }
}
