//! How a run that has failed says so.

use super::shapes::{Failed, FailureRecord};
use crate::util::text::without_secrets;
use std::process::ExitCode;

use super::terminal::Terminal;
use crate::error::advice::ADD_FLAGS;
use crate::util::human::number;
use crate::util::interrupt::{self, StopRequest};
use crate::util::shell;
use crate::{Error, ErrorKind};

/// More details than this are counted.
const MAX_DETAILS: usize = 10;

/// Prints the cause, then the cases that it counts, and then the way out.
pub fn report(failure: &anyhow::Error, terminal: &Terminal) -> ExitCode {
    let message = failure.chain().map(ToString::to_string).collect::<Vec<_>>().join(": ");
    let error: Option<&Error> = failure.downcast_ref();
    let details = error.map_or(&[][..], Error::details);
    let advice: Vec<String> =
        error.and_then(Error::advice).into_iter().flat_map(str::lines).map(with_command).collect();
    match &advice[..] {
        [only] if details.is_empty() => terminal.say(&format!("error: {message}; {only}")),
        _ => {
            terminal.say(&format!("error: {message}"));
            details.iter().take(MAX_DETAILS).for_each(|line| terminal.say(&format!("  {line}")));
            if details.len() > MAX_DETAILS {
                terminal.say(&format!("  and {} more", number(details.len() - MAX_DETAILS)));
            }
            advice.iter().for_each(|line| terminal.say(line));
        }
    }
    let kind = match error {
        _ if interrupt::requested() != StopRequest::None => ErrorKind::Interrupted,
        Some(error) => error.kind(),
        None if failure.is::<std::io::Error>() => ErrorKind::Write,
        None => ErrorKind::Impossible,
    };
    print_as_json(kind, &[&[message][..], &advice].concat().join("; "), terminal);
    ExitCode::from(match kind {
        ErrorKind::Interrupted => interrupt::EXIT_STATUS,
        ErrorKind::Usage => 2,
        _ => 1,
    })
}

/// Under `--json`, standard output has one value: the result if there is one, and else the error.
pub fn print_as_json(kind: ErrorKind, message: &str, terminal: &Terminal) {
    let mut flags = std::env::args_os().take_while(|word| word != "--");
    if flags.any(|word| word == "--json") && !terminal.has_printed() {
        let error = FailureRecord { kind, message: without_secrets(message).into() };
        // Standard error has the message too.
        let _ = terminal.print_json(&Failed { error });
    }
}

/// Turns advice to add some flags into the whole command.
fn with_command(advice: &str) -> String {
    match advice.split_once(ADD_FLAGS) {
        Some((start, flags)) => format!("{start}run: {}", this_command_with(flags)),
        None => advice.to_owned(),
    }
}

/// The command of this run, with more `flags`, which are quoted already.
pub fn this_command_with(flags: &str) -> String {
    let mut words: Vec<String> = std::env::args_os().skip(1).map(shell::quote).collect();
    let end_of_flags = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.insert(end_of_flags, flags.to_owned());
    format!("mixtape {}", words.join(" "))
}
