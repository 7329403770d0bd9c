//! What lofty and symphonia make of a file.

use std::borrow::Cow;
use std::io::Seek;
use std::path::Path;

use lofty::config::{GlobalOptions, ParseOptions, ParsingMode, apply_global_options};
use lofty::file::{AudioFile, FileType};
use lofty::flac::FlacFile;
use lofty::mp4::{AtomData, AtomIdent, Ilst, Mp4File};
use lofty::ogg::tag::VorbisComments;
use lofty::ogg::{OpusFile, SpeexFile, VorbisFile};
use lofty::probe::Probe;

use super::RawTags;
use crate::audio::container::matroska;
use crate::audio::container::stream::Stream;
use crate::audio::container::window::Window;
use crate::model::Field;
use crate::util::panics::without_panic;

/// Ogg keeps pictures among its comments, which are read as one piece.
const MAX_TAG_BYTES: usize = 128 << 20;

#[derive(Default)]
pub struct Probed {
    /// `None` unless the audio's own header could be read.
    pub kind: Option<FileType>,
    pub millis: Option<u64>,
    pub has_broken_tags: bool,
    /// Vorbis comments, or the tags of an MP4 file.
    pub found: RawTags,
}

impl Probed {
    /// The content decides the format; the extension counts only where the content does not tell.
    pub fn of(path: &Path, file: &mut Window) -> Self {
        // lofty does not know FLAC in Ogg, and would search the whole file for something else.
        if file.bytes_at(0) == Some(*b"OggS") && file.bytes_at(28) == Some(*b"\x7fFLAC") {
            return Self::default();
        }
        apply_global_options(GlobalOptions::new().allocation_limit(MAX_TAG_BYTES));
        let mut guess = || {
            file.rewind().ok()?;
            Probe::new(&mut *file).guess_file_type().ok()?.file_type().or(FileType::from_path(path))
        };
        let Some(kind) = without_panic(&mut guess).flatten() else { return Self::default() };

        // Either half of a file may be damaged while the other is intact.
        let mut whole =
            ParseOptions::new().parsing_mode(ParsingMode::Relaxed).read_cover_art(false);
        let mut found = RawTags::default();
        let mut attempt =
            |options| without_panic(|| read(file, kind, options, &mut found)).flatten();
        let (millis, has_broken_tags) = match attempt(whole) {
            Some(millis) => (Some(millis), false),
            None => (
                attempt(whole.read_tags(false)),
                attempt(whole.read_tags(true).read_properties(false)).is_none(),
            ),
        };
        let kind = millis.is_some().then_some(kind);
        Self { kind, millis: millis.filter(|&millis| millis > 0), has_broken_tags, found }
    }
}

/// Returns the duration, which is 0 where it is unknown.
fn read(
    file: &mut Window,
    kind: FileType,
    mut options: ParseOptions,
    found: &mut RawTags,
) -> Option<u64> {
    file.rewind().ok()?;
    let duration = match kind {
        FileType::Flac => {
            let flac = FlacFile::read_from(file, options).ok()?;
            flac.vorbis_comments().into_iter().for_each(|comments| add_comments(comments, found));
            flac.properties().duration()
        }
        FileType::Vorbis => {
            let ogg = VorbisFile::read_from(file, options).ok()?;
            add_comments(ogg.vorbis_comments(), found);
            ogg.properties().duration()
        }
        FileType::Opus => {
            let ogg = OpusFile::read_from(file, options).ok()?;
            add_comments(ogg.vorbis_comments(), found);
            ogg.properties().duration()
        }
        FileType::Speex => {
            let ogg = SpeexFile::read_from(file, options).ok()?;
            add_comments(ogg.vorbis_comments(), found);
            ogg.properties().duration()
        }
        FileType::Mp4 => {
            let mp4 = Mp4File::read_from(file, options).ok()?;
            mp4.ilst().into_iter().for_each(|atoms| add_atoms(atoms, found));
            mp4.properties().duration()
        }
        _ => {
            let probe = Probe::with_file_type(file, kind).options(options.read_tags(false));
            probe.read().ok()?.properties().duration()
        }
    };
    duration.as_millis().try_into().ok()
}

fn add_comments(comments: &VorbisComments, found: &mut RawTags) {
    for (name, value) in comments.items() {
        found.add_named(name, value.as_bytes());
    }
}

fn add_atoms(atoms: &Ilst, found: &mut RawTags) {
    for atom in atoms {
        let name = match atom.ident() {
            AtomIdent::Freeform { name, .. } => name,
            AtomIdent::Fourcc(code) => match code {
                b"\xa9nam" => "title",
                b"\xa9ART" => "artist",
                b"aART" => "album artist",
                b"\xa9alb" => "album",
                b"\xa9wrt" => "composer",
                b"\xa9gen" => "genre",
                b"\xa9day" => "year",
                b"tmpo" => "bpm",
                b"rate" => "rating",
                b"cpil" => "compilation",
                b"trkn" => "track number",
                b"disk" => "disc number",
                b"soar" => "artist sort",
                b"stik" => "stik",
                b"pcst" => "podcast",
                _ => continue,
            },
        };
        for data in atom.data() {
            let value: Cow<str> = match data {
                AtomData::UTF8(text) | AtomData::UTF16(text) => text.into(),
                AtomData::SignedInteger(number) => number.to_string().into(),
                AtomData::UnsignedInteger(number) => number.to_string().into(),
                AtomData::Bool(is_set) => is_set.to_string().into(),
                AtomData::Unknown { data, .. } => match data[..] {
                    [only] => only.to_string().into(),
                    [high, low] | [0, 0, high, low, ..] => {
                        u16::from_be_bytes([high, low]).to_string().into()
                    }
                    _ => continue,
                },
                AtomData::Picture(_) => continue,
            };
            found.add_named(name, value.as_bytes());
        }
    }
}

/// symphonia knows containers that lofty does not, such as Matroska, CAF and FLAC in Ogg.
pub fn ask_symphonia(path: &Path, file: &mut Window, found: &mut RawTags) {
    let pairs = Stream::open(path).ok().flatten().map(|stream| stream.tags).unwrap_or_default();
    // Matroska says whether a tag is about the album or the track. ffmpeg leaves that open, which
    // stands for the album, and means the track.
    let has_levels = pairs.iter().any(|(name, _)| name.starts_with("TRACK@"));
    for (name, value) in &pairs {
        let name = match name.as_str() {
            "ALBUM@TITLE" if has_levels || !has_tag(&pairs, "ALBUM@ALBUM") => "album",
            "ALBUM@ARTIST" if has_levels => "album artist",
            "ALBUM@PART_NUMBER" if has_levels => "disc number",
            name => name.rsplit(['@', ':']).next().unwrap_or(name),
        };
        found.add_named(name, value.as_bytes());
    }
    found.add_bytes(Field::Title, &matroska_title(file).unwrap_or_default());
}

fn has_tag(pairs: &[(String, String)], wanted: &str) -> bool {
    pairs.iter().any(|(name, _)| name.eq_ignore_ascii_case(wanted))
}

/// ffmpeg keeps the title in the segment's information, which symphonia does not hand out.
fn matroska_title(file: &mut Window) -> Option<Vec<u8>> {
    const INFORMATION: u64 = 0x0549_a966;
    const TITLE: u64 = 0x3ba9;
    let segment = matroska::segment(file)?;
    let information = matroska::child(file, segment, INFORMATION)?;
    let title = matroska::child(file, information, TITLE)?;
    file.bytes_in(title.start..title.end.min(title.start + (1 << 14)))
}
