//! A source's text: read within limits, decoded once, and able to point at a line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::{MOST_ROWS, encoding};
use crate::Error;
use crate::audio;
use crate::library::ReadOptions;
use crate::util::human;

const MOST_BYTES: u64 = 8 << 30;
const LONGEST_LINE: usize = 1 << 20;
const PIECE: u64 = 1 << 16;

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
    guess: Option<&'static Encoding>,
}

pub fn name_of(source: &Path) -> &Path {
    if source == Path::new("-") { Path::new("standard input") } else { source }
}

pub fn load(source: &Path, options: &ReadOptions) -> Result<Content, Error> {
    let name = name_of(source);
    let (mut input, length): (Box<dyn Read>, _) = if name == source {
        let file = File::open(source).map_err(Error::reading(name))?;
        let metadata = file.metadata().map_err(Error::reading(name))?;
        (Box::new(file), metadata.is_file().then_some(metadata.len()))
    } else {
        (Box::new(io::stdin().lock()), None)
    };
    if length.is_some_and(|length| length > MOST_BYTES) {
        return Err(too_large(name));
    }
    let mut bytes = Vec::new();
    let mut read_piece = |bytes: &mut Vec<u8>| {
        input.by_ref().take(PIECE).read_to_end(bytes).map_err(Error::reading(name))
    };

    read_piece(&mut bytes)?;
    if encoding::is_binary(&bytes) {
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
    let mut lines = Lines::new(&bytes);
    let mut checked = 0;
    while checked < bytes.len() {
        lines.check(&bytes[checked..], name)?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(too_large(name));
        }
        checked = bytes.len();
        read_piece(&mut bytes)?;
    }

    // A pipe has no folder, so its paths start from the working directory.
    let anchor =
        source.parent().filter(|parent| length.is_some() && !parent.as_os_str().is_empty());
    let folder =
        dunce::canonicalize(anchor.unwrap_or(Path::new("."))).map_err(Error::reading(name))?;
    Document::new(name, folder, bytes, options).map(Content::Text)
}

impl Document {
    pub fn new(
        name: &Path,
        folder: PathBuf,
        bytes: Vec<u8>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let chosen = options.encoding.as_deref().map(encoding::named).transpose()?;
        let decoded = encoding::decode(bytes, chosen);
        let (text, legacy_bytes, guess) = (decoded.text, decoded.legacy_bytes, decoded.guess);
        Ok(Self { name: name.to_owned(), folder, text, legacy_bytes, guess })
    }

    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guess.map(Encoding::name)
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
        let ends = |end: u8| before.iter().filter(|&&byte| byte == end).count();
        let line = 1 + if before.contains(&b'\n') { ends(b'\n') } else { ends(b'\r') };
        Error::File {
            path: self.name.clone(),
            line: Some(line),
            problem: problem.into(),
            remedy: None,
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

/// A file name can start with a bracket too, so the next character must fit as well.
fn starts_structured(bytes: impl Iterator<Item = u8>) -> bool {
    let mut marks = bytes.filter(u8::is_ascii_graphic);
    matches!(
        (marks.next(), marks.next()),
        (Some(b'<'), Some(b'?' | b'!' | b'a'..=b'z'))
            | (Some(b'{'), Some(b'"' | b'}'))
            | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

/// Counts lines as they arrive, so that an endless input is refused before it fills the memory.
struct Lines {
    /// Line ends come in three kinds, and one file may have two of them on each line.
    counts: [usize; 3],
    current_length: usize,
    is_idle: bool,
    is_utf16: bool,
}

impl Lines {
    fn new(head: &[u8]) -> Self {
        let is_idle = starts_structured(head.iter().copied());
        Self {
            counts: [0; 3],
            current_length: 0,
            is_idle,
            is_utf16: encoding::utf16(head).is_some(),
        }
    }

    fn check(&mut self, piece: &[u8], name: &Path) -> Result<(), Error> {
        if piece.len() == PIECE as usize && piece.iter().all(|&byte| byte == 0) {
            return Err(Error::in_file(
                name,
                "the text breaks off into zeros; export the file again",
            ));
        } else if self.is_idle {
            return Ok(());
        }
        let ends: &[u8] = if self.is_utf16 { b"\n\r" } else { b"\n\r\0" };
        for (count, end) in self.counts.iter_mut().zip(ends) {
            *count += piece.iter().filter(|byte| *byte == end).count();
        }
        let last_end = piece.iter().rev().position(|byte| ends.contains(byte));
        self.current_length = last_end.unwrap_or(self.current_length + piece.len());
        if self.current_length > LONGEST_LINE {
            Err(Error::in_file(
                name,
                "a line is over the limit of 1 MiB; put each track on a line of its own",
            ))
        } else if self.counts.iter().any(|&count| count > MOST_ROWS) {
            Err(too_many_rows(name))
        } else {
            Ok(())
        }
    }
}

fn too_large(name: &Path) -> Error {
    Error::in_file(
        name,
        format!("the file is over the limit of {} GiB; split it", MOST_BYTES >> 30),
    )
}

pub fn too_many_rows(name: &Path) -> Error {
    Error::in_file(
        name,
        format!("the file is over the limit of {} rows; split it", human::number(MOST_ROWS)),
    )
}
