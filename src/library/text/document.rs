//! A source's text: read within limits, decoded once, and able to point at a line.

use std::fs::File;
use std::io;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::encoding;
use super::limits::{LimitChecker, MAX_BYTES, PIECE, starts_structured, too_large};
use crate::library::options::ReadJob;
use crate::util::paths;
use crate::{Error, audio};

/// A larger file is checked against the limits before any of it is kept.
const LARGE_FILE: u64 = 256 << 20;

pub enum Content {
    Text(Document),
    Audio,
}

pub struct Document {
    /// What messages call it.
    pub name: PathBuf,
    /// Relative paths start here.
    pub folder: PathBuf,
    pub text: String,
    /// The bytes of a file that is not Unicode, in which a path may be right as it stands.
    pub legacy_bytes: Option<Vec<u8>>,
    /// The encoding, if neither the file nor the user has named it.
    pub guess: Option<&'static Encoding>,
}

pub fn name_of(source: &Path) -> &Path {
    if paths::is_standard_stream(source) { Path::new("standard input") } else { source }
}

pub fn load(source: &Path, job: &ReadJob) -> Result<Content, Error> {
    let name = name_of(source);
    let (mut input, length): (Box<dyn Read>, _) = if name == source {
        let file = File::open(source).map_err(Error::reading(name))?;
        let metadata = file.metadata().map_err(Error::reading(name))?;
        (Box::new(file), metadata.is_file().then_some(metadata.len()))
    } else {
        (Box::new(io::stdin().lock()), None)
    };
    if length.is_some_and(|length| length > MAX_BYTES) {
        return Err(too_large(name));
    }
    let mut bytes = Vec::new();
    read_piece(&mut input, name, &mut bytes)?;
    if encoding::is_binary(&bytes) && !encoding::is_unsupported(&bytes) {
        if length.is_some() && audio::looks_like_audio(&bytes) {
            return Ok(Content::Audio);
        }
        let is_workbook = bytes.starts_with(b"PK") || bytes.starts_with(b"\xd0\xcf");
        return Err(Error::in_file(
            name,
            if is_workbook {
                "this is a workbook or an archive; save the table as CSV, or unpack the music"
            } else {
                "this is neither audio nor text; give a folder, a playlist, a table or a player's \
                 export"
            },
        ));
    }
    if length.is_some_and(|length| length > LARGE_FILE) {
        check_unkept(source, LimitChecker::new(&bytes, name))?;
    }
    if bytes.try_reserve_exact((length.unwrap_or(0) + PIECE) as usize).is_err() {
        return Err(Error::in_file(name, "the file does not fit into memory; split it"));
    }
    let mut checker = LimitChecker::new(&bytes, name);
    let mut checked = 0;
    while checked < bytes.len() {
        checker.check(&bytes[checked..])?;
        checked = bytes.len();
        read_piece(&mut input, name, &mut bytes)?;
    }
    // A pipe has no folder, so its paths start from the working directory.
    let anchor =
        source.parent().filter(|parent| length.is_some() && !parent.as_os_str().is_empty());
    let folder =
        paths::canonical(anchor.unwrap_or(Path::new("."))).map_err(Error::reading(name))?;
    Document::new(name, folder, bytes, job).map(Content::Text)
}

fn read_piece(input: &mut dyn Read, name: &Path, bytes: &mut Vec<u8>) -> Result<usize, Error> {
    input.take(PIECE).read_to_end(bytes).map_err(Error::reading(name))
}

fn check_unkept(source: &Path, mut checker: LimitChecker) -> Result<(), Error> {
    let mut file = File::open(source).map_err(Error::reading(source))?;
    let mut piece = vec![0; PIECE as usize];
    loop {
        match file.read(&mut piece).map_err(Error::reading(source))? {
            0 => return Ok(()),
            count => checker.check(&piece[..count])?,
        }
    }
}

impl Document {
    pub fn new(name: &Path, folder: PathBuf, bytes: Vec<u8>, job: &ReadJob) -> Result<Self, Error> {
        let chosen = job.sources.encoding.as_deref().map(encoding::named).transpose()?;
        if encoding::is_unsupported(&bytes) {
            let problem =
                "the text is UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8";
            return Err(Error::in_file(name, problem));
        }
        let (mut text, legacy_bytes, guess) = match String::from_utf8(bytes) {
            Ok(text) => (text, None, None),
            Err(invalid) => {
                let bytes = invalid.into_bytes();
                let known = Encoding::for_bom(&bytes).map(|(marked, _)| marked).or(chosen);
                let (text, used, _) =
                    known.unwrap_or_else(|| encoding::guess(&bytes)).decode(&bytes);
                let text = text.into_owned();
                (text, used.is_ascii_compatible().then_some(bytes), known.is_none().then_some(used))
            }
        };
        // Programs that join files leave byte-order marks, and the end-of-file mark of DOS.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        Ok(Self { name: name.to_owned(), folder, text, legacy_bytes, guess })
    }

    /// Whether this is XML or JSON.
    pub fn is_structured(&self) -> bool {
        starts_structured(self.text.bytes())
    }

    pub fn fault(&self, problem: impl Into<String>) -> Error {
        Error::in_file(&self.name, problem)
    }

    /// An error at the line that holds byte `offset` of the text.
    pub fn fault_at(&self, offset: usize, problem: impl Into<String>) -> Error {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let line = 1 + if before.contains(&b'\n') {
            occurrences(before, b'\n')
        } else {
            occurrences(before, b'\r')
        };
        Error::File {
            path: self.name.clone(),
            line: Some(line),
            problem: problem.into(),
            advice: None,
        }
    }

    /// The lines, each decoded and as it was saved.
    pub fn lines(&self, ends: &'static [u8]) -> impl Iterator<Item = Line<'_>> {
        let raw = self.legacy_bytes.as_deref().unwrap_or(self.text.as_bytes());
        let decoded = self.text.split(|c: char| c.is_ascii() && ends.contains(&(c as u8)));
        let lines = decoded.zip(raw.split(|byte| ends.contains(byte)));
        lines.filter(|(text, _)| !text.trim().is_empty()).map(|(text, raw)| Line { text, raw })
    }
}

fn occurrences(before: &[u8], end: u8) -> usize {
    before.iter().filter(|&&byte| byte == end).count()
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub raw: &'a [u8],
}

impl<'a> From<&'a str> for Line<'a> {
    fn from(text: &'a str) -> Self {
        Self { text, raw: text.as_bytes() }
    }
}

/// A text file's content, whatever encoding it was saved in, and its folder.
pub fn read_text(path: &Path) -> Result<(String, PathBuf), Error> {
    match load(path, &ReadJob::default())? {
        Content::Text(document) => Ok((document.text, document.folder)),
        Content::Audio => {
            Err(Error::in_file(path, "this is an audio file, where a plan.json is needed"))
        }
    }
}

/// Reads a text file that another file has led to.
pub fn load_text(path: &Path, job: &ReadJob) -> Result<Document, Error> {
    match load(path, job)? {
        Content::Text(document) => Ok(document),
        Content::Audio => Err(Error::in_file(path, "this is audio, where text is needed")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_programs_save_gives_the_same_text_and_other_forms_are_refused() {
        let text = |bytes: &[u8]| {
            Document::new(Path::new("a"), PathBuf::new(), bytes.to_vec(), &ReadJob::default())
                .map(|it| it.text)
        };
        for bytes in
            [&b"Zo\xc3\xab"[..], b"\xef\xbb\xbfZo\xc3\xab", b"Zo\xeb\x1a", b"\xff\xfeZ\0o\0\xeb\0"]
        {
            assert_eq!(text(bytes).unwrap(), "Zoë");
        }
        for bytes in [&b"\0Z\0o\0\xeb"[..], b"\xff\xfe\0\0Z\0\0\0"] {
            assert!(text(bytes).unwrap_err().to_string().ends_with("save it as UTF-8"));
        }
    }
}
