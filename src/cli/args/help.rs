//! Which flags the help shows first, and which `-h` leaves to `--help`.

use clap::{Arg, Command};

/// The flags of `pack -h`, by their fields' names. With three more lines they fill a screen of 24.
const USUAL_FOR_PACK: &[&str] = &[
    "sources",
    "cd",
    "capacity",
    "stick",
    "disc_count",
    "queries",
    "unique",
    "in_order",
    "whole_albums",
    "max_per_album",
    "seed",
    "keep",
    "algo",
    "out",
    "format",
    "json",
    "strict",
];

const FOR_A_STUDY: &[&str] = &[
    "sources",
    "algo",
    "each",
    "capacity",
    "cd",
    "time_limit",
    "max_per_album",
    "max_tracks",
    "seed",
    "format",
    "json",
    "timings",
];

const RARE: &[&str] =
    &["include", "exclude", "encoding", "decimal_mark", "no_cache", "gap", "time_limit", "explain"];

const SHORT_PAGE: &str = "{about}\n{usage-heading} {usage}\n\n{positionals}\n{options}{after-help}";

/// `is_short` says that only `-h` could be asked for. clap has one layout for both kinds of help.
pub fn arrange(command: Command, is_short: bool) -> Command {
    let usual = match command.get_name() {
        "pack" => USUAL_FOR_PACK,
        "compare" => FOR_A_STUDY,
        _ => return with_rare_flags_last(command),
    };
    let position = |flag: &Arg| usual.iter().position(|&id| flag.get_id() == id);
    if is_short {
        return command.help_template(SHORT_PAGE).mut_args(|flag| match position(&flag) {
            Some(position) => flag.help_heading(None).display_order(position),
            None => flag.hide_short_help(true),
        });
    }
    match command.get_name() {
        "compare" => command.mut_args(|flag| match position(&flag) {
            Some(position) => flag.help_heading(None).display_order(position),
            None => flag.help_heading("For a music library, as in mixtape pack"),
        }),
        _ => with_rare_flags_last(command),
    }
}

/// clap orders headings by their first flags, and a flag that is changed becomes the last.
fn with_rare_flags_last(mut command: Command) -> Command {
    for id in RARE {
        if command.get_arguments().any(|flag| flag.get_id() == id) {
            command = command.mut_arg(id, |flag| flag.help_heading("Rarely needed"));
        }
    }
    command
}
