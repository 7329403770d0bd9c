//! From sources to a library, a plan or a comparison.

use crate::error::Conflict;
use crate::output::{self, beside};
use crate::plan::{self, SavedRequest, Settings, Solver};
use crate::{
    Comparison, Durations, Error, Library, PackOptions, Plan, Progress, ReadOptions, Sources,
};

/// Reads the wanted tracks of `sources`, and sorts them into albums.
///
/// A file that cannot be read is skipped; a source that cannot be read is an error.
pub fn scan(sources: &Sources, progress: &dyn Progress) -> Result<Library, Error> {
    let saved = sources.to_saved();
    let options = ReadOptions {
        group_by: sources.group_by.unwrap_or_default(),
        durations: Durations::Checked,
        progress,
        ..ReadOptions::default()
    };
    let mut library = read(sources, &saved, options)?;
    library.omitted = plan::choose(&mut library, &saved.choice()?)?;
    if library.tracks.is_empty() {
        return Err(plan::nothing_usable(&library.skipped));
    }
    Ok(library)
}

/// Reads `sources` as exactly as the medium needs, and splits them over discs. Nothing is written.
pub fn pack(sources: &Sources, mut options: PackOptions) -> Result<Plan, Error> {
    let solver = Solver::start(&options);
    if let Some(kept) = &mut options.keep {
        recall_files(kept);
    }
    let settings = Settings::resolve(sources, &options)?;
    if let Some(kept) = options.keep.as_mut().filter(|kept| settings.rotates && kept.file.is_some())
    {
        kept.remarks.burned = crate::burn::BurnRecord::numbers(kept)?;
    }
    let library = read_for(sources, &settings, solver)?;
    let mut plan = plan::build(library, settings, options.keep, solver)?;
    let idle = output::idle_maps(&plan.files, plan.discs.iter().flat_map(|disc| &disc.tracks));
    plan.warnings.extend(idle);
    Ok(plan)
}

/// Packs `sources` with every algorithm.
pub fn compare(sources: &Sources, options: &PackOptions) -> Result<Comparison, Error> {
    let solver = Solver::start(options);
    let settings = Settings::resolve(sources, options)?;
    if settings.arrangement.keeps_order() {
        return Err(Conflict::AlgorithmInOrder.into());
    }
    if settings.bitrate == Some(crate::Bitrate::HighestThatFits) {
        return Err(Conflict::BitrateWithoutDiscs.into());
    }
    plan::compare::compare(read_for(sources, &settings, solver)?, &settings, solver)
}

/// Adds the formats that stand beside a plan to those that it records.
fn recall_files(plan: &mut Plan) {
    let Some(folder) = plan.folder() else { return };
    let mut found = beside::file_options(plan, folder);
    found.formats.retain(|name| name != output::JSON.name);
    let is_usual = |name: &String| output::default_format(plan).name == name;
    if !plan.files.formats.is_empty() || !found.formats.iter().all(is_usual) {
        found.formats.retain(|name| !plan.files.formats.contains(name));
        plan.files.formats.append(&mut found.formats);
    }
    plan.files.relative = found.relative;
}

fn read_for(sources: &Sources, settings: &Settings, solver: Solver) -> Result<Library, Error> {
    let saved = settings.saved.clone().unwrap_or_default();
    read(
        sources,
        &saved,
        ReadOptions { progress: solver.search.progress, ..settings.read_options() },
    )
}

fn read(sources: &Sources, saved: &SavedRequest, options: ReadOptions) -> Result<Library, Error> {
    saved.read(ReadOptions { cache: sources.cache.clone(), tracks: &sources.tracks, ..options })
}
