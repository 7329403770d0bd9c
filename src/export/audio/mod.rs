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
use super::path_of;
use crate::audio::decode::{self, play};
use crate::audio::quantize::Quantizer;
use crate::audio::{loudness, wav};
use crate::ledger::Recipe;
use crate::medium::{Kind, SHORTEST_TRACK_SECTORS};
use crate::refusal::Refusal;
use crate::{Amount, Disc, Error, Medium, Progress, Warning};

const SECTOR_BYTES: u64 = 2352;
/// What the 32-bit length of a WAV file can count.
const MOST_SECTORS: u64 = wav::MOST_AUDIO_BYTES / SECTOR_BYTES;

/// Says before any work starts if a track needs ffmpeg and there is none.
pub fn check_decoders(medium: &Medium, discs: &[&Disc]) -> Result<(), Error> {
    if medium.kind != Kind::Audio {
        return Err(Refusal::NotForAudio { medium: medium.one_disc() }.into());
    }
    let paths: Vec<&Path> =
        discs.iter().flat_map(|disc| &disc.tracks).map(path_of).collect::<Result<_, _>>()?;
    let opened: Result<Vec<bool>, Error> =
        paths.par_iter().map(|path| decode::needs_ffmpeg(path)).collect();
    let foreign: Vec<&Path> =
        paths.into_iter().zip(opened?).filter(|(_, needs)| *needs).map(|(path, _)| path).collect();
    match foreign[..] {
        [first, ..] if !decode::has_ffmpeg() => {
            let others = if foreign.len() > 1 {
                format!(" and {} more", foreign.len() - 1)
            } else {
                String::new()
            };
            Err(Error::in_file(
                first,
                format!("decoding this{others} needs ffmpeg; install it, or convert to FLAC"),
            ))
        }
        _ => Ok(()),
    }
}

pub fn job<'a>(
    disc: &'a Disc,
    name: &str,
    medium: &'a Medium,
    normalize: bool,
) -> Result<Job<'a>, Error> {
    let sources: Vec<&Path> = disc.tracks.iter().map(path_of).collect::<Result<_, _>>()?;
    let text = CdText::of(disc);
    let recipe =
        Recipe::of(&format!("{text:?} {} {normalize}", medium.gap()), sources.iter().copied());
    let names = ["wav", "cue", "toc"].map(|extension| format!("{name}.{extension}"));
    let bytes = disc.used.ceil().saturating_mul(SECTOR_BYTES);

    let image_name = names[0].clone();
    let make = move |work: &Work| {
        let gains = if normalize { loudness::gains(&sources)? } else { vec![1.0; sources.len()] };
        let renderer = Renderer {
            scratch: work.scratch,
            target: work.target,
            progress: work.progress,
            medium,
        };
        let renders = sources.par_iter().zip(gains).enumerate().with_max_len(1);
        let renders: Vec<Render> = renders
            .map(|(index, (source, gain))| renderer.render(index, source, gain))
            .collect::<Result<_, _>>()?;
        let mut warnings = Vec::new();
        for (source, _) in sources.iter().zip(&renders).filter(|(_, render)| render.is_damaged) {
            warnings
                .push(Warning::new(Some(source), "parts could not be decoded and were left out"));
        }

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
    is_damaged: bool,
}

struct Renderer<'a> {
    scratch: &'a Path,
    target: &'a Path,
    progress: &'a dyn Progress,
    medium: &'a Medium,
}

impl Renderer<'_> {
    fn render(&self, index: usize, source: &Path, gain: f32) -> Result<Render, Error> {
        let (file, failed) =
            (self.scratch.join(format!("track-{index}")), Error::writing(self.target));
        let mut out = io::BufWriter::with_capacity(1 << 18, File::create(&file).map_err(&failed)?);
        let (mut quantizer, mut bytes) = (Quantizer::new(gain, index), 0);
        let is_damaged = play(source, &mut |samples| {
            let pcm = quantizer.convert(samples);
            bytes += pcm.len() as u64;
            if bytes > most_sectors(self.medium) * SECTOR_BYTES {
                return Err(overrun(self.target, self.medium, bytes.div_ceil(SECTOR_BYTES)));
            }
            self.progress.advance(pcm.len() as u64);
            out.write_all(pcm).map_err(&failed)
        })?;
        out.flush().map_err(&failed)?;
        Ok(Render { file, bytes, is_damaged })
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
