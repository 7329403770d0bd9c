//! Warnings that several commands give before they use a plan.

use crate::cli::ui::terminal::Terminal;
use crate::{Plan, burn};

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
