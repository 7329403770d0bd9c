//! From sources to a plan: which track goes where on which disc.

pub(crate) mod album_extras;
pub(crate) mod albums;
pub(crate) mod bitrate;
pub(crate) mod bound_words;
pub(crate) mod build;
pub(crate) mod choice;
pub(crate) mod deal;
pub(crate) mod explain;
pub(crate) mod keep;
pub(crate) mod left_out;
pub(crate) mod long;
pub(crate) mod options;
pub(crate) mod order;
pub(crate) mod problem;
pub(crate) mod rotation;
pub(crate) mod settings;
pub(crate) mod shortlist;
pub(crate) mod solver;
pub(crate) mod source_kind;
pub(crate) mod split;
pub(crate) mod theme;

pub use self::options::{PackOptions, Sources};
use self::settings::Settings;
use self::solver::Solver;
use crate::output::beside;
use crate::plan::StoredRequest;
use crate::plan::burned::BurnRecord;
use crate::{Durations, Error, Library, Medium, Plan, Progress, ReadOptions, output};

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
    library.omitted = choice::choose(&mut library, &saved.choice()?)?;
    if library.tracks.is_empty() {
        return Err(problem::nothing_usable(&library.skipped));
    }
    Ok(library)
}

/// Reads `sources` as exactly as the medium needs, and splits them over discs. Nothing is written.
pub fn pack(sources: &Sources, mut options: PackOptions) -> Result<Plan, Error> {
    let solver = Solver::start(&options);
    if let Some(kept) = &mut options.keep {
        recall_files(kept);
    }
    let mut settings = Settings::resolve(sources, &options)?;
    if let Some(kept) = options.keep.as_mut().filter(|kept| settings.rotates && kept.file.is_some())
    {
        kept.remarks.burned = BurnRecord::numbers(kept)?;
    }
    let library = read_for(sources, &options, &mut settings, solver)?;
    let mut plan = build::build(library, settings, options.keep, solver)?;
    let idle = output::idle_maps(&plan.files, plan.discs.iter().flat_map(|disc| &disc.tracks));
    plan.warnings.extend(idle);
    Ok(plan)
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

/// A source that states its own capacity sets the medium, unless one was asked for.
pub(crate) fn read_for(
    sources: &Sources,
    options: &PackOptions,
    settings: &mut Settings,
    solver: Solver,
) -> Result<Library, Error> {
    let saved = settings.saved.clone().unwrap_or_default();
    // If every track is packed, all are counted anyway, and the cache can answer at once.
    let leaves_some_out = settings.discs.is_some() || !settings.choice.queries.is_empty();
    let read_options = ReadOptions {
        progress: solver.search.progress,
        defers_counting: leaves_some_out && settings.can_choose_by_estimates(),
        ..settings.read_options()
    };
    let added =
        saved.read_added(&ReadOptions { cache: sources.cache.clone(), ..read_options.clone() })?;
    let library = Library { added, ..read(sources, &saved, read_options)? };
    if options.medium.is_none() && options.keep.is_none() && !library.capacities.is_empty() {
        let capacity = library.capacities[0];
        if library.capacities.iter().any(|&other| other != capacity) {
            return Err(Error::impossible("the sources state different capacities")
                .with_advice("choose one with --capacity, or use compare --each"));
        }
        let medium = Some(Medium::plain(&capacity.to_string())?);
        *settings = Settings::resolve(sources, &PackOptions { medium, ..options.clone() })?;
    }
    Ok(library)
}

fn read(sources: &Sources, saved: &StoredRequest, options: ReadOptions) -> Result<Library, Error> {
    saved.read(ReadOptions { cache: sources.cache.clone(), tracks: &sources.tracks, ..options })
}
