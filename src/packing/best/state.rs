//! The working state that every phase of `best` changes: bins, and where each item is.
//!
//! A bin here always obeys the limits on groups and on its item count. Its load may be over the
//! capacity until [`balance`](crate::packing::best::balance) has repaired it.
//! A *pool* is a bin without limits, for pieces that wait to be packed.

use super::bin::{Bin, Class, Piece};
use super::swap::Swap;
use crate::packing::Instance;

const NOWHERE: u32 = u32::MAX;

pub struct State<'a> {
    pub instance: &'a Instance,
    bins: Vec<Bin>,
    bin_of: Vec<u32>,
    /// For each family, how many of its items a bin can hold before they crowd it.
    fair_shares: Vec<u32>,
}

impl<'a> State<'a> {
    pub fn empty(instance: &'a Instance, bins: usize) -> Self {
        let room = (instance.len() / bins.max(1) * 3 / 2).min(128);
        Self {
            instance,
            bins: (0..bins).map(|_| Bin::new(room)).collect(),
            bin_of: vec![NOWHERE; instance.len()],
            fair_shares: instance
                .families()
                .iter()
                .map(|members| members.len().div_ceil(bins.max(1)) as u32)
                .collect(),
        }
    }

    pub fn of_bins(instance: &'a Instance, bins: &[Vec<usize>]) -> Self {
        let mut state = Self::empty(instance, bins.len());
        for (bin, items) in bins.iter().enumerate() {
            items.iter().for_each(|&item| state.put(bin, Piece::new(instance, item)));
        }
        state
    }

    /// The items of each bin that has any.
    pub fn to_bins(&self) -> Vec<Vec<usize>> {
        let used = self.bins.iter().filter(|bin| !bin.pieces().is_empty());
        used.map(|bin| bin.pieces().iter().map(|piece| piece.item()).collect()).collect()
    }

    /// Adds an empty bin, and returns its index.
    pub fn add_bin(&mut self) -> usize {
        self.bins.push(Bin::new(0));
        self.bins.len() - 1
    }

    pub fn bin_count(&self) -> usize {
        self.bins.len()
    }

    pub fn capacity(&self) -> u64 {
        self.instance.limits().capacity
    }

    /// The bin of an item that is in one.
    pub fn bin_of(&self, item: usize) -> usize {
        self.bin_of[item] as usize
    }

    pub fn load(&self, bin: usize) -> u64 {
        self.bins[bin].load()
    }

    /// Negative for an overfull bin.
    pub fn room(&self, bin: usize) -> i64 {
        self.capacity() as i64 - self.load(bin) as i64
    }

    pub fn pieces(&self, bin: usize) -> &[Piece] {
        self.bins[bin].pieces()
    }

    /// For reordering only.
    pub fn pieces_mut(&mut self, bin: usize) -> &mut [Piece] {
        self.bins[bin].pieces_mut()
    }

    pub fn put(&mut self, bin: usize, piece: Piece) {
        self.bins[bin].push(piece);
        self.bin_of[piece.item()] = bin as u32;
    }

    /// Removes the piece at `position`. The bin's last piece takes its place.
    pub fn take(&mut self, bin: usize, position: usize) -> Piece {
        let piece = self.bins[bin].remove(position);
        self.bin_of[piece.item()] = NOWHERE;
        piece
    }

    /// Takes a piece out of the bin that it is in.
    pub fn remove(&mut self, piece: Piece) {
        let bin = self.bin_of(piece.item());
        if let Some(position) = self.pieces(bin).iter().position(|it| it.item() == piece.item()) {
            self.take(bin, position);
        }
    }

    pub fn apply(&mut self, [giver, taker]: [usize; 2], swap: Swap) {
        let given: Vec<Piece> = swap.given.iter().map(|at| self.take(giver, at)).collect();
        for position in swap.returned.iter() {
            let piece = self.take(taker, position);
            self.put(giver, piece);
        }
        given.into_iter().for_each(|piece| self.put(taker, piece));
    }

    /// Whether both bins keep to the group and count limits after `swap`.
    pub fn permits(&self, [giver, taker]: [usize; 2], swap: Swap) -> bool {
        let given = swap.given.of(self.pieces(giver));
        let returned = swap.returned.of(self.pieces(taker));
        self.allows(taker, returned.clone(), given.clone()) && self.allows(giver, given, returned)
    }

    /// Whether `bin` keeps to the group and count limits when some pieces leave and others arrive.
    pub fn allows(
        &self,
        bin: usize,
        leaving: impl Iterator<Item = Piece> + Clone,
        arriving: impl Iterator<Item = Piece> + Clone,
    ) -> bool {
        if self.bins[bin].is_pool {
            return true;
        }
        let limits = self.instance.limits();
        let count = self.pieces(bin).len() + arriving.clone().count() - leaving.clone().count();
        count <= limits.items
            && arriving.clone().all(|piece| {
                let same = |other: &Piece| other.group() == piece.group();
                let present = self.bins[bin].count(Class::Group(piece.group()));
                present + arriving.clone().filter(same).count()
                    - leaving.clone().filter(same).count()
                    <= limits.per_group
            })
    }

    /// By how much the crowding of `bin` changes when some pieces leave and others arrive.
    pub fn crowding_change(
        &self,
        bin: usize,
        leaving: impl Iterator<Item = Piece> + Clone,
        arriving: impl Iterator<Item = Piece> + Clone,
    ) -> isize {
        let moves = leaving.map(|piece| (piece, -1)).chain(arriving.map(|piece| (piece, 1)));
        moves
            .clone()
            .enumerate()
            .map(|(index, (piece, step))| {
                let earlier =
                    moves.clone().take(index).filter(|(other, _)| other.family() == piece.family());
                let before =
                    self.surplus(bin, piece) + earlier.map(|(_, step)| step).sum::<isize>();
                (before + step).max(0) - before.max(0)
            })
            .sum()
    }

    /// How many items of the family of `piece` the bin holds beyond their fair share.
    pub fn surplus(&self, bin: usize, piece: Piece) -> isize {
        let present = self.bins[bin].count(Class::Family(piece.family()));
        present as isize - self.fair_shares[piece.family()] as isize
    }
}
