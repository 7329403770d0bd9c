//! The revised simplex method for "meet each count with the cheapest mix of columns".
//!
//! It keeps the inverse of its basis as a dense matrix, which suits a few hundred rows. When counts
//! or costs change, it goes on from the basis that it has.

use super::Pattern;

/// Smaller rates are rounding errors.
const LEAST_RATE: f64 = 1e-7;
/// Errors add up, so the inverse is worked out afresh after so many pivots for each row.
const PIVOTS_A_ROW: usize = 20;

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
        let sum = |kinds: &[usize]| kinds.iter().map(|&kind| values[kind]).sum::<f64>();
        sum(&self.adds) - sum(&self.takes)
    }
}

/// What came of [`Simplex::enter`].
pub struct Pivot {
    /// The [total](Column::total) of a column over these is its rate in terms of the new column.
    pub line: Vec<f64>,
    /// How many values were worked on.
    pub work: usize,
}

pub struct Simplex {
    rows: usize,
    columns: Vec<Column>,
    amounts: Vec<f64>,
    /// A line of `rows` values for each column.
    inverse: Vec<f64>,
    /// What one more item of each kind would cost.
    duals: Vec<f64>,
    pivots: usize,
}

impl Simplex {
    /// Starts with a bin for each item.
    pub fn new(rows: usize) -> Self {
        let mut inverse = vec![0.0; rows * rows];
        inverse.iter_mut().step_by(rows + 1).for_each(|value| *value = 1.0);
        let columns = (0..rows).map(|kind| Column::of(vec![kind])).collect();
        Self { rows, columns, amounts: vec![0.0; rows], inverse, duals: vec![0.0; rows], pivots: 0 }
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// The columns of the solution, and how much of each it uses.
    pub fn solution(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.columns.iter().zip(self.amounts.iter().copied())
    }

    /// Sets the counts and the costs. Returns how many values it worked on.
    pub fn aim_at(&mut self, counts: &[usize], cost: impl Fn(&Column) -> f64) -> usize {
        let work = if self.pivots > PIVOTS_A_ROW * self.rows { self.refresh() } else { 0 };
        // Slightly uneven counts break ties, on which the simplex method can go round in circles.
        let nudge = |row: usize| 1e-6 * (1.0 + (row * row * 7919 % 1009) as f64 / 1009.0);
        let counts = Vec::from_iter((0..self.rows).map(|row| counts[row] as f64 + nudge(row)));
        self.duals.fill(0.0);
        let lines = self.inverse.chunks_exact_mut(self.rows);
        for ((line, column), amount) in lines.zip(&mut self.columns).zip(&mut self.amounts) {
            *amount = line.iter().zip(&counts).map(|(value, count)| value * count).sum();
            // Less than nothing of a column is some of its opposite, so the basis stays feasible.
            if *amount < 0.0 {
                *amount = -*amount;
                std::mem::swap(&mut column.adds, &mut column.takes);
                line.iter_mut().for_each(|value| *value = -*value);
            }
            add_multiple(&mut self.duals, line, cost(column));
        }
        work + 4 * self.inverse.len()
    }

    /// Brings in a column that saves `saving` for each use. Nothing if rounding errors leave no
    /// column for it to replace.
    pub fn enter(&mut self, column: Column, saving: f64) -> Option<Pivot> {
        let rates = self.rates(&column);
        // Of nearly equal ratios, the margin favours the larger rate, which is safer to divide by.
        let lasts = |at: usize| (self.amounts[at] + 1e-11) / rates[at];
        let shrinking = (0..self.rows).filter(|&at| rates[at] > LEAST_RATE);
        let leaving = shrinking.min_by(|&a, &b| lasts(a).total_cmp(&lasts(b)))?;
        let amount = self.amounts[leaving] / rates[leaving];
        for (used, rate) in self.amounts.iter_mut().zip(&rates) {
            *used = (*used - rate * amount).max(0.0);
        }
        self.amounts[leaving] = amount;
        let pivot = self.replace(leaving, column, &rates);
        add_multiple(&mut self.duals, &pivot.line, -saving);
        Some(pivot)
    }

    /// How much of each column of the basis one use of `column` stands for.
    fn rates(&self, column: &Column) -> Vec<f64> {
        self.inverse.chunks_exact(self.rows).map(|line| column.total(line)).collect()
    }

    fn replace(&mut self, leaving: usize, column: Column, rates: &[f64]) -> Pivot {
        let place = leaving * self.rows..(leaving + 1) * self.rows;
        let line = Vec::from_iter(self.inverse[place.clone()].iter().map(|v| v / rates[leaving]));
        let mut work = (20 + 4 * column.adds.len()) * self.rows;
        for (other, &rate) in self.inverse.chunks_exact_mut(self.rows).zip(rates) {
            if rate.abs() > 1e-11 {
                add_multiple(other, &line, -rate);
                work += self.rows;
            }
        }
        self.inverse[place].copy_from_slice(&line);
        self.pivots += 1;
        self.columns[leaving] = column;
        Pivot { line, work }
    }

    /// Brings the same columns into a new basis, one by one.
    fn refresh(&mut self) -> usize {
        let old = std::mem::replace(self, Self::new(self.rows));
        let mut is_free = vec![true; self.rows];
        let mut work = 0;
        for column in old.columns {
            let rates = self.rates(&column);
            let usable = (0..self.rows).filter(|&at| is_free[at] && rates[at].abs() > LEAST_RATE);
            if let Some(at) = usable.max_by(|&a, &b| rates[a].abs().total_cmp(&rates[b].abs())) {
                is_free[at] = false;
                work += self.replace(at, column, &rates).work;
            }
        }
        work
    }
}

fn add_multiple(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}
