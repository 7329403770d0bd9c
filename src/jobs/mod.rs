//! The job of each command as one public function. The command line is built on these.

mod burn;
mod compare;
mod edit;
mod export;
mod pack;
mod plan_folder;

pub use self::burn::{BurnDialogue, BurnEvent, BurnOptions, BurnReport, burn};
pub use self::compare::{compare, compare_each};
pub use self::edit::edit;
pub use self::export::{ExportAs, ExportOptions, export, write_playlist};
pub(crate) use self::export::{require_valid, select};
pub use self::pack::{pack, scan};
pub use self::plan_folder::{PlanFolder, Saved};
