//! The first attempt at a number of bins: deal the items out like cards.
//!
//! This is the longest-processing-time rule (Graham, "Bounds on multiprocessing timing anomalies",
//! SIAM Journal on Applied Mathematics 17(2), 1969).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::{empty, once};

use rayon::slice::ParallelSliceMut;

use super::bin::Piece;
use super::state::State;
use crate::packing::Instance;
use crate::util::random::Random;

/// A group above this size is dealt in one go. Dealt singly, each member would have to pass over
/// the bins of all the earlier ones.
const LARGE_GROUP: usize = 64;
/// How many bins an item passes over in search of one that its family does not crowd.
const PATIENCE: usize = 6;
/// A bin this many times over its capacity gets no more, so that no load can overflow an integer.
const MAX_OVERFLOW: u64 = 4;

/// A bin's place in the queue: load, item count, index.
type Turn = Reverse<(u64, u32, u32)>;

/// Deals the items, roughly largest first, each onto the emptiest bin that may take it.
/// Bins may overflow. Returns `None` if the limits on groups and item counts leave an item without a bin.
pub fn deal<'a>(instance: &'a Instance, bins: usize, random: &mut Random) -> Option<State<'a>> {
    let mut dealer = Dealer::new(State::empty(instance, bins));
    for piece in dealing_order(instance, random) {
        let group = instance.groups().members(piece.group());
        if is_large(instance, group) {
            dealer.deal_group(group);
        } else {
            dealer.deal_piece(piece);
        }
    }
    dealer.finish()
}

/// Deals the items of the emptiest of `bins` onto the others, as [`deal`] does.
pub fn dissolve_one<'a>(instance: &'a Instance, bins: &[Vec<usize>]) -> Option<State<'a>> {
    let mut kept = bins.to_vec();
    kept.sort_by_cached_key(|bin| Reverse(instance.load(bin)));
    let emptiest = kept.pop()?;
    let mut dealer = Dealer::new(State::of_bins(instance, &kept));
    for item in instance.largest_first(emptiest) {
        dealer.deal_piece(Piece::new(instance, item));
    }
    dealer.finish()
}

fn is_large(instance: &Instance, group: &[usize]) -> bool {
    group.len() / instance.limits().per_group > LARGE_GROUP
}

/// Largest first, give or take 3%, so that each seed mixes differently. A large group appears
/// once, as its largest item.
fn dealing_order(instance: &Instance, random: &mut Random) -> Vec<Piece> {
    let mut order = Vec::with_capacity(instance.len());
    let mut enlist = |item: usize| {
        let piece = Piece::new(instance, item);
        let noise = random.bits();
        let blur = ((u128::from(piece.size) * u128::from(noise)) >> 37) as u64;
        order.push((Reverse(piece.size + blur), noise, piece));
    };
    for group in instance.groups().iter() {
        if is_large(instance, group) {
            let largest = group.iter().copied().max_by_key(|&item| instance.size(item));
            largest.into_iter().for_each(&mut enlist);
        } else {
            group.iter().copied().for_each(&mut enlist);
        }
    }
    order.par_sort_unstable_by_key(|&(size, noise, piece)| (size, noise, piece.item()));
    order.into_iter().map(|(.., piece)| piece).collect()
}

struct Dealer<'a> {
    state: State<'a>,
    /// The bins that can take more, emptiest first.
    queue: BinaryHeap<Turn>,
    /// Bins taken off the queue for the current piece or round.
    passed: Vec<usize>,
    left_over: Vec<Piece>,
}

impl<'a> Dealer<'a> {
    fn new(state: State<'a>) -> Self {
        let passed: Vec<_> = (0..state.bin_count()).collect();
        let mut dealer = Self { state, queue: BinaryHeap::new(), passed, left_over: Vec::new() };
        dealer.requeue();
        dealer
    }

    fn finish(mut self) -> Option<State<'a>> {
        let bins = self.state.bin_count();
        let mut hosts = (0..bins).cycle();
        while let Some(piece) = self.left_over.pop() {
            self.displace(piece, hosts.by_ref().take(bins))?;
        }
        Some(self.state)
    }

    fn deal_piece(&mut self, piece: Piece) {
        let mut chosen = None;
        let mut crowded = 0;
        while crowded < PATIENCE
            && let Some(bin) = self.next_bin()
        {
            if !self.state.allows(bin, empty(), once(piece)) {
                continue;
            }
            let fits = self.state.room(bin) >= piece.size as i64;
            if self.state.surplus(bin, piece) < 0 && (fits || chosen.is_none()) {
                chosen = Some(bin);
                break;
            }
            chosen = chosen.or(Some(bin));
            crowded += 1;
        }
        self.place(chosen, piece);
        self.requeue();
    }

    /// Each round gives a bin at most one member, the largest to the emptiest.
    fn deal_group(&mut self, group: &[usize]) {
        let instance = self.state.instance;
        let round_size = group.len().div_ceil(instance.limits().per_group);
        for round in instance.largest_first(group.iter().copied()).chunks(round_size) {
            for &item in round {
                let bin = self.next_bin();
                self.place(bin, Piece::new(instance, item));
            }
            self.requeue();
        }
    }

    /// Where item counts are tight, the last bins with a free place may all hold the piece's group.
    /// The piece then takes the place of another in one of `hosts`, and that one moves on.
    fn displace(&mut self, piece: Piece, mut hosts: impl Iterator<Item = usize>) -> Option<()> {
        let open = self.next_bin()?;
        let (host, position) =
            hosts.find_map(|host| Some((host, self.movable_piece(host, open, piece)?)))?;
        let state = &mut self.state;
        let displaced = state.take(host, position);
        state.put(host, piece);
        state.put(open, displaced);
        self.requeue();
        Some(())
    }

    /// The position of the piece in `host` that is nearest in size to `arriving`, among those that
    /// can make way for it by moving to the bin `open`.
    fn movable_piece(&self, host: usize, open: usize, arriving: Piece) -> Option<usize> {
        let state = &self.state;
        let can_make_way = |piece: Piece| {
            state.allows(host, once(piece), once(arriving))
                && state.allows(open, empty(), once(piece))
        };
        let movable =
            state.pieces(host).iter().enumerate().filter(|&(_, &piece)| can_make_way(piece));
        let (position, _) = movable.min_by_key(|(_, piece)| piece.size.abs_diff(arriving.size))?;
        Some(position)
    }

    fn next_bin(&mut self) -> Option<usize> {
        let Reverse((.., bin)) = self.queue.pop()?;
        self.passed.push(bin as usize);
        Some(bin as usize)
    }

    fn place(&mut self, bin: Option<usize>, piece: Piece) {
        match bin {
            Some(bin) => self.state.put(bin, piece),
            None => self.left_over.push(piece),
        }
    }

    fn requeue(&mut self) {
        for bin in self.passed.drain(..) {
            let load = self.state.load(bin);
            let count = self.state.pieces(bin).len();
            if load <= MAX_OVERFLOW * self.state.capacity()
                && count < self.state.instance.limits().items
            {
                self.queue.push(Reverse((load, count as u32, bin as u32)));
            }
        }
    }
}
