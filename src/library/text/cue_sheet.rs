//! The text of a cue sheet, read as leniently as the programs that play them do.

use std::path::PathBuf;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::document::Document;
use crate::Error;
use crate::model::units::SECTORS_PER_SECOND;
use crate::model::{Field, Tags};
use crate::util::human;
use crate::util::text::clip;

/// A sheet for a CD has at most 99 tracks, and is a few kilobytes long.
pub const MAX_BYTES: u64 = 1 << 20;
const MAX_TRACKS: usize = 9_999;

#[derive(Debug, Default)]
pub struct Sheet {
    /// The sheet's own file, or the audio file that it is embedded in.
    pub path: PathBuf,
    pub folder: PathBuf,
    /// Of the album.
    pub tags: Tags,
    /// Those that hold audio tracks.
    pub files: Vec<SheetFile>,
    /// Those that hold only what comes before a track.
    pub pregap_files: Vec<SheetFile>,
    /// The encoding, if it was guessed to be other than the Western one.
    pub guess: Option<&'static Encoding>,
    /// Whether the user gave it as a source.
    pub is_source: bool,
}

#[derive(Debug, Default)]
pub struct SheetFile {
    pub name: String,
    pub tracks: Vec<SheetTrack>,
}

#[derive(Debug, Default)]
pub struct SheetTrack {
    pub tags: Tags,
    pub is_data: bool,
    /// Its `INDEX 01`, in sectors, and the line of that.
    pub start: u32,
    pub line: usize,
}

impl SheetFile {
    pub fn audio_tracks(&self) -> impl Iterator<Item = &SheetTrack> {
        self.tracks.iter().filter(|track| !track.is_data)
    }
}

impl Sheet {
    /// Whether text of any name is a cue sheet.
    pub fn is_one(text: &str) -> bool {
        has_command(text, "TRACK") && has_command(text, "INDEX")
    }

    pub fn parse(document: &Document) -> Result<Self, Error> {
        if document.text.len() as u64 > MAX_BYTES {
            return Err(too_large(&document.name));
        }
        let mut reader = Reader::default();
        reader.sheet.guess = document.guess.filter(|&guess| guess != WINDOWS_1252);

        let at_line = |(line, problem)| Error::at_line(&document.name, line, problem);
        for (index, line) in lines(&document.text).enumerate() {
            reader.read(line, index + 1).map_err(at_line)?;
        }
        reader.end_track().map_err(at_line)?;

        let mut sheet = reader.sheet;
        sheet.pregap_files = sheet.files.extract_if(.., |file| file.tracks.is_empty()).collect();
        sheet.files.retain(|file| file.audio_tracks().next().is_some());
        Ok(Self { path: document.name.clone(), folder: document.folder.clone(), ..sheet })
    }

    /// Whether each track has a file of its own already.
    pub fn is_split(&self) -> bool {
        self.files.iter().all(|file| file.audio_tracks().count() == 1)
    }
}

fn has_command(text: &str, wanted: &str) -> bool {
    let mut lines = lines(clip(text, 8192));
    lines.any(|line| {
        split_word(line).0.eq_ignore_ascii_case(wanted) && line.contains(char::is_numeric)
    })
}

pub fn too_large(path: &std::path::Path) -> Error {
    Error::in_file(path, "the cue sheet is over the limit of 1 MiB; split it")
}

/// A line, and what is wrong with it.
type LineError = (usize, String);

#[derive(Default)]
struct Reader {
    sheet: Sheet,
    tracks: usize,
    open: Option<OpenTrack>,
}

struct OpenTrack {
    track: SheetTrack,
    /// The file in which its `INDEX 01` stands. `INDEX 00` may be in the one before.
    file: Option<usize>,
}

impl Reader {
    fn read(&mut self, line: &str, number: usize) -> Result<(), LineError> {
        let (mut command, mut rest) = split_word(line);
        if command.eq_ignore_ascii_case("REM") {
            (command, rest) = split_word(rest);
            self.read_remark(command, rest);
            return Ok(());
        }
        match command.to_ascii_uppercase().as_str() {
            "FILE" => self
                .sheet
                .files
                .push(SheetFile { name: file_name(rest).into(), tracks: Vec::new() }),
            "TRACK" => self.begin_track(rest, number)?,
            "INDEX" => self.index(rest, number)?,
            "TITLE" => self.set_if_absent(Field::Album, Field::Title, rest),
            "PERFORMER" => self.set_if_absent(Field::AlbumArtist, Field::Artist, rest),
            "SONGWRITER" => self.set_if_absent(Field::Composer, Field::Composer, rest),
            "FLAGS" if rest.split_whitespace().any(|flag| flag.eq_ignore_ascii_case("PRE")) => {
                self.set_if_absent(Field::PreEmphasis, Field::PreEmphasis, "1");
            }
            _ => {}
        }
        Ok(())
    }

    fn read_remark(&mut self, name: &str, value: &str) {
        let field = match name.to_ascii_uppercase().as_str() {
            "GENRE" => Field::Genre,
            "DATE" | "YEAR" => Field::Year,
            "COMPOSER" => Field::Composer,
            "DISCNUMBER" => Field::DiscNumber,
            _ => return,
        };
        self.set_if_absent(field, field, value);
    }

    fn set_if_absent(&mut self, of_album: Field, of_track: Field, value: &str) {
        match &mut self.open {
            Some(open) => open.track.tags.set_if_absent(of_track, unquoted(value)),
            None => self.sheet.tags.set_if_absent(of_album, unquoted(value)),
        }
    }

    fn begin_track(&mut self, rest: &str, line: usize) -> Result<(), LineError> {
        self.end_track()?;
        self.tracks += 1;
        if self.tracks > MAX_TRACKS {
            let limit = human::count(MAX_TRACKS, "track");
            return Err((line, format!("the cue sheet is over the limit of {limit}; split it")));
        }
        let (number, mode) = split_word(rest);
        let mode = mode.to_ascii_uppercase();
        let is_data = mode.starts_with("MODE") || mode.starts_with("CDI");
        let mut track = SheetTrack { is_data, line, ..SheetTrack::default() };
        track.tags.set_if_absent(Field::TrackNumber, number);
        track.tags.set_if_absent(Field::TrackNumber, &self.tracks.to_string());
        self.open = Some(OpenTrack { track, file: None });
        Ok(())
    }

    fn index(&mut self, rest: &str, line: usize) -> Result<(), LineError> {
        let (number, time) = split_word(rest);
        if number.parse() != Ok(1) {
            return Ok(());
        }
        let fault = |problem: &str| (line, problem.to_owned());
        let open = self.open.as_mut().filter(|open| open.file.is_none());
        let open =
            open.ok_or_else(|| fault("this INDEX 01 has no TRACK of its own; add that line"))?;
        open.track.start = sectors(time).ok_or_else(|| {
            fault("the time is not minutes, seconds and frames, as in 03:45:74; correct it")
        })?;
        open.track.line = line;
        if self.sheet.files.is_empty() {
            // An embedded sheet needs no FILE.
            self.sheet.files.push(SheetFile::default());
        }
        open.file = Some(self.sheet.files.len() - 1);
        Ok(())
    }

    fn end_track(&mut self) -> Result<(), LineError> {
        match self.open.take() {
            Some(OpenTrack { track, file: Some(file) }) => {
                self.sheet.files[file].tracks.push(track)
            }
            Some(OpenTrack { track, file: None }) if !track.is_data => {
                return Err((track.line, "the track has no INDEX 01; add it".into()));
            }
            _ => {}
        }
        Ok(())
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split(end)
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || "\0\u{feff}".contains(c)))
}

fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

/// There is no way to escape a quotation mark, so only the outermost two count.
fn unquoted(text: &str) -> &str {
    match text.strip_prefix('"') {
        Some(inner) => inner.strip_suffix('"').unwrap_or(inner),
        None => text,
    }
}

/// The name in `"a b.wav" WAVE`, with or without its quotation marks and its last word.
fn file_name(rest: &str) -> &str {
    match rest.strip_prefix('"') {
        Some(inner) => inner.rsplit_once('"').map_or(inner, |(name, _)| name),
        None => match rest.rsplit_once(char::is_whitespace) {
            Some((name, kind)) if !kind.contains('.') => name.trim(),
            _ => rest,
        },
    }
}

fn sectors(time: &str) -> Option<u32> {
    let parts: Vec<u32> =
        time.split(':').map(|part| part.trim().parse().ok()).collect::<Option<_>>()?;
    let [minutes, seconds @ 0..60, frames @ 0..75] = parts[..] else { return None };
    let seconds = u64::from(minutes) * 60 + u64::from(seconds);
    (seconds * SECTORS_PER_SECOND + u64::from(frames)).try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minutes_may_pass_99_and_frames_may_not_pass_74() {
        assert_eq!(["120:00:01", "01:00:75", "1:00"].map(sectors), [Some(540_001), None, None]);
    }

    #[test]
    fn a_file_line_needs_neither_quotes_nor_a_type() {
        for rest in ["\"a b.wav\" WAVE", "a b.wav WAVE", "a b.wav"] {
            assert_eq!(file_name(rest), "a b.wav");
        }
    }
}
