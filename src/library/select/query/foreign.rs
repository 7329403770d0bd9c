//! Forms from other query languages. Taken as text, they would choose the wrong songs in silence.

use std::path::Path;

use super::subject::Subject;
use super::words::Word;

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
