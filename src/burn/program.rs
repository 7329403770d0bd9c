//! Running other programs, and reading what they say.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::refusal::Refusal;
use crate::util::text::shell_word;
use crate::{Error, Progress};

/// So many of a program's last lines go into an error.
const LAST_LINES: usize = 3;

pub struct Program {
    pub name: &'static str,
    pub how_to_install: &'static str,
}

impl Program {
    pub fn require(&self) -> Result<(), Refusal> {
        let file = format!("{}{}", self.name, std::env::consts::EXE_SUFFIX);
        let folders = std::env::var_os("PATH").unwrap_or_default();
        if std::env::split_paths(&folders).any(|folder| folder.join(&file).is_file()) {
            return Ok(());
        }
        Err(Refusal::MissingProgram { program: self.name, how_to_install: self.how_to_install })
    }
}

pub fn command<'a>(program: &str, arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    command
}

pub struct Answer {
    program: String,
    pub is_success: bool,
    /// Standard output, and then standard error.
    pub text: String,
}

impl Answer {
    pub fn failure(&self) -> Error {
        let lines =
            Vec::from_iter(self.text.lines().map(str::trim).filter(|line| !line.is_empty()));
        let last = lines[lines.len().saturating_sub(LAST_LINES)..].join(" / ");
        Error::Impossible(format!("{} failed: {last}", self.program))
    }
}

fn cannot_run(command: &Command) -> impl Fn(io::Error) -> Error + use<> {
    let program = command.get_program().display().to_string();
    move |cause| Error::Impossible(format!("{program} could not be run: {cause}"))
}

/// Runs a command that ends at once.
pub fn ask(mut command: Command) -> Result<Answer, Error> {
    let output = command.output().map_err(cannot_run(&command))?;
    Ok(Answer {
        program: command.get_program().display().to_string(),
        is_success: output.status.success(),
        text: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
    })
}

/// Runs a long command in `folder`, and passes its progress on.
pub fn run(
    mut command: Command,
    folder: &Path,
    label: &str,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let failed = cannot_run(&command);
    let program = command.get_program().display().to_string();
    let (reader, writer) = io::pipe().map_err(&failed)?;
    command.current_dir(folder).stdout(writer.try_clone().map_err(&failed)?).stderr(writer);
    let mut child = command.spawn().map_err(&failed)?;
    // The pipe ends only when no copy of its other end is left.
    drop(command);

    progress.begin(label, None);
    let mut megabytes = None;
    let mut last_lines = VecDeque::new();
    for line in lines(BufReader::new(reader)) {
        if let Some((done, total)) = progress_in(&line) {
            if megabytes.is_none() {
                progress.begin_bytes(label, total << 20);
            }
            progress.advance(done.saturating_sub(megabytes.replace(done).unwrap_or(0)) << 20);
        } else if !line.trim().is_empty() {
            last_lines.push_front(line);
            last_lines.truncate(LAST_LINES);
        }
    }
    if child.wait().map_err(&failed)?.success() {
        return Ok(());
    }
    let text = Vec::from_iter(last_lines.into_iter().rev()).join("\n");
    Err(Answer { program, is_success: false, text }.failure())
}

/// Programs end a line of progress with a carriage return.
fn lines(reader: impl BufRead) -> impl Iterator<Item = String> {
    let mut bytes = reader.bytes().map_while(Result::ok).peekable();
    std::iter::from_fn(move || {
        bytes.peek()?;
        let line = Vec::from_iter(bytes.by_ref().take_while(|byte| !b"\r\n".contains(byte)));
        Some(String::from_utf8_lossy(&line).into_owned())
    })
}

/// xorriso and cdrdao both say `12 of 650 MB`.
fn progress_in(line: &str) -> Option<(u64, u64)> {
    Vec::from_iter(line.split_whitespace()).windows(4).find_map(|words| match words {
        [done, "of", total, "MB" | "MB."] => {
            Some((done.parse::<u32>().ok()?.into(), total.parse::<u32>().ok()?.into()))
        }
        _ => None,
    })
}

/// The number after `label` in the first line that has it.
pub fn number_after(text: &str, label: &str) -> Option<u64> {
    let (_, rest) = text.split_once(label)?;
    rest.lines()
        .next()?
        .split(|c: char| !c.is_ascii_digit())
        .find(|run| !run.is_empty())?
        .parse()
        .ok()
}

/// The command as a shell would take it.
pub fn shown(command: &Command) -> String {
    let word = |word: &std::ffi::OsStr| shell_word(&word.to_string_lossy());
    Vec::from_iter([command.get_program()].into_iter().chain(command.get_args()).map(word))
        .join(" ")
}
