//! Results go to standard output; warnings and progress go to standard error.

use crate::cli::args::out::Out;
use crate::util::text::{one_line, without_secrets};
use std::collections::BTreeMap;
use std::io;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use terminal_size::terminal_size_of;

use super::wrap;
use crate::util::human::{count, number};
use crate::util::{atomic, json};
use crate::{FileOptions, Plan, Progress, Skipped, Warning};

/// More skipped tracks than this are counted, not named, so that the summary stays on the screen.
const MAX_NAMED: usize = 10;
/// A longer list was hardly made song by song.
const MAX_LISTED: usize = 200;

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

pub struct Terminal {
    /// `None` unless standard error is a terminal.
    bar: Option<Mutex<ProgressBar>>,
    pub is_quiet: bool,
    has_printed: AtomicBool,
    /// Where the steps of an algorithm go, if they are wanted.
    pub explanations: Option<Stream>,
}

impl Terminal {
    pub fn new(is_quiet: bool) -> Self {
        let shows_progress = !is_quiet && io::stderr().is_terminal();
        Self {
            bar: shows_progress.then(|| Mutex::new(ProgressBar::hidden())),
            is_quiet,
            has_printed: AtomicBool::new(false),
            explanations: None,
        }
    }

    /// Whether anything has gone to standard output.
    pub fn has_printed(&self) -> bool {
        self.has_printed.load(Ordering::Relaxed)
    }

    /// A reader that has left, as `head` does, is no failure.
    pub fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.clear();
        self.has_printed.store(true, Ordering::Relaxed);
        match atomic::fill_buffered(io::stdout().lock(), write) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.context("cannot write to standard output"),
        }
    }

    /// Tags may hold anything, so no line gets to steer the terminal.
    pub fn print_lines(&self, lines: &[String]) -> Result<()> {
        self.print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", fitted(line, None))))
    }

    /// Lines that only say how it went.
    pub fn print_summary(&self, lines: &[String]) -> Result<()> {
        if self.is_quiet { Ok(()) } else { self.print_wrapped(lines) }
    }

    pub fn print_wrapped(&self, lines: &[String]) -> Result<()> {
        let width = wrap::width_of(terminal_size_of(io::stdout()));
        self.print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", fitted(line, width))))
    }

    /// Prints one playlist, or writes it to the file that `out` names.
    pub fn deliver_playlist(
        &self,
        plan: &Plan,
        discs: &[usize],
        files: &FileOptions,
        out: Out,
    ) -> Result<()> {
        if let Out::Playlist(path, _) = out {
            return Ok(crate::output::save_playlist(plan, discs, files, path)?);
        }
        let mut text = Vec::new();
        crate::write_playlist(plan, discs, files, &mut text)?;
        self.print(|out| out.write_all(&text))
    }

    pub fn print_json(&self, value: &impl serde::Serialize) -> Result<()> {
        self.print(|out| json::write(value, out))
    }

    /// A line on standard error. If that is closed, there is nobody to tell.
    pub fn say(&self, line: &str) {
        self.clear();
        let _ = writeln!(
            io::stderr(),
            "{}",
            fitted(line, wrap::width_of(terminal_size_of(io::stderr())))
        );
    }

    /// A line on standard error that leaves the progress bar in place.
    pub fn say_above_progress(&self, line: &str) {
        let Some(bar) = &self.bar else { return self.say(line) };
        bar.lock().unwrap_or_else(PoisonError::into_inner).suspend(|| {
            _ = writeln!(
                io::stderr(),
                "{}",
                fitted(line, wrap::width_of(terminal_size_of(io::stderr())))
            )
        });
    }

    pub fn warning(&self, text: &str) {
        self.say(&format!("warning: {text}"));
    }

    pub fn note(&self, text: &str) {
        if !self.is_quiet {
            self.say(&format!("note: {text}"));
        }
    }

    /// Whether a person is there to see a question and answer it.
    pub fn can_ask(&self) -> bool {
        io::stdin().is_terminal() && io::stderr().is_terminal()
    }

    /// Asks until the answer is clear. Only a typed yes counts as one.
    pub fn agrees(&self, question: &str) -> bool {
        self.clear();
        loop {
            let _ = write!(io::stderr(), "{} [y/n] ", one_line(question));
            let mut answer = String::new();
            match (io::stdin().read_line(&mut answer), answer.trim().to_lowercase().as_str()) {
                (Ok(1..), "y" | "yes") => return true,
                (Ok(0) | Err(_), _) | (_, "n" | "no" | "q") => return false,
                _ => {}
            }
        }
    }

    /// Prints the first few `lines`, and then what `rest` makes of the number of the others.
    pub fn warn_of_each(&self, lines: &[String], rest: impl Fn(String) -> String) {
        self.warn_of_first(MAX_NAMED, lines, rest);
    }

    /// Prints far more lines, for songs that the user has listed, who will want to know of each.
    pub fn warn_of_listed(&self, lines: &[String], rest: impl Fn(String) -> String) {
        self.warn_of_first(
            if lines.len() <= MAX_LISTED { MAX_LISTED } else { MAX_NAMED },
            lines,
            rest,
        );
    }

    fn warn_of_first(&self, count: usize, lines: &[String], rest: impl Fn(String) -> String) {
        lines.iter().take(count).for_each(|line| self.warning(line));
        if lines.len() > count {
            self.warning(&rest(number(lines.len() - count)));
        }
    }

    /// Names skipped tracks and sums warnings up by cause. `full_list` says where the rest are.
    pub fn warn(&self, skipped: &[Skipped], warnings: &[Warning], full_list: &str) {
        let lines = skipped.iter().map(|track| format!("skipped {}", track.describe()));
        let are_listed =
            skipped.iter().any(|track| track.reason.starts_with(crate::library::NO_MATCH));
        let warn = if are_listed { Self::warn_of_listed } else { Self::warn_of_each };
        warn(self, &lines.collect::<Vec<_>>(), |more: String| {
            format!("skipped {more} more; {full_list} lists them all")
        });
        let mut by_cause: BTreeMap<&str, Vec<&Warning>> = BTreeMap::new();
        warnings
            .iter()
            .for_each(|warning| by_cause.entry(&warning.cause).or_default().push(warning));
        for (cause, same) in by_cause {
            let first =
                same[0].path.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
            let say = if same[0].is_note { Self::note } else { Self::warning };
            say(
                self,
                &match same.len() {
                    1 if first.is_empty() => cause.to_owned(),
                    1 => format!("{first}: {cause}"),
                    files => format!("{}, such as {first}: {cause}", count(files, "file")),
                },
            );
        }
    }

    fn with_bar(&self, change: impl FnOnce(&mut ProgressBar)) {
        if let Some(bar) = &self.bar {
            change(&mut bar.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    fn clear(&self) {
        self.with_bar(|bar| bar.finish_and_clear());
    }

    fn show(&self, label: &str, total: Option<u64>, template: &str) {
        self.with_bar(|bar| {
            bar.finish_and_clear();
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            *bar = total
                .map_or_else(ProgressBar::no_length, ProgressBar::new)
                .with_style(style)
                .with_message(label.to_owned());
            bar.enable_steady_tick(Duration::from_millis(120));
        });
    }
}

impl Progress for Terminal {
    fn begin(&self, label: &str, total: Option<u64>) {
        let template = if total.is_some() {
            "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left"
        } else {
            "{spinner} {msg}"
        };
        self.show(label, total, template);
    }

    fn begin_bytes(&self, label: &str, total: u64) {
        self.show(
            label,
            Some(total),
            "{msg} {wide_bar} {decimal_bytes}/{decimal_total_bytes}, {eta} left",
        );
    }

    fn advance(&self, steps: u64) {
        self.with_bar(|bar| bar.inc(steps));
    }

    fn explain(&self, step: &str) {
        match self.explanations {
            // If standard output fails, printing the summary will say so.
            Some(Stream::Output) => _ = self.print_lines(&[step.to_owned()]),
            Some(Stream::Error) => self.say(step),
            None => {}
        }
    }
}

fn fitted(line: &str, width: Option<usize>) -> String {
    wrap::wrap(&one_line(&without_secrets(line)), width.unwrap_or(usize::MAX))
}
