//! Forms from other query languages. Taken as text, they would choose the wrong songs in silence.

use std::ops::Range;
use std::path::Path;

use super::subject::Subject;

/// Fields that beets can sort by, beside ours.
const SORT_FIELDS: [&str; 7] = ["added", "track", "disc", "mtime", "bitrate", "id", "artpath"];
const COMPARISON_MARKS: [char; 5] = ['<', '>', '=', '!', '~'];

/// Why `word` is refused, if it is.
pub fn objection(word: &Word, next: Option<&Word>) -> Option<String> {
    if word.is_quoted {
        return None;
    }
    let text = word.text.trim_start_matches(['^', '-']);
    let advice = operator(text, next)
        .or_else(|| comparison(text, next))
        .or_else(|| sorting(text))
        .or_else(|| bare_path(text))?;
    Some(format!("{advice}. To look for this very text, put it in quotation marks"))
}

fn operator(text: &str, next: Option<&Word>) -> Option<String> {
    // In lower case these are mostly part of a name, as in `simon and garfunkel`.
    let is_before_field =
        next.and_then(|next| next.text.split_once(':')).is_some_and(|(name, _)| is_field(name));
    let text = if is_before_field { text.to_ascii_uppercase() } else { text.to_owned() };
    let advice = match text.as_str() {
        "AND" | "&&" => "for both, leave a space between the terms",
        "OR" | "||" | "|" => "for either, put a comma between the terms",
        "NOT" => "for the opposite, put ^ before the term",
        _ => return None,
    };
    Some(format!("queries have no {text}; {advice}"))
}

/// `rating>=4`, also with spaces.
fn comparison(text: &str, next: Option<&Word>) -> Option<String> {
    let name = match text.split_once(COMPARISON_MARKS) {
        Some((name, _)) => name,
        None if next.is_some_and(|next| is_comparison_alone(&next.text)) => text,
        None => return None,
    };
    is_field(name).then(|| {
        "a field is followed by a colon, as in genre:rock, rating:4.. or year:..1999".into()
    })
}

fn is_comparison_alone(word: &str) -> bool {
    word.starts_with(['<', '>']) || ["=", "==", "!="].contains(&word)
}

fn sorting(text: &str) -> Option<String> {
    let name = text.strip_suffix(['+', '-'])?;
    (is_field(name) || SORT_FIELDS.contains(&name))
        .then(|| "a query does not sort; use --order".into())
}

fn bare_path(text: &str) -> Option<String> {
    let is_path = text.contains(std::path::is_separator)
        && text.len() > 1
        && !text.starts_with("path:")
        && (text.starts_with("~/") || Path::new(text).exists());
    is_path.then(|| "a path needs its field, as in path:Live".into())
}

fn is_field(name: &str) -> bool {
    Subject::named(name.trim_start_matches(['^', '-'])).is_ok()
}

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
