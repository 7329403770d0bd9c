//! The flags that several commands share, and the checks of their values.

pub mod algorithm;
pub mod cleared;
pub mod disc_list;
pub mod expand;
pub mod formats;
pub mod medium;
pub mod out;
pub mod plan_path;

pub mod rules;
pub mod sound;
pub mod sources;
pub mod values;

use clap::Command;

const RARE_HEADING: &str = "Rarely needed";
const RARE_FLAGS: [&str; 8] =
    ["include", "exclude", "encoding", "decimal_mark", "no_cache", "gap", "time_limit", "explain"];

/// clap orders headings by their first flags, and a flag that is changed becomes the last.
pub fn rare_flags_last(mut command: Command) -> Command {
    for id in RARE_FLAGS {
        if command.get_arguments().any(|flag| flag.get_id() == id) {
            command = command.mut_arg(id, |flag| flag.help_heading(RARE_HEADING));
        }
    }
    command
}
