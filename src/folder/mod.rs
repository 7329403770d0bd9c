//! The one place that changes a user's folder.
//!
//! A run locks the folder, and works out its changes without touching anything. They are refused
//! if they would touch a file that the plan reads. A plan and its playlists then change in one
//! [`Transaction`]: all of them, or none. An export may have no room for old and new files at
//! once, and goes in [`Steps`] that the next run can finish.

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
pub use self::sources::require_harmless;
pub use self::steps::{Steps, remove_apple_double};
pub use self::transaction::{HALF_DONE, Transaction};
