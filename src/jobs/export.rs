//! Checks a plan, and turns it into folders, images or playlists.

use std::io::Write;
use std::path::Path;

use crate::export::{self, Destination, Sound, Target};
use crate::output::{self, Locations};
use crate::util::human::count;
use crate::{Disc, Error, ErrorKind, ExportReport, Fault, FileOptions, Plan, Progress, Transfer};

/// What an export makes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportAs {
    /// A folder for each disc. This also fills a stick.
    Folder(Transfer),
    /// An ISO 9660 and Joliet image for each data disc.
    Iso,
    /// A WAV image with its cue sheet for each audio disc, or a WAV for each side of a cassette.
    Audio,
    /// Playlists and reports.
    Playlists,
}

/// What to export, and how.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExportOptions {
    /// What to make.
    pub kind: ExportAs,
    /// The numbers of the discs. If there are none, all are exported; of a stick, the last.
    pub discs: Vec<usize>,
    /// How the sound is made.
    pub sound: Sound,
    /// The name, which is otherwise the plan's. For playlists also their formats and paths.
    pub files: FileOptions,
    /// If this is false, an export that would take songs away fails before it changes anything.
    pub may_remove_songs: bool,
}

impl ExportOptions {
    /// Every disc, in this form.
    pub fn new(kind: ExportAs) -> Self {
        Self {
            kind,
            discs: Vec::new(),
            sound: Sound::default(),
            files: FileOptions::default(),
            may_remove_songs: true,
        }
    }
}

/// Checks the discs, and writes them into the folder `out`. Running it again finishes an
/// interrupted export, and files that mixtape did not write are never touched.
pub fn export(
    plan: &Plan,
    out: impl AsRef<Path>,
    options: &ExportOptions,
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    let discs = select(plan, &options.discs)?;
    let formats = output::formats_for(plan, &options.files)?;
    let target = match options.kind {
        ExportAs::Folder(_) if plan.medium.is_refilled() && discs.len() > 1 => {
            return Err(Error::conflict(
                "a stick holds one selection at a time",
                "pack without --discs, and export one with --disc",
            ));
        }
        ExportAs::Folder(transfer) if transfer != Transfer::Copy && options.sound.normalize => {
            return Err(Error::conflict(
                "changing the loudness needs copies of the files, and not links",
                "drop --normalize or --link",
            ));
        }
        ExportAs::Folder(transfer) => Target::Folder(transfer),
        ExportAs::Iso => Target::Iso,
        ExportAs::Audio => Target::Audio,
        ExportAs::Playlists => Target::Playlists { formats: &formats, files: &options.files },
    };
    let name = options.files.name.as_deref().or(plan.files.name.as_deref());
    name.map(crate::plan::check_name).transpose()?;
    let names = plan.plain_names().with_name(name, discs.len());
    let destination =
        Destination { folder: out.as_ref(), names, may_remove_songs: options.may_remove_songs };
    let notes = require_valid(plan, &discs)?;
    let mut report = export::export(plan, &discs, &target, options.sound, &destination, progress)?;
    report.warnings.extend(options.sound.gap_warning(&discs));
    report
        .warnings
        .extend(output::idle_maps(&options.files, discs.iter().flat_map(|disc| &disc.tracks)));
    report.notes.splice(..0, notes);
    Ok(report)
}

/// Writes one playlist or report to a stream. `discs` are numbers, as in [`ExportOptions`].
pub fn write_playlist(
    plan: &Plan,
    discs: &[usize],
    files: &FileOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let discs = select(plan, discs)?;
    let [format] = output::formats_for(plan, files)?[..] else {
        return Err(Error::conflict(
            "standard output takes one file, and so one format",
            "with --out -, give one --format",
        ));
    };
    if format.needs_paths() && discs.len() > 1 {
        return Err(Error::conflict(
            "a playlist holds one disc, and there are several",
            "with --out -, choose one with --disc",
        ));
    }
    let locations = Locations::new(Path::new("."), files);
    format.outputs(plan, &discs, &locations, plan.disc_names())?;
    format
        .write_as_one(plan, &discs, &locations, out)
        .map_err(Error::writing(Path::new("the playlist")))
}

pub(crate) fn select<'a>(plan: &'a Plan, numbers: &[usize]) -> Result<Vec<&'a Disc>, Error> {
    if numbers.is_empty() {
        return Ok(plan.present_discs().iter().collect());
    }
    let mut missing: std::collections::BTreeSet<usize> = numbers.iter().copied().collect();
    let chosen = plan.discs.iter().filter(|disc| missing.remove(&disc.number)).collect();
    match missing.first() {
        Some(disc) => {
            let discs = count(plan.discs.len(), plan.noun());
            let problem = format!("there is no {} {disc}, as the plan has {discs}", plan.noun());
            Err(Error::impossible(problem).with_advice("change --disc"))
        }
        None => Ok(chosen),
    }
}

/// Checks the discs that are about to be written. Returns notes on what is amiss but does no harm.
pub(crate) fn require_valid(plan: &Plan, discs: &[&Disc]) -> Result<Vec<String>, Error> {
    let faults = plan.check_discs(discs);
    if !faults.iter().all(Fault::is_harmless) {
        let problem =
            format!("the plan has {}, so nothing was written", count(faults.len(), "fault"));
        return Err(Error::new(ErrorKind::InvalidPlan, problem)
            .with_advice(crate::error::advice::INVALID_PLAN)
            .with_details(faults.iter().map(Fault::to_string)));
    }
    let (claims, retagged): (Vec<Fault>, Vec<Fault>) =
        faults.into_iter().partition(Fault::is_false_claim);
    let mut notes = Vec::new();
    notes.extend(claims.first().map(|fault| {
        format!("the plan breaks one of its own rules ({fault}), and is written anyway")
    }));
    if let Some(first) = retagged.first().and_then(|fault| fault.track.as_ref()) {
        let files = match retagged.len() {
            1 => format!("{first} was"),
            files => format!("{}, such as {first}, were", count(files, "file")),
        };
        notes.push(format!("{files} retagged after packing; every disc still fits"));
    }
    Ok(notes)
}
