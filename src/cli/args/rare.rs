//! Moves the flags that few people need to the end of each command's help.

use clap::Command;

const HEADING: &str = "Rarely needed";
const FLAGS: [&str; 8] =
    ["include", "exclude", "encoding", "decimal_mark", "no_cache", "gap", "time_limit", "explain"];

/// clap orders headings by their first flags, and a flag that is changed becomes the last.
pub fn last(mut command: Command) -> Command {
    for id in FLAGS {
        if command.get_arguments().any(|flag| flag.get_id() == id) {
            command = command.mut_arg(id, |flag| flag.help_heading(HEADING));
        }
    }
    command
}
