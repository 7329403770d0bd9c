//! What one audio file says about itself.

use super::confirm::{DAMAGE_MILLIS, Extent};
use crate::model::{Field, Flaw, units};
use std::io;
use std::num::NonZeroU32;
use std::path::Path;

use lofty::file::FileType;
use serde::{Deserialize, Serialize};

use super::duration::CountedLength;
use super::{confirm, duration};
use crate::audio::container::chunks::Container;
use crate::audio::container::formats::FOREIGN;
use crate::audio::container::pcm::Wave;
use crate::audio::container::window::Window;
use crate::audio::container::{asf, dsd, flac, formats, matroska, mp3, mp4, ogg};
use crate::audio::metadata::{Probed, RawTags, fingerprint};
use crate::audio::{looks_like_audio, metadata};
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
    /// Count the audio unless its start, middle and end agree with its header. Needed where time is packed.
    Counted,
    /// Count the audio unless the header counts samples. Needed to plan a conversion.
    Safe,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileIssue {
    ForeignFormat,
    BrokenTags,
    Video,
    Protected,
    SeveralStreams,
}

impl FileIssue {
    pub fn cause(self) -> &'static str {
        match self {
            Self::ForeignFormat => {
                "no tags were found in this format, so the folder counts as the album"
            }
            Self::BrokenTags => "the tags cannot be read, so the folder counts as the album",

            Self::SeveralStreams => {
                "the file has several audio streams, and only its main one is used"
            }
            Self::Video => "a video is not a music track",
            Self::Protected => "the track is copy-protected, and would not play from a disc",
        }
    }

    pub fn makes_unusable(self) -> bool {
        matches!(self, Self::Video | Self::Protected)
    }
}

/// What the first and the last bytes of a file show.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Content {
    #[default]
    Unknown,
    /// It has the name or the header of a format, and may yet hold no audio.
    Likely,
    /// It begins as a rare format does, which not even ffmpeg need be able to play.
    RareFormat,
    Damaged,
}

/// All that is ever read from a file, in the form that the cache keeps.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct AudioInfo {
    pub found: RawTags,
    pub fingerprint: Option<NonZeroU32>,
    pub issue: Option<FileIssue>,
    content: Content,
    /// Milliseconds, by the header or by an estimate.
    declared: Option<u64>,
    /// The header is missing, or disagrees with the size of the file.
    doubtful: bool,
    /// By how many milliseconds a sound header may fall short of the decoded audio.
    margin: u8,
    /// The header counts samples or frames, and is not an estimate.
    is_exact: bool,
    /// What a few small reads make of the header. `Unsupported` means that they cannot confirm it.
    confirmed: CountedLength,
    count: CountedLength,
}

impl AudioInfo {
    /// Reads the headers, and confirms the length if `durations` asks for more than they give.
    /// Fails only if the file cannot be read.
    pub fn read(path: &Path, bytes: u64, durations: Durations) -> io::Result<Self> {
        let mut file = Window::open(path, bytes)?;
        let extension = paths::extension(path);
        let own_millis = asf::millis(&mut file).or_else(|| dsd::millis(&mut file));
        let audio_start = mp3::first_frame(&mut file);
        let by_content = formats::foreign_format(&mut file, audio_start);
        let is_foreign = by_content.is_some() || has_foreign_name(&mut file, &extension);
        // lofty searches for MP3 frames, and would find false ones in a format that it does not know.
        let mut probed = if is_foreign || own_millis.is_some() {
            Probed::default()
        } else {
            Probed::of(path, &mut file)
        };
        let mut found = metadata::all_tags(path, &mut file, &mut probed);
        let declared = declared_millis(&mut file, own_millis.or(probed.millis), probed.kind);
        let contents = match (probed.kind, by_content) {
            (Some(FileType::Mp4), _) => mp4::contents(&mut file),
            (_, Some("mka" | "webm")) => matroska::contents(&mut file),
            _ => mp4::Contents::default(),
        };

        let is_recognised =
            probed.kind.is_some() || Container::of(&mut file).is_some() || declared.is_some();
        let issue = match unusable(&contents, &mut file) {
            None if contents.audio_streams > 1 => Some(FileIssue::SeveralStreams),
            None if found.tags.is_nameless() => why_nameless(&probed, is_recognised, is_foreign),
            issue => issue,
        };
        let format = match format_name(probed.kind, contents.audio, &mut file) {
            None if by_content.is_some() && FOREIGN.contains(&extension.as_str()) => None,
            None if extension == "mp3" && by_content.is_none() => {
                unread_format(&mut file, audio_start)
            }
            format => format.or(by_content),
        };
        // Most files are what their extension says, which then need not be stored.
        found
            .tags
            .set_text(Field::Format, format.filter(|&name| name != extension).map(Into::into));
        let extent = declared
            .and_then(|millis| confirm::extent(&mut file, millis))
            .unwrap_or(Extent::AsStated);
        let content = match extent {
            Extent::CutOff => Content::Damaged,
            _ if by_content.is_some() => Content::RareFormat,
            _ if is_recognised || is_foreign => Content::Likely,
            _ => Content::Unknown,
        };
        let mut info = Self {
            found,
            fingerprint: fingerprint::of(&mut file),
            issue,
            content,
            declared,
            doubtful: declared.is_none()
                || extent != Extent::AsStated
                || is_estimate(probed.kind, &mut file),
            margin: margin_millis(probed.kind),
            is_exact: matches!(format, Some("flac" | "wav" | "aiff" | "ape" | "wv" | "mp3"))
                && probed.kind != Some(FileType::Mp4),
            confirmed: CountedLength::NotTried,
            count: CountedLength::NotTried,
        };
        if info.needs_count(durations) {
            let millis = confirm::millis(&mut file, info.found.gapless);
            info.confirmed = millis.map_or(CountedLength::Unsupported, CountedLength::Millis);
        }
        file.require_no_failure().map(|()| info)
    }

    /// Whether this has all that reading the headers for `durations` would give.
    pub fn serves(&self, durations: Durations) -> bool {
        !self.needs_count(durations) || self.confirmed != CountedLength::NotTried
    }

    /// Whether only reading the whole file gives its length, be that done already or not.
    pub fn rests_on_count(&self, durations: Durations) -> bool {
        self.needs_count(durations) && !matches!(self.confirmed, CountedLength::Millis(_))
    }

    pub fn is_counted(&self) -> bool {
        self.count != CountedLength::NotTried
    }

    fn needs_count(&self, durations: Durations) -> bool {
        match durations {
            Durations::Declared => self.declared.is_none(),
            Durations::Checked => self.doubtful,
            Durations::Safe => self.doubtful || !self.is_exact,
            Durations::Counted => true,
        }
    }

    /// Counts the audio if `durations` asks for it and it has not been done. Returns true if it did.
    pub fn count_if_needed(&mut self, path: &Path, durations: Durations) -> io::Result<bool> {
        if !self.rests_on_count(durations) || self.is_counted() {
            return Ok(false);
        }
        self.count = match duration::count(path)? {
            CountedLength::Nothing | CountedLength::Unsupported if self.doubtful => {
                duration::count_with_ffmpeg(path)
            }
            count => count,
        };
        Ok(self.count != CountedLength::NotTried)
    }

    /// The duration. It depends on `durations` alone, not on what an earlier run has counted.
    pub fn millis(&self, durations: Durations) -> Option<u64> {
        match if self.rests_on_count(durations) { self.count } else { self.confirmed } {
            _ if !self.needs_count(durations) => self.declared,
            CountedLength::Millis(millis) => Some(millis),
            CountedLength::Nothing => None,
            CountedLength::NotTried | CountedLength::Unsupported if self.doubtful => None,
            CountedLength::NotTried | CountedLength::Unsupported => {
                Some(self.declared?.saturating_add(self.margin.into()))
            }
        }
    }

    /// What the header says or suggests.
    pub fn estimated_millis(&self) -> Option<u64> {
        self.declared
    }

    /// Why the file should not go onto a disc, as far as that is known by now.
    pub fn flaw(&self, durations: Durations) -> Option<Flaw> {
        let millis = self.millis(durations);
        let has_lost_audio = self.is_exact
            && !self.doubtful
            && millis.zip(self.declared).is_some_and(|(has, claims)| has + DAMAGE_MILLIS < claims);
        let was_counted_in_vain =
            self.rests_on_count(durations) && self.count == CountedLength::Nothing;
        match self.content {
            Content::Damaged => Some(Flaw::Damaged),
            Content::Unknown if millis.is_none() => Some(Flaw::NoAudio),
            Content::Likely if was_counted_in_vain => Some(Flaw::NoAudio),
            _ => has_lost_audio.then_some(Flaw::Damaged),
        }
    }

    /// Counts the audio, since decoding has shown that the header cannot be believed.
    pub fn correct(&mut self, path: &Path, is_damaged: bool) -> io::Result<()> {
        self.confirmed = CountedLength::Unsupported;
        self.count_if_needed(path, Durations::Counted)?;
        if is_damaged || self.flaw(Durations::Counted) == Some(Flaw::Damaged) {
            self.content = Content::Damaged;
        }
        self.doubtful = true;
        Ok(())
    }
}

/// The duration of a file, counted if its header is doubtful.
pub fn checked_millis(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    let mut info = AudioInfo::read(path, metadata.len(), Durations::Checked).ok()?;
    info.count_if_needed(path, Durations::Checked).ok()?;
    info.millis(Durations::Checked)
}

/// The fingerprint alone, which is far quicker to read than all the rest.
pub fn fingerprint_of(path: &Path, bytes: u64) -> io::Result<Option<NonZeroU32>> {
    Ok(fingerprint::of(&mut Window::open(path, bytes)?))
}

fn has_foreign_name(file: &mut Window, extension: &str) -> bool {
    let audio_start = mp3::first_frame(file);
    FOREIGN.contains(&extension)
        && !file.bytes_at::<36>(audio_start).is_some_and(|head| looks_like_audio(&head))
}

fn declared_millis(
    file: &mut Window,
    by_header: Option<u64>,
    kind: Option<FileType>,
) -> Option<u64> {
    let millis = match Wave::of(file) {
        Some(wave) => units::whole_millis(duration::millis(wave.frames(), wave.format.rate)),
        // A compressed AIFF counts packets, and a compressed WAV may say anything.
        None if is_compressed(file) => return None,
        None => rounded_safely(by_header?, kind, file),
    };
    (millis > 0).then_some(millis)
}

/// lofty rounds a length, which can cost a sector. Where it is close, the header's own count stands.
fn rounded_safely(millis: u64, kind: Option<FileType>, file: &mut Window) -> u64 {
    let start = mp3::first_frame(file);
    let exact = match kind {
        Some(FileType::Flac) => flac::length(file, start),
        Some(FileType::Vorbis | FileType::Opus) => ogg::length(file),
        Some(FileType::Mp4) => mp4::length(file),
        Some(FileType::Aiff | FileType::Ape | FileType::WavPack)
            if !millis.is_multiple_of(1000) =>
        {
            return millis + 1;
        }
        _ => None,
    };
    let exact = exact
        .filter(|&(_, rate)| rate > 0)
        .map(|(frames, rate)| units::whole_millis(duration::millis(frames, rate)));
    exact.filter(|exact| exact.abs_diff(millis) <= 2).unwrap_or(millis)
}

fn is_estimate(kind: Option<FileType>, file: &mut Window) -> bool {
    match kind {
        Some(FileType::Mpeg) => !mp3::header_matches_size(file),
        Some(FileType::Mp4) => mp4::is_fragmented(file),
        Some(FileType::Vorbis | FileType::Opus) => ogg::length(file).is_none(),
        kind => kind == Some(FileType::Aac),
    }
}

/// Lossless headers count samples, and only rounding is lost. Others may omit a frame or two.
fn margin_millis(kind: Option<FileType>) -> u8 {
    if matches!(kind, Some(FileType::WavPack | FileType::Ape)) { 1 } else { 100 }
}

fn unusable(contents: &mp4::Contents, file: &mut Window) -> Option<FileIssue> {
    if contents.has_video {
        return Some(FileIssue::Video);
    }
    (contents.audio == Some(*b"drms") || asf::is_protected(file)).then_some(FileIssue::Protected)
}

/// Returns `None` if the file simply has no tags.
fn why_nameless(probed: &Probed, is_recognised: bool, is_foreign: bool) -> Option<FileIssue> {
    if is_recognised {
        (probed.has_broken_tags && probed.kind.is_some()).then_some(FileIssue::BrokenTags)
    } else {
        is_foreign.then_some(FileIssue::ForeignFormat)
    }
}

/// Whether this is a WAV or AIFF file of other than plain samples. Plain WAV is ruled out before.
fn is_compressed(file: &mut Window) -> bool {
    Container::of(file)
        .is_some_and(|kind| kind != Container::Aiff || file.bytes_at(8) == Some(*b"AIFC"))
}

fn format_name(
    kind: Option<FileType>,
    codec: Option<[u8; 4]>,
    file: &mut Window,
) -> Option<&'static str> {
    Some(match kind? {
        FileType::Mpeg if mp3::is_layer_3(file) => "mp3",
        FileType::Mpeg => "mp2",
        FileType::Mp4 if codec == Some(*b"alac") => "alac",
        FileType::Mp4 if codec == Some(*b"fLaC") => "flac",
        FileType::Mp4 | FileType::Aac => "aac",
        FileType::Flac => "flac",
        FileType::Vorbis => "ogg",
        FileType::Opus => "opus",
        FileType::Speex => "spx",
        FileType::Wav => "wav",
        FileType::Aiff => "aiff",
        FileType::Ape => "ape",
        FileType::WavPack => "wv",
        FileType::Mpc => "mpc",
        _ => return None,
    })
}

/// What lofty could not read must not pass for an MP3 by its name. Returns `None` if it may be one.
fn unread_format(file: &mut Window, audio_start: u64) -> Option<&'static str> {
    match file.bytes_at::<8>(audio_start)? {
        _ if Container::of(file).is_some() => Some("wav"),
        [b'O', b'g', b'g', b'S', ..] => Some("ogg"),
        [b'f', b'L', b'a', b'C', ..] => Some("flac"),
        [.., b'f', b't', b'y', b'p'] => Some("aac"),
        _ => None,
    }
}
