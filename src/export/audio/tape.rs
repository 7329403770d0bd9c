//! Cassettes: one WAV file for each side, with the gaps in it.

use std::fs::File;
use std::io;
use std::io::Write;
use std::path::Path;

use super::render;
use super::render::{Render, Renderer};
use crate::audio::container::pcm;
use crate::export::job::{Job, Work};
use crate::export::{Player, sound};
use crate::model::units::CD_RATE;
use crate::plan::DiscNames;
use crate::util::human;
use crate::{Disc, Error};

pub fn job<'a>(player: Player<'a>, disc: &'a Disc, names: DiscNames) -> Job<'a> {
    let Player { plan, sound, .. } = player;
    let medium = &plan.medium;
    let name = |(side, _)| format!("{}.wav", names.for_side(disc.number, side));
    let lengths: Vec<_> = disc.sides().map(|(_, tracks)| tracks.len()).collect();
    let input_hash = sound::input_hash_of(
        &format!("{lengths:?} {:?} {}", super::gaps(disc, medium), sound.normalize),
        &disc.tracks,
    );
    let gaps = super::gaps(disc, medium).into_iter().map(bytes_of);
    // A plan's lengths are rounded to the millisecond, and a tape's leader is far longer than that.
    let side_millis = medium.side_capacity().floor();
    let max_bytes = bytes_of(side_millis + disc.tracks.len() as u64).min(pcm::MAX_AUDIO_BYTES);

    let make = move |work: &Work| {
        let renders = Renderer {
            work,
            player,
            check_length: &|bytes| check_length(work, side_millis, max_bytes, bytes),
        }
        .render_all(&disc.tracks)?;
        let mut tracks = gaps.clone().zip(&renders);
        for (file, &length) in work.files.iter().zip(&lengths) {
            let mut side: Vec<(u64, &Render)> = tracks.by_ref().take(length).collect();
            side[0].0 = 0;
            let bytes = side.iter().map(|(gap, render)| gap + render.bytes).sum();
            check_length(work, side_millis, max_bytes, bytes)?;
            write_side(file, &side, bytes).map_err(work.failed())?;
        }
        Ok(render::warnings(renders))
    };
    Job::new(
        disc.sides().map(name).collect::<Vec<_>>(),
        input_hash,
        bytes_of(disc.used.ceil()),
        make,
    )
}

fn check_length(work: &Work, side_millis: u64, max_bytes: u64, bytes: u64) -> Result<(), Error> {
    if bytes <= max_bytes {
        return Ok(());
    }
    let most = human::clock(side_millis.min(1000 * pcm::MAX_AUDIO_BYTES / bytes_of(1000)));
    Err(Error::in_file(
        work.target,
        format!(
            "decoded, a side would overrun its {most}, so nothing was written; pack again, since the true lengths are known now"
        ),
    ))
}

fn bytes_of(millis: u64) -> u64 {
    millis.saturating_mul(CD_RATE.into()) / 1000 * pcm::FRAME_BYTES
}

/// Each track comes with the bytes of silence before it.
fn write_side(path: &Path, tracks: &[(u64, &Render)], bytes: u64) -> io::Result<()> {
    let mut side = File::create(path)?;
    side.write_all(&pcm::header(bytes as u32))?;
    for &(gap, render) in tracks {
        render::write_silence(gap, &mut side)?;
        render.move_into(&mut side)?;
    }
    Ok(())
}
