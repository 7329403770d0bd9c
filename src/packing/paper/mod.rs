//! The algorithms of McCloskey and Shankar, *Approaches to Bin Packing with Clique-Graph
//! Conflicts* (UCB/CSD-5-1378, 2005).
//!
//! People compare them, so they stay exactly as defined and no improving step follows them.
//! Ties go to the earlier item, group or bin.

pub mod constant;
pub mod gff;
pub mod gff_half;
pub mod gffd;
pub mod gnf;
pub mod nff;
pub mod nffd;
pub mod nnf;

mod colouring;
mod first_fit;
mod next_fit;
mod notes;
mod occupancy;
mod room_tree;
