//! `--explain`: prints the steps of an algorithm as they come.

use super::terminal::Terminal;
use crate::Progress;

pub struct Explanation<'a> {
    pub terminal: &'a Terminal,
    /// Standard output is taken by JSON or a playlist.
    pub goes_to_stderr: bool,
}

impl Progress for Explanation<'_> {
    fn begin(&self, label: &str, total: Option<u64>) {
        self.terminal.begin(label, total);
    }

    fn begin_bytes(&self, label: &str, total: u64) {
        self.terminal.begin_bytes(label, total);
    }

    fn advance(&self, steps: u64) {
        self.terminal.advance(steps);
    }

    fn explain(&self, step: &str) {
        if self.goes_to_stderr {
            self.terminal.say(step);
        } else {
            // If standard output fails, printing the summary will say so.
            let _ = self.terminal.print_lines(&[step.to_owned()]);
        }
    }
}
