//! Reads a query, or points at the place where it goes wrong.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use regex::RegexBuilder;

use super::words::Word;
use super::{Phrase, Query, Subject, Term, Test, words};
use crate::model::Field;
use crate::model::tags::FieldKind;
use crate::util::date;
use crate::util::text::{caseless_key, composed, one_line};

const MAX_QUERY_BYTES: usize = 1 << 16;
const MAX_PATTERNS: usize = 1000;
/// The regular expressions of a query share this much memory, and a quarter of it on each thread.
const BYTES_FOR_PATTERNS: usize = 128 << 20;
const MAX_BYTES_PER_PATTERN: usize = 10 << 20;
/// A longer value needs its quotation marks.
const MAX_PHRASE_WORDS: usize = 12;

/// Why a text is no query. Its message points at the place.
#[derive(Debug)]
pub struct QueryError {
    query: String,
    place: Range<usize>,
    problem: String,
}

impl QueryError {
    /// For a message of one line, which cannot point into the query.
    pub(crate) fn problem(&self) -> &str {
        &self.problem
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let indent = " ".repeat(self.query[..self.place.start].chars().count());
        let marks = "^".repeat(self.query[self.place.clone()].chars().count().max(1));
        write!(
            f,
            "{}\n\n    {}\n    {indent}{marks}",
            one_line(&self.problem),
            one_line(&self.query)
        )
    }
}

impl std::error::Error for QueryError {}

impl FromStr for Query {
    type Err = QueryError;

    fn from_str(query: &str) -> Result<Self, QueryError> {
        if query.len() > MAX_QUERY_BYTES {
            let problem =
                "the query is over the limit of 64 KiB; list the tracks in a playlist".into();
            return Err(QueryError { query: String::new(), place: 0..0, problem });
        }
        let fault = |place: Range<usize>, problem: String| QueryError {
            query: query.to_owned(),
            place,
            problem,
        };
        let lacks_term =
            |at: usize| fault(at..at, "a term is missing here, such as genre:rock".into());

        let words = words::split(query)
            .map_err(|at| fault(at..at + 1, "nothing closes this quotation mark".into()))?;
        let patterns: Vec<&Word> = words.iter().filter(|word| word.text.contains("::")).collect();
        if let Some(word) = patterns.get(MAX_PATTERNS) {
            return Err(fault(
                word.place.clone(),
                format!("a query can have {MAX_PATTERNS} regular expressions at most"),
            ));
        }
        let pattern_bytes = (BYTES_FOR_PATTERNS / patterns.len().max(1)).min(MAX_BYTES_PER_PATTERN);

        let mut alternatives = Vec::new();
        let mut terms: Vec<Term> = Vec::new();
        for (index, word) in words.iter().enumerate() {
            if let Some(problem) = words::objection(word, words.get(index + 1)) {
                return Err(fault(word.place.clone(), problem));
            }
            if !word.text.is_empty() || !word.ends_alternative {
                let term = term(&word.text, pattern_bytes)
                    .map_err(|problem| fault(word.place.clone(), problem))?;
                let phrase = phrase(&terms, &term, &words[..=index]);
                terms.push(Term { phrase, ..term });
            }
            if word.ends_alternative {
                if terms.is_empty() {
                    return Err(lacks_term(word.place.start));
                }
                alternatives.push(std::mem::take(&mut terms));
            }
        }
        if terms.is_empty() {
            return Err(lacks_term(query.len()));
        }
        alternatives.push(terms);
        Ok(Self { text: query.to_owned(), alternatives })
    }
}

fn term(word: &str, pattern_bytes: usize) -> Result<Term, String> {
    let (is_opposite, word) =
        word.strip_prefix(['^', '-']).map_or((false, word), |rest| (true, rest));
    let (subject, value) = match word.split_once(':') {
        Some(("", pattern)) if pattern.starts_with(':') => (Subject::Names, pattern),
        Some(("", _)) | None => (Subject::Names, word),
        Some((name, value)) => (Subject::named(name)?, value),
    };
    let is_number = match subject {
        Subject::Tag(field) => field.info().kind != FieldKind::Text,
        other => matches!(other, Subject::Length | Subject::Number),
    };
    let value = &if subject == Subject::Path && !value.starts_with(':') {
        value.replace('\\', "/")
    } else {
        value.to_owned()
    };
    let test = match value.split_at_checked(1) {
        _ if value.is_empty() => return Err("there is nothing to look for here".into()),
        _ if subject == Subject::Added => Test::Within(dates(value)?),
        Some((":", pattern)) if subject != Subject::Length => {
            let pattern = RegexBuilder::new(&composed(pattern))
                .case_insensitive(true)
                .size_limit(pattern_bytes)
                .dfa_size_limit(pattern_bytes / 4)
                .build();
            Test::Pattern(pattern.map_err(|error| {
                let cause =
                    error.to_string().lines().last().unwrap_or_default().replace("error: ", "");
                match error {
                    regex::Error::CompiledTooBig(_) => {
                        "this regular expression takes too much memory; shorten its repetitions"
                            .into()
                    }
                    _ => format!("this is not a regular expression: {cause}"),
                }
            })?)
        }
        _ if is_number => Test::Within(range(value.trim_start_matches(['=', '~']), subject)?),
        // Beets has `=` for the same case, and `=~` for any.
        Some(("=", whole)) => Test::Equals(caseless_key(whole.strip_prefix('~').unwrap_or(whole))),
        _ => Test::Contains(crate::library::select::query::loose(value)),
    };
    Ok(Term { subject, test, is_opposite, phrase: None })
}

/// A bare `word` may also go on with the value of a field before it. `words` end with that word.
fn phrase(before: &[Term], word: &Term, words: &[Word]) -> Option<Box<Phrase>> {
    let last = before.last()?;
    let (start, count) = last.phrase.as_ref().map_or((last, 2), |it| (&it.term, it.words + 1));
    let is_bare = word.subject == Subject::Names
        && !word.is_opposite
        && matches!(word.test, Test::Contains(_));
    let takes_text = start.subject != Subject::Names
        && matches!(start.test, Test::Contains(_) | Test::Equals(_));
    if !is_bare || !takes_text || count > MAX_PHRASE_WORDS {
        return None;
    }
    let texts: Vec<&str> =
        words[words.len() - count..].iter().map(|word| word.text.as_str()).collect();
    Some(Box::new(Phrase { term: term(&texts.join(" "), 0).ok()?, words: count }))
}

fn dates(value: &str) -> Result<RangeInclusive<f64>, String> {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
    let period = |text: &str| {
        let open = text.is_empty().then_some(i64::MIN..i64::MAX);
        let moment = date::age(text, now).map(|it| it..it + 1);
        open.or(moment)
            .or_else(|| date::period(text))
            .ok_or("added takes dates or ages, such as 2024.., ..2024-06-30 or -2w..")
    };
    let (low, high) = match value.split_once("..") {
        None if date::age(value, now).is_some() => {
            return Err(format!("for everything since then, write added:{value}.."));
        }
        ends => ends.unwrap_or((value, value)),
    };
    match (period(low)?.start, period(high)?.end - 1) {
        (from, to) if from > to => Err(format!("the range runs backwards; write {high}..{low}")),
        (from, to) => Ok(from as f64..=to as f64),
    }
}

fn range(value: &str, subject: Subject) -> Result<RangeInclusive<f64>, String> {
    let is_length = subject == Subject::Length;
    let example = match subject.name() {
        "length" => "3:00..4:30",
        "year" => "1990..1999",
        "rating" => "4..",
        _ => "100..120",
    };
    let invalid = || format!("{} takes a number or a range, such as {example}", subject.name());
    let number = |text: &str, if_open: f64| {
        let parts =
            text.splitn(if is_length { 3 } else { 1 }, ':').map(|part| part.parse::<f64>().ok());
        let value =
            parts.reduce(|sum, part| Some(60.0 * sum? + part.filter(|&it| it < 60.0)?)).flatten();
        let value = value.filter(|value| value.is_finite() && *value >= 0.0);
        if text.is_empty() { Ok(if_open) } else { value.ok_or_else(invalid) }
    };
    let is_rating = subject == Subject::Tag(Field::Rating);
    if is_rating && value.split("..").any(|end| end.parse().is_ok_and(|stars: f64| stars > 5.0)) {
        return Err(
            "ratings count 0 to 5 stars, whatever scale the source has; 8 of 10 is rating:4".into(),
        );
    }
    match value.split_once("..") {
        Some((low, high)) => match (number(low, 0.0)?, number(high, f64::INFINITY)?) {
            (from, to) if from > to => {
                Err(format!("the range runs backwards; write {high}..{low}"))
            }
            (from, to) => Ok(from..=to),
        },
        None if value.is_empty() => Err(invalid()),
        // Players show a length to the nearest second.
        None if is_length => number(value, 0.0).map(|it| it - 0.5..=it + 0.499),
        None => number(value, 0.0).map(|it| it..=it),
    }
}
