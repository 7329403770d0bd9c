//! `best`: the fewest bins that it can find, with a proof where it can find one.
//!
//! 1. [`construct`] deals the items into as many bins as the lower bound, and [`balance`] trades
//!    the overflow away. On real libraries that succeeds, and the count is settled.
//! 2. Otherwise the best of the paper's packings is the one to beat. Where there is almost no room
//!    to spare, [`forced`] settles what it can. On a large instance, [`patterns::grid`] raises the
//!    bound, and [`patterns::carve`] or [`patterns::rounded`] shows how the bins should look.
//! 3. Two searches take turns to remove one more bin: [`squeeze`], which is quick, and
//!    [`patterns::branch`], which can also prove that there is no way.
//! 4. With the count settled, [`spread`] mixes the families and [`balance`] levels the loads.

mod balance;
mod bin;
mod budget;
mod construct;
mod forced;
mod patterns;
mod polish;
mod settle;
mod solver;
mod spread;
mod squeeze;
mod state;
mod swap;
mod trade;
pub(super) mod two_sides;

use std::time::Duration;

use self::budget::{Budget, DEFAULT_STEPS};
use self::patterns::branch::Tree;
use self::patterns::grid::Grid;
use self::polish::polish;
pub(crate) use self::polish::spread_families;
use super::{Guarantee, Instance, Packer, Packing, Search, Weights};
use crate::packing::best::solver::Solver;
use crate::packing::best::trade::Trader;
use crate::util::random::Random;

/// The polish may overrun a time limit by a tenth, or by this.
const TIME_TO_POLISH: Duration = Duration::from_millis(200);

/// The default algorithm. It stops as soon as it meets its lower bound.
///
/// ```
/// # use mixtape::packing::{algorithm, Instance, Item, Limits, Search};
/// // First fit decreasing pairs the two fives and then needs a third bin.
/// let instance = Instance::new([5, 5, 4, 4, 3, 3].map(Item::new), Limits::new(12)).unwrap();
/// let packing = algorithm("best").unwrap().pack(&instance, &Search::default());
/// assert_eq!(packing.bins.len(), 2);
/// assert_eq!(packing.bound.unwrap().bins, 2);
/// ```
pub struct Best;

impl Packer for Best {
    fn name(&self) -> &'static str {
        "best"
    }

    fn description(&self) -> &'static str {
        "mixtape's own search"
    }

    fn searches(&self) -> bool {
        true
    }

    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        let (mut budget, mut polishing) = match search.time_limit {
            Some(limit) => {
                let overrun = TIME_TO_POLISH.max(limit / 10);
                (Budget::of_time(limit), Budget::of_time(limit.saturating_add(overrun)))
            }
            None => {
                let steps = DEFAULT_STEPS + 2 * solver::pass_steps(instance);
                (Budget::of_steps(steps), Budget::unlimited())
            }
        };
        let mut solver = Solver::new(instance, search);
        let state = solver.fewest_bins(&mut budget);
        let bins = polish(state, &mut solver.trader, &mut polishing);
        Packing { bins, bound: Some(solver.bound) }
    }

    fn guarantee(&self, _: &Instance) -> Guarantee {
        Guarantee::NoWorseThanPaper
    }
}

/// The prices of the pattern program, worked out no further than it takes to prove `wanted` bins.
pub(crate) fn pattern_prices(instance: &Instance, wanted: usize) -> Option<Weights> {
    // Nothing else needs the time here, and the search may have had a long time limit.
    let budget = &mut Budget::of_steps(10 * DEFAULT_STEPS);
    let too_few = wanted.checked_sub(1)?;
    let on_grid = budget.lend_percent(50, |budget| {
        Grid::new(instance, wanted, budget).weights(too_few, too_few, budget)
    });
    if on_grid.as_ref().is_some_and(|weights| weights.bound() >= wanted) {
        return on_grid;
    }
    let exact = Tree::new(instance, &[]).and_then(|tree| tree.weights(too_few, budget));
    on_grid.into_iter().chain(exact).max_by_key(Weights::bound)
}

/// Whether the first step alone, which is quick, packs the instance into `bins` bins.
pub(crate) fn meets_bound_quickly(instance: &Instance, bins: usize) -> bool {
    let mut trader = Trader::new(Random::new(0));
    construct::deal(instance, bins, &mut trader.random)
        .is_some_and(|mut state| solver::repair(&mut state, &mut trader, &mut Budget::unlimited()))
}
