//! A folder for each disc.

use std::fs::File;
#[cfg(unix)]
use std::os::unix::fs::symlink;
#[cfg(windows)]
use std::os::windows::fs::symlink_file as symlink;
use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use super::extras::{Extra, ExtraContent};
use super::job::{Effort, Job, Work};
use super::sound::{Levels, path_of};
use super::track_file::{TrackFile, Transform};
use super::{extras, old_players, sound};
use crate::export::Player;
use crate::folder::manifest::InputHash;
use crate::medium::{conversion, layout};
use crate::model::ExtraFile;
use crate::{Disc, Error};

/// How a track gets into its disc's folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transfer {
    /// As a file of its own.
    Copy,
    /// As a second name of the library's file.
    HardLink,
    /// As a symbolic link to the library's file.
    SymbolicLink,
}

/// The playlist comes last, so a folder that has one is complete.
pub fn jobs<'a>(
    player: Player<'a>,
    disc: &'a Disc,
    name: &str,
    transfer: Transfer,
) -> Result<Vec<Job<'a>>, Error> {
    let Player { plan, sound, .. } = player;
    let levels = Arc::new(Levels::new(&disc.tracks, sound));
    let mut jobs = Vec::new();
    for (index, place) in layout::track_paths(&disc.tracks).into_iter().enumerate() {
        let track = &disc.tracks[index];
        let source = path_of(track)?;
        let modified = old_players::file_time(plan, index);
        let song = Some(track.song_id());

        if let Some(transform) = Transform::needed_for(track, sound)? {
            let gains_hash = levels.input_hash;
            let hashes_at = move |number: usize| {
                let settings = transform.settings(track, number.saturating_sub(1), sound);
                let settings = format!("{settings} {gains_hash:?}");
                // Sticks that were filled by 0.4 have the second, which changes when the library moves.
                [
                    sound::movable_hash_of(&settings, track),
                    sound::input_hash_of(&settings, std::slice::from_ref(track)),
                ]
            };
            let [input_hash, _] = hashes_at(index + 1);
            let tag = track
                .conversion()
                .map(|_| conversion::padded_tag(track, index, sound.replay_gain()));
            let levels = Arc::clone(&levels);
            let make = move |work: &Work| {
                let file = TrackFile {
                    track,
                    index,
                    player,
                    gain: levels.gain(index)?,
                    file: &work.files[0],
                    work,
                };
                file.make(transform).map(Vec::from_iter)
            };
            let job =
                Job::new([format!("{name}/{place}")], input_hash, transform.bytes(track), make);
            jobs.push(Job {
                effort: Effort::Compute,
                modified,
                hashes_at: Some(Box::new(hashes_at)),
                tag,
                song,
                ..job
            });
            continue;
        }
        let job = transfer.job(source, format!("{name}/{place}"), track.bytes().unwrap_or(0));
        jobs.push(Job { modified, song, ..job });
    }
    for Extra { place, file, content } in extras::of_disc(&disc.tracks)? {
        let place = format!("{name}/{place}");
        jobs.push(match content {
            ExtraContent::Copy => transfer.job(&file.path, place, file.bytes),
            ExtraContent::Text(text) => text_job(place, text),
            ExtraContent::Embedded => picture_job(place, file),
        });
    }
    for (file, playlist) in layout::source_playlists(&disc.tracks, name) {
        jobs.push(text_job(format!("{name}/{file}"), playlist));
    }
    if let Some(playlist) = old_players::plain_playlist(plan, disc) {
        jobs.push(text_job(format!("{name}/{}", layout::plain_playlist_name(name)), playlist));
    }
    let playlist = layout::playlist(plan.title_of(disc).as_deref(), &disc.tracks);
    jobs.push(text_job(format!("{name}/{}", layout::playlist_name(name)), playlist));
    Ok(jobs)
}

fn picture_job(name: String, file: &ExtraFile) -> Job<'_> {
    Job::new([name], InputHash::new("picture", [file.path.as_path()]), file.bytes, move |work| {
        work.progress.advance(file.bytes);
        fs::write(&work.files[0], extras::embedded_picture(file)?).map_err(work.failed())?;
        Ok(Vec::new())
    })
}

fn text_job<'a>(name: String, text: String) -> Job<'a> {
    let bytes = text.len() as u64;
    Job::new([name], InputHash::new(&text, []), bytes, move |work| {
        work.progress.advance(bytes);
        fs::write(&work.files[0], &text).map_err(work.failed())?;
        Ok(Vec::new())
    })
}

impl Transfer {
    fn job(self, source: &Path, name: String, bytes: u64) -> Job<'_> {
        let (effort, bytes) =
            if self == Self::Copy { (Effort::Write, bytes) } else { (Effort::Link, 0) };
        let input_hash = InputHash::new(&format!("{self:?}"), [source]);
        Job {
            effort,
            original: (self == Self::Copy).then_some(source),
            ..Job::new([name], input_hash, bytes, move |work| {
                self.run(source, work).map(|()| Vec::new())
            })
        }
    }

    fn run(self, source: &Path, work: &Work) -> Result<(), Error> {
        let file = &work.files[0];
        let linked = match self {
            Self::Copy => {
                let mut input = File::open(source).map_err(Error::reading(source))?;
                let copied =
                    File::create(file).and_then(|mut output| io::copy(&mut input, &mut output));
                work.progress.advance(copied.map_err(work.failed())?);
                return Ok(());
            }
            // Linking to a symbolic link would copy the link, which may be relative.
            Self::HardLink => fs::canonicalize(source).and_then(|real| fs::hard_link(real, file)),
            Self::SymbolicLink => symlink(source, file),
        };
        linked.map_err(|cause| {
            Error::in_file(
                work.target,
                format!("no link to {} can be made here ({cause})", source.display()),
            )
            .with_advice("leave out --link to copy")
        })
    }
}
