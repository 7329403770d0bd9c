//! What has been found in a file's tags so far.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};

use super::chapters;
use super::chapters::TaggedChapters;
use crate::audio::container::gapless::GaplessNote;
use crate::model::tags::{Field, FieldKind, MAX_TEXT_CHARS, Tags, VALUE_SEPARATOR};
use crate::util::text::{fold, one_line};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct RawTags {
    pub tags: Tags,
    /// The bytes of texts that are not ASCII and name no encoding. `tags` has them as [`decode_cp1252`].
    pub legacy: Vec<(Field, Vec<u8>)>,
    /// An embedded cue sheet.
    pub sheet: Option<Vec<u8>>,
    #[serde(skip)]
    pub gapless: Option<GaplessNote>,
    #[serde(skip)]
    pub chapters: TaggedChapters,
    /// Lines for that sheet's tracks, each after the track's number.
    #[serde(skip)]
    track_lines: Vec<(u32, String)>,
    /// The names in the present tag that have given a field its value, and may add more.
    #[serde(skip)]
    open: Vec<(Field, String)>,
}

/// Four for each track that a CD can have.
const MAX_TRACK_LINES: usize = 400;
/// The fields in which every value counts. A second title or album would only split the album.
const LISTS: [Field; 4] = [Field::Artist, Field::AlbumArtist, Field::Composer, Field::Genre];

/// Text that claims to be Latin-1. In that, 0x80 to 0x9F would be control characters, so
/// programs that wrote them meant Windows-1252.
pub fn decode_cp1252(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

impl RawTags {
    /// Takes text in an unknown code page, which ends at the first zero.
    pub fn add_legacy(&mut self, field: Field, bytes: &[u8]) {
        let bytes =
            bytes.split(|&byte| byte == 0).find(|part| !part.is_empty()).unwrap_or_default();
        let bytes = &bytes[..bytes.len().min(4 * MAX_TEXT_CHARS)];
        let was_empty = !self.tags.has(field);
        self.tags.set_if_absent(field, &decode_cp1252(bytes));
        if was_empty
            && self.tags.has(field)
            && field.info().kind == FieldKind::Text
            && !bytes.is_ascii()
        {
            self.legacy.push((field, bytes.to_vec()));
        }
    }

    /// Takes text that should be UTF-8, and may not be.
    pub fn add_bytes(&mut self, field: Field, bytes: &[u8]) {
        match str::from_utf8(bytes) {
            Ok(text) => text.split('\0').for_each(|value| self.tags.set_if_absent(field, value)),
            Err(_) => self.add_legacy(field, bytes),
        }
    }

    /// Takes a value under a free-form name, as Vorbis comments, APE tags and Matroska have them.
    pub fn add_named(&mut self, name: &str, value: &[u8]) {
        let number = || str::from_utf8(value).ok()?.trim().parse::<f32>().ok();
        match fold(name).as_str() {
            "cuesheet" if self.sheet.is_none() => self.sheet = Some(value.to_vec()),
            "itunsmpb" => self.gapless = GaplessNote::parse(&String::from_utf8_lossy(value)),
            "fmpsrating" => self.add_stars(number().map(|share| 5.0 * share)),
            "rating" => self.add_stars(number().map(|rating| match rating {
                ..1.0 => 5.0 * rating,
                ..=5.0 => rating,
                _ => rating / 20.0,
            })),
            "track" => self.add_bytes(Field::TrackNumber, value),
            // MP4 has numbers for an audiobook and a podcast.
            "stik" if matches!(value, b"2" | b"21") => self.add_bytes(Field::Spoken, b"audiobook"),
            "podcast" if matches!(value, b"1" | b"true") => {
                self.add_bytes(Field::Spoken, b"podcast")
            }
            name @ "overdrivemediamarkers" => {
                self.add_bytes(Field::Spoken, b"audiobook");
                chapters::add_named(&mut self.chapters, name, &String::from_utf8_lossy(value));
            }
            name if name.starts_with("chapter") => {
                chapters::add_named(&mut self.chapters, name, &String::from_utf8_lossy(value));
            }
            "r128trackgain" => self.add_opus_gain(Field::TrackGain, number()),
            "r128albumgain" => self.add_opus_gain(Field::AlbumGain, number()),
            "ensemble" => self.add_bytes(Field::AlbumArtist, value),
            // In a table these mean a field, and in a file something else.
            "format" | "codec" | "release" | "name" | "performer" | "author" | "creator" => {}
            name if name.starts_with("cuetrack") => {
                self.add_track_comment(&name["cuetrack".len()..], value)
            }
            name => Field::from_alias(name)
                .into_iter()
                .for_each(|field| self.add_repeatable(field, name, value)),
        }
    }

    /// Takes values that zeros separate.
    pub fn add_values(&mut self, field: Field, bytes: &[u8], is_legacy: bool) {
        let mut values: Vec<&[u8]> =
            bytes.split(|&byte| byte == 0).filter(|it| !it.trim_ascii().is_empty()).collect();
        values.dedup();
        let joined = if LISTS.contains(&field) {
            values.join(VALUE_SEPARATOR.as_bytes())
        } else {
            bytes.to_vec()
        };
        if is_legacy { self.add_legacy(field, &joined) } else { self.add_bytes(field, &joined) }
    }

    fn add_repeatable(&mut self, field: Field, name: &str, value: &[u8]) {
        if !self.tags.has(field) {
            self.add_values(field, value, false);
            if LISTS.contains(&field) {
                self.open.push((field, name.to_owned()));
            }
        } else if self.open.iter().any(|open| open.0 == field && open.1 == name) {
            self.tags.add_value(field, &String::from_utf8_lossy(value));
        }
    }

    /// A later tag of the same file adds no value to a field of this one.
    pub fn end_tag(&mut self) {
        self.open.clear();
    }

    /// foobar2000 names the tracks of an album in one file by comments such as `CUE_TRACK01_TITLE`.
    fn add_track_comment(&mut self, number_and_name: &str, value: &[u8]) {
        let name = number_and_name.trim_start_matches(|c: char| c.is_ascii_digit());
        let command = match Field::from_alias(name) {
            Some(Field::Title) => "TITLE",
            Some(Field::Artist) => "PERFORMER",
            Some(Field::Composer) => "SONGWRITER",
            Some(Field::Genre) => "REM GENRE",
            _ => return,
        };
        if self.track_lines.len() < MAX_TRACK_LINES
            && let Ok(number) = number_and_name[..number_and_name.len() - name.len()].parse()
        {
            self.track_lines.push((
                number,
                format!("{command} \"{}\"\n", one_line(&String::from_utf8_lossy(value))),
            ));
        }
    }

    /// Writes those comments into the sheet, ahead of its own names.
    pub fn name_tracks_of_sheet(&mut self) {
        let Some(sheet) = &mut self.sheet else { return };

        let mut named = Vec::new();
        for line in sheet.split_inclusive(|&byte| byte == b'\n') {
            named.extend(line);
            let text = String::from_utf8_lossy(line);
            if let Some(Ok(number)) = text
                .trim()
                .strip_prefix("TRACK ")
                .and_then(|rest| rest.split(' ').next())
                .map(str::parse::<u32>)
            {
                named.extend(
                    self.track_lines
                        .extract_if(.., |line| line.0 == number)
                        .flat_map(|(_, line)| line.into_bytes()),
                );
            }
        }
        *sheet = named;
    }

    /// Opus counts in 1/256 dB, towards a level 5 dB below that of ReplayGain (RFC 7845, 5.2.1).
    fn add_opus_gain(&mut self, field: Field, steps: Option<f32>) {
        if let Some(steps) = steps.filter(|steps| steps.is_finite()) {
            self.tags.set_if_absent(field, &format!("{:.2} dB", steps / 256.0 + 5.0));
        }
    }

    /// Players write 0 for a track that has not been rated.
    pub fn add_stars(&mut self, stars: Option<f32>) {
        if let Some(stars) = stars.filter(|&stars| stars > 0.0 && stars <= 5.0) {
            self.tags.set_if_absent(Field::Rating, &format!("{stars:.2}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_free_form_rating_may_have_any_scale() {
        for (name, value) in
            [("RATING", "0.8"), ("RATING", "4"), ("rating", "80"), ("FMPS_RATING", "0.8")]
        {
            let mut found = RawTags::default();
            found.add_named(name, value.as_bytes());
            assert_eq!(found.tags.number(Field::Rating), Some(4.0), "{name}={value}");
        }
    }

    #[test]
    fn every_value_under_one_name_counts() {
        let mut found = RawTags::default();
        for (name, value) in [
            ("GENRE", "Pop"),
            ("genre", "Rock"),
            ("GENRE", "pop"),
            ("ARTIST", "A feat. B"),
            ("ARTISTS", "A"),
            ("ALBUM", "X"),
            ("ALBUM", "Y"),
        ] {
            found.add_named(name, value.as_bytes());
        }
        found.end_tag();
        found.add_named("Genre", b"Other");
        assert_eq!(
            [Field::Genre, Field::Artist, Field::Album].map(|it| found.tags.text(it).unwrap()),
            ["Pop; Rock", "A feat. B", "X"]
        );
    }

    #[test]
    fn comments_name_the_tracks_of_a_sheet() {
        let mut found = RawTags {
            sheet: Some(b"TRACK 1 AUDIO\nTRACK 02 AUDIO\n".into()),
            ..RawTags::default()
        };
        found.add_named("CUE_TRACK02_TITLE", b"Dusk");
        found.name_tracks_of_sheet();
        assert_eq!(found.sheet.unwrap(), b"TRACK 1 AUDIO\nTRACK 02 AUDIO\nTITLE \"Dusk\"\n");
    }
}
