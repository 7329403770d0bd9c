//! Cuts a query into words, as a shell would.

use std::ops::Range;

#[derive(Default)]
pub struct Word {
    pub place: Range<usize>,
    /// Without its quotation marks and its closing comma.
    pub text: String,
    /// It begins with a quotation mark, and so is never taken for an operator.
    pub is_quoted: bool,
    pub ends_alternative: bool,
}

/// The error is the place of a quotation mark that is never closed.
pub fn split(query: &str) -> Result<Vec<Word>, usize> {
    let mut words = Vec::new();
    let mut characters = query.char_indices().peekable();
    while let Some(&(start, _)) = characters.peek() {
        let mut word = Word { place: start..start, ..Word::default() };
        while let Some((at, character)) = characters.next().filter(|(_, it)| !it.is_whitespace()) {
            let is_at_start = matches!(word.text.as_str(), "" | "-" | "^");
            // The mark in `don't` opens nothing.
            let may_open =
                is_at_start || word.text.ends_with([':', '=', '^']) || word.text.ends_with("=~");
            let next = characters.peek().map(|&(_, next)| next);
            match character {
                '\'' | '"' if may_open => {
                    let length = query[at + 1..].find(character).ok_or(at)?;
                    word.is_quoted |= is_at_start;
                    word.text += &query[at + 1..at + 1 + length];
                    while characters.next_if(|&(next, _)| next <= at + 1 + length).is_some() {}
                }
                '\\' if next == Some(' ') && !is_folder_on_windows(&word.text) => {
                    word.text.push(' ');
                    characters.next();
                }
                ',' if next.is_none_or(char::is_whitespace) => word.ends_alternative = true,
                _ => word.text.push(character),
            }
            word.place.end = characters.peek().map_or(query.len(), |&(next, _)| next);
        }
        if !word.place.is_empty() {
            words.push(word);
        }
    }
    Ok(words)
}

/// There, `path:Live\ year:1990` has two terms.
fn is_folder_on_windows(word: &str) -> bool {
    cfg!(windows) && word.trim_start_matches(['^', '-']).starts_with("path:")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_backslashes_keep_a_space_in_its_word() {
        let words = split(r#"don't -"a b" genre:hip\ hop, artist:=~'c d'"#).unwrap();
        let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
        assert_eq!(texts, ["don't", "-a b", "genre:hip hop", "artist:=~c d"]);
        assert!(words[1].is_quoted && words[2].ends_alternative && !words[3].is_quoted);
        assert_eq!(split("a 'b").err(), Some(2));
    }
}
