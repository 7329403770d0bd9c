//! Rhythmbox's `rhythmdb.xml`. Only entries of the type `song` are tracks.

use crate::Error;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::library::text::xml;
use crate::model::Field;
use crate::util::paths;
use crate::util::text::tidy;

const UNKNOWN: &[&str] = &[
    "Unknown",
    "Unbekannt",
    "Inconnu",
    "Desconocido",
    "Desconhecido",
    "Sconosciuto",
    "Onbekend",
    "Nieznany",
    "Neznámý",
    "Okänd",
    "Ukendt",
    "Ukjent",
    "Tuntematon",
    "Ismeretlen",
    "Bilinmeyen",
    "Неизвестно",
    "Невідомо",
    "不明",
    "未知",
];

pub fn read(document: &Document, found: &mut Listing, _: &ReadJob) -> Result<(), Error> {
    let mut track = Entry::default();
    let mut is_hidden = false;
    xml::walk(document, |element| {
        let text = element.text;
        match element.path[1..] {
            ["entry", "title"] => track.tags.set_if_absent(Field::Title, text),
            ["entry", "artist"] => track.tags.set_if_absent(Field::Artist, text),
            ["entry", "album-artist"] => track.tags.set_if_absent(Field::AlbumArtist, text),
            ["entry", "album"] => track.tags.set_if_absent(Field::Album, text),
            ["entry", "genre"] => track.tags.set_if_absent(Field::Genre, text),
            ["entry", "composer"] => track.tags.set_if_absent(Field::Composer, text),
            ["entry", "rating"] => track.tags.set_if_absent(Field::Rating, text),
            ["entry", "play-count"] => track.tags.set_if_absent(Field::Plays, text),
            ["entry", "beats-per-minute"] => track.tags.set_if_absent(Field::Bpm, text),
            ["entry", "date"] => {
                track.tags.set_number(Field::Year, element.number().ok().and_then(year_of_day))
            }
            ["entry", "first-seen"] => track.tags.set_if_absent(Field::Added, text),
            ["entry", "mb-albumid"] => track.tags.set_if_absent(Field::ReleaseId, text),
            ["entry", "disc-number"] => track.tags.set_if_absent(Field::DiscNumber, text),
            ["entry", "track-number"] => track.tags.set_if_absent(Field::TrackNumber, text),
            ["entry", "file-size"] => {
                track.measures.set_bytes(Some(element.number()?).filter(|&bytes| bytes > 0))
            }
            ["entry", "duration"] => track
                .measures
                .set_millis(element.number()?.checked_mul(1000).filter(|&millis| millis > 0)),
            ["entry", "location"] => track.set_path(tidy(element.text).map(paths::from_text)),
            ["entry", "hidden"] => is_hidden = element.text == "1",
            ["entry"] => {
                let entry = std::mem::take(&mut track);
                match (element.attribute, std::mem::take(&mut is_hidden)) {
                    (Some("song"), true) => {
                        found.skipped.push(entry.skip("Rhythmbox lists the file as missing"))
                    }
                    (Some("song"), false) => found.entries.push(entry),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    forget_unknowns(&mut found.entries);
    Ok(())
}

/// Rhythmbox counts days from the start of the year 1, and writes the first of January.
fn year_of_day(day: u64) -> Option<f32> {
    const DAYS_PER_YEAR: f64 = 365.2425;
    (day > 0).then(|| ((day as f64 + 1.0) / DAYS_PER_YEAR).floor() as f32 + 1.0)
}

/// A missing value is "Unknown" in the user's language. Where that language is not listed here, an
/// entry that has one word as its genre, its artist and its album shows the word.
fn forget_unknowns(entries: &mut [Entry]) {
    let has_listed_word =
        entries.iter().any(|entry| entry.text(Field::Genre).is_some_and(means_unknown));
    let shown = entries.iter().find_map(|entry| {
        let genre = entry.text(Field::Genre)?;
        let is_everywhere =
            [Field::Artist, Field::Album].iter().all(|&it| entry.text(it) == Some(genre));
        is_everywhere.then(|| genre.to_owned())
    });
    let shown = if has_listed_word { None } else { shown };
    for entry in entries {
        for field in [
            Field::Title,
            Field::Artist,
            Field::AlbumArtist,
            Field::Album,
            Field::Genre,
            Field::Composer,
        ] {
            if entry
                .text(field)
                .is_some_and(|text| means_unknown(text) || Some(text) == shown.as_deref())
            {
                entry.tags.set_text(field, None);
            }
        }
    }
}

fn means_unknown(text: &str) -> bool {
    UNKNOWN.contains(&text)
}
