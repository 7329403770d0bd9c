//! The one place that changes a user's folder.
//!
//! A run locks the folder, and works out a list of [`Change`]s without touching anything.
//! [`Transaction::begin`] refuses the list if it would touch a file that the plan reads. New files
//! are then written as drafts, and the transaction puts them in place: all of them, or none.

mod change;
pub mod compare;
mod journal;
mod lock;
pub mod manifest;
mod recover;
mod reorder;
mod sources;
mod steps;
mod transaction;

pub use self::change::{Change, folders_above};
pub use self::lock::DirLock;
pub use self::recover::{recover, roll_back};
pub use self::steps::{Steps, remove_apple_double};
pub use self::transaction::{Drafts, Transaction};
