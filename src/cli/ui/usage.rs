//! Adds to clap's message about wrong usage the command that the user may have meant.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, Error};

use crate::output::FORMATS;
use crate::util::shell::quote;
use crate::util::text::one_line;

pub fn with_tip(mut error: Error, program: &Command) -> Error {
    if let Some(tip) = tip(&error, program) {
        // clap's own guesses go by spelling alone.
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedValue);
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![one_line(&tip).to_string().into()]),
        );
    } else if text(&error, ContextKind::InvalidArg).is_some_and(|flag| flag.starts_with("--")) {
        // clap would explain how to pass the unknown flag as the name of a file.
        error.remove(ContextKind::Suggested);
    }
    error
}

fn tip(error: &Error, program: &Command) -> Option<String> {
    match error.kind() {
        ErrorKind::InvalidSubcommand => missing_pack(text(error, ContextKind::InvalidSubcommand)?),
        ErrorKind::UnknownArgument => {
            let flag = text(error, ContextKind::InvalidArg)?;
            other_command(flag, program).or_else(|| other_name(flag))
        }
        ErrorKind::InvalidValue if text(error, ContextKind::InvalidArg)?.starts_with("--as ") => {
            format_as_kind(text(error, ContextKind::InvalidValue)?)
        }
        _ => None,
    }
}

fn text(error: &Error, kind: ContextKind) -> Option<&str> {
    match error.get(kind)? {
        ContextValue::String(text) => Some(text),
        _ => None,
    }
}

/// `mixtape ~/Music`
fn missing_pack(word: &str) -> Option<String> {
    Path::new(word).exists().then(|| format!("to pack it: mixtape pack {}", quote(word)))
}

/// `mixtape pack --normalize`
fn other_command(flag: &str, program: &Command) -> Option<String> {
    let name = flag.strip_prefix("--")?;
    let owners: Vec<&str> = program
        .get_subcommands()
        .filter(|command| command.get_arguments().any(|it| it.get_long() == Some(name)))
        .map(Command::get_name)
        .collect();
    let (last, others) = owners.split_last()?;
    Some(match others {
        [] => format!("{flag} is a flag of mixtape {last}"),
        _ => format!("{flag} is a flag of mixtape {} and {last}", others.join(", ")),
    })
}

/// `mixtape edit --swap`
fn other_name(flag: &str) -> Option<String> {
    let tip = match flag {
        "--swap" | "--replace" => {
            "to replace a track, use mixtape edit --drop OLD --add NEW; to reorder, use --move 7 --to 1"
        }
        "--remove" | "--delete" => "to take a track out, use mixtape edit --drop",
        "--copies" => "to burn a disc again, use mixtape burn --disc N",
        "--cover" => "for an insert with the albums' covers, use --format html",
        "--shuffle" => "discs are shuffled by default; for another mix, use --seed random",
        _ => return None,
    };
    Some(tip.to_owned())
}

/// `mixtape export --as html`
fn format_as_kind(kind: &str) -> Option<String> {
    let format = FORMATS.iter().find(|format| format.name.eq_ignore_ascii_case(kind))?;
    Some(format!("use --as playlists --format {}", format.name))
}
