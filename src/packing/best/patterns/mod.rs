//! Packing by patterns, after Gilmore and Gomory ("A linear programming approach to the
//! cutting-stock problem", Operations Research 9(6), 1961, pages 849–859).
//!
//! Items that are alike form a *kind*, and a *pattern* is one way to fill a bin with kinds. A linear
//! program covers the [`demand`] with the fewest patterns, fractions allowed. There are too many
//! patterns to list, so the [`master`] asks for them: the [`simplex`] method gives each kind a
//! price, and [`pricing`] finds the patterns that are worth more than a bin.
//!
//! Floating point only *suggests* those prices. A bound is their total divided by the dearest
//! pattern, worked out in integers, so it holds whatever rounding did. That is Farley's bound ("A note
//! on bounding a class of linear programming problems, including cutting stock problems",
//! Operations Research 38(5), 1990, pages 922–923).
//!
//! [`branch`] searches among the patterns of the exact sizes. For inputs with too many sizes for
//! that, [`grid`] finds a bound, and [`carve`] and [`rounded`] find bins.

pub mod branch;
mod candidates;
pub mod carve;
mod demand;
pub mod grid;
mod knapsack;
mod master;
mod places;
mod pricing;
pub mod rounded;
mod simplex;

/// The kinds in one bin, highest first, each as often as it is there.
type Pattern = Vec<usize>;
