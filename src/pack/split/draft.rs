//! Which track goes where, while the tracks are still only numbers.

use crate::packing;
use crate::packing::{Instance, Packing, Violation};

#[derive(Default)]
pub struct Split {
    pub discs: Vec<Draft>,
    /// No split of the tracks on these discs has fewer.
    pub lower_bound: usize,
    pub reason: Option<String>,
}

pub struct Draft {
    /// The positions of the tracks in their problem, in play order. A cassette has two sides.
    pub sides: Vec<Vec<usize>>,
    pub theme: Option<String>,
}

impl Split {
    /// Checks every rule for the tracks that are on the discs.
    pub fn check(&self, instance: &Instance) -> Result<(), Violation> {
        let (chosen, bins) = packing::renumber(&self.bins());
        if chosen.len() == instance.len() {
            Packing::new(bins).check(instance)
        } else {
            Packing::new(bins).check(&instance.restricted_to(&chosen))
        }
    }

    pub fn bins(&self) -> Vec<Vec<usize>> {
        self.discs.iter().map(|disc| disc.sides.concat()).collect()
    }

    pub fn tracks(&self) -> impl Iterator<Item = usize> {
        self.discs.iter().flat_map(|disc| &disc.sides).flatten().copied()
    }
}
