//! The algorithms of McCloskey and Shankar, *Approaches to Bin Packing with Clique-Graph
//! Conflicts* (UCB/CSD-5-1378, 2005).
//!
//! People compare them, so they stay exactly as defined and no improving step follows them.
//! Ties go to the earlier item, group or bin.

mod colouring;
pub(super) mod constant;
mod definition;
mod first_fit;
pub(super) mod gff;
pub(super) mod gff_half;
pub(super) mod gffd;
pub(super) mod gnf;
mod next_fit;
pub(super) mod nff;
pub(super) mod nffd;
pub(super) mod nnf;
mod notes;
mod occupancy;
mod room_tree;
mod steps;

pub use self::definition::DOES_NOT_APPLY;
pub use self::steps::{Refusal, Step};
