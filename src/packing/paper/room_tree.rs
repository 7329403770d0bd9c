//! A binary tree over the bins that holds the most room below each node, so that the search for
//! the first bin with room skips every subtree that is too full.

/// A bin's room plus one, so that 0 is left to mean a bin that takes nothing at all.
pub type Space = u64;
pub const CLOSED: Space = 0;
pub const ROOT: usize = 1;

/// The last bin is always unused, so every search finds one.
pub struct RoomTree {
    /// Node `n` has the children `2n` and `2n + 1`. The second half holds the leaves.
    space: Vec<Space>,
    unused_bin: Space,
}

impl RoomTree {
    pub fn new(capacity: u64) -> Self {
        Self { space: vec![capacity + 1; 2], unused_bin: capacity + 1 }
    }

    pub fn leaves(&self) -> usize {
        self.space.len() / 2
    }

    pub fn space(&self, node: usize) -> Space {
        self.space[node]
    }

    pub fn first_bin(&self, size: u64) -> usize {
        self.first_below(ROOT, size)
    }

    /// The first bin with room after the used bin `bin`.
    pub fn next_bin(&self, bin: usize, size: u64) -> usize {
        let mut node = self.leaves() + bin;
        while node % 2 == 1 || self.space[node + 1] <= size {
            node /= 2;
        }
        self.first_below(node + 1, size)
    }

    fn first_below(&self, mut node: usize, size: u64) -> usize {
        while node < self.leaves() {
            // Arithmetic, since a branch here could not be predicted.
            node = 2 * node + usize::from(self.space[2 * node] <= size);
        }
        node - self.leaves()
    }

    pub fn take(&mut self, bin: usize, size: u64, close: bool) {
        if bin + 1 == self.leaves() {
            self.double();
        }
        let mut node = self.leaves() + bin;
        self.space[node] = if close { CLOSED } else { self.space[node] - size };
        while node > ROOT {
            node /= 2;
            self.refresh(node);
        }
    }

    fn double(&mut self) {
        let old = self.leaves();
        let mut space = vec![self.unused_bin; 4 * old];
        space[2 * old..3 * old].copy_from_slice(&self.space[old..]);
        self.space = space;
        (ROOT..2 * old).rev().for_each(|node| self.refresh(node));
    }

    fn refresh(&mut self, node: usize) {
        self.space[node] = self.space[2 * node].max(self.space[2 * node + 1]);
    }
}
