//! The last phase, which no longer changes the number of bins.

use super::budget::Budget;
use super::state::State;
use super::trade::Trader;
use super::{balance, spread};
use crate::packing::Instance;
use crate::util::random::Random;

/// Spreads the families and levels the loads.
pub fn polish(mut state: State, trader: &mut Trader, budget: &mut Budget) -> Vec<Vec<usize>> {
    let steps = 3_000_000 + 60 * state.instance.len() as u64;
    budget.lend(steps, |budget| spread::spread(&mut state, trader, budget));
    budget.lend(steps, |budget| balance::level(&mut state, trader, budget));
    state.to_bins()
}

/// Spreads the families of any valid packing.
pub(crate) fn spread_families(
    instance: &Instance,
    bins: &[Vec<usize>],
    seed: u64,
) -> Vec<Vec<usize>> {
    polish(
        State::of_bins(instance, bins),
        &mut Trader::new(Random::new(seed)),
        &mut Budget::unlimited(),
    )
}
