//! From a plan to what a burner takes. Each kind of export lists [`Job`]s, and `destination`
//! carries them out.

mod audio;
mod destination;
mod extras;
mod folder;
mod fussy;
mod iso;
mod job;
mod refill;
mod reuse;
mod schedule;
mod scope;
mod songs;
mod sound;
mod source;
mod stager;
mod track_file;

use std::fs::File;

pub use self::destination::{CONSENT, Destination, ExportReport};
pub use self::folder::Transfer;
use self::job::Job;
use self::scope::{ExportKind, Scope};
pub use self::songs::{Song, Turnover, turnover};
pub use self::sound::Sound;
use self::track_file::Transform;
use crate::folder::manifest::InputHash;
use crate::medium::Unit;
use crate::output::{Format, Locations};
use crate::plan::DiscNames;
use crate::util::atomic;
use crate::{Disc, Error, FileOptions, Medium, Plan, Progress};

pub enum Target<'a> {
    Folder(Transfer),
    Iso,
    Audio,
    Playlists { formats: &'a [&'static Format], files: &'a FileOptions },
}

impl Target<'_> {
    fn kind(&self) -> ExportKind {
        match self {
            Self::Folder(_) => ExportKind::Folder,
            Self::Iso => ExportKind::Iso,
            Self::Audio => ExportKind::Audio,
            Self::Playlists { .. } => ExportKind::Playlists,
        }
    }
}

/// Writes some `discs` of a plan, which the caller has verified, into `out`.
pub fn export(
    plan: &Plan,
    discs: &[&Disc],
    target: &Target,
    sound: Sound,
    destination: &Destination,
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    check(plan, discs, target, sound)?;
    let Destination { folder: out, names, .. } = *destination;
    let each = discs.iter().map(|&disc| (disc, names.for_disc(disc.number)));
    let plain = FileOptions::default();
    let locations = Locations::new(
        out,
        if let Target::Playlists { files, .. } = target { files } else { &plain },
    );
    let mut notes = Vec::new();
    let jobs: Result<Vec<Job>, Error> = match *target {
        Target::Folder(transfer) => {
            let folders: Result<Vec<_>, _> =
                each.map(|(disc, name)| folder::jobs(plan, disc, &name, transfer, sound)).collect();
            Ok(folders?.into_iter().flatten().collect())
        }
        Target::Iso => each.map(|(disc, name)| iso::job(plan, disc, &name, sound)).collect(),
        Target::Audio if plan.medium.sides() == 2 => {
            Ok(discs.iter().map(|disc| audio::tape::job(plan, disc, names, sound)).collect())
        }
        Target::Audio => {
            Ok(each.map(|(disc, name)| audio::job(plan, disc, &name, sound)).collect())
        }
        Target::Playlists { formats, .. } => {
            playlists(plan, discs, formats, &locations, names, &mut notes)
        }
    };
    let jobs = jobs?;
    let scope = Scope::new(target.kind(), plan, discs, names, &jobs);
    let carry_out = if scope.is_refill { refill::carry_out } else { destination::carry_out };
    let report = carry_out(&jobs, &scope, destination, &plan.source_files(), progress)?;
    Ok(ExportReport { notes, ..report })
}

/// Whatever can be known to fail before any work is done.
pub fn check(plan: &Plan, discs: &[&Disc], target: &Target, sound: Sound) -> Result<(), Error> {
    let mut played = Vec::new();
    for track in discs.iter().flat_map(|disc| &disc.tracks) {
        let is_played = match target {
            Target::Audio if !plan.medium.has_gaps() => return Err(not_for_audio(&plan.medium)),
            Target::Audio => true,
            Target::Folder(_) | Target::Iso => Transform::needed_for(track, sound)?.is_some(),
            Target::Playlists { .. } => return Ok(()),
        };
        played.extend(is_played.then_some(track));
    }
    sound.check_programs(&played)
}

fn playlists<'a>(
    plan: &'a Plan,
    discs: &'a [&Disc],
    formats: &[&Format],
    locations: &'a Locations,
    names: DiscNames,
    notes: &mut Vec<String>,
) -> Result<Vec<Job<'a>>, Error> {
    let mut jobs = Vec::new();
    for format in formats {
        jobs.extend(format.outputs(plan, discs, locations, names)?.into_iter().map(|output| {
            // Exports of different names share a folder, so even the report of a whole plan has the name.
            let own_name = names.name().filter(|_| !format.needs_paths());
            let ending = output.name.trim_start_matches("plan.");
            let name = own_name.map_or(output.name.clone(), |name| format!("{name}.{ending}"));
            notes.extend(output.note);
            Job::new([name], InputHash::Always, 0, move |work| {
                File::create(&work.files[0])
                    .and_then(|file| atomic::fill_buffered(file, &output.write))
                    .map_err(work.failed())?;
                Ok(Vec::new())
            })
        }));
    }
    Ok(jobs)
}

fn not_for_audio(medium: &Medium) -> Error {
    let name = medium.indefinite_name();
    let problem = format!(
        "an audio image needs a plan for an audio disc or a cassette, and this one is for {name}"
    );
    let minutes = medium.capacity().floor().div_ceil(60_000);
    Error::impossible(problem).with_advice(match medium.unit {
        Unit::Milliseconds => format!(
            "pack with --cd {minutes}min, or with --tape C{} for two such sides",
            2 * minutes
        ),
        _ => "pack with --cd 80min".to_owned(),
    })
}
