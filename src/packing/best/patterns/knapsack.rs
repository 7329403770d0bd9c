//! The dynamic program for the bounded knapsack problem (Kellerer, Pferschy and Pisinger, *Knapsack
//! Problems*, 2004, section 7.2): the highest profit of the first k item types in each capacity.
//!
//! It rounds sizes down and overlooks some rules, so it may promise too much, but never too little.

use super::demand::Demand;

/// Rooms are measured on a grid that keeps the table near this size.
const MAX_CELLS: usize = 3_000_000;
const FINEST_GRID: usize = 20_000;

#[derive(Default)]
pub struct Knapsack {
    /// One block for each stage. A block has a layer for each number of places, and a layer has a
    /// cell for each room. A negative cell cannot be filled as well as the demand asks.
    cells: Vec<i32>,
    /// 1 where the limit on item counts is idle.
    layers: usize,
    width: usize,
    /// The size of one step on the grid.
    unit: u64,
    followers: Vec<usize>,
}

impl Knapsack {
    /// Fills the table, once it is laid out, for the kinds in `stages`.
    /// Returns how many cells it worked on.
    pub fn fill(&mut self, demand: &Demand, stages: &[usize], prices: &[i32]) -> usize {
        let block = self.layers * self.width;
        let widths = self.widths_in_use(demand, stages);
        let mut base = 0;
        let mut work = 0;
        self.followers.clear();
        for (stage, &index) in stages.iter().enumerate() {
            let kind = &demand.kinds[index];
            // Building on the stage before the group keeps two of its members from meeting.
            let is_exclusive = kind.group.is_some() && demand.limits.per_group == 1;
            if stage == 0 || !is_exclusive || kind.group != demand.kinds[stages[stage - 1]].group {
                base = stage;
            }
            let size = (kind.size / self.unit) as usize;
            let width = widths[stage];
            let max_copies =
                if kind.group.is_some() { demand.limits.per_group } else { usize::MAX };
            let copies = demand.counts[index].min(max_copies);
            self.followers.push(if copies > 1 { stage + 1 } else { base });
            let copies = if prices[index] > 0 || demand.min_load > 0 { copies } else { 0 };
            for layer in 0..self.layers {
                let from = stage * block + layer * self.width;
                self.cells.copy_within(from..from + width, from + block);
                let addition = Addition { size, price: prices[index], copies, layer, width };
                work += width + self.add(&addition, base * block, from + block);
            }
        }
        work
    }

    /// The most that the kinds before `stage` can add in the given room and places.
    pub fn most(&self, stage: usize, places: usize, room: u64) -> i32 {
        let layer = stage * self.layers + places.min(self.layers - 1);
        self.cells[layer * self.width + (room / self.unit) as usize]
    }

    /// Only the kinds before the returned stage may follow an item of `stage` in a pattern.
    pub fn followers(&self, stage: usize) -> usize {
        self.followers[stage]
    }

    /// Chooses the grid. Returns the most items that a cell can then stand for.
    pub fn lay_out(&mut self, demand: &Demand, stages: usize) -> usize {
        let limits = demand.limits;
        self.layers = demand.counted_places();
        let widest = (MAX_CELLS / (self.layers * (stages + 1))).clamp(2, FINEST_GRID);
        self.unit = limits.capacity.div_ceil(widest as u64);
        self.width = (limits.capacity / self.unit) as usize + 1;
        self.cells.resize((stages + 1) * self.layers * self.width, 0);
        let max_items = demand.max_fitting(self.unit).max(1);
        // Each item that is rounded down seems to leave up to a unit more than it does.
        let rounding = if self.unit > 1 { max_items } else { 0 };
        let max_waste = ((limits.capacity - demand.min_load) / self.unit) as usize + rounding;
        for layer in self.cells.chunks_mut(self.width).take(self.layers) {
            layer.fill(i32::MIN);
            layer[..self.width.min(max_waste + 1)].fill(0);
        }
        max_items
    }

    /// A stage is only asked about the room beside an item of its own or a later stage, which saves
    /// most of the work where items are large.
    fn widths_in_use(&self, demand: &Demand, stages: &[usize]) -> Vec<usize> {
        let mut widths = vec![0; stages.len()];
        let mut widest = 0;
        for (stage, &kind) in stages.iter().enumerate().rev() {
            let room = demand.limits.capacity - demand.kinds[kind].size;
            widest = widest.max((room / self.unit) as usize + 1);
            widths[stage] = widest;
        }
        widths
    }

    /// Offers copies of one kind to the layer that starts at `to`, on top of the block at `base`.
    fn add(&mut self, addition: &Addition, base: usize, to: usize) -> usize {
        let &Addition { size, price, copies, layer, width } = addition;
        let is_counted = self.layers > 1;
        let layer_step = if is_counted { self.width } else { 0 };
        let places = if is_counted { layer } else { usize::MAX };
        let fitting = (width - 1).checked_div(size).unwrap_or(usize::MAX).min(places);
        if copies >= fitting && fitting > 1 && copies > 1 {
            // With copies to spare, each cell can build on one that already has some.
            return self.raise(to + size, to - layer_step, width - size, price);
        }
        (1..=copies.min(fitting))
            .map(|count| {
                let from = base + layer * self.width - count * layer_step;
                self.raise(to + count * size, from, width - count * size, count as i32 * price)
            })
            .sum()
    }

    /// Raises each of `length` cells from `to` on to its counterpart at `from` plus `price`.
    fn raise(&mut self, to: usize, from: usize, length: usize, price: i32) -> usize {
        // Stretches that do not overlap let the compiler work on several cells at once.
        let stretch = to - from;
        for done in (0..length).step_by(stretch) {
            let (before, after) = self.cells.split_at_mut(to + done);
            let targets = &mut after[..stretch.min(length - done)];
            for (target, source) in targets.iter_mut().zip(&before[from + done..]) {
                *target = (*target).max(source + price);
            }
        }
        length
    }
}

struct Addition {
    size: usize,
    price: i32,
    copies: usize,
    layer: usize,
    /// How many cells of the layer are in use.
    width: usize,
}
