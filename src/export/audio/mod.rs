//! Audio discs: one WAV image for each, with a cue sheet and a cdrdao table of contents.

mod cd_text;
mod sheets;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use self::cd_text::CdText;
use self::sheets::Span;
use super::job::{Job, Work};
use super::sound::{self, Levels, Sound};
use crate::audio::loudness::Gain;
use crate::audio::quantize::Quantizer;
use crate::audio::wav;
use crate::medium::SHORTEST_TRACK_SECTORS;
use crate::{Amount, Disc, Error, Medium, Track, Warning};

const SECTOR_BYTES: u64 = 2352;
/// What the 32-bit length of a WAV file can count.
const MOST_SECTORS: u64 = wav::MOST_AUDIO_BYTES / SECTOR_BYTES;

pub fn job<'a>(
    disc: &'a Disc,
    name: &str,
    medium: &'a Medium,
    sound: Sound,
) -> Result<Job<'a>, Error> {
    let text = CdText::of(disc);
    let recipe =
        sound::recipe_of(&format!("{text:?} {} {}", medium.gap(), sound.normalize), &disc.tracks);
    let names = ["wav", "cue", "toc"].map(|extension| format!("{name}.{extension}"));
    let bytes = disc.used.ceil().saturating_mul(SECTOR_BYTES);
    let image_name = names[0].clone();

    let make = move |work: &Work| {
        let gains = Levels::new(&disc.tracks, sound).all()?;
        let renderer = Renderer { work, medium, sound };
        let renders = disc.tracks.par_iter().zip(gains).enumerate().with_max_len(1);
        let mut renders: Vec<Render> = renders
            .map(|(index, (track, gain))| renderer.render(index, track, gain))
            .collect::<Result<_, _>>()?;
        let warnings = renders.iter_mut().filter_map(|render| render.warning.take()).collect();

        let spans = lay_out(&renders, medium.gap());
        let sectors = spans.last().map_or(0, |span| span.end);
        if sectors > most_sectors(medium) {
            return Err(overrun(work.target, medium, sectors));
        }
        write_image(&work.files[0], &renders, &spans)
            .and_then(|()| fs::write(&work.files[1], sheets::cue(&image_name, &text, &spans)))
            .and_then(|()| fs::write(&work.files[2], sheets::toc(&image_name, &text, &spans)))
            .map_err(work.failed())?;
        Ok(warnings)
    };
    // Each track's samples are removed as soon as they are in the image.
    let longest = disc.tracks.iter().filter_map(|track| track.room()).max().unwrap_or_default();
    Ok(Job {
        scratch_bytes: longest.ceil().saturating_mul(SECTOR_BYTES),
        ..Job::new(names, recipe, bytes, make)
    })
}

fn most_sectors(medium: &Medium) -> u64 {
    medium.capacity().floor().min(MOST_SECTORS)
}

fn overrun(image: &Path, medium: &Medium, sectors: u64) -> Error {
    let [length, most] =
        [sectors, most_sectors(medium)].map(|sectors| medium.describe(Amount::from(sectors)));
    let problem = format!(
        "decoded, the tracks last at least {length} ({sectors} sectors) and would overrun the \
         blank's {most}, so no image was written; pack the audio files themselves, so that their \
         true durations are measured"
    );
    Error::in_file(image, problem)
}

/// One track as CD samples, in a file of its own so that tracks can be decoded side by side.
struct Render {
    file: PathBuf,
    bytes: u64,
    warning: Option<Warning>,
}

struct Renderer<'a> {
    work: &'a Work<'a>,
    sound: Sound,
    medium: &'a Medium,
}

impl Renderer<'_> {
    fn render(&self, index: usize, track: &Track, gain: Option<Gain>) -> Result<Render, Error> {
        let (file, failed) = (self.work.scratch.join(format!("track-{index}")), self.work.failed());
        let mut out = io::BufWriter::with_capacity(1 << 18, File::create(&file).map_err(&failed)?);
        let (mut quantizer, mut bytes) = (Quantizer::new(gain.map_or(1.0, Gain::factor), index), 0);
        let warning = self.sound.play(track, &mut |samples| {
            let pcm = quantizer.convert(samples);
            bytes += pcm.len() as u64;
            if bytes > most_sectors(self.medium) * SECTOR_BYTES {
                return Err(overrun(self.work.target, self.medium, bytes.div_ceil(SECTOR_BYTES)));
            }
            self.work.progress.advance(pcm.len() as u64);
            out.write_all(pcm).map_err(&failed)
        })?;
        out.flush().map_err(&failed)?;
        Ok(Render { file, bytes, warning })
    }
}

fn lay_out(renders: &[Render], gap: u64) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for render in renders {
        let (gap_start, start) = spans.last().map_or((0, 0), |last| (last.end, last.end + gap));
        let end = start + render.bytes.div_ceil(SECTOR_BYTES).max(SHORTEST_TRACK_SECTORS);
        spans.push(Span { gap_start, start, end });
    }
    spans
}

fn write_image(path: &Path, renders: &[Render], spans: &[Span]) -> io::Result<()> {
    let mut image = File::create(path)?;
    image
        .write_all(&wav::header((spans.last().map_or(0, |span| span.end) * SECTOR_BYTES) as u32))?;
    for (render, span) in renders.iter().zip(spans) {
        let silence = |bytes| io::repeat(0).take(bytes);
        io::copy(&mut silence((span.start - span.gap_start) * SECTOR_BYTES), &mut image)?;
        io::copy(&mut File::open(&render.file)?, &mut image)?;
        io::copy(&mut silence((span.end - span.start) * SECTOR_BYTES - render.bytes), &mut image)?;
        fs::remove_file(&render.file)?;
    }
    Ok(())
}
