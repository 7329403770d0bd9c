//! Bin packing with clique conflicts, on integers. Nothing here knows of music or files.
//!
//! ```
//! use mixtape::packing::{self, Instance, Item, Limits, Search};
//!
//! // Three groups of two items, each item half a bin.
//! let items = [0, 1, 0, 2, 1, 2].map(|group| Item::new(5).in_group(group));
//! let instance = Instance::new(items, Limits::new(10))?;
//!
//! let best = packing::algorithm("best").expect("best is built in");
//! let packing = best.pack(&instance, &Search::default());
//! packing.check(&instance)?;
//! assert_eq!(packing.bins.len(), 3);
//! assert_eq!(packing::lower_bound(&instance).bins, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod bounds;
pub(crate) mod cassettes;
mod checked;
mod classes;
pub(crate) mod fair_share;
pub(crate) mod fill;
pub(crate) mod in_order;
mod instance;
mod packer;
pub(crate) mod paper;
pub(crate) mod proof;
mod select;

mod solution;
pub(crate) mod themes;
mod weights;

pub(crate) use best::meets_bound_quickly;
pub(crate) use bounds::quick_bounds;
pub use bounds::{Bound, Reason, lower_bound};
pub(crate) use checked::Checked;
pub(crate) use instance::Scale;
pub use instance::{Instance, InstanceError, Item, Limits};
pub use packer::{Guarantee, Packer, Search};
use paper::{constant, gff, gff_half, gffd, gnf, nff, nffd, nnf};
pub(crate) use select::select;
pub(crate) use solution::renumber;
pub use solution::{Packing, Violation};
pub(crate) use weights::Weights;

/// Every algorithm, the default first. `--algo`, `compare` and the property tests follow this list.
pub static ALGORITHMS: &[&dyn Packer] = &[
    BEST,
    &nnf::NNF,
    &nff::NFF,
    &nffd::NFFD,
    &gnf::GNF,
    &gff::GFF,
    &gffd::GFFD,
    &gff_half::GFF_HALF,
    &constant::CONST,
];

pub(crate) static BEST: &dyn Packer = &best::Best;

/// The algorithms that the paper defines.
fn of_the_paper() -> &'static [&'static dyn Packer] {
    &ALGORITHMS[1..]
}

/// Finds an algorithm by name, in any letter case. `gff-½` is `gff-half`.
pub fn algorithm(name: &str) -> Option<&'static dyn Packer> {
    let name = name.to_lowercase().replace('½', "half");
    ALGORITHMS.iter().copied().find(|packer| packer.name() == name)
}
