//! The algorithms of McCloskey and Shankar, *Approaches to Bin Packing with Clique-Graph
//! Conflicts* (UCB/CSD-5-1378, 2005).
//!
//! People compare them, so they stay exactly as defined and no improving step follows them.
//! Ties go to the earlier item, group or bin.

mod colouring;
mod constant;
mod definition;
mod first_fit;
mod gff;
mod gff_half;
mod gffd;
mod gnf;
mod next_fit;
mod nff;
mod nffd;
mod nnf;
mod notes;
mod occupancy;
mod room_tree;
mod steps;

pub use self::definition::{DEFINITIONS, DOES_NOT_APPLY, Definition};
pub use self::steps::{Refusal, Step};
