//! A complete search by bin completion, with groups and item counts.
//!
//! It fills one bin at a time, starting each with the largest item left. A branch ends when its
//! bins have wasted more room than the instance can spare, when a group can no longer be shared
//! out, or when another branch is known to be at least as good.

use super::bin::Piece;
use super::budget::Budget;
use crate::packing::Instance;

/// The search recurses once an item, and rarely finishes on more than this many.
pub const MOST_ITEMS: usize = 250;

pub enum Verdict {
    Packed(Vec<Vec<usize>>),
    Impossible,
    Unknown,
}

/// Decides whether the instance fits `bins` bins.
pub fn decide(instance: &Instance, bins: usize, budget: &mut Budget) -> Verdict {
    let room = bins as u128 * u128::from(instance.limits().capacity);
    let Some(spare) = room.checked_sub(instance.total_size()) else {
        return Verdict::Impossible;
    };
    let order = instance.largest_first(0..instance.len());
    let mut search = Completion {
        instance,
        pieces: order.into_iter().map(|item| Piece::new(instance, item)).collect(),
        packed: vec![false; instance.len()],
        unpacked_of_group: instance.groups().iter().map(<[usize]>::len).collect(),
        bins: Vec::new(),
        most_bins: bins,
        budget,
    };
    if search.open_bin(spare) {
        let items = |bin: &Vec<usize>| bin.iter().map(|&at| search.pieces[at].item()).collect();
        Verdict::Packed(search.bins.iter().map(items).collect())
    } else if search.budget.is_spent() {
        Verdict::Unknown
    } else {
        Verdict::Impossible
    }
}

struct Completion<'a> {
    instance: &'a Instance,
    /// Largest first. `packed` and `bins` refer to positions in this list.
    pieces: Vec<Piece>,
    packed: Vec<bool>,
    unpacked_of_group: Vec<usize>,
    /// The last is the one being filled.
    bins: Vec<Vec<usize>>,
    most_bins: usize,
    budget: &'a mut Budget,
}

impl Completion<'_> {
    /// Packs the remaining pieces into new bins that waste at most `spare` in all.
    fn open_bin(&mut self, spare: u128) -> bool {
        let limits = self.instance.limits();
        let Some(largest) = self.unpacked(0).next() else { return true };
        let bins_left = self.most_bins - self.bins.len();
        if self.unpacked(0).count().div_ceil(limits.items) > bins_left
            || self.unpacked_of_group.iter().any(|left| left.div_ceil(limits.per_group) > bins_left)
        {
            return false;
        }
        self.bins.push(Vec::new());
        let solved = self.try_adding(largest, limits.capacity, spare);
        if !solved {
            self.bins.pop();
        }
        solved
    }

    /// Adds a piece to the open bin and searches on. Undoes that if it leads nowhere.
    fn try_adding(&mut self, at: usize, room: u64, spare: u128) -> bool {
        let (piece, open) = (self.pieces[at], self.bins.len() - 1);
        self.packed[at] = true;
        self.unpacked_of_group[piece.group()] -= 1;
        self.bins[open].push(at);
        if self.complete_bin(at + 1, room - piece.size, spare) {
            return true;
        }
        self.bins[open].pop();
        self.unpacked_of_group[piece.group()] += 1;
        self.packed[at] = false;
        false
    }

    /// Tries every way to finish the open bin with pieces from position `from` on.
    fn complete_bin(&mut self, from: usize, room: u64, spare: u128) -> bool {
        if !self.budget.spend(4 + self.pieces.len() as u64 / 6) {
            return false;
        }
        let fitting = from + self.pieces[from..].partition_point(|piece| piece.size > room);
        let mut supply: u128 =
            self.unpacked(fitting).map(|at| u128::from(self.pieces[at].size)).sum();
        let mut tried: Option<Piece> = None;
        for at in fitting..self.pieces.len() {
            let piece = self.pieces[at];
            if supply + spare < u128::from(room) {
                return false;
            } else if self.packed[at] {
                continue;
            }
            supply -= u128::from(piece.size);
            let is_twin = tried
                .is_some_and(|last| last.size == piece.size && last.is_like(piece, self.instance));
            if !is_twin && self.has_place_for(piece) {
                if self.try_adding(at, room, spare) {
                    return true;
                }
                tried = Some(piece);
            }
        }
        u128::from(room) <= spare
            && !self.is_dominated(room)
            && self.open_bin(spare - u128::from(room))
    }

    /// Whether a waiting piece could join the open bin, or replace a smaller one in it. Any packing
    /// with the bin as it is could be changed in that way, so the bin need not be tried.
    fn is_dominated(&mut self, room: u64) -> bool {
        self.budget.spend(self.pieces.len() as u64);
        self.unpacked(0).map(|at| self.pieces[at]).any(|waiting| {
            let replaces = |inside: Piece| {
                inside.size < waiting.size
                    && waiting.size - inside.size <= room
                    && inside.is_like(waiting, self.instance)
            };
            (waiting.size <= room && self.has_place_for(waiting))
                || self.open_pieces().any(replaces)
        })
    }

    fn has_place_for(&self, piece: Piece) -> bool {
        let limits = self.instance.limits();
        self.open_pieces().count() < limits.items
            && self.open_pieces().filter(|other| other.group() == piece.group()).count()
                < limits.per_group
    }

    fn open_pieces(&self) -> impl Iterator<Item = Piece> {
        self.bins[self.bins.len() - 1].iter().map(|&at| self.pieces[at])
    }

    fn unpacked(&self, from: usize) -> impl Iterator<Item = usize> {
        (from..self.pieces.len()).filter(|&at| !self.packed[at])
    }
}
