//! From a plan to what a burner takes. Each kind of export lists [`Job`]s, and `destination`
//! carries them out.

mod audio;
mod destination;
mod folder;
mod fresh;
mod iso;
mod job;
mod stale;

use std::fs::File;
use std::path::Path;

pub use self::destination::Report;
pub use self::folder::Transfer;
use self::job::Job;
use self::stale::Scope;
use crate::ledger::Recipe;
use crate::output::{Format, Locations};
use crate::util::atomic;
use crate::{Disc, Error, Plan, Progress, Track};

pub enum Target<'a> {
    Folder(Transfer),
    Iso,
    Audio { normalize: bool },
    Playlists { formats: &'a [&'static Format], relative: bool },
}

/// Writes some `discs` of a plan, which the caller has verified, into `out`.
pub fn export(
    plan: &Plan,
    discs: &[&Disc],
    target: &Target,
    out: &Path,
    progress: &dyn Progress,
) -> Result<Report, Error> {
    let each = discs.iter().map(|&disc| (disc, plan.disc_names().of(disc.number)));
    let locations = Locations::new(out, matches!(target, Target::Playlists { relative: true, .. }));
    let jobs: Result<Vec<Job>, Error> = match *target {
        Target::Folder(transfer) => {
            let folders: Result<Vec<_>, _> =
                each.map(|(disc, name)| folder::jobs(disc, &name, transfer, out)).collect();
            Ok(folders?.into_iter().flatten().collect())
        }
        Target::Iso => each.map(|(disc, name)| iso::job(disc, &name, &plan.medium)).collect(),
        Target::Audio { normalize } => {
            audio::check_decoders(&plan.medium, discs)?;
            each.map(|(disc, name)| audio::job(disc, &name, &plan.medium, normalize)).collect()
        }
        Target::Playlists { formats, .. } => playlists(plan, discs, formats, &locations),
    };
    let jobs = jobs?;
    destination::carry_out(&jobs, &Scope::new(plan, discs, &jobs), out, progress)
}

fn playlists<'a>(
    plan: &'a Plan,
    discs: &'a [&Disc],
    formats: &[&Format],
    locations: &'a Locations,
) -> Result<Vec<Job<'a>>, Error> {
    let mut jobs = Vec::new();
    for format in formats {
        jobs.extend(format.outputs(plan, discs, locations)?.into_iter().map(|output| {
            Job::new([output.name], Recipe::Always, 0, move |work| {
                let write = |file| atomic::fill_buffered(file, &output.write);
                File::create(&work.files[0]).and_then(write).map_err(work.failed())?;
                Ok(Vec::new())
            })
        }));
    }
    Ok(jobs)
}

fn path_of(track: &Track) -> Result<&Path, Error> {
    track.path().ok_or_else(|| {
        Error::Impossible(format!(
            "\"{}\" has no path, so there is no file to put on a disc; pack a source that has \
             paths",
            track.caption()
        ))
    })
}
