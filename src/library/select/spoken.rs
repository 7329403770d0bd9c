//! Tells audiobooks and podcasts from music.

use crate::library::entry::Entry;
use crate::library::names;
use crate::model::{Field, Tags, tags};
use crate::util::paths;
use crate::util::text::fold;
use crate::{Query, Track};
use rayon::prelude::*;
use std::path::Path;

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

/// What phones and players call their folders of speech, in lower case.
const FOLDERS: [&str; 7] =
    ["podcasts", "podcast", "audiobooks", "audiobook", "audio books", "hörbücher", "hoerbuecher"];
/// The reason under a plan's `omitted`.
pub const REASON: &str = "spoken word";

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
    tracks
        .par_iter()
        .map_init(Judge::default, |judge, track| judge.is_spoken(&track.tags, track.path()))
        .collect()
}

/// Whether a track is speech that has an order of its own.
pub fn is_chapter(tags: &Tags, path: Option<&Path>) -> bool {
    let names = [Field::Genre, Field::Spoken].into_iter().filter_map(|field| tags.text(field));
    let mut names = names.chain(path.and_then(Path::parent).and_then(Path::to_str));
    Judge::default().is_spoken(tags, path) && !names.any(|name| fold(name).contains("podcast"))
}

/// Whether all of these are chapters, and of one album.
pub fn is_one_book(entries: &[Entry]) -> bool {
    fn book(entry: &Entry) -> (Option<String>, Option<&Path>) {
        let title = entry.text(Field::Album).and_then(names::album_key);
        let folder =
            entry.path().filter(|_| title.is_none()).and_then(|it| names::album_folders(it).pop());
        (title, folder)
    }
    let first = entries.first().map(book);
    first.is_some()
        && entries.iter().all(|it| is_chapter(&it.tags, it.path()) && Some(book(it)) == first)
}

/// Remembers its verdicts, since most tracks share their genre and their folder with others.
#[derive(Default)]
struct Judge<'a> {
    kinds: foldhash::HashMap<&'a str, bool>,
    last_folder: (&'a [u8], bool),
}

impl<'a> Judge<'a> {
    fn is_spoken(&mut self, tags: &'a Tags, path: Option<&'a Path>) -> bool {
        let mut kinds =
            [Field::Genre, Field::Spoken].into_iter().filter_map(|field| tags.text(field));
        kinds.any(|kind| *self.kinds.entry(kind).or_insert_with(|| is_kind(kind)))
            || path.is_some_and(|path| {
                paths::raw_extension(path).eq_ignore_ascii_case(b"m4b")
                    || self.is_among_speech(path)
            })
    }

    fn is_among_speech(&mut self, path: &'a Path) -> bool {
        let folder = paths::split(path).0;
        if folder != self.last_folder.0 {
            let mut names = folder.split(|byte| matches!(byte, b'/' | b'\\'));
            self.last_folder = (
                folder,
                names.any(|name| FOLDERS.iter().any(|it| name.eq_ignore_ascii_case(it.as_bytes()))),
            );
        }
        self.last_folder.1
    }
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
            "path=/phone/Podcasts/News/a.mp3",
        ];
        let music = ["genre=Comedy Rock", "genre=Songbook", "spoken=Music", "path=/book/a.mp3"];
        assert_eq!(verdicts(&spoken.map(Track::for_test)), [true; 6]);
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
