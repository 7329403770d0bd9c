//! How a run that has failed says so.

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
    ExitCode::from(match error.map(Error::kind) {
        _ if interrupt::requested() != StopRequest::None => interrupt::EXIT_STATUS,
        Some(ErrorKind::Usage) => 2,
        _ => 1,
    })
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
