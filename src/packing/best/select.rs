//! Fills a fixed number of bins with a varied choice of items, and leaves the rest out.

use std::collections::VecDeque;
use std::iter::{empty, once};

use super::bin::Piece;
use super::budget::Budget;
use super::state::State;
use super::trade::{TradeLimits, Trader, Variety};
use super::{Best, polish};
use crate::packing::{Instance, Packer, Packing, Search};
use crate::util::random::Random;

/// How many candidates a bin may turn down before it counts as filled.
const PATIENCE: usize = 5_000;
/// Topping up looks at so many candidates at a time, so many times.
const SAMPLE: usize = 20;
const SAMPLES: usize = 200;
/// A bin with less than this part of it free is full.
const FULL: u64 = 20_000;

/// Chooses items that fill at most `bins` bins, and packs them. Returns the positions of the chosen
/// items in input order, and a packing of the instance restricted to them.
pub fn select(
    instance: &Instance,
    bins: usize,
    packer: &dyn Packer,
    search: &Search,
) -> (Vec<usize>, Packing) {
    let load = |bin: &Vec<usize>| bin.iter().map(|&item| instance.size(item)).sum::<u64>();
    let (chosen, filled) = renumber(&choose(instance, bins, search.seed));
    let choice = instance.restricted_to(&chosen);
    if packer.name() == Best.name() {
        let mut trader = Trader::new(Random::new(search.seed));
        return (chosen, Packing::new(polish(State::of_bins(&choice, &filled), &mut trader)));
    }
    // Another algorithm packs the choice in its own way, and keeps its fullest bins.
    let mut filled = packer.pack(&choice, search).bins;
    filled.iter_mut().flatten().for_each(|item| *item = chosen[*item]);
    filled.sort_by_cached_key(|bin| std::cmp::Reverse(load(bin)));
    filled.truncate(bins);
    let (chosen, filled) = renumber(&filled);
    (chosen, Packing::new(filled))
}

/// The items of `bins` in input order, and the same bins in terms of positions in that list.
fn renumber(bins: &[Vec<usize>]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut chosen = bins.concat();
    chosen.sort_unstable();
    let position = |item: &usize| chosen.partition_point(|other| other < item);
    let bins = bins.iter().map(|bin| bin.iter().map(position).collect()).collect();
    (chosen, bins)
}

/// Up to `bins` valid bins, each as full as can be found, with as many families as possible.
fn choose(instance: &Instance, bins: usize, seed: u64) -> Vec<Vec<usize>> {
    let mut state = State::empty(instance, bins.min(instance.len()));
    state.want_distinct_families();
    let mut trader = Trader::new(Random::new(seed));
    let mut queue = candidates(instance, &mut trader.random);
    let pool = state.add_pool(usize::MAX);
    for bin in 0..pool {
        for may_crowd in [false, true] {
            fill(&mut state, bin, &mut queue, may_crowd);
        }
        for may_crowd in [false, true] {
            top_up(&mut state, [pool, bin], &mut queue, &mut trader, may_crowd);
        }
    }
    state.to_bins()
}

/// The items in random order, but with one of every family before the second of any. Outsize items
/// come last, since one of them would push out many others.
fn candidates(instance: &Instance, random: &mut Random) -> VecDeque<Piece> {
    let median = instance.sorted_sizes().get(instance.len() / 2).copied().unwrap_or(0);
    let mut pieces: Vec<Piece> =
        (0..instance.len()).map(|item| Piece::new(instance, item)).collect();
    random.shuffle(&mut pieces);
    let mut seen_of_family = vec![0; instance.families().count()];
    let mut ranked = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let is_outsize = piece.size > 4 * median;
        seen_of_family[piece.family()] += usize::from(!is_outsize);
        ranked.push(((is_outsize, seen_of_family[piece.family()]), piece));
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, piece)| piece).collect()
}

/// Takes from the front of the queue whatever the bin can hold.
fn fill(state: &mut State, bin: usize, queue: &mut VecDeque<Piece>, may_crowd: bool) {
    let mut refused = Vec::new();
    while refused.len() < PATIENCE
        && let Some(piece) = queue.pop_front()
    {
        let welcome = may_crowd || state.surplus(bin, piece) < 0;
        let fits = piece.size as i64 <= state.room(bin);
        if fits && welcome && state.allows(bin, empty(), once(piece)) {
            state.put(bin, piece);
            continue;
        }
        refused.push(piece);
        // What is left of a nearly full bin is for `top_up`; searching on would favour tiny items.
        if !fits && state.room(bin) < (state.capacity() / 8) as i64 {
            break;
        }
    }
    if refused.len() >= PATIENCE {
        // Otherwise one huge group at the front would block every later bin as well.
        queue.extend(refused);
    } else {
        refused.into_iter().rev().for_each(|piece| queue.push_front(piece));
    }
}

/// Swaps pieces for slightly larger ones from the queue until the bin is full.
fn top_up(
    state: &mut State,
    [pool, bin]: [usize; 2],
    queue: &mut VecDeque<Piece>,
    trader: &mut Trader,
    may_crowd: bool,
) {
    // Crowding is a price worth paying only for a gap that shows.
    let close_enough = state.capacity() / if may_crowd { FULL / 20 } else { FULL };
    let variety = if may_crowd { Variety::Ignore } else { Variety::KeepInTaker };
    let mut unlimited = Budget::of_steps(u64::MAX);
    let mut passed = Vec::new();
    for _ in 0..SAMPLES {
        let room = state.room(bin);
        if queue.is_empty() || room <= close_enough as i64 {
            break;
        }
        queue.drain(..SAMPLE.min(queue.len())).for_each(|piece| state.put(pool, piece));
        let limits =
            TradeLimits { allowed: 1..=room, ideal: room, close_enough, breadth: 256, variety };
        trader.trade(state, [pool, bin], &limits, &mut unlimited);
        passed.extend(state.drain(pool));
    }
    passed.into_iter().rev().for_each(|piece| queue.push_front(piece));
}
