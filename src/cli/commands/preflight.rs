//! Warnings that several commands give before they use a plan.

use crate::cli::ui::terminal::Terminal;
use crate::util::human::count;
use crate::util::shell;
use crate::{Plan, burn, output};

/// Otherwise the user would burn the plan, and believe it to be what the playlists say.
pub fn warn_of_edited_playlists(plan: &Plan, terminal: &Terminal) {
    let Some(folder) = plan.folder() else { return };
    let what = match output::beside::edited(plan).as_deref() {
        Ok([]) => return,
        Ok([only]) => format!("{} differs from the plan", only.file.display()),
        Ok([first, others @ ..]) => format!(
            "{} and {} differ from the plan",
            first.file.display(),
            count(others.len(), "other playlist")
        ),
        Err(error) => format!("a playlist differs from the plan ({error})"),
    };
    let plan = shell::quote_path(folder);
    terminal.warning(&format!(
        "{what}, and the plan is what gets used; to apply your changes to it: mixtape edit {plan} \
         --from-playlists"
    ));
}

pub fn warn_of_overburning(plan: &Plan, terminal: &Terminal) {
    if burn::is_overlong_cd(&plan.medium) {
        terminal.warning(
            "a blank of over 80 minutes must be overburned, which mixtape does not do; burn the \
             exported image with a program that can",
        );
    }
}
