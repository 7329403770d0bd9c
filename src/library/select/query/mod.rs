//! Queries that choose tracks, in the syntax of beets: `genre:rock year:1990..1999`.

mod clue;
mod parse;
mod subject;
mod words;

use std::ops::RangeInclusive;
use std::path::Path;

use rayon::prelude::*;
use regex::Regex;

pub use self::parse::QueryError;
use self::subject::Subject;
use crate::model::{Field, tags};
use crate::util::human::count;
use crate::util::paths;
use crate::util::text::{caseless_key, composed, fold, searchable};
use crate::{Error, ErrorKind, Skipped, Track};

/// A choice of tracks, in the syntax of `--where`.
///
/// ```
/// let query: mixtape::Query = "artist:gulls ^live".parse()?;
/// assert!(query.matches(&mixtape::Track::new("Dawn").with_artist("The Gulls")));
/// # Ok::<(), mixtape::QueryError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Query {
    text: String,
    alternatives: Vec<Vec<Term>>,
}

#[derive(Debug, Clone)]
struct Term {
    subject: Subject,
    test: Test,
    is_opposite: bool,
    /// For the `hop` of `genre:hip hop`, whose quotation marks a shell has taken: the whole phrase.
    phrase: Option<Box<Phrase>>,
}

#[derive(Debug, Clone)]
struct Phrase {
    term: Term,
    /// How many words of the query it is made of.
    words: usize,
}

#[derive(Debug, Clone)]
enum Test {
    Contains(String),
    Equals(String),
    Pattern(Regex),
    Within(RangeInclusive<f64>),
}

impl Query {
    /// Whether the track matches every term of any alternative.
    pub fn matches(&self, track: &Track) -> bool {
        self.alternatives.iter().any(|terms| terms.iter().all(|term| term.matches(track)))
    }

    /// The query as it is meant for these tracks. They decide whether `^genre:a b` is one term or two.
    pub(crate) fn among<'a>(&self, tracks: impl Iterator<Item = &'a Track> + Clone) -> Self {
        let mut alternatives = Vec::new();
        for mut rest in self.alternatives.iter().map(Vec::as_slice) {
            // From the end, so that the longest phrase is tried first.
            let mut terms = Vec::new();
            while let Some(last) = rest.last() {
                let phrase =
                    last.phrase.as_ref().filter(|phrase| phrase.term.is_one_value(tracks.clone()));
                terms.push(phrase.map_or(last, |phrase| &phrase.term).narrowed(tracks.clone()));
                rest = &rest[..rest.len() - phrase.map_or(1, |phrase| phrase.words)];
            }
            terms.reverse();
            alternatives.push(terms);
        }
        Self { text: self.text.clone(), alternatives }
    }

    /// One query for each part between commas.
    pub(crate) fn into_alternatives(self) -> Vec<Self> {
        let alone = |terms| Self { text: self.text.clone(), alternatives: vec![terms] };
        self.alternatives.iter().cloned().map(alone).collect()
    }

    /// Takes the tracks that fail any of `queries` out of `tracks`. A playlist gives the rest its order.
    pub(crate) fn sift(queries: &[Self], tracks: &mut Vec<Track>) -> Result<Vec<Track>, Error> {
        if queries.is_empty() || tracks.is_empty() {
            return Ok(Vec::new());
        }
        let queries = Self::prepare(queries, tracks.iter())?;

        let verdicts: Vec<bool> = tracks
            .par_iter()
            .map(|track| queries.iter().all(|query| query.matches(track)))
            .collect();
        if !verdicts.contains(&true) {
            let clue = clue::for_no_match(&queries, tracks);
            let problem =
                format!("the query matches none of the {}{clue}", count(tracks.len(), "track"));
            return Err(Error::new(ErrorKind::NoTracks, problem)
                .with_advice("change --where; mixtape scan lists the tags of every track"));
        }
        let mut verdicts = verdicts.into_iter();
        let unwanted = tracks.extract_if(.., |_| verdicts.next() == Some(false)).collect();
        let terms = queries.iter().flat_map(|query| query.alternatives.iter().flatten());
        let lists: Vec<&Term> =
            terms.filter(|it| it.subject == Subject::Playlist && !it.is_opposite).collect();
        if !lists.is_empty() {
            let place = |track: &Track| {
                lists
                    .iter()
                    .enumerate()
                    .find_map(|(index, it)| Some((index, it.place_in_playlist(track)?)))
            };
            let places: Vec<_> = tracks
                .iter()
                .map(|track| place(track).map_or((true, None), |it| (false, Some(it))))
                .collect();
            crate::util::permute::sort_by_keys(tracks, &places);
        }
        Ok(unwanted)
    }

    /// Where one playlist of a library is asked for, the problems of the others are of no interest.
    pub(crate) fn sift_skipped(queries: &[Self], tracks: &[Track], skipped: &mut Vec<Skipped>) {
        // Without any track, what was skipped is the only explanation.
        if tracks.is_empty() || skipped.is_empty() {
            return;
        }
        for query in queries {
            let alternatives = query.among(tracks.iter()).alternatives;
            skipped.retain(|skipped| {
                let mut track = Track::default();
                track.tags.add_to_playlists(&skipped.playlists);
                let allows =
                    |term: &Term| term.subject != Subject::Playlist || term.matches(&track);
                alternatives.iter().any(|terms| terms.iter().all(allows))
            });
        }
    }

    /// The queries as they are meant [`among`](Self::among) these tracks. Fails if no track has a
    /// field, since a source without ratings would seem to have only bad songs.
    pub(crate) fn prepare<'a>(
        queries: &[Self],
        tracks: impl Iterator<Item = &'a Track> + Clone,
    ) -> Result<Vec<Self>, Error> {
        let mut terms = queries.iter().flat_map(|query| query.alternatives.iter().flatten());
        if terms.clone().any(|term| term.subject == Subject::Added) {
            let mut dates = tracks.clone().filter_map(|track| track.tags.text(Field::Added));
            if let Some(date) = dates.find(|it| crate::util::date::moment(it).is_none()) {
                return Err(Error::new(
                    ErrorKind::Input,
                    format!(
                        "the date {date:?} in the source is unclear; write dates as 2024-06-30"
                    ),
                ));
            }
        }
        match terms.find(|term| !tracks.clone().any(|track| term.subject.is_known(track))) {
            Some(term) => {
                let problem = format!("no track has a value for {}", term.subject.name());
                Err(Error::new(ErrorKind::NoTracks, problem)
                    .with_advice("take it out of the query; mixtape scan shows what is known"))
            }
            None => Ok(queries.iter().map(|query| query.among(tracks.clone())).collect()),
        }
    }

    /// For each track a number with a bit for each query that it matches, the first the highest.
    /// Empty if there are no queries.
    pub(crate) fn ranks(queries: &[Self], tracks: &[Track]) -> Vec<u64> {
        if queries.is_empty() {
            return Vec::new();
        }
        let queries: Vec<Self> = queries.iter().map(|query| query.among(tracks.iter())).collect();
        tracks
            .par_iter()
            .map(|track| {
                queries.iter().fold(0, |rank, query| rank << 1 | u64::from(query.matches(track)))
            })
            .collect()
    }

    /// The places on a disc that `number:3` or `number:3..5` stands for.
    pub(crate) fn numbers(&self) -> Option<RangeInclusive<f64>> {
        match &self.alternatives.concat()[..] {
            [
                Term {
                    subject: Subject::Number,
                    test: Test::Within(range),
                    is_opposite: false,
                    ..
                },
            ] => Some(range.clone()),
            _ => None,
        }
    }

    /// The query if it is a small whole number, which may be text or a place on a disc.
    pub(crate) fn bare_number(&self) -> Option<u32> {
        self.text.trim().parse().ok()
    }

    pub(crate) fn asks_for_length(&self) -> bool {
        self.alternatives.iter().flatten().any(|term| term.subject == Subject::Length)
    }

    /// As it was written.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// Text without case, accents and apostrophes.
fn loose(text: &str) -> String {
    let mut text = searchable(text);
    text.retain(|character| !matches!(character, '\'' | '`' | '´'));
    text
}

impl Term {
    /// `playlist:Drive` means the list of just that name if there is one, and not also "Drive 2".
    fn narrowed<'a>(&self, tracks: impl Iterator<Item = &'a Track>) -> Self {
        let (Subject::Playlist, Test::Contains(part)) = (self.subject, &self.test) else {
            return self.clone();
        };
        let mut entries = tracks.flat_map(|track| track.tags.playlists());
        match entries.find(|entry| loose(&entry.name) == *part) {
            Some(entry) => Self { test: Test::Equals(caseless_key(&entry.name)), ..self.clone() },
            None => self.clone(),
        }
    }

    fn place_in_playlist(&self, track: &Track) -> Option<(crate::util::text::Text, u32)> {
        let entry =
            track.tags.playlists().iter().find(|entry| self.test.passes_text(&entry.name))?;
        Some((entry.name.clone(), entry.position))
    }

    fn matches(&self, track: &Track) -> bool {
        let passes = |text: Option<&str>| self.test.passes_any_value(text.unwrap_or_default());
        let is_match = match (&self.test, self.subject) {
            (Test::Within(range), subject) => {
                subject.number(track).is_some_and(|it| range.contains(&it))
            }
            (_, Subject::Tag(Field::Format)) => {
                // An `.m4a` is that as well as `aac` or `alac`. But a file that is only named
                // `.mp3` must not pass for one, since players would refuse it.
                passes(track.shown(Field::Format).as_deref())
                    || (track.tags.has(Field::Format)
                        && passes(
                            track.path().map(paths::extension).as_deref().filter(|&it| it != "mp3"),
                        ))
            }
            (_, Subject::Tag(field)) => passes(track.shown(field).as_deref()),
            (_, Subject::Playlist) => self.place_in_playlist(track).is_some(),
            (_, Subject::Path) => {
                let path = track.path().map(Path::to_string_lossy).unwrap_or_default();
                self.test.passes_text(&path)
                    || (path.contains('\\') && self.test.passes_text(&path.replace('\\', "/")))
            }
            _ => passes(Some(&track.name())) || passes(track.performer()) || passes(track.album()),
        };
        let phrase = self.phrase.as_ref().filter(|phrase| !phrase.term.is_opposite);
        is_match != self.is_opposite || phrase.is_some_and(|phrase| phrase.term.matches(track))
    }

    /// Whether this is a phrase that some track or list of genres has, and that means something else
    /// than its words: `^genre:hip hop` is not "no hip, but hop".
    fn is_one_value<'a>(&self, mut tracks: impl Iterator<Item = &'a Track>) -> bool {
        let (text, differs_from_words) = match &self.test {
            Test::Contains(text) => (text, self.is_opposite || self.subject == Subject::Playlist),
            Test::Equals(text) => (text, true),
            Test::Pattern(_) | Test::Within(_) => return false,
        };
        let is_genre = self.subject == Subject::Tag(Field::Genre)
            && lofty::id3::v1::GENRES.iter().any(|genre| fold(genre) == fold(text));
        differs_from_words
            && (is_genre || tracks.any(|track| self.matches(track) != self.is_opposite))
    }
}

impl Test {
    fn passes_any_value(&self, text: &str) -> bool {
        self.passes_text(text)
            || (text.contains(';') && tags::values(text).any(|value| self.passes_text(value)))
    }

    fn passes_text(&self, text: &str) -> bool {
        match self {
            Self::Contains(part) => loose(text).contains(part),
            Self::Equals(whole) => caseless_key(text) == *whole,
            Self::Pattern(pattern) => pattern.is_match(&composed(text)),
            Self::Within(_) => false,
        }
    }
}
