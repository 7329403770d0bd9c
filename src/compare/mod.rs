//! Packs the same tracks with several algorithms.

pub(crate) mod comparison;
pub mod csv;
pub(crate) mod page;
pub(crate) mod study;

use crate::Medium;
use crate::library::ReadJob;
use crate::library::or_library::{self, NamedInstance};
use std::num::NonZeroUsize;
use std::path::PathBuf;

pub use self::comparison::{Comparison, Outcome};
use crate::pack::Candidates;
use crate::pack::history::History;
use crate::pack::request::Request;
use crate::packing::{Packer, Search};
use crate::util::in_order;
use crate::{Bitrate, Error, PackOptions, Silent, Sources, Study, StudyFailure, StudyInstance};

/// Packs `sources` with each of `algorithms`, such as [`ALGORITHMS`](crate::packing::ALGORITHMS).
pub fn compare(
    sources: &Sources,
    algorithms: &[&dyn Packer],
    options: &PackOptions,
) -> Result<Comparison, Error> {
    let mut request = request_for(sources, options)?;
    let candidates = Candidates::gather(&mut request, &mut History::default())?;
    comparison::run(candidates.library, algorithms, &request)
}

/// Compares the algorithms on each path of `sources` alone, on every core. A time limit holds for each.
///
/// Each problem of a file of the OR-Library counts as a source, called `FILE:NAME`.
/// A source that fails is listed in the result. It is an error only if all do.
pub fn compare_each(
    sources: &Sources,
    algorithms: &[&dyn Packer],
    options: &PackOptions,
) -> Result<Study, Error> {
    request_for(sources, options)?;
    let progress = options.search.progress;
    let (mut instances, mut failed) = (Vec::new(), Vec::new());
    let mut all: Vec<(PathBuf, Option<NamedInstance>)> = Vec::new();
    for path in &sources.paths {
        match or_library::instances_in(path, &ReadJob { sources, ..ReadJob::default() }) {
            None => all.push((path.clone(), None)),
            Some(Ok(problems)) => all.extend(
                problems
                    .into_iter()
                    .map(|it| (format!("{}:{}", path.display(), it.name).into(), Some(it))),
            ),
            Some(Err(error)) => failed.push(StudyFailure { source: path.clone(), error }),
        }
    }
    progress.begin("Comparing", Some(all.len() as u64));
    let silent =
        PackOptions { search: Search { progress: &Silent, ..options.search }, ..options.clone() };
    let shared = Sources { paths: Vec::new(), ..sources.clone() };
    let compare_one = |index: usize| {
        let result = match &all[index] {
            (path, None) => compare(
                &Sources { paths: vec![path.clone()], ..shared.clone() },
                algorithms,
                &silent,
            ),
            (_, Some(problem)) => Medium::plain(&problem.capacity).and_then(|own| {
                let options =
                    PackOptions { medium: silent.medium.clone().or(Some(own)), ..silent.clone() };
                compare(
                    &Sources { tracks: problem.tracks(), ..shared.clone() },
                    algorithms,
                    &options,
                )
            }),
        };
        progress.advance(1);
        Ok::<_, Error>(result)
    };
    // In rayon's pool, a search that waits could pick up a whole other instance and miss its limit.
    let threads = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    in_order::run(all.len(), threads, compare_one, |index, result| {
        let source = all[index].0.clone();
        match result {
            Ok(comparison) => instances.push(StudyInstance { source, comparison }),
            Err(error) => failed.push(StudyFailure { source, error }),
        }
        Ok(())
    })?;
    if instances.is_empty() && !failed.is_empty() {
        return Err(failed.swap_remove(0).error);
    }
    Ok(Study::new(instances, failed))
}

fn request_for<'a>(sources: &'a Sources, options: &PackOptions<'a>) -> Result<Request<'a>, Error> {
    let request = Request::resolve(sources, options, options.keep.as_ref())?;
    if request.arrangement.keeps_order() {
        return Err(Error::conflict(
            "a plan in order has one best split, whatever the algorithm",
            "use --in-order with pack, and without --algo",
        ));
    }
    if request.bitrate == Some(Bitrate::HighestThatFits) {
        return Err(Error::conflict(
            "the highest bit rate that fits depends on the number of discs",
            "pack with --discs, or give --bitrate a number",
        ));
    }
    Ok(Request { discs: None, rotates: false, has_default_rules: false, ..request })
}
