//! From a library's tracks to those that are still to be packed.

use super::saved::Choice;
use super::settings::Settings;
use super::{Kept, keep, problem};
use crate::library::{self, Omitted, Query};
use crate::{Error, Library, Plan};

/// Leaves in `library` only the tracks that are wanted.
pub(crate) fn choose(library: &mut Library, choice: &Choice) -> Result<Omitted, Error> {
    let unwanted = Query::sift(&choice.queries, &mut library.tracks)?.len();
    Ok(Omitted {
        by_query: (!choice.queries.is_empty()).then_some(unwanted),
        as_copies: choice
            .is_unique
            .then(|| library::drop_copies(&mut library.tracks, std::iter::empty(), |_| true)),
    })
}

/// The same for a medium, and without the tracks that the plan to `keep` has already.
pub(super) fn choose_for(
    settings: &Settings,
    library: &mut Library,
    mut keep: Option<&mut Plan>,
) -> Result<(Omitted, Option<Kept>), Error> {
    let Library { tracks, warnings, .. } = library;
    let Choice { queries, is_unique } = &settings.choice;
    problem::take_sizes_as_bytes(tracks, &settings.medium);
    Query::prepare(&settings.prefer, tracks.iter())?;
    let mut unwanted = Query::sift(queries, tracks)?;
    let by_query = (!queries.is_empty()).then_some(unwanted.len());
    if settings.takes_files_whole() {
        warnings.extend(library::join_parts(tracks));
        library::join_parts(&mut unwanted);
    }

    let mut kept = None;
    if let Some(earlier) = keep.as_deref_mut() {
        // A kept track that the query leaves out is still in the library, and may have moved.
        let wanted = tracks.len();
        tracks.append(&mut unwanted);
        let remainder = keep::take_over(earlier, tracks, &settings.medium, settings.rules())?;
        tracks.truncate(wanted);
        let mut is_taken = remainder.is_taken.into_iter();
        tracks.retain(|_| is_taken.next() != Some(true));
        tracks.shrink_to_fit();
        kept = Some(remainder.kept);
    }

    let earlier = keep.as_deref();
    let taken = earlier.into_iter().flat_map(|plan| plan.tracks().chain(plan.dropped()));
    let as_copies = is_unique
        .then(|| library::drop_copies(tracks, taken, |track| problem::fits(track, settings)));
    if earlier.is_none() {
        problem::require_measure(tracks, settings)?;
    }
    Ok((Omitted { by_query, as_copies }, kept))
}
