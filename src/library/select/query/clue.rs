//! Guesses why a query has found nothing.

use foldhash::HashMap;

use super::subject::Subject;
use super::{Query, Term, Test};
use crate::Track;
use crate::model::{Field, tags};

const MAX_VALUES_NAMED: usize = 6;
/// No song is this short, so such a length was meant in minutes.
const MAX_MINUTES: f64 = 20.0;

/// A remark in brackets about the first term that matches no track. Empty if there is nothing to say.
pub fn for_no_match(queries: &[Query], tracks: &[Track]) -> String {
    let terms = queries.iter().flat_map(|query| query.alternatives.iter().flatten());
    let mut unmatched = terms.filter(|term| !tracks.iter().any(|track| term.matches(track)));
    unmatched.find_map(|term| about(term, tracks)).map(|it| format!(" ({it})")).unwrap_or_default()
}

fn about(term: &Term, tracks: &[Track]) -> Option<String> {
    match (term.subject, &term.test) {
        (Subject::Length, Test::Within(range)) if *range.end() <= MAX_MINUTES => {
            let number = range.end().floor();
            Some(format!("a length of {number} means seconds; for minutes, write {number}:00"))
        }
        (Subject::Tag(field @ (Field::Genre | Field::Format)), _) => {
            let texts: Vec<_> = tracks.iter().filter_map(|track| track.shown(field)).collect();
            let values = commonest(texts.iter().flat_map(|text| tags::values(text)));
            Some(format!("the commonest {}s are {values}", field.info().name))
        }
        (Subject::Playlist, _) => {
            let entries = tracks.iter().flat_map(|track| track.tags.playlists());
            Some(format!("the longest playlists are {}", commonest(entries.map(|it| &*it.name))))
        }
        _ => None,
    }
}

fn commonest<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    let mut counts: Vec<(&str, usize)> = counts.into_iter().collect();
    counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(b.0)));
    counts.into_iter().take(MAX_VALUES_NAMED).map(|(value, _)| value).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_genre_and_a_length_in_minutes_get_a_clue() {
        let tracks = ["Rock", "Reggae", "Rock"]
            .map(|it| Track::for_test(&format!("genre={it}|seconds=200")));
        let clue = |query: &str| for_no_match(&[query.parse().unwrap()], &tracks);
        assert_eq!(clue("genre:raggae"), " (the commonest genres are Rock, Reggae)");
        assert!(clue("length:..5").contains("write 5:00"));
        assert_eq!(clue("genre:rock gulls"), "");
    }
}
