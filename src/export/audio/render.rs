//! Tracks as CD samples, each in a file of its own so that they can be decoded side by side.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::{fs, io};

use rayon::prelude::*;

use crate::audio::analysis::loudness::Gain;
use crate::audio::dsp::quantize::Quantizer;
use crate::export::Player;
use crate::export::job::Work;
use crate::export::sound::Levels;
use crate::{Error, Track, Warning};

pub struct Render {
    file: PathBuf,
    pub bytes: u64,
    pub warning: Option<Warning>,
}

pub struct Renderer<'a> {
    pub work: &'a Work<'a>,
    pub player: Player<'a>,
    /// Fails for a number of bytes that no blank has room for.
    pub check_length: &'a (dyn Fn(u64) -> Result<(), Error> + Sync),
}

impl Renderer<'_> {
    pub fn render_all(&self, tracks: &[Track]) -> Result<Vec<Render>, Error> {
        let gains = Levels::new(tracks, self.player.sound).all()?;
        let each = tracks.par_iter().zip(gains).enumerate().with_max_len(1);
        each.map(|(index, (track, gain))| self.render(index, track, gain)).collect()
    }

    fn render(&self, index: usize, track: &Track, gain: Option<Gain>) -> Result<Render, Error> {
        let file = self.work.scratch.join(format!("track-{index}"));
        let failed = self.work.failed();
        let mut out = io::BufWriter::with_capacity(1 << 18, File::create(&file).map_err(&failed)?);
        let mut quantizer = Quantizer::new(gain.map_or(1.0, Gain::factor), index);
        let mut bytes = 0;
        let warning = self.player.decode(track, &mut |samples| {
            let pcm = quantizer.convert(samples);
            bytes += pcm.len() as u64;
            (self.check_length)(bytes)?;
            self.work.progress.advance(pcm.len() as u64);
            out.write_all(pcm).map_err(&failed)
        })?;
        out.flush().map_err(&failed)?;
        Ok(Render { file, bytes, warning })
    }
}

impl Render {
    /// Adds the samples to `image`, and frees the room that they took.
    pub fn move_into(&self, image: &mut File) -> io::Result<()> {
        io::copy(&mut File::open(&self.file)?, image)?;
        fs::remove_file(&self.file)
    }
}

pub fn write_silence(bytes: u64, image: &mut File) -> io::Result<()> {
    io::copy(&mut io::Read::take(io::repeat(0), bytes), image).map(drop)
}

pub fn warnings(renders: Vec<Render>) -> Vec<Warning> {
    renders.into_iter().filter_map(|render| render.warning).collect()
}
