//! Tells audiobooks and podcasts from music.

use crate::model::{Field, tags};
use crate::util::paths;
use crate::util::text::fold;
use crate::{Query, Track};

/// What [`Field::Spoken`] holds where a source has only a flag for it.
pub const MEDIA_KIND: &str = "audiobook";

/// Folded. A genre or a media type that contains one of these is spoken.
const WORDS: &[&str] = &[
    "audiobook",
    "podcast",
    "spoken",
    "horbuch",
    "hoerbuch",
    "horspiel",
    "livreaudio",
    "livresaudio",
    "audiolibro",
    "audiolivro",
    "luisterboek",
    "ljudbok",
    "lydbok",
    "lydbog",
    "audioknih",
    "аудиокниг",
    "audiodrama",
    "audiotheatre",
    "audiotheater",
    "radioplay",
    "radiodrama",
    "audible",
    "有声书",
];
/// These count only as the whole value: "Booka Shade" and "Speechless" are not books.
const WHOLE_VALUES: &[&str] = &["speech", "book", "books", "lecture", "sermon"];

/// Whether a genre, a media type or iTunes' `Kind` means speech.
pub fn is_kind(text: &str) -> bool {
    tags::values(text).map(fold).any(|value| {
        WHOLE_VALUES.contains(&value.as_str())
            || WORDS.iter().any(|word| value.contains(&fold(word)))
    })
}

/// Takes speech out of `wanted`, unless there is nothing else or one of `queries` asks for it.
/// Returns what it took. `others` is the rest of the library.
pub fn take_out<'a>(
    wanted: &mut Vec<Track>,
    others: &[Track],
    queries: impl Iterator<Item = &'a Query>,
) -> Vec<Track> {
    let is_spoken = verdicts(wanted);
    if !is_spoken.contains(&true) || !is_spoken.contains(&false) {
        return Vec::new();
    }
    // A query asks for speech if it finds no music: `genre:podcast` does, and `year:2020` does not.
    let all = wanted.iter().chain(others);
    let verdicts_of_all = is_spoken.iter().copied().chain(verdicts(others));
    let music: Vec<&Track> =
        all.clone().zip(verdicts_of_all).filter(|(_, is)| !is).map(|(track, _)| track).collect();
    let mut asking: Vec<Query> =
        queries.flat_map(|query| query.among(all.clone()).into_alternatives()).collect();
    asking.retain(|query| !music.iter().any(|track| query.matches(track)));

    let mut is_spoken = is_spoken.into_iter();
    let is_unasked = |track: &mut Track| {
        is_spoken.next() == Some(true) && !asking.iter().any(|query| query.matches(track))
    };
    wanted.extract_if(.., is_unasked).collect()
}

/// For each track, whether it is an audiobook or a podcast.
pub fn verdicts(tracks: &[Track]) -> Vec<bool> {
    let mut known = foldhash::HashMap::default();
    let verdicts = tracks.iter().map(|track| {
        let kinds = [Field::Genre, Field::Spoken].map(|field| track.tags.text(field));
        kinds.into_iter().flatten().any(|kind| *known.entry(kind).or_insert_with(|| is_kind(kind)))
            || track
                .path()
                .is_some_and(|path| paths::raw_extension(path).eq_ignore_ascii_case(b"m4b"))
    });
    verdicts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speech_is_known_by_its_genre_its_media_type_or_its_extension() {
        let spoken = [
            "genre=Hörbuch",
            "genre=Rock; Podcast",
            "genre=Books & Spoken",
            "spoken=Audiobook",
            "path=/a.M4B",
        ];
        let music = ["genre=Comedy Rock", "genre=Songbook", "spoken=Music", "path=/book/a.mp3"];
        assert_eq!(verdicts(&spoken.map(Track::for_test)), [true; 5]);
        assert_eq!(verdicts(&music.map(Track::for_test)), [false; 4]);
    }

    #[test]
    fn speech_stays_only_if_a_query_finds_nothing_else() {
        let taken = |query: &str| {
            let tracks = ["genre=Rock|year=2020", "genre=Podcast|year=2020", "genre=Audiobook"];
            let query = query.parse().unwrap();
            take_out(&mut tracks.map(Track::for_test).into(), &[], [&query].into_iter()).len()
        };
        assert_eq!(["year:2020", "^genre:pop", "genre:rock , genre:podcast"].map(taken), [2, 2, 1]);
    }
}
