//! Playing tracks for an export, and saying where what came out is not what was planned.

use crate::Plan;
use crate::audio::{DAMAGE_MILLIS, Sink, decode};
use crate::library;
use crate::model::units::CD_RATE;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::audio::analysis::loudness;
use crate::audio::analysis::loudness::Gain;
use crate::audio::decode::{Source, ffmpeg};
use crate::audio::encode::Encoder;
use crate::audio::encode::id3::ReplayGain;
use crate::folder::manifest::InputHash;
use crate::model::Field;
use crate::util::human;
use crate::{Disc, Error, Track, Warning};

/// A plan rounds lengths up, by a few packets where it could not count samples.
const TOLERATED_MILLIS: u64 = 250;
const TOLERATED_MILLIS_IF_ROUGH: u64 = 1000;

/// How the sound of an export is made.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Sound {
    /// Make the tracks of a disc equally loud.
    pub normalize: bool,
    /// What converts to MP3.
    pub encoder: Encoder,
    /// Whether even slight damage to a track is an error.
    pub is_strict: bool,
}

/// Plays the tracks of a plan for an export.
#[derive(Clone, Copy)]
pub struct Player<'a> {
    pub sound: Sound,
    pub plan: &'a Plan,
    /// The folder of the scan cache, which learns of the lengths that decoding shows to be wrong.
    pub cache: Option<&'a Path>,
}

impl Sound {
    /// A player would add the old gain to a track whose level has been changed already.
    pub(super) fn replay_gain(self) -> ReplayGain {
        if self.normalize { ReplayGain::Dropped } else { ReplayGain::Kept }
    }
    pub(crate) fn gap_warning(self, discs: &[&Disc]) -> Option<Warning> {
        let mut conversions =
            discs.iter().flat_map(|disc| &disc.tracks).filter_map(Track::conversion);
        let kbps = conversions.find(|to| !self.encoder.is_gapless_at(to.kbps))?.kbps;
        Some(Warning::new(
            None,
            format!(
                "at {kbps} kbit/s LAME's files are not gapless; those of the built-in encoder are"
            ),
        ))
    }

    /// Says before any work starts if a program is missing that these tracks need.
    pub(super) fn check_programs(self, played: &[&Track]) -> Result<(), Error> {
        if played.iter().any(|track| track.conversion().is_some()) && !self.encoder.is_installed() {
            let how_to_install = "install the package lame, or use the built-in encoder";
            return Err(Error::missing_program("lame", how_to_install));
        }
        let paths = played.iter().map(|track| path_of(track)).collect::<Result<Vec<_>, _>>()?;
        if paths.is_empty() || ffmpeg::is_installed() {
            return Ok(());
        }
        let needs: Vec<bool> =
            paths.par_iter().map(|path| decode::needs_ffmpeg(path)).collect::<Result<_, _>>()?;
        let mut foreign = paths.into_iter().zip(needs).filter(|(_, needs)| *needs);
        let Some((first, _)) = foreign.next() else { return Ok(()) };
        let others = match foreign.count() {
            0 => String::new(),
            others => format!(" and {others} more"),
        };
        Err(Error::in_file(
            first,
            format!("decoding this{others} needs ffmpeg; install it, or convert to FLAC"),
        ))
    }
}

impl Player<'_> {
    /// Gives `sink` the track's samples. The warning names what is missing from them.
    pub(super) fn decode(self, track: &Track, sink: Sink) -> Result<Option<Warning>, Error> {
        let source = source_of(track)?;
        let planned = track.millis().unwrap_or(0);
        let mut frames = 0;
        let result = decode::decode(&source, &mut |samples| {
            frames += samples.len() as u64 / 2;
            sink(samples)
        });
        let tolerated =
            if track.has_rough_length() { TOLERATED_MILLIS_IF_ROUGH } else { TOLERATED_MILLIS };
        let correct = |has_lost_audio| {
            library::correct_length(source.path, has_lost_audio, self.cache)
                .unwrap_or(has_lost_audio)
        };
        // A sink gives up as soon as the track outgrows its room.
        if frames * 1000 / u64::from(CD_RATE) > planned + if result.is_ok() { tolerated } else { 0 }
        {
            correct(false);
        }
        let played = result?;

        let missing = planned.saturating_sub(played.millis);
        let subject = if source.part.is_some() {
            format!("\"{}\"", track.name())
        } else {
            "the track".into()
        };
        let problem = if missing > tolerated || (played.is_damaged && missing >= 50) {
            format!(
                "{subject} decodes {:.1} s shorter than the planned {}",
                missing as f64 / 1000.0,
                human::clock(planned)
            )
        } else if played.is_damaged {
            format!("parts of {subject} could not be decoded and were left out")
        } else {
            return Ok(None);
        };
        let is_damaged = match source.part {
            Some(_) => missing > DAMAGE_MILLIS,
            None => {
                missing.max(played.lost_millis) > DAMAGE_MILLIS
                    && correct(played.lost_millis > DAMAGE_MILLIS)
            }
        };
        if self.sound.is_strict || (is_damaged && !self.plan.takes_all()) {
            let advice = format!(
                "replace the file, or leave the song out with: {}",
                self.plan.command_to_drop(&[track])
            );
            return Err(Error::in_file(source.path, problem).with_advice(advice));
        }
        Ok(Some(Warning::new(Some(source.path), problem)))
    }
}

/// The gains of one disc's tracks, measured when the first is needed.
pub struct Levels<'a> {
    tracks: &'a [Track],
    /// `None` unless the disc is normalized. A gain depends on every track of the disc.
    pub input_hash: Option<InputHash>,
    gains: Mutex<Option<Vec<Gain>>>,
}

impl<'a> Levels<'a> {
    pub fn new(tracks: &'a [Track], sound: Sound) -> Self {
        let input_hash = sound.normalize.then(|| input_hash_of("", tracks));
        Self { tracks, input_hash, gains: Mutex::new(None) }
    }

    /// The first call must not come from within rayon, whose other tasks could wait for this lock.
    pub fn gain(&self, index: usize) -> Result<Option<Gain>, Error> {
        if self.input_hash.is_none() {
            return Ok(None);
        }
        let mut gains = self.gains.lock().unwrap_or_else(PoisonError::into_inner);
        if gains.is_none() {
            let sources = self.tracks.iter().map(source_of).collect::<Result<Vec<_>, _>>()?;
            // The tracks of a whole album keep their levels against each other.
            let albums = self
                .tracks
                .chunk_by(|a, b| b.runs_on() || (a.on_album().is_some() && a.group() == b.group()));
            *gains = Some(loudness::gains(&sources, albums.map(<[Track]>::len))?);
        }
        Ok(gains.as_ref().map(|gains| gains[index]))
    }

    pub fn all(&self) -> Result<Vec<Option<Gain>>, Error> {
        (0..self.tracks.len()).map(|index| self.gain(index)).collect()
    }
}

/// Stands for `settings` and the audio of these tracks.
pub fn input_hash_of(settings: &str, tracks: &[Track]) -> InputHash {
    let cuts = tracks.iter().map(|track| (track.part(), track.tags.has(Field::PreEmphasis)));
    InputHash::new(
        &format!("{settings} {:?}", cuts.collect::<Vec<_>>()),
        tracks.iter().filter_map(Track::path),
    )
}

/// Stands for `settings` and the audio of a track, wherever its file lies.
pub fn movable_hash_of(settings: &str, track: &Track) -> InputHash {
    let file = track.path().and_then(|path| path.metadata().ok());
    let state = file.map(|file| (file.len(), file.modified().ok()));
    let audio = (track.song_id(), state, track.part(), track.tags.has(Field::PreEmphasis));
    InputHash::new(&format!("{settings} {audio:?}"), [])
}

pub fn path_of(track: &Track) -> Result<&Path, Error> {
    if let (Some(address), None) = (track.path(), track.file()) {
        return Err(Error::in_file(
            address,
            "this is a stream, and only playlists can hold it; match it to a file of your own",
        ));
    }
    track.path().ok_or_else(|| {
        Error::Impossible(format!(
            "\"{}\" has no path, so there is no file to put on a disc; pack a source that has \
             paths",
            track.caption()
        ))
    })
}

pub fn source_of(track: &Track) -> Result<Source<'_>, Error> {
    let has_pre_emphasis = track.tags.has(Field::PreEmphasis);
    Ok(Source { path: path_of(track)?, part: track.part(), has_pre_emphasis })
}
