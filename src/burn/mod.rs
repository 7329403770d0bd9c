//! From a plan to burned discs, through programs that know the drives: a file for each.
//!
//! No text of a plan reaches a command. Images have names that mixtape makes from numbers, the
//! programs run in the image's folder, and no shell is involved. No command here can erase a disc.

mod burner;
mod cdrdao;
pub(crate) mod discs;
mod drive_fault;
mod drutil;
mod image;
mod isoburn;
mod process;
mod session;
mod transcript;
mod xorriso;

pub use self::discs::{BurnDialogue, BurnEvent, BurnOptions, BurnReport, burn};
pub use self::image::Image;
pub use self::process::{Notice, Observer};
pub use self::session::{BurnSession, Check, is_overlong_cd};
