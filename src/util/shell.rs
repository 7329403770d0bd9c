//! Words as they must stand in a command that the user may paste.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use super::text::breaks_line;

/// `word` in a form that the shell takes for just that.
pub fn quote(word: impl AsRef<OsStr>) -> String {
    if cfg!(windows) {
        quote_for_cmd(&word.as_ref().to_string_lossy())
    } else {
        quote_for_posix(word.as_ref().as_encoded_bytes())
    }
}

/// Quotes a path, and keeps it from passing for a flag.
pub fn quote_path(path: &Path) -> String {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        quote(Path::new(".").join(path))
    } else {
        quote(path)
    }
}

pub fn command_line(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(quote).collect::<Vec<_>>().join(" ")
}

/// For cmd.exe, and for the way in which a program then splits its command line.
fn quote_for_cmd(word: &str) -> String {
    if is_plain(&word.replace('\\', "/")) {
        return word.to_owned();
    }
    let mut quoted = String::from('"');
    for character in word.chars() {
        match character {
            '"' => push_quote(&mut quoted, "\"\""),
            // Only outside quotation marks can a caret keep `%NAME%` from being a variable.
            '%' if word.matches('%').count() > 1 => push_quote(&mut quoted, "\"^%\""),
            _ if breaks_line(character) => quoted.push(' '),
            _ => quoted.push(character),
        }
    }
    push_quote(&mut quoted, "\"");
    quoted
}

/// Backslashes before a quotation mark count only in pairs.
fn push_quote(quoted: &mut String, mark: &str) {
    let backslashes = quoted.len() - quoted.trim_end_matches('\\').len();
    quoted.push_str(&"\\".repeat(backslashes));
    quoted.push_str(mark);
}

fn quote_for_posix(word: &[u8]) -> String {
    match str::from_utf8(word) {
        Ok(text) if is_plain(text) => text.to_owned(),
        Ok(text) if !text.contains(breaks_line) => format!("'{}'", text.replace('\'', r"'\''")),
        _ => with_escapes(word),
    }
}

fn is_plain(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./:=,+".contains(c))
}

/// `$'…'` can hold any byte, and still be printed as one line of text.
fn with_escapes(word: &[u8]) -> String {
    let mut quoted = String::from("$'");
    for &byte in word {
        if matches!(byte, b' '..=b'~') && !b"'\\!".contains(&byte) {
            quoted.push(char::from(byte));
        } else {
            let _ = write!(quoted, "\\{byte:03o}");
        }
    }
    quoted + "'"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_posix_shell_gets_every_byte() {
        let cases: [(&[u8], &str); 6] = [
            (b"a/b.json", "a/b.json"),
            (b"", "''"),
            (b"a b$", "'a b$'"),
            (b"it's", r"'it'\''s'"),
            (b"a\tb'", r"$'a\011b\047'"),
            (b"\xe9t\xe9", r"$'\351t\351'"),
        ];
        for (word, quoted) in cases {
            assert_eq!(quote_for_posix(word), quoted);
        }
    }

    #[test]
    fn cmd_gets_double_quotes() {
        for (word, quoted) in [
            (r"C:\a\b.json", r"C:\a\b.json"),
            (r"it's & more\", r#""it's & more\\""#),
            (r#"a "b""#, r#""a ""b""""#),
            ("%OS%", r#"""^%"OS"^%"""#),
        ] {
            assert_eq!(quote_for_cmd(word), quoted);
        }
    }
}
