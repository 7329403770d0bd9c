//! Tells apart two pieces of music that have one artist, a like title and about one length.

use crate::Track;
use crate::library::names::{Album, album_key, without_disc};
use crate::library::play_order::disc_and_track;
use crate::model::Field;
use crate::util::text::fold;
use std::path::Path;

/// Folded words that name a place in a work, a tempo or nothing at all.
const GENERIC_WORDS: &str = "track titel piste pista traccia audio untitled unknown title no hidden bonus \
    intro introduction outro interlude skit prelude reprise overture prologue epilogue finale \
    chapter kapitel chapitre part pt teil side disc cd movement variation var i ii iii iv v vi vii viii ix x \
    allegro allegretto andante andantino adagio largo larghetto lento moderato presto vivace grave \
    molto assai con moto brio ma non troppo scherzo menuetto minuet menuet rondo aria recitative recitativo \
    allemande courante sarabande gigue fugue fuga";

pub fn are_different(a: &Track, b: &Track) -> bool {
    if a.location.is_some() && a.location == b.location {
        // The file may have been replaced since one of them was packed.
        return a.measures.fingerprint.zip(b.measures.fingerprint).is_some_and(|(a, b)| a != b);
    }
    let [album_a, album_b] = [a, b].map(|track| track.album().and_then(album_key));
    if album_a.is_some() && album_a == album_b {
        return are_two_tracks_of_an_album(a, b);
    }
    let [kind_a, kind_b] =
        [a, b].map(|track| track.album().and_then(Album::parse).map(|it| (it.is_live, it.version)));
    let are_other_recordings = kind_a.zip(kind_b).is_some_and(|(a, b)| a != b);
    a.title().is_some_and(is_generic) || are_other_recordings || have_other_composers(a, b)
}

fn are_two_tracks_of_an_album(a: &Track, b: &Track) -> bool {
    let places = disc_and_track(&a.tags).zip(disc_and_track(&b.tags));
    // Without numbers, "Dawn (Mono)" and "Dawn (Stereo)" may well be two tracks.
    let have_other_notes = || a.album() == b.album() && a.title().map(fold) != b.title().map(fold);
    let are_parts_of_one_file = a.path().is_some() && a.path() == b.path();
    let discs = disc_folder(a).zip(disc_folder(b));
    if are_parts_of_one_file
        || discs.is_some_and(|(a, b)| a != b)
        || places.map_or_else(have_other_notes, |(a, b)| a != b)
    {
        return true;
    }
    // The chapters of a book often have one title and one length, so there the files must agree too.
    let title = a.title().unwrap_or_default();
    let is_vague =
        is_generic(title) || fold(a.album().unwrap_or_default()).starts_with(&fold(title));
    let have_one_name = a.path().map(Path::file_stem) == b.path().map(Path::file_stem);
    let have_one_sound = a.measures.fingerprint.is_some()
        && (a.measures.fingerprint, a.millis()) == (b.measures.fingerprint, b.millis());
    is_vague && !have_one_name && !have_one_sound
}

/// The name of the track's folder, if that is one such as `CD2`.
fn disc_folder(track: &Track) -> Option<String> {
    let name = track.path()?.parent()?.file_name()?.to_string_lossy();
    without_disc(&name).map(|_| fold(&name))
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(fold)
}

/// "1979" is a title, and "01" is not.
fn is_generic(title: &str) -> bool {
    let has_name = words(title).any(|word| !GENERIC_WORDS.split_whitespace().any(|it| it == word));
    !has_name && (words(title).next().is_some() || title.trim().parse::<u8>().is_ok())
}

/// Composers are spelled in many ways, so one name in common is enough.
fn have_other_composers(a: &Track, b: &Track) -> bool {
    const SHORTEST_NAME: usize = 3;
    let [a, b] = [a, b].map(|track| track.tags.text(Field::Composer));
    a.zip(b).is_some_and(|(a, b)| {
        fold(a) != fold(b)
            && !words(a).any(|name| name.len() >= SHORTEST_NAME && words(b).any(|it| it == name))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_differ_by_place_composer_or_album() {
        for (a, b, differ) in [
            ("title=Track 01|album=Live", "title=Track 01|album=Demo", true),
            ("title=II. Adagio|album=Fifth", "title=II. Adagio|album=Sixth", true),
            ("title=Intro|album=Tide", "title=Intro|album=Tide", false),
            ("title=Saga|album=Saga|path=/1.mp3", "title=Saga|album=Saga|path=/2.mp3", true),
            ("title=Saga|album=Saga|path=/1.mp3", "title=Saga|album=Saga|path=/1.flac", false),
            (
                "title=Dawn|album=Saga|path=/CD1/1.mp3",
                "title=Dawn|album=Saga|path=/CD2/1.mp3",
                true,
            ),
            ("title=1979|album=Tide", "title=1979|album=Hits", false),
            ("title=Dawn|album=Tide|track_number=1", "title=Dawn|album=Tide|track_number=9", true),
            ("title=Dawn|album=Tide", "title=Dawn|album=Live at Sea", true),
            ("title=Ave Maria|composer=Schubert", "title=Ave Maria|composer=Gounod", true),
            ("title=Ave Maria|composer=Schubert", "title=Ave Maria|composer=F. Schubert", false),
        ] {
            assert_eq!(are_different(&Track::for_test(a), &Track::for_test(b)), differ, "{a} {b}");
        }
    }
}
