//! Weighs all that a row and a file both know. A wrong song is worse than a missing one.

use super::song::Song;
use crate::library::names::Credit;

/// A file needs this many points to stand in for a row. The title and the artist are enough, and
/// where one of them only half agrees, the album and the length make up for it.
pub const ENOUGH: i32 = 75;

/// Two releases of one recording differ in length by no more than this.
const SAME_LENGTH_MILLIS: u64 = 3000;
/// A longer fade or a hidden track may add this much, or a tenth. More means another recording.
const SIMILAR_LENGTH_MILLIS: u64 = 20_000;

/// What comparing one trait can show. Where either side lacks the trait, it shows nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Finding {
    SameIsrc,
    SameSpelling,
    SameTitle,
    SubtitleOnOneSide,
    OtherTitle,
    OtherVersion,
    OtherCutOfSameLength,
    LyricsNotedOnOneSide,
    SameArtists,
    SameLeadingArtist,
    SoleArtist,
    SoleArtistUnlikeTheFolders,
    RelatedArtist,
    OtherArtist,
    SameAlbum,
    OtherEditionOfAlbum,
    SameLength,
    OtherLength,
}
use Finding::*;

impl Finding {
    fn points(self) -> i32 {
        match self {
            SameIsrc => 100,
            SameSpelling => 43,
            SameTitle => 40,
            SameArtists => 43,
            SameLeadingArtist => 40,
            SoleArtist => 40,
            SameAlbum => 25,
            OtherEditionOfAlbum => 22,
            SameLength => 20,
            SoleArtistUnlikeTheFolders => 15,
            SubtitleOnOneSide => 5,
            RelatedArtist => 5,
            LyricsNotedOnOneSide => -2,
            OtherCutOfSameLength => -2,
            OtherTitle => -40,
            OtherArtist => -40,
            OtherVersion => -100,
            OtherLength => -100,
        }
    }
}

const TRAITS: [fn(&Song, &Song) -> Option<Finding>; 9] =
    [isrc, title, version, performance, cut, lyrics, artist, album, length];

pub fn points(row: &Song, file: &Song) -> i32 {
    TRAITS.iter().filter_map(|compare| compare(row, file)).map(Finding::points).sum()
}

/// The points of a row that has no artist, once it is clear that only one artist has the title.
pub fn points_of_sole_artist(row: &Song, file: &Song) -> i32 {
    let finding = if row.has_folders { SoleArtistUnlikeTheFolders } else { SoleArtist };
    points(row, file) + finding.points()
}

/// Whether two songs must be different ones. `are_named` says whether both have a title.
pub fn rules_out(row: &Song, file: &Song, are_named: bool) -> bool {
    match length(row, file) {
        Some(finding) => finding == OtherLength,
        None => {
            are_named
                && (title(row, file) == Some(OtherTitle) || artist(row, file) == Some(OtherArtist))
        }
    }
}

/// Different codes show nothing, since a remaster often gets a new one.
fn isrc(row: &Song, file: &Song) -> Option<Finding> {
    (row.isrc.is_some() && row.isrc == file.isrc).then_some(SameIsrc)
}

fn title(row: &Song, file: &Song) -> Option<Finding> {
    let (ours, theirs) = (&row.title, &file.title);
    Some(if ours.key == theirs.key {
        if ours.spelling == theirs.spelling { SameSpelling } else { SameTitle }
    } else if is_within_title(row, file) || is_within_title(file, row) {
        SameTitle
    } else if ours.key == theirs.main || ours.main == theirs.key {
        SubtitleOnOneSide
    } else {
        OtherTitle
    })
}

/// Whether the `other` song has this title beside a translation, or after its composer's name.
fn is_within_title(song: &Song, other: &Song) -> bool {
    let (key, longer) = (&song.title.key, &other.title);
    let is_translated =
        longer.in_other_script.as_ref().is_some_and(|it| it == key || longer.main == *key);
    let follows_composer = longer.around_colon.as_ref().is_some_and(|(surname, work)| {
        work == key && song.names().chain(other.names()).any(|name| name.ends_with(surname))
    });
    is_translated || follows_composer
}

/// A remix, a demo or an instrumental, by its own title or by its album's.
fn version(row: &Song, file: &Song) -> Option<Finding> {
    fn of_album(song: &Song) -> Option<&str> {
        song.album.as_ref()?.version.as_deref()
    }
    let notes_differ = row.title.key != file.title.key && row.title.version != file.title.version;
    // A track that names its own version is that on any album.
    let albums_differ = row.title.version.is_empty()
        && file.title.version.is_empty()
        && of_album(row) != of_album(file);
    let album_says_it = |one: &Song, other: &Song| {
        one.title.version.is_empty()
            && of_album(one).is_some_and(|it| other.title.version.contains(it))
    };
    let is_other =
        (notes_differ && !album_says_it(row, file) && !album_says_it(file, row)) || albums_differ;
    is_other.then_some(OtherVersion)
}

/// Each concert is a recording of its own.
fn performance(row: &Song, file: &Song) -> Option<Finding> {
    let is_same = match (row.title.live.as_deref(), file.title.live.as_deref()) {
        (Some(ours), Some(theirs)) if !ours.is_empty() && !theirs.is_empty() => {
            ours.starts_with(theirs) || theirs.starts_with(ours)
        }
        (None, None) if row.is_live() != file.is_live() => {
            album(row, file).is_some() && has_same_length(row, file)
        }
        _ if row.is_live() != file.is_live() => false,
        _ => {
            !row.is_live()
                || album(row, file).is_some()
                || has_same_length(row, file)
                || gap(row, file).is_none()
        }
    };
    (!is_same).then_some(OtherVersion)
}

/// A note such as "Single Version" may name the album's recording or a shorter one.
fn cut(row: &Song, file: &Song) -> Option<Finding> {
    let finding = if has_same_length(row, file) { OtherCutOfSameLength } else { OtherVersion };
    (row.title.is_edit != file.title.is_edit).then_some(finding)
}

fn lyrics(row: &Song, file: &Song) -> Option<Finding> {
    match (row.lyrics(), file.lyrics()) {
        (ours, theirs) if ours == theirs => None,
        (Some(_), Some(_)) => Some(OtherVersion),
        _ => Some(LyricsNotedOnOneSide),
    }
}

fn artist(row: &Song, file: &Song) -> Option<Finding> {
    let (ours, theirs) = (row.credit.as_ref()?, file.credit.as_ref()?);
    let pairs = forms_of_artist(row).flat_map(|a| forms_of_artist(file).map(move |b| (a, b)));
    let best =
        pairs.filter_map(|(a, b)| compare_credits(a, b)).max_by_key(|finding| finding.points());
    let is_composer = |credit: &Credit, song: &Song| {
        song.composer.as_ref().is_some_and(|it| it.shared_names(credit) > 0)
    };
    match best {
        // A service credits the composer first, and a file may have only the performers as artists.
        Some(RelatedArtist) if is_composer(ours, file) && ours.has_act_of(theirs) => {
            Some(SameLeadingArtist)
        }
        Some(finding) => Some(finding),
        None if is_composer(ours, file) || is_composer(theirs, row) => Some(RelatedArtist),
        None if ours.has_other_script_than(theirs) => None,
        None => Some(OtherArtist),
    }
}

fn forms_of_artist(song: &Song) -> impl Iterator<Item = &Credit> {
    song.credit.iter().chain(&song.sort_name)
}

fn compare_credits(ours: &Credit, theirs: &Credit) -> Option<Finding> {
    let shared = ours.shared_names(theirs);
    if shared == ours.names.len().max(theirs.names.len()) || ours.words == theirs.words {
        Some(SameArtists)
    } else if ours.is_same_act(theirs) && !ours.has_other_partners_than(theirs) {
        Some(SameLeadingArtist)
    } else {
        (shared > 0).then_some(RelatedArtist)
    }
}

/// Another album shows nothing, since a song is on many.
fn album(row: &Song, file: &Song) -> Option<Finding> {
    let (ours, theirs) = (row.album.as_ref()?, file.album.as_ref()?);
    if ours.key == theirs.key {
        Some(SameAlbum)
    } else {
        (ours.main == theirs.main).then_some(OtherEditionOfAlbum)
    }
}

fn length(row: &Song, file: &Song) -> Option<Finding> {
    match gap(row, file)? {
        ..=SAME_LENGTH_MILLIS => Some(SameLength),
        gap => (gap > SIMILAR_LENGTH_MILLIS.max(row.millis? / 10)).then_some(OtherLength),
    }
}

fn has_same_length(row: &Song, file: &Song) -> bool {
    length(row, file) == Some(SameLength)
}

pub fn gap(row: &Song, file: &Song) -> Option<u64> {
    Some(row.millis?.abs_diff(file.millis?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Track;

    fn best_points(row: &str, file: &str) -> i32 {
        let [row, file] = [row, file].map(Track::for_test);
        let files = Song::of_file(&file.tags, file.path(), file.millis());
        let rows = Song::of_row(&row.tags, row.path(), row.millis());
        rows.iter().flat_map(|row| files.iter().map(|file| points(row, file))).max().unwrap()
    }

    const DUSK: &str = "artist=Gulls|title=Dusk|album=Tide|seconds=240";

    #[test]
    fn captions_and_dead_paths_name_their_songs() {
        for row in [
            "title=Gulls - Dusk",
            "title=12. Gulls – Dusk - 2011 Remaster",
            "title=Dusk - Gulls",
            "title=Dusk by The Gulls",
            "title=Gulls - Tide - Dusk",
            "artist=Pier Records|title=Gulls - Dusk (Official Video)",
            r"path=D:\Music\Gulls\Tide\CD1\03 Dusk.mp3",
            "path=/old/Gulls - Tide/1-03. Dusk.flac",
            "path=/old/07 - Gulls - Dusk.mp3",
        ] {
            assert!(best_points(row, DUSK) >= ENOUGH, "{row}");
        }
    }

    #[test]
    fn the_signs_between_an_artists_words_do_not_matter() {
        let is_match = |row: &str, file: &str| {
            best_points(&format!("{DUSK}|artist={row}"), &format!("{DUSK}|artist={file}")) >= ENOUGH
        };
        assert!(is_match("Sand Wind and Rain", "Sand, Wind & Rain"));
        assert!(is_match("Gulls and Terns", "Gulls N' Terns"));
        assert!(is_match("Bo the Sailor", "Bo, The Sailor"));
        assert!(!is_match("Sand Wind and Snow", "Sand, Wind & Rain"));
        assert!(!is_match("The The", "And"));
    }

    #[test]
    fn another_recording_never_stands_in() {
        for change in [
            "title=Dusk (Live)",
            "album=Live at the Pier",
            "album=Tide (Instrumentals)",
            "album=Early Demos",
            "title=Dusk (Tern Remix)",
            "title=Dusk (Part 2)",
            "title=Dusk (I)",
            "title=[Demo] Dusk",
            "title=Dusk - Radio Edit|seconds=230",
            "title=Dusk (At Sea)|album=Ebb",
            "seconds=400",
            "artist=Terns",
        ] {
            assert!(best_points(DUSK, &format!("{DUSK}|{change}")) < ENOUGH, "{change}");
        }
        let suite = "title=Suite|seconds=140|artist=Johann Auk";
        assert!(best_points(&format!("{suite}, Ann Tern"), &format!("{suite}, Bo Gull")) < ENOUGH);
        assert!(
            best_points("artist=A|title=B (Clean)", "artist=A|title=B|album=C [Explicit]") < ENOUGH
        );
    }

    #[test]
    fn the_album_and_the_length_make_up_for_a_half_agreement() {
        for (row, file) in [
            ("title=Dusk (A Walk by the Sea)", ""),
            ("title=(I Walk At) Dusk", ""),
            ("title=Dusk (I Walk Alone)", ""),
            ("artist=Johann Auk", "composer=Johann Auk"),
            ("artist=Kamome", "artist=鴎"),
            ("title=Dusk - Live|album=Hits|seconds=241", "album=Live at the Pier"),
            ("title=Yugure|isrc=JP-XX0-00-00001", "title=夕暮れ|isrc=JPXX00000001"),
        ] {
            assert!(
                best_points(&format!("{DUSK}|{row}"), &format!("{DUSK}|{file}")) >= ENOUGH,
                "{row}"
            );
        }
        assert!(
            best_points("artist=Kaze Kamome|title=B", "artist=鴎|artist_sort=Kamome, Kaze|title=B")
                >= ENOUGH
        );
    }
}
