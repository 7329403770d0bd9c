//! First fit in logarithmic time, also when many bins have room but conflict.
//!
//! A binary tree over the bins holds the most room below each node, so a search skips the subtrees
//! that are too full. That alone is quadratic when one large group sits in every bin with room.
//! Each group therefore keeps notes on the tree: "below this node *we* found only this much".
//! Room only ever shrinks, so a note stays a valid upper limit for good.

use foldhash::HashMap;

use crate::packing::Instance;

/// Free room plus one, so that a bin that takes nothing differs from one that takes size 0.
type Space = u64;
const CLOSED: Space = 0;
const ROOT: usize = 1;

/// Puts each item of `order` into the first bin where it fits and does not conflict.
pub fn first_fit(instance: &Instance, order: &[usize]) -> Vec<Vec<usize>> {
    let (limits, groups) = (instance.limits(), instance.groups());
    let mut tree = RoomTree::new(limits.capacity);
    let mut views: HashMap<usize, GroupView> = HashMap::default();
    let mut bins: Vec<Vec<usize>> = Vec::new();
    for &item in order {
        let (size, group) = (instance.size(item), groups.of(item));
        let view = views.entry(group).or_default();
        let bin = tree.find(ROOT, size, view).expect("the tree always has an unused bin");
        if bin == bins.len() {
            bins.push(Vec::new());
            tree.reserve(bins.len() + 1);
        }
        bins[bin].push(item);
        tree.take(bin, size, bins[bin].len() == limits.items);
        view.placed += 1;
        if view.placed == groups.members(group).len() {
            views.remove(&group);
        } else {
            view.record(bin, limits.per_group);
        }
    }
    bins
}

/// Names a subtree by its height and its place in that row. Unlike a node's index, this stays the
/// same when the tree grows.
type Subtree = (u32, u32);

/// The tree as one group sees it.
#[derive(Default)]
struct GroupView {
    placed: usize,
    counts: HashMap<usize, usize>,
    notes: HashMap<Subtree, Space>,
}

impl GroupView {
    fn record(&mut self, bin: usize, per_group: usize) {
        // With a limit of one, which is usual, there is nothing to count.
        let count = if per_group == 1 {
            1
        } else {
            *self.counts.entry(bin).and_modify(|count| *count += 1).or_insert(1)
        };
        if count == per_group {
            self.notes.insert((0, bin as u32), CLOSED);
        }
    }
}

struct RoomTree {
    /// Node `n` has the children `2n` and `2n + 1`. The second half holds the leaves.
    space: Vec<Space>,
    unused_bin: Space,
}

impl RoomTree {
    fn new(capacity: u64) -> Self {
        Self { space: vec![capacity + 1; 2], unused_bin: capacity + 1 }
    }

    fn leaves(&self) -> usize {
        self.space.len() / 2
    }

    fn subtree(&self, node: usize) -> Subtree {
        let depth = node.ilog2();
        (self.leaves().ilog2() - depth, (node - (1 << depth)) as u32)
    }

    /// The first bin below `node` that takes `size` for this group, or else the most space there.
    fn find(&self, node: usize, size: u64, view: &mut GroupView) -> Result<usize, Space> {
        let space = self.space[node];
        if space <= size {
            return Err(space);
        }
        let subtree = self.subtree(node);
        if let Some(&noted) = view.notes.get(&subtree).filter(|&&noted| noted <= size) {
            return Err(noted);
        }
        if node >= self.leaves() {
            return Ok(node - self.leaves());
        }
        let mut most = CLOSED;
        for child in [2 * node, 2 * node + 1] {
            match self.find(child, size, view) {
                Ok(bin) => return Ok(bin),
                Err(space) => most = most.max(space),
            }
        }
        if most == CLOSED {
            // Nothing will look below this node again, and small maps stay in the processor's cache.
            view.notes.remove(&self.subtree(2 * node));
            view.notes.remove(&self.subtree(2 * node + 1));
        }
        view.notes.insert(subtree, most);
        Err(most)
    }

    fn take(&mut self, bin: usize, size: u64, close: bool) {
        let mut node = self.leaves() + bin;
        self.space[node] = if close { CLOSED } else { self.space[node] - size };
        while node > ROOT {
            node /= 2;
            self.refresh(node);
        }
    }

    fn reserve(&mut self, bins: usize) {
        let old = self.leaves();
        if bins > old {
            let mut space = vec![self.unused_bin; 4 * old];
            space[2 * old..3 * old].copy_from_slice(&self.space[old..]);
            self.space = space;
            (ROOT..2 * old).rev().for_each(|node| self.refresh(node));
        }
    }

    fn refresh(&mut self, node: usize) {
        self.space[node] = self.space[2 * node].max(self.space[2 * node + 1]);
    }
}
