//! Breaks lines between words, where a terminal would break them anywhere.

use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;

/// In a narrower terminal, wrapping would do more harm than good.
const MIN_WIDTH: usize = 40;
/// Stands for a space at which a line must not break. It is a character of private use.
const GLUE: &str = "\u{e000}";

/// The width to wrap at. What goes to a file or a pipe keeps its lines whole, for scripts.
pub fn width_of(terminal: Option<(terminal_size::Width, terminal_size::Height)>) -> Option<usize> {
    let by_variable = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    terminal.map(|(width, _)| width.0.into()).or(by_variable).filter(|&width| width >= MIN_WIDTH)
}

/// A line of a summary. Where it is wrapped, the rest hangs under the text.
pub fn line(label: &str, text: &str) -> String {
    format!("{label:<9}{text}")
}

/// A command at the end of the line stays in one piece, so that it can be copied.
pub fn wrap(line: &str, width: usize) -> String {
    if line.width() <= width {
        return line.to_owned();
    }
    let (label, text) = line.split_at(label_length(line));
    let command_start = if text.starts_with("mixtape ") {
        Some(0)
    } else {
        text.rfind(": mixtape ").map(|at| at + 2)
    };
    let (prose, command) = text.split_at(command_start.unwrap_or(text.len()));
    let indent = " ".repeat(label.width().max(2));
    let options = Options::new(width).initial_indent(label).subsequent_indent(&indent);
    // A path is one word, however long, and so is the command.
    let options = options.break_words(false).word_splitter(WordSplitter::NoHyphenation);
    textwrap::fill(&[prose, &command.replace(' ', GLUE)].concat(), options).replace(GLUE, " ")
}

/// What later lines hang under: the label of a summary, the number of a track, or `warning: `.
fn label_length(line: &str) -> usize {
    const LONGEST_LABEL: usize = 9;
    let start = crate::util::text::clip(line, LONGEST_LABEL);
    match start.rfind("  ").or(start.rfind(": ")) {
        Some(at) => at + 2,
        None if ["Left out ", "Old plan "].contains(&start) => LONGEST_LABEL,
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn words_and_commands_stay_whole() {
        assert_eq!(
            wrap("Tip      one two three four", 20),
            "Tip      one two\n         three four"
        );
        assert_eq!(
            wrap("note: do this: mixtape burn 'a  b' --disc new", 20),
            "note: do this:\n      mixtape burn 'a  b' --disc new"
        );
    }
}
