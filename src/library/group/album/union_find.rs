//! Disjoint sets, for merging tracks into albums.

/// Each set is named by its lowest member, so the order of merges does not matter.
pub struct UnionFind(Vec<usize>);

impl UnionFind {
    pub fn new(members: usize) -> Self {
        Self((0..members).collect())
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn merge(&mut self, members: impl IntoIterator<Item = usize>) {
        let mut members = members.into_iter();
        let Some(first) = members.next() else { return };
        for member in members {
            let (a, b) = (self.find(first), self.find(member));
            self.0[a.max(b)] = a.min(b);
        }
    }
}
