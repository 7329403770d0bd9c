//! Makes the file that a data disc gets for a track, where that is not a plain copy.

use std::fs::File;
use std::io;
use std::io::{Seek, Write};
use std::path::Path;

use super::job::Work;
use super::sound::{Sound, path_of};
use crate::audio::analysis::loudness::Gain;
use crate::audio::container::pcm;
use crate::audio::dsp::quantize::Quantizer;
use crate::audio::encode;
use crate::audio::encode::{gain, replay_gain};
use crate::export::Player;
use crate::medium::conversion;
use crate::model::Conversion;
use crate::model::units::CD_RATE;
use crate::util::atomic;
use crate::{Error, Track, Warning};

#[derive(Debug, Clone, Copy)]
pub enum Transform {
    Encode(Conversion),
    /// A part of a file, as WAV.
    Cut,
    /// An MP3 at another loudness.
    Adjust,
}

impl Transform {
    /// Returns `None` if the track's own file will do.
    pub fn needed_for(track: &Track, sound: Sound) -> Result<Option<Self>, Error> {
        Ok(match track.conversion() {
            Some(conversion) => Some(Self::Encode(conversion)),
            None if track.start_sector().is_some() => Some(Self::Cut),
            None if !sound.normalize => None,
            None if conversion::is_mp3(track) => Some(Self::Adjust),
            None => {
                let problem =
                    "only MP3s and converted tracks can be made equally loud on a data disc";
                return Err(Error::in_file(path_of(track)?, problem)
                    .with_advice("pack with --convert mp3, or leave out --normalize"));
            }
        })
    }

    /// About how large the file will be.
    pub fn bytes(self, track: &Track) -> u64 {
        let frames = track.millis().unwrap_or(0).saturating_mul(CD_RATE.into()) / 1000;
        match self {
            Self::Cut => frames * pcm::FRAME_BYTES,
            Self::Encode(_) | Self::Adjust => track.bytes_on_disc().unwrap_or(0),
        }
    }

    /// All that shapes the file, beside the audio and its gain.
    pub fn settings(self, track: &Track, index: usize, sound: Sound) -> String {
        match self {
            Self::Encode(to) => {
                format!(
                    "{} {} {:?}",
                    to.kbps,
                    sound.encoder.version(),
                    conversion::tag(track, index, sound.replay_gain())
                )
            }
            other => format!("{other:?}"),
        }
    }
}

pub struct TrackFile<'a> {
    pub track: &'a Track,
    /// On its disc.
    pub index: usize,
    pub player: Player<'a>,
    pub gain: Option<Gain>,
    pub file: &'a Path,
    pub work: &'a Work<'a>,
}

impl TrackFile<'_> {
    pub fn make(&self, transform: Transform) -> Result<Option<Warning>, Error> {
        match transform {
            Transform::Encode(conversion) => self.encode(conversion),
            Transform::Cut => self.cut(),
            Transform::Adjust => self.adjust(),
        }
    }

    fn encode(&self, planned: Conversion) -> Result<Option<Warning>, Error> {
        let failed = self.work.failed();
        let tag = conversion::padded_tag(self.track, self.index, self.player.sound.replay_gain());
        let mut encoding =
            self.player.sound.encoder.begin(self.file, &tag, planned.kbps).map_err(&failed)?;
        let factor = self.gain.map_or(1.0, Gain::factor);
        let mut scaled = Vec::new();
        let mut frames = 0;
        let mut reported = 0;
        let warning = self.player.decode(self.track, &mut |samples| {
            frames += samples.len() as u64 / 2;
            let bytes = encode::max_bytes(frames * 1000 / u64::from(CD_RATE), planned.kbps);
            if bytes > planned.bytes {
                return Err(self.too_long());
            }
            self.work.progress.advance(bytes - std::mem::replace(&mut reported, bytes));
            scaled.clear();
            scaled.extend(samples.iter().map(|sample| sample * factor));
            encoding.push(&scaled).map_err(&failed)
        })?;
        encoding.finish().map_err(&failed)?;
        if self.file.metadata().map_err(&failed)?.len() > planned.bytes {
            return Err(self.too_long());
        }
        Ok(warning)
    }

    fn too_long(&self) -> Error {
        let problem = "the audio is longer than planned, so its MP3 could overfill the disc; pack again, since its true length is known now";
        Error::in_file(self.track.path().unwrap_or(self.work.target), problem)
    }

    fn cut(&self) -> Result<Option<Warning>, Error> {
        let failed = self.work.failed();
        let mut out = io::BufWriter::new(File::create(self.file).map_err(&failed)?);
        out.write_all(&pcm::header(0)).map_err(&failed)?;
        let mut quantizer = Quantizer::new(self.gain.map_or(1.0, Gain::factor), 0);
        let mut bytes = 0;
        let warning = self.player.decode(self.track, &mut |samples| {
            let pcm = quantizer.convert(samples);
            bytes += pcm.len() as u64;
            if bytes > pcm::MAX_AUDIO_BYTES {
                return Err(failed(io::Error::other("the track is too long for a WAV file")));
            }
            self.work.progress.advance(pcm.len() as u64);
            out.write_all(pcm).map_err(&failed)
        })?;
        let header = pcm::header(bytes as u32);
        out.rewind()
            .and_then(|()| out.write_all(&header))
            .and_then(|()| out.flush())
            .map_err(&failed)?;
        Ok(warning)
    }

    fn adjust(&self) -> Result<Option<Warning>, Error> {
        let source = path_of(self.track)?;
        let steps = self.gain.map_or(0, |gain| gain.steps(gain::DECIBELS_PER_STEP));
        let mut is_adjusted = false;
        let copy =
            |out: &mut dyn Write| gain::copy(source, steps, out).map(|done| is_adjusted = done);
        File::create(self.file)
            .and_then(|file| atomic::fill_buffered(file, copy))
            .map_err(self.work.failed())?;
        if is_adjusted {
            replay_gain::disable(self.file).map_err(self.work.failed())?;
        }
        self.work.progress.advance(self.track.bytes().unwrap_or(0));
        let cause = "this kind of MP3 cannot be made louder or quieter, and was copied as it is";
        Ok((!is_adjusted).then(|| Warning::new(Some(source), cause)))
    }
}
