//! Fills the places in patterns of rounded sizes with the real items.

use std::iter::{empty, once};

use super::Pattern;
use super::demand::Demand;
use crate::packing::Instance;
use crate::packing::best::bin::Piece;
use crate::packing::best::state::State;

/// An item looks at this many places for one that its group allows.
const PATIENCE: usize = 200;

/// Kind by kind, the largest item goes to the bin in which rounding has left the most room.
pub fn fill<'a>(instance: &'a Instance, demand: &Demand, patterns: &[Pattern]) -> State<'a> {
    let unit = instance.limits().capacity as f64 / demand.limits.capacity as f64;
    let mut places = vec![Vec::new(); demand.kinds.len()];
    for (bin, pattern) in patterns.iter().enumerate() {
        pattern.iter().for_each(|&kind| places[kind].push(bin));
    }
    let mut promised: Vec<_> = patterns.iter().map(|pattern| demand.load(pattern)).collect();
    let mut state = State::empty(instance, patterns.len());
    let mut placed = Vec::new();
    let mut refused = Vec::new();
    let mut vacancies = Vec::new();
    for (kind, mut places) in demand.kinds.iter().zip(places).rev() {
        let room = |bin: usize| state.room(bin) - (promised[bin] as f64 * unit) as i64;
        places.sort_by_cached_key(|&bin| room(bin));
        places.iter().for_each(|&bin| promised[bin] -= kind.size);
        for piece in kind.items.iter().map(|&item| Piece::new(instance, item)) {
            let mut roomiest = (0..places.len()).rev().take(PATIENCE);
            match roomiest.find(|&at| state.allows(places[at], empty(), once(piece))) {
                Some(at) => {
                    state.put(places.remove(at), piece);
                    placed.push(piece);
                }
                None => refused.push(piece),
            }
        }
        vacancies.append(&mut places);
    }
    for (piece, vacancy) in refused.into_iter().zip(vacancies) {
        move_in(&mut state, piece, vacancy, &placed);
    }
    state
}

/// The piece's group bars it from the vacancy, so it changes places with a piece of like size.
/// Failing that, it gets a new bin. `placed` is sorted, largest first.
fn move_in(state: &mut State, piece: Piece, vacancy: usize, placed: &[Piece]) {
    let middle = placed.partition_point(|other| other.size > piece.size);
    let alike = &placed[middle.saturating_sub(PATIENCE)..placed.len().min(middle + PATIENCE)];
    let movable = alike.iter().filter(|&&other| {
        state.allows(vacancy, empty(), once(other))
            && state.allows(state.bin_of(other.item()), once(other), once(piece))
    });
    let home = match movable.min_by_key(|other| other.size.abs_diff(piece.size)) {
        Some(&other) => {
            let home = state.bin_of(other.item());
            state.remove(other);
            state.put(vacancy, other);
            home
        }
        None => state.add_bin(),
    };
    state.put(home, piece);
}
