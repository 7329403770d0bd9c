//! Evens out the loads: first until no bin overflows, later until the bins look alike.
//!
//! Both make trades that bring two loads closer together. Each such trade lowers the sum of the
//! squared loads, so neither can go round in circles.

use super::budget::Budget;
use super::state::State;
use super::trade::{Trader, Variety, Wish};

/// Single pieces are tried first, because that is several times cheaper than trying pairs too.
const SINGLES: usize = 0;
const PAIRS: usize = 160;
/// Wider lists hit an exact shift more often for their cost, which pays once few trades succeed.
const WIDEST: usize = 640;
/// Loads that differ by less than this part of a bin count as level.
const LEVEL: u64 = 500;

/// Trades until no bin is over its capacity. False if it gets stuck or runs out of budget.
pub fn repair(state: &mut State, trader: &mut Trader, budget: &mut Budget) -> bool {
    let (mut over, mut under): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
    let mut unsettled: Vec<usize> = (0..state.bin_count()).collect();
    let mut partners = 1;
    for round in 0.. {
        over.clear();
        under.clear();
        for &bin in &unsettled {
            match state.room(bin) {
                ..0 => over.push(bin),
                0 => {}
                1.. => under.push(bin),
            }
        }
        if over.is_empty() || under.is_empty() || !budget.spend(4 * unsettled.len() as u64) {
            break;
        }
        // The fullest meets the emptiest, so that both can come out right in one trade.
        over.sort_by_key(|&bin| state.room(bin));
        under.sort_by_key(|&bin| -state.room(bin));

        let breadth = if round < 2 { SINGLES } else { WIDEST.min(PAIRS * partners) };
        let last_resort = partners >= under.len().min(64);
        let variety = if last_resort { Variety::Ignore } else { Variety::Keep };
        let mut helped = 0;
        for (rank, &giver) in over.iter().enumerate() {
            let mut traded = false;
            for attempt in 0..partners.min(under.len()) {
                let taker = under[(rank + attempt + round / 2) % under.len()];
                let (excess, room) = (-state.room(giver), state.room(taker));
                if excess <= 0 || budget.is_spent() {
                    break;
                }
                // Any shift between the excess and the room settles one of the two bins.
                let close_enough = excess.abs_diff(room) / 2;
                let wish = Wish { close_enough, breadth, variety, ..evening(excess + room) };
                traded |= room > 0 && trader.trade(state, [giver, taker], &wish, budget);
            }
            helped += usize::from(traded);
        }
        if helped == 0 && partners >= under.len() && breadth != SINGLES {
            break;
        } else if 2 * helped < over.len() && breadth != SINGLES {
            partners = (2 * partners).min(state.bin_count());
        }
        unsettled.clear();
        unsettled.extend(over.iter().chain(&under));
    }
    over.is_empty()
}

/// Trades until the loads are level or no trade helps, without crowding any family.
pub fn level(state: &mut State, trader: &mut Trader, budget: &mut Budget) {
    let count = state.bin_count();
    let tolerance = (state.capacity() / LEVEL).max(1);
    let mut bins: Vec<usize> = (0..count).collect();
    let mut idle_rounds = 0;
    for round in 0.. {
        if idle_rounds >= count || !budget.spend(10 * count as u64) {
            return;
        }
        bins.sort_by_key(|&bin| state.load(bin));
        if state.load(bins[count - 1]) - state.load(bins[0]) <= tolerance {
            return;
        }
        // Mirrored ranks first. When that stalls, turning the mirror lets every pair meet.
        let turn = if idle_rounds == 0 && round % 2 == 0 { 0 } else { round % count };
        let breadth = if round < 2 { SINGLES } else { PAIRS };
        idle_rounds += 1;
        for low in 0..count {
            let high = (2 * count - 1 - low - turn) % count;
            let gap = state.load(bins[high]) as i64 - state.load(bins[low]) as i64;
            if high > low && gap > tolerance as i64 && !budget.is_spent() {
                let wish = Wish { close_enough: tolerance / 4, breadth, ..evening(gap) };
                if trader.trade(state, [bins[high], bins[low]], &wish, budget) {
                    idle_rounds = 0;
                }
            }
        }
    }
}

/// The wish to close a `gap` between two loads.
fn evening(gap: i64) -> Wish {
    Wish {
        allowed: 1..=gap - 1,
        ideal: gap / 2,
        close_enough: 0,
        breadth: PAIRS,
        variety: Variety::Keep,
    }
}
