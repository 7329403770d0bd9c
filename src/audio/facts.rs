//! What one audio file says about itself.

use std::io;
use std::num::NonZeroU32;
use std::path::Path;

use lofty::config::{ParseOptions, ParsingMode};
use lofty::file::{AudioFile, FileType, TaggedFile, TaggedFileExt};
use lofty::probe::Probe;
use serde::{Deserialize, Serialize};

use super::guard::without_panic;
use super::stream::{self, Stream};
use super::tags::Tags;
use super::window::Window;
use super::{FOREIGN, fingerprint, foreign, looks_like_audio, mp3, read_tags};
use crate::util::paths;

/// How hard to work for a file's duration.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Durations {
    /// Believe the header, if there is one. Enough where bytes are packed.
    Declared,
    /// Count the audio where the header is missing or disagrees with the file.
    #[default]
    Checked,
    /// Count the audio of every file. Needed where time is packed.
    Counted,
}

/// Why a file has no tags.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trouble {
    ForeignFormat,
    BrokenTags,
    NotAudio,
}

impl Trouble {
    pub fn cause(self) -> &'static str {
        match self {
            Self::ForeignFormat => {
                "tags of this format cannot be read, so the folder stands for the album"
            }
            Self::BrokenTags => "the tags cannot be read, so the folder stands for the album",
            Self::NotAudio => "no audio was recognised, so the file may not play",
        }
    }
}

/// All that is ever read from a file, in the form that the cache keeps.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Facts {
    pub tags: Tags,
    pub trouble: Option<Trouble>,
    pub fingerprint: Option<NonZeroU32>,
    /// Milliseconds, by the header or by an estimate.
    declared: Option<u64>,
    /// The header is missing, or disagrees with the size of the file.
    doubtful: bool,
    /// By how many milliseconds a sound header may fall short of the decoded audio.
    margin: u8,
    count: Count,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
enum Count {
    #[default]
    NotTried,
    Millis(u64),
    /// The format is known, and there is no audio in the file.
    Nothing,
    Unsupported,
}

impl Facts {
    /// Reads the headers. Fails only if the file cannot be opened.
    pub fn read(path: &Path, bytes: u64) -> io::Result<Self> {
        let mut file = Window::open(path, bytes)?;
        // These are kept from lofty, which searches for MP3 frames and would find false ones.
        let declared = foreign::millis(&mut file).filter(|&millis| millis > 0);
        let is_foreign = FOREIGN.contains(&paths::extension(path).as_str())
            && !file.bytes_at::<36>(0).is_some_and(|head| looks_like_audio(&head));
        if is_foreign || declared.is_some() {
            let trouble = Some(Trouble::ForeignFormat);
            return Ok(Self { trouble, ..Self::timed(declared, None, &mut file) });
        }

        // Either half of a file may be damaged while the other is sound.
        let whole = || ParseOptions::new().parsing_mode(ParsingMode::Relaxed).read_cover_art(false);
        let mut probe = |options| read_with_lofty(&mut file, path, options);
        let (tagged, timed) = match probe(whole()) {
            Some(both) => (Some(read_tags::of_file(&both)), Some(both)),
            None => (
                probe(whole().read_properties(false)).as_ref().map(read_tags::of_file),
                probe(whole().read_tags(false)),
            ),
        };
        let kind = timed.as_ref().map(TaggedFile::file_type);
        let declared = timed.and_then(|it| it.properties().duration().as_millis().try_into().ok());

        // symphonia knows some mixes of container and codec that lofty does not, such as FLAC in Ogg.
        let of_stream =
            || without_panic(|| Some(read_tags::of_stream(&mut Stream::open(path).ok()??)));
        let (tags, trouble) = match tagged.filter(|tags| kind.is_some() || !tags.is_nameless()) {
            Some(tags) => (tags, None),
            None => match of_stream().flatten() {
                Some(tags) if !tags.is_nameless() => (tags, None),
                None if kind.is_none() => (Tags::default(), Some(Trouble::NotAudio)),
                _ => (Tags::default(), Some(Trouble::BrokenTags)),
            },
        };
        let declared = declared.filter(|&millis| millis > 0);
        Ok(Self { tags, trouble, ..Self::timed(declared, kind, &mut file) })
    }

    /// The `declared` duration of a file of this `kind`, and how far it can be believed.
    fn timed(declared: Option<u64>, kind: Option<FileType>, file: &mut Window) -> Self {
        let doubtful = match kind {
            _ if declared.is_none() => true,
            Some(FileType::Mpeg) => !mp3::header_matches_size(file),
            kind => kind == Some(FileType::Aac),
        };
        // Lossless headers count samples, and only rounding is lost. Others may omit a frame or two.
        let margin = if matches!(kind, Some(FileType::WavPack | FileType::Ape)) { 1 } else { 100 };
        Self { declared, doubtful, margin, fingerprint: fingerprint::of(file), ..Self::default() }
    }

    fn needs_count(&self, durations: Durations) -> bool {
        match durations {
            Durations::Declared => self.declared.is_none(),
            Durations::Checked => self.doubtful,
            Durations::Counted => true,
        }
    }

    /// Counts the audio if `durations` asks for it and it has not been done. True if it did.
    pub fn count_if_needed(&mut self, path: &Path, durations: Durations) -> io::Result<bool> {
        let is_due = self.needs_count(durations) && matches!(self.count, Count::NotTried);
        if is_due {
            self.count = match without_panic(|| stream::count_millis(path)).transpose()?.flatten() {
                Some(0) => Count::Nothing,
                Some(millis) => Count::Millis(millis),
                None => Count::Unsupported,
            };
        }
        Ok(is_due)
    }

    /// The duration. It depends on `durations` alone, not on what an earlier run has counted.
    pub fn millis(&self, durations: Durations) -> Option<u64> {
        match self.count {
            _ if !self.needs_count(durations) => self.declared,
            Count::Millis(millis) => Some(millis),
            Count::Nothing => None,
            Count::NotTried | Count::Unsupported => self
                .declared
                .filter(|_| !self.doubtful)
                .map(|millis| millis.saturating_add(self.margin.into())),
        }
    }
}

/// The fingerprint alone, which is far quicker to read than all facts.
pub fn fingerprint_of(path: &Path, bytes: u64) -> io::Result<Option<NonZeroU32>> {
    Ok(fingerprint::of(&mut Window::open(path, bytes)?))
}

/// The content decides the format; the extension counts only where the content does not tell.
fn read_with_lofty(file: &mut Window, path: &Path, options: ParseOptions) -> Option<TaggedFile> {
    without_panic(|| {
        io::Seek::rewind(file).ok()?;
        let probe = match FileType::from_path(path) {
            Some(kind) => Probe::with_file_type(file, kind),
            None => Probe::new(file),
        };
        probe.options(options).guess_file_type().ok()?.read().ok()
    })?
}
