//! Moves items to the bins of their kinds, by swaps that keep every bin valid.

use std::time::Instant;

use rayon::slice::ParallelSliceMut;

use super::{Themes, labels};
use crate::packing::{Instance, Search, cassettes};
use crate::util::random::Random;

/// How many random swaps are considered: for each item, and at most. That lasts about half a second.
const TRIES_PER_ITEM: usize = 4000;
const MAX_TRIES: usize = 9_000_000;
/// Among more items than this, each try takes longer, so there are half as many. On a huge
/// instance that is less than one sweep a stage, and [`Gathering::send_home`] does all the work.
const MANY_ITEMS: usize = 20_000;
/// How many strangers an item offers its place to, on its way home.
const OFFERS: usize = 6;
/// The labels are brought up to date after each stage.
const STAGES: usize = 12;
/// At first a swap may lose this much affinity, which lets items pass each other. It falls to 0.
const FIRST_TOLERANCE: usize = 12;
/// Partners are looked for among this many items of the nearest sizes, on each side.
const NEIGHBOURS: [usize; 4] = [8, 32, 128, 512];

/// What holds for the bins, beyond what their instance says.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// 1, or 2 for cassettes.
    pub sides: usize,
    pub has_fair_shares: bool,
}

/// An item. They are kept in order of size, so that those which can swap lie side by side.
#[derive(Clone, Copy)]
struct ThemedItem {
    size: u64,
    item: u32,
    kind: u32,
    group: u32,
    /// A bin, or a side of one.
    slot: u32,
}

/// Rearranges valid `bins`, which stay valid and as many.
pub(crate) fn gather(
    instance: &Instance,
    bins: &mut [Vec<usize>],
    themes: &Themes,
    shape: Shape,
    settings: &Search,
) {
    let started = Instant::now();
    if bins.len() < 2 || themes.kinds.len() < 2 {
        return;
    }
    let mut search = Gathering::new(instance, bins, themes, shape, settings.seed);
    let count = instance.len();
    let max_tries = if count > MANY_ITEMS { MAX_TRIES / 2 } else { MAX_TRIES };
    let sweeps = TRIES_PER_ITEM.min(max_tries / count) / STAGES;
    // A large instance has no time to win back what it gives away.
    let first_tolerance = if sweeps > NEIGHBOURS.len() { FIRST_TOLERANCE } else { 0 };
    for stage in (0..STAGES).rev() {
        search.tolerance = first_tolerance * stage.saturating_sub(1) / (STAGES - 2);
        for sweep in (0..sweeps)
            .take_while(|_| settings.time_limit.is_none_or(|limit| started.elapsed() < limit))
        {
            (0..count).for_each(|piece| search.try_to_improve(piece, sweep));
        }
        search.tolerance = 0;
        if stage % 2 == 0 {
            search.send_home(0..count);
        } else {
            search.send_home((0..count).rev());
        }
        if stage < STAGES / 2 {
            search.relabel();
        }
    }
    for (index, bin) in bins.iter_mut().enumerate() {
        *bin = search.pieces_of(index).map(|piece| piece.item as usize).collect();
    }
}

struct Gathering<'a> {
    themes: &'a Themes,
    sides: usize,
    max_items: usize,
    limit_of_group: Vec<u32>,
    pieces: Vec<ThemedItem>,
    /// For each slot, the room left, its kind, and the group and position of each of its pieces.
    rooms: Vec<i64>,
    labels: Vec<u32>,
    members: Vec<Vec<(u32, u32)>>,
    slots_of_kind: Vec<Vec<u32>>,
    tolerance: usize,
    random: Random,
}

impl<'a> Gathering<'a> {
    fn new(
        instance: &Instance,
        bins: &[Vec<usize>],
        themes: &'a Themes,
        shape: Shape,
        seed: u64,
    ) -> Self {
        let limits = instance.limits();
        let groups = instance.groups();
        let limit_of_group: Vec<_> = groups
            .iter()
            .map(|members| match shape.has_fair_shares {
                true => members.len().div_ceil(bins.len()) as u32,
                false => limits.per_group.min(members.len()) as u32,
            })
            .collect();
        let labels = labels::assign(instance, bins, themes, &limit_of_group);

        let mut pieces = Vec::with_capacity(instance.len());
        let slots = bins.iter().flat_map(|bin| match shape.sides {
            1 => vec![bin.clone()],
            _ => cassettes::split(instance, bin).into(),
        });
        for (slot, items) in (0..).zip(slots) {
            pieces.extend(items.into_iter().map(|item| ThemedItem {
                size: instance.size(item),
                item: item as u32,
                kind: themes.kind_of[item],
                group: groups.of(item) as u32,
                slot,
            }));
        }
        // Equal sizes are mixed, or an item's neighbours would be its own album.
        pieces.par_sort_unstable_by_key(|piece| (piece.size, piece.item.wrapping_mul(0x9e37_79b9)));

        let mut search = Self {
            themes,
            sides: shape.sides,
            max_items: limits.items,
            limit_of_group,
            rooms: vec![(limits.capacity / shape.sides as u64) as i64; bins.len() * shape.sides],
            labels: labels
                .into_iter()
                .flat_map(|label| std::iter::repeat_n(label, shape.sides))
                .collect(),
            members: vec![Vec::new(); bins.len() * shape.sides],
            slots_of_kind: Vec::new(),
            tolerance: 0,
            random: Random::new(seed),
            pieces,
        };
        (0..search.pieces.len()).for_each(|piece| search.enter(piece, search.pieces[piece].slot));
        search.index_labels();
        search
    }

    fn index_labels(&mut self) {
        self.slots_of_kind = vec![Vec::new(); self.themes.kinds.len()];
        (0..)
            .zip(&self.labels)
            .for_each(|(slot, &kind)| self.slots_of_kind[kind as usize].push(slot));
    }

    /// Gives each bin to the kind that suits its pieces best.
    fn relabel(&mut self) {
        for bin in 0..self.labels.len() / self.sides {
            let mut kinds: Vec<_> = self.pieces_of(bin).map(|piece| piece.kind).collect();
            kinds.sort_unstable();
            let present = self.labels[bin * self.sides];
            if let Some(best) = kinds
                .chunk_by(|a, b| a == b)
                .max_by_key(|same| (self.worth(same), same[0] == present))
            {
                self.labels[bin * self.sides..][..self.sides].fill(best[0]);
            }
        }
        self.index_labels();
    }

    fn worth(&self, same: &&[u32]) -> i32 {
        same.len() as i32 * self.themes.affinity(same[0], same[0])
    }

    fn pieces_of(&self, bin: usize) -> impl Iterator<Item = &ThemedItem> {
        self.members_of(bin).map(|&(_, piece)| &self.pieces[piece as usize])
    }

    fn members_of(&self, bin: usize) -> impl Iterator<Item = &(u32, u32)> {
        self.members[bin * self.sides..][..self.sides].iter().flatten()
    }

    /// Goes along the sizes, and swaps each piece that is in a bin of another kind for a stranger
    /// in a bin of its own kind. The strangers that were met last are the nearest in size.
    fn send_home(&mut self, pieces: impl Iterator<Item = usize>) {
        let mut strangers_among: Vec<Vec<usize>> = vec![Vec::new(); self.themes.kinds.len()];
        for piece in pieces {
            let ThemedItem { kind, slot, .. } = self.pieces[piece];
            let label = self.labels[slot as usize];
            if label == kind {
                continue;
            }
            let strangers = &mut strangers_among[kind as usize];
            let taker = (0..strangers.len()).rev().take(OFFERS).find(|&at| {
                self.try_exchange(&[piece], &[strangers[at]], self.pieces[strangers[at]].slot)
            });
            let now_here = taker.map_or(piece, |at| strangers.remove(at));
            if self.pieces[now_here].kind != label {
                strangers_among[label as usize].push(now_here);
            }
        }
    }

    fn try_to_improve(&mut self, piece: usize, sweep: usize) {
        let ThemedItem { kind, slot, .. } = self.pieces[piece];
        let homes = &self.slots_of_kind[kind as usize];
        if sweep % 2 == 1 && self.labels[slot as usize] != kind && !homes.is_empty() {
            let home = homes[self.random.below(homes.len())];
            self.try_to_enter(piece, home);
            return;
        }
        let reach = NEIGHBOURS[sweep / 2 % NEIGHBOURS.len()];
        let other = (piece + self.random.below(2 * reach + 1))
            .saturating_sub(reach)
            .min(self.pieces.len() - 1);
        self.try_exchange(&[piece], &[other], self.pieces[other].slot);
    }

    /// Tries to move into `slot`: alone, for one of its pieces, or with a second piece on either side.
    fn try_to_enter(&mut self, piece: usize, slot: u32) {
        let first = self.any_of(slot);
        let second = self.any_of(slot);
        let companion = self.any_of(self.pieces[piece].slot);
        if self.try_exchange(&[piece], &[], slot) {
            return;
        }
        let (Some(first), Some(second), Some(companion)) = (first, second, companion) else {
            return;
        };
        let _ = self.try_exchange(&[piece], &[first], slot)
            || self.try_exchange(&[piece], &[second], slot)
            || (first != second && self.try_exchange(&[piece], &[first, second], slot))
            || (companion != piece && self.try_exchange(&[piece, companion], &[first], slot));
    }

    fn any_of(&mut self, slot: u32) -> Option<usize> {
        let members = &self.members[slot as usize];
        members.get(self.random.below(members.len())).map(|&(_, piece)| piece as usize)
    }

    /// Moves `going` from their slot to the slot `to`, and `coming` back, if that is legal and no loss.
    fn try_exchange(&mut self, going: &[usize], coming: &[usize], to: u32) -> bool {
        let from = self.pieces[going[0]].slot;
        let shift = self.size_of(going) - self.size_of(coming);
        if from == to || shift > self.rooms[to as usize] || -shift > self.rooms[from as usize] {
            return false;
        }
        let loss = -self.gain(going, from, to) - self.gain(coming, to, from);
        if loss > 0 && (self.tolerance == 0 || !self.accepts(loss as usize)) {
            return false;
        }
        if !self.allows(to, coming, going) || !self.allows(from, going, coming) {
            return false;
        }
        for (pieces, slot) in [(going, to), (coming, from)] {
            for &piece in pieces {
                self.leave(piece);
                self.enter(piece, slot);
            }
        }
        true
    }

    fn gain(&self, pieces: &[usize], from: u32, to: u32) -> i32 {
        pieces.iter().map(|&piece| self.suits(piece, to) - self.suits(piece, from)).sum::<i32>()
    }

    fn suits(&self, piece: usize, slot: u32) -> i32 {
        self.themes.affinity(self.pieces[piece].kind, self.labels[slot as usize])
    }

    fn size_of(&self, pieces: &[usize]) -> i64 {
        pieces.iter().map(|&piece| self.pieces[piece].size as i64).sum::<i64>()
    }

    /// The chance halves with each quarter of the tolerance that is lost.
    fn accepts(&mut self, loss: usize) -> bool {
        self.random.bits().leading_zeros() as usize * self.tolerance >= 4 * loss
    }

    /// Whether the bin of `slot` keeps to its limits, and keeps an item.
    fn allows(&self, slot: u32, leaving: &[usize], arriving: &[usize]) -> bool {
        let bin = slot as usize / self.sides;
        let before: usize =
            self.members[bin * self.sides..][..self.sides].iter().map(Vec::len).sum();
        (1..=self.max_items).contains(&(before + arriving.len() - leaving.len()))
            && arriving.iter().all(|&piece| {
                let group = self.pieces[piece].group;
                let present = self.members_of(bin).filter(|member| member.0 == group).count();
                present + self.members_among(group, arriving) - self.members_among(group, leaving)
                    <= self.limit_of_group[group as usize] as usize
            })
    }

    fn members_among(&self, group: u32, pieces: &[usize]) -> usize {
        pieces.iter().filter(|&&it| self.pieces[it].group == group).count()
    }

    fn leave(&mut self, piece: usize) {
        let ThemedItem { size, slot, .. } = self.pieces[piece];
        self.rooms[slot as usize] += size as i64;
        let members = &mut self.members[slot as usize];
        if let Some(at) = members.iter().position(|member| member.1 == piece as u32) {
            members.swap_remove(at);
        }
    }

    fn enter(&mut self, piece: usize, slot: u32) {
        self.pieces[piece].slot = slot;
        self.rooms[slot as usize] -= self.pieces[piece].size as i64;
        self.members[slot as usize].push((self.pieces[piece].group, piece as u32));
    }
}
