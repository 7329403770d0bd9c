//! The revised simplex method for "meet each count with the cheapest mix of columns".
//!
//! It keeps the inverse of its basis as a dense matrix, which suits a few hundred rows. When counts
//! or costs change, it goes on from the basis that it has. See Chvátal, *Linear Programming* (1983),
//! chapters 7 and 13.

use super::Pattern;

/// Smaller entries of a direction are rounding errors.
const MIN_PIVOT: f64 = 1e-7;
/// Errors add up, so the inverse is worked out afresh after this many pivots for each row.
const PIVOTS_PER_ROW: usize = 20;

/// A pattern, if it only adds. One that only takes away stands for places that stay empty, and one
/// that does both gives the place of one kind to another.
#[derive(Clone)]
pub struct Column {
    pub adds: Pattern,
    pub takes: Pattern,
}

impl Column {
    pub fn of(pattern: Pattern) -> Self {
        Self { adds: pattern, takes: Vec::new() }
    }

    /// The sum of the `values` of the kinds that it adds, less those that it takes away.
    pub fn total(&self, values: &[f64]) -> f64 {
        sum_over(values, &self.adds) - sum_over(values, &self.takes)
    }
}

fn sum_over(values: &[f64], kinds: &[usize]) -> f64 {
    kinds.iter().map(|&kind| values[kind]).sum::<f64>()
}

/// What came of [`Simplex::enter`].
pub struct Pivot {
    /// The [total](Column::total) of a column over these is its entry in the pivot row.
    pub row_of_inverse: Vec<f64>,
    /// How many values were worked on.
    pub work: usize,
}

pub struct Simplex {
    rows: usize,
    columns: Vec<Column>,
    basic_values: Vec<f64>,
    /// A line of `rows` values for each column.
    inverse: Vec<f64>,
    /// What one more item of each kind would cost.
    duals: Vec<f64>,
    pivots: usize,
}

impl Simplex {
    /// Starts from the identity basis, which is a bin for each item.
    pub fn new(rows: usize) -> Self {
        let mut inverse = vec![0.0; rows * rows];
        inverse.iter_mut().step_by(rows + 1).for_each(|value| *value = 1.0);
        let columns = (0..rows).map(|kind| Column::of(vec![kind])).collect();
        Self {
            rows,
            columns,
            basic_values: vec![0.0; rows],
            inverse,
            duals: vec![0.0; rows],
            pivots: 0,
        }
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// The columns of the solution, and how much of each it uses.
    pub fn solution(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.columns.iter().zip(self.basic_values.iter().copied())
    }

    /// Sets the counts and the costs. Returns how many values it worked on.
    pub fn set_problem(&mut self, counts: &[usize], cost: impl Fn(&Column) -> f64) -> usize {
        let work = if self.pivots > PIVOTS_PER_ROW * self.rows { self.reinvert() } else { 0 };
        let counts: Vec<_> =
            (0..self.rows).map(|row| counts[row] as f64 + perturbation(row)).collect();
        self.duals.fill(0.0);
        let rows_of_inverse = self.inverse.chunks_exact_mut(self.rows);
        for ((row_of_inverse, column), amount) in
            rows_of_inverse.zip(&mut self.columns).zip(&mut self.basic_values)
        {
            *amount = row_of_inverse.iter().zip(&counts).map(|(value, count)| value * count).sum();
            // Less than nothing of a column is some of its opposite, so the basis stays feasible.
            if *amount < 0.0 {
                *amount = -*amount;
                std::mem::swap(&mut column.adds, &mut column.takes);
                row_of_inverse.iter_mut().for_each(|value| *value = -*value);
            }
            add_multiple(&mut self.duals, row_of_inverse, cost(column));
        }
        work + 4 * self.inverse.len()
    }

    /// Brings in a column that saves `reduced_cost` for each use. Returns `None` if rounding errors leave no
    /// column for it to replace.
    pub fn enter(&mut self, column: Column, reduced_cost: f64) -> Option<Pivot> {
        let direction = self.direction(&column);
        let shrinking = (0..self.rows).filter(|&at| direction[at] > MIN_PIVOT);
        let leaving = shrinking
            .min_by(|&a, &b| self.ratio(&direction, a).total_cmp(&self.ratio(&direction, b)))?;
        let amount = self.basic_values[leaving] / direction[leaving];
        for (used, entry) in self.basic_values.iter_mut().zip(&direction) {
            *used = (*used - entry * amount).max(0.0);
        }
        self.basic_values[leaving] = amount;
        let pivot = self.replace(leaving, column, &direction);
        add_multiple(&mut self.duals, &pivot.row_of_inverse, -reduced_cost);
        Some(pivot)
    }

    /// The ratio test. Of near ties, the margin favours the larger entry, which is safer to divide by.
    fn ratio(&self, direction: &[f64], at: usize) -> f64 {
        (self.basic_values[at] + 1e-11) / direction[at]
    }

    /// How much of each column of the basis one use of `column` stands for.
    fn direction(&self, column: &Column) -> Vec<f64> {
        self.inverse
            .chunks_exact(self.rows)
            .map(|row_of_inverse| column.total(row_of_inverse))
            .collect()
    }

    fn replace(&mut self, leaving: usize, column: Column, direction: &[f64]) -> Pivot {
        let place = leaving * self.rows..(leaving + 1) * self.rows;
        let row_of_inverse: Vec<_> =
            self.inverse[place.clone()].iter().map(|v| v / direction[leaving]).collect();
        let mut work = (20 + 4 * column.adds.len()) * self.rows;
        for (other, &entry) in self.inverse.chunks_exact_mut(self.rows).zip(direction) {
            if entry.abs() > 1e-11 {
                add_multiple(other, &row_of_inverse, -entry);
                work += self.rows;
            }
        }
        self.inverse[place].copy_from_slice(&row_of_inverse);
        self.pivots += 1;
        self.columns[leaving] = column;
        Pivot { row_of_inverse, work }
    }

    /// Brings the same columns into a new basis, one by one.
    fn reinvert(&mut self) -> usize {
        let old = std::mem::replace(self, Self::new(self.rows));
        let mut is_free = vec![true; self.rows];
        let mut work = 0;
        for column in old.columns {
            let direction = self.direction(&column);
            let usable =
                (0..self.rows).filter(|&at| is_free[at] && direction[at].abs() > MIN_PIVOT);
            if let Some(at) =
                usable.max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()))
            {
                is_free[at] = false;
                work += self.replace(at, column, &direction).work;
            }
        }
        work
    }
}

/// Slightly uneven counts break ties, on which the simplex method can go round in circles.
fn perturbation(row: usize) -> f64 {
    1e-6 * (1.0 + (row * row * 7919 % 1009) as f64 / 1009.0)
}

fn add_multiple(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pivot_halves_the_price_of_an_item_that_fits_twice() {
        let mut simplex = Simplex::new(2);
        simplex.set_problem(&[4, 1], |_| 1.0);
        assert_eq!(simplex.duals(), [1.0, 1.0]);
        simplex.enter(Column::of(vec![0, 0]), 1.0).unwrap();
        assert_eq!(simplex.duals(), [0.5, 1.0]);
        assert!((simplex.solution().map(|(_, amount)| amount).sum::<f64>() - 3.0).abs() < 1e-4);
    }
}
