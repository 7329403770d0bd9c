//! From a library's tracks to those that are still to be packed.

use foldhash::HashSet;

use super::rotation::Waiting;
use super::settings::Settings;
use super::{keep, long, problem, shortlist};
use crate::library::{Omitted, Query};
use crate::plan::Kept;
use crate::plan::request::Choice;
use crate::{Error, Library, Plan, Progress, Track, library};

/// Leaves in `library` only the tracks that are wanted.
pub(crate) fn choose(library: &mut Library, choice: &Choice) -> Result<Omitted, Error> {
    let unwanted = Query::sift(&choice.queries, &mut library.tracks)?.len();
    Query::sift_skipped(&choice.queries, &library.tracks, &mut library.skipped);
    Ok(Omitted {
        by_query: (!choice.queries.is_empty()).then_some(unwanted),
        as_copies: choice
            .is_unique
            .then(|| library::drop_copies(&mut library.tracks, std::iter::empty(), |_| true)),
        as_speech: 0,
    })
}

/// Makes sure that the `added` tracks are among the wanted ones, each once.
fn bring_in(added: Vec<Track>, wanted: &mut Vec<Track>, unwanted: &mut Vec<Track>) {
    if added.is_empty() {
        return;
    }
    let mut missing: HashSet<_> = added.iter().map(|track| track.location.clone()).collect();
    wanted.extend(unwanted.extract_if(.., |track| missing.contains(&track.location)));
    wanted.iter().for_each(|track| _ = missing.remove(&track.location));
    wanted.extend(added.into_iter().filter(|track| missing.contains(&track.location)));
}

#[derive(Default)]
pub(crate) struct Chosen {
    pub omitted: Omitted,
    pub kept: Option<Kept>,
    /// Only where tracks come back.
    pub waiting: Option<Waiting>,
}

/// The same for a medium, and without the tracks that the plan to `keep` has already.
pub(crate) fn choose_for(
    settings: &Settings,
    library: &mut Library,
    mut keep: Option<&mut Plan>,
    progress: &dyn Progress,
) -> Result<Chosen, Error> {
    if let Some(earlier) = keep.as_deref().filter(|_| shortlist::has_estimates(library)) {
        let known = earlier.discs.iter().flat_map(|disc| &disc.tracks).chain(earlier.dropped());
        shortlist::count_lookalikes(library, known, progress)?;
    }
    let Library { tracks, warnings, skipped, added, .. } = library;
    let Choice { queries, is_unique } = &settings.choice;
    problem::take_sizes_as_bytes(tracks, &settings.medium);
    Query::prepare(&settings.prefer, tracks.iter())?;
    let mut unwanted = Query::sift(queries, tracks)?;
    Query::sift_skipped(queries, tracks, skipped);
    let by_query = (!queries.is_empty()).then_some(unwanted.len());
    let mut as_speech = 0;
    if settings.is_random_mix() {
        let asked = queries.iter().chain(&settings.prefer);
        let mut speech = library::spoken::take_out(tracks, &unwanted, asked);
        as_speech = speech.len();
        unwanted.append(&mut speech);
    }
    bring_in(std::mem::take(added), tracks, &mut unwanted);
    if settings.takes_files_whole() {
        warnings.extend(library::join_parts(tracks));
        library::join_parts(&mut unwanted);
    }

    let mut chosen = Chosen::default();
    if let Some(earlier) = keep.as_deref_mut() {
        // Only parts can be compared with the parts on the kept discs.
        let mut notes =
            long::cut(tracks, earlier.tracks().chain(earlier.dropped()), settings, progress)?;
        // A kept track that the query leaves out is still in the library, and may have moved.
        let wanted = tracks.len();
        tracks.append(&mut unwanted);
        let remainder = keep::take_over(earlier, tracks, settings)?;
        chosen.waiting = settings.rotates.then(|| Waiting::count(&earlier.discs, tracks));
        tracks.truncate(wanted);
        let mut is_taken = remainder.is_taken.into_iter();
        tracks.retain(|_| is_taken.next() != Some(true));
        tracks.shrink_to_fit();
        notes.retain(|note| tracks.iter().any(|track| track.path() == note.path.as_deref()));
        warnings.append(&mut notes);
        chosen.kept = Some(remainder.kept);
    }

    let earlier = keep.as_deref();
    let taken: Vec<&Track> = earlier
        .filter(|_| *is_unique)
        .into_iter()
        .flat_map(|plan| keep::used_up(plan, settings).chain(plan.dropped()))
        .collect();
    if *is_unique && shortlist::has_estimates(library) {
        let may_be_copy = library::may_be_copies(&library.tracks, &taken);
        shortlist::count(library, progress, |index, _| may_be_copy[index])?;
    }
    let tracks = &mut library.tracks;
    let as_copies = is_unique.then(|| {
        library::drop_copies(tracks, taken.into_iter(), |track| problem::fits(track, settings))
    });
    if earlier.is_none() {
        problem::require_measure(tracks, settings)?;
    }
    Ok(Chosen { omitted: Omitted { by_query, as_copies, as_speech }, ..chosen })
}
