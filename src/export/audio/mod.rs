//! Audio discs: one WAV image for each, with a cue sheet and a cdrdao table of contents.

mod cd_text;
mod layout;
mod render;
mod sheets;
pub mod tape;

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::{fs, io};

use self::cd_text::CdText;
use self::layout::{Layout, SECTOR_BYTES};
use self::render::{Render, Renderer, write_silence};
use super::job::{Job, Work};
use super::sound;
use crate::audio::container::pcm;
use crate::export::Player;
use crate::{Amount, Disc, Error, Medium};

/// Raise this when the sheets are written in another way, so that old ones are made anew.
const SHEETS_VERSION: u32 = 4;
/// What the 32-bit length of a WAV file can count.
const MAX_SECTORS: u64 = pcm::MAX_AUDIO_BYTES / SECTOR_BYTES;

pub fn job<'a>(player: Player<'a>, disc: &'a Disc, name: &str) -> Job<'a> {
    let Player { plan, sound, .. } = player;
    let medium = &plan.medium;
    let text = CdText::new(disc, plan.names_on(disc));
    let input_hash = sound::input_hash_of(
        &format!("{SHEETS_VERSION} {text:?} {:?} {}", gaps(disc, medium), sound.normalize),
        &disc.tracks,
    );
    let names = ["wav", "cue", "toc"].map(|extension| format!("{name}.{extension}"));
    let bytes = disc.used.ceil().saturating_mul(SECTOR_BYTES);
    let image_name = names[0].clone();

    let make = move |work: &Work| {
        let renders =
            Renderer { work, player, check_length: &|bytes| check_length(work, medium, bytes) }
                .render_all(&disc.tracks)?;
        let gaps = gaps(disc, medium).into_iter();
        let layout = Layout::new(gaps.zip(renders.iter().map(|render| render.bytes)));
        let spans = &layout.spans;
        check_length(work, medium, layout.bytes())?;
        write_image(&work.files[0], &renders, &layout)
            .and_then(|()| fs::write(&work.files[1], sheets::cue(&image_name, &text, spans)))
            .and_then(|()| fs::write(&work.files[2], sheets::toc(&image_name, &text, spans)))
            .map_err(work.failed())?;
        Ok(render::warnings(renders))
    };
    // Each track's samples are removed as soon as they are in the image.
    let longest = disc.tracks.iter().filter_map(|track| track.room()).max().unwrap_or_default();
    Job {
        scratch_bytes: longest.ceil().saturating_mul(SECTOR_BYTES),
        ..Job::new(names, input_hash, bytes, make)
    }
}

/// The silence before each track, in the medium's unit.
fn gaps(disc: &Disc, medium: &Medium) -> Vec<u64> {
    disc.tracks.iter().map(|track| medium.gap_before(track)).collect()
}

fn check_length(work: &Work, medium: &Medium, bytes: u64) -> Result<(), Error> {
    match bytes.div_ceil(SECTOR_BYTES) {
        sectors if sectors > max_sectors(medium) => Err(overrun(work.target, medium, sectors)),
        _ => Ok(()),
    }
}

fn max_sectors(medium: &Medium) -> u64 {
    medium.capacity().floor().min(MAX_SECTORS)
}

fn overrun(image: &Path, medium: &Medium, sectors: u64) -> Error {
    let [length, most] =
        [sectors, max_sectors(medium)].map(|sectors| medium.describe(Amount::from(sectors)));
    let problem = format!(
        "decoded, the tracks last at least {length} ({sectors} sectors) and would overrun the \
         blank's {most}, so no image was written; pack again, since their true lengths are known now"
    );
    Error::in_file(image, problem)
}

fn write_image(path: &Path, renders: &[Render], layout: &Layout) -> io::Result<()> {
    let mut image = File::create(path)?;
    image.write_all(&pcm::header(layout.bytes() as u32))?;
    let mut written = 0;
    for (render, &start) in renders.iter().zip(&layout.audio_starts) {
        write_silence(start - written, &mut image)?;
        render.move_into(&mut image)?;
        written = start + render.bytes;
    }
    write_silence(layout.bytes() - written, &mut image)
}
