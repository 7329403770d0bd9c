//! From a plan to what a burner takes. Each kind of export lists [`Job`]s. A `Schedule` compares them
//! with what the output folder holds, and `destination` carries it out.

mod audio;
mod consent;
mod destination;
mod extras;
mod folder;
mod iso;
mod job;
mod old_players;

mod reuse;
mod schedule;
mod scope;
mod songs;
mod sound;
mod stager;
mod track_file;

use crate::plan::burned::BurnRecord;
use std::fs::File;
use std::path::{Path, PathBuf};

pub use self::consent::CONSENT;
use self::consent::Consent;
pub use self::destination::{Destination, ExportReport};
pub use self::folder::Transfer;
use self::job::Job;
use self::scope::{ExportKind, Scope};
pub use self::songs::{Song, Turnover, turnover};
pub use self::sound::{Player, Sound};
use self::track_file::Transform;
use crate::folder::manifest::InputHash;
use crate::medium::Unit;
use crate::output::{Format, Locations};
use crate::plan::{DiscNames, select};
use crate::util::atomic;
use crate::verify::require_valid;
use crate::{Disc, Error, FileOptions, Medium, Plan, Progress, output};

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
pub(crate) fn write_discs(
    player: Player,
    discs: &[&Disc],
    target: &Target,
    destination: &Destination,
    progress: &dyn Progress,
) -> Result<ExportReport, Error> {
    let plan = player.plan;
    check(plan, discs, target, player.sound)?;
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
            let kept =
                plan.medium.is_refilled().then(|| scope::folder_on_stick(out, names)).flatten();
            let jobs_of = |(disc, name): (_, String)| {
                folder::jobs(player, disc, kept.as_ref().unwrap_or(&name), transfer)
            };
            let folders: Result<Vec<_>, _> = each.map(jobs_of).collect();
            Ok(folders?.into_iter().flatten().collect())
        }
        Target::Iso => {
            each.map(|(disc, name)| Ok(iso::job(player, disc, &name)?.of_disc(disc))).collect()
        }
        Target::Audio if plan.medium.has_two_sides() => Ok(discs
            .iter()
            .map(|disc| audio::tape::job(player, disc, names).of_disc(disc))
            .collect()),
        Target::Audio => {
            Ok(each.map(|(disc, name)| audio::job(player, disc, &name).of_disc(disc)).collect())
        }
        Target::Playlists { formats, .. } => {
            playlists(plan, discs, formats, &locations, names, &mut notes)
        }
    };
    let jobs = jobs?;
    let scope = Scope::new(target.kind(), plan, discs, names, &jobs);
    let mut report = destination.update(plan, &jobs, &scope, progress)?;
    notes.append(&mut report.notes);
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
    /// Unless this is true, an export fails before it removes or overwrites a song whose original
    /// is gone, or is not known to the plan, its earlier results or its sources.
    pub may_remove_last_copies: bool,
    /// Only report what would be written and removed.
    pub dry_run: bool,
    /// The folder for the scan cache, which learns of the lengths that decoding shows to be wrong.
    pub cache: Option<PathBuf>,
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
            may_remove_last_copies: false,
            dry_run: false,
            cache: None,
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
    let files = &options.files.for_playlists_of(plan);
    let formats = output::formats_for(plan, files)?;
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
        ExportAs::Playlists => Target::Playlists { formats: &formats, files },
    };
    let name = files.name.as_deref();
    name.map(crate::plan::check_name).transpose()?;
    let names = plan.plain_names().with_name(name, discs.len());
    let consent = Consent {
        to_remove_songs: options.may_remove_songs,
        to_remove_last_copies: options.may_remove_last_copies,
    };
    let destination =
        Destination { folder: out.as_ref(), names, consent, is_dry_run: options.dry_run };
    plan.medium.require_drive_for(out.as_ref())?;
    output::beside::require_unedited(plan)?;
    let notes = require_valid(plan, &discs)?;
    let player = Player { sound: options.sound, plan, cache: options.cache.as_deref() };
    let mut report = write_discs(player, &discs, &target, &destination, progress)?;
    if options.kind == ExportAs::Playlists
        && output::has(&formats, output::JSON.name)
        && !options.dry_run
    {
        BurnRecord::carry_over(plan, out.as_ref())?;
    }
    report.warnings.extend(options.sound.gap_warning(&discs));
    report
        .warnings
        .extend(output::idle_maps(&options.files, discs.iter().flat_map(|disc| &disc.tracks)));
    report.notes.splice(..0, notes);
    Ok(report)
}
