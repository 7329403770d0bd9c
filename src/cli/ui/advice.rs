//! Adds to warnings and skipped tracks what the user can do about them.

use std::path::Path;

use crate::util::shell;
use crate::{Skipped, Warning};

/// Adds to each warning the flag that would help, so that JSON has it too.
pub fn add_to(warnings: &mut [Warning]) {
    for warning in warnings {
        if let Some(advice) = warning.advice.take() {
            warning.cause = format!("{}; {advice}", warning.cause);
        }
    }
}

/// Adds to each track the flag that would let it be packed, or for a near miss the command that
/// puts it into the plan in `folder`, if one is written.
pub fn with_commands_to_add(skipped: &[Skipped], folder: Option<&Path>) -> Vec<Skipped> {
    let mut skipped = skipped.to_vec();
    for track in &mut skipped {
        if let Some(advice) = track.advice {
            track.reason += &format!("; {advice}");
        }
        if let Some((file, folder)) = track.nearest.as_deref().filter(|it| it.is_file()).zip(folder)
        {
            let [folder, file] = [folder, file].map(shell::quote_path);
            track.reason += &format!("; to add it: mixtape edit {folder} --add {file}");
        }
    }
    skipped
}
