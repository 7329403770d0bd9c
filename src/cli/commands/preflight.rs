//! Warnings that several commands give before they use a plan.

use crate::cli::ui::terminal::Terminal;
use crate::plan::{self, burned::BurnRecord};
use crate::util::human::count;
use crate::util::shell::quote_path;
use crate::{Plan, burn};
use std::path::Path;

/// Otherwise the user would believe the plan to be what the playlists say.
pub fn warn_of_edited_playlists(plan: &Plan, terminal: &Terminal) {
    if let Err(error) = crate::output::beside::require_unedited(plan) {
        terminal.warning(&error.sentence());
    }
}

pub fn warn_of_overburning(plan: &Plan, terminal: &Terminal) {
    if burn::is_overlong_cd(&plan.medium) {
        terminal.warning(
            "a blank of over 80 minutes must be overburned, which mixtape does not do; burn the \
             exported image with a program that can",
        );
    }
}

/// Packing anew deals the songs of burned discs out again. If the run `will_write`, the plan that
/// has those discs is about to be archived.
pub fn warn_of_burned_discs(plan: &Plan, folder: &Path, will_write: bool, terminal: &Terminal) {
    let discs = BurnRecord::count_left_behind(plan, folder);
    if discs == 0 {
        return;
    }
    let home = quote_path(folder);
    let archive = quote_path(&folder.join(plan::next_archive(folder)));
    let keep = if will_write { format!("{archive} --out {home}") } else { home.clone() };
    terminal.warning(&format!(
        "the plan in {home} has {}, and this run starts over without that plan. To go on with it \
         instead, run: mixtape pack --keep {keep}",
        count(discs, "burned disc")
    ));
}
