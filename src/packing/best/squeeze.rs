//! Goes on where [`repair`](crate::packing::best::balance::repair) is stuck, by the breakout method of Morris
//! ("The breakout method for escaping from local minima", AAAI 1993, pages 40–45).
//!
//! Each round raises an overfull bin's penalty, until it may pass its excess on to a bin with a lower
//! one, even at a loss. So overflow drifts to the bins that have many ways to shed it.
//!
//! The penalty belongs to a bin's largest item, which stays put. Otherwise two bins could shake it
//! off by trading all that they hold.

use super::budget::Budget;
use super::state::State;
use super::trade::{TradeLimits, Trader};

/// How many bins an overfull one tries before its penalty rises.
const PARTNERS: usize = 200;
/// The breadth of all those tries together. Among many bins, short looks do better than long ones.
const BREADTH: usize = 12_000;

/// Trades until no bin is over its capacity. Returns false if it runs out of budget.
pub fn squeeze(state: &mut State, trader: &mut Trader, budget: &mut Budget) -> bool {
    let count = state.bin_count();
    let mut penalties = vec![1_u32; state.instance.len()];
    loop {
        let over: Vec<_> = (0..count).filter(|&bin| state.room(bin) < 0).collect();
        if over.is_empty() || !budget.spend(count as u64) {
            return over.is_empty();
        }
        for giver in over {
            let start = trader.random.below(count);
            let others = (start..count).chain(0..start).filter(|&taker| taker != giver);
            for taker in others.take(PARTNERS) {
                if state.room(giver) >= 0 || !budget.spend(state.pieces(giver).len() as u64) {
                    break;
                }
                let limits = relief(state, [giver, taker], &penalties);
                if !limits.allowed.is_empty() {
                    trader.trade(state, [giver, taker], &limits, budget);
                }
            }
            if state.room(giver) < 0
                && let Some(item) = largest_item(state, giver)
            {
                penalties[item] = penalties[item].saturating_add(1);
            }
        }
    }
}

/// The trades that lower the sum of the two overflows, each weighted by its penalty.
fn relief(state: &State, [giver, taker]: [usize; 2], penalties: &[u32]) -> TradeLimits {
    let anchors = [giver, taker].map(|bin| largest_item(state, bin));
    let [ours, theirs] = anchors.map(|item| item.map_or(1, |item| i64::from(penalties[item])));
    let excess = -state.room(giver);
    let passed_on = if ours > theirs { excess.saturating_mul(ours) / theirs } else { 0 };
    let most = state.room(taker).max(0) + passed_on.min(state.capacity() as i64);
    TradeLimits {
        anchor: anchors[0],
        breadth: BREADTH / state.bin_count().clamp(4, PARTNERS),
        ..TradeLimits::new(1..=most, excess.min(most))
    }
}

fn largest_item(state: &State, bin: usize) -> Option<usize> {
    state.pieces(bin).iter().max_by_key(|piece| piece.size).map(|piece| piece.item())
}
