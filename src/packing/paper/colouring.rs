//! Colourings split the items into sets without conflicts, which are then packed separately.

use crate::packing::{Instance, Packing};

/// The colour of each item.
pub struct Colouring(pub Vec<usize>);

impl Colouring {
    /// The i-th item of each group gets colour ⌊i / m⌋, where a bin may hold m items of a group.
    pub fn by_rank(instance: &Instance) -> Self {
        let mut colours = vec![0; instance.len()];
        for members in instance.groups().iter() {
            for (rank, &item) in members.iter().enumerate() {
                colours[item] = rank / instance.limits().per_group;
            }
        }
        Self(colours)
    }

    /// Calls `pack` on the items of each colour, in input order, and joins the results.
    pub fn pack_each(&self, pack: impl Fn(&[usize]) -> Vec<Vec<usize>>) -> Packing {
        let Self(colours) = self;
        let mut items: Vec<usize> = (0..colours.len()).collect();
        items.sort_by_key(|&item| colours[item]);
        Packing::new(items.chunk_by(|&a, &b| colours[a] == colours[b]).flat_map(pack).collect())
    }
}
