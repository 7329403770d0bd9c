//! The steps from a library to a plan.

use super::choice::Chosen;
use super::problem::Problem;
use super::settings::Settings;
use super::solver::Solver;
use super::source_kind::SourceKind;
use super::{
    bitrate, bound_words, choice, deal, explain, left_out, long, problem, rotation, shortlist,
};
use crate::plan::{Disc, Plan, Remarks, Rules, Theme};
use crate::{Bitrate, Error, Library, Track, Warning};

/// Packs the tracks of `library` that are not on the discs of the plan to `keep`.
pub(crate) fn build(
    mut library: Library,
    mut settings: Settings,
    mut keep: Option<Plan>,
    solver: Solver,
) -> Result<Plan, Error> {
    let Chosen { omitted, mut kept, waiting } =
        choice::choose_for(&settings, &mut library, keep.as_mut(), solver.search.progress)?;
    let past = keep.as_ref().map_or(&[][..], |plan| &plan.discs);
    let not_considered = shortlist::shorten(&mut library, past, &settings, solver)?;
    let Library { mut tracks, mut skipped, mut warnings, .. } = library;
    let is_matched = settings.saved.as_ref().is_some_and(|saved| !saved.own_files.is_empty());
    let source_kind = solver.wants_advice.then(|| SourceKind::of(&tracks, is_matched)).flatten();
    warnings.extend(idle_settings(&tracks, &settings));
    if settings.bitrate == Some(Bitrate::HighestThatFits) {
        settings.bitrate =
            Some(Bitrate::Fixed(bitrate::highest_that_fits(&tracks, &settings, solver)?));
    }
    let settings = &settings;
    warnings.extend(long::cut(&mut tracks, std::iter::empty(), settings, solver.search.progress)?);

    let tracks = problem::measure(tracks, settings, &mut skipped);
    let name_digits = keep.as_ref().map(|plan| plan.disc_names().digits());
    let mut discs = keep.as_mut().map(|plan| std::mem::take(&mut plan.discs)).unwrap_or_default();
    let (problem, resting) = match waiting {
        Some(_) => rotation::choose(tracks, &discs, settings)?,
        None => (Problem::from_sized(tracks, settings)?, 0),
    };
    if problem.tracks.is_empty() && discs.is_empty() {
        return Err(problem::nothing_usable(&skipped));
    }
    solver.search.progress.begin("Packing", None);
    if settings.explains {
        explain::explain(&problem, settings, solver);
    }
    let with_fair_shares = bound_words::with_fair_shares(&problem.model, settings, solver);
    let split = settings.arrangement.split(&problem, settings, solver.with_rest_of_time())?;

    let last_number = discs.iter().map(|disc| disc.number).max().unwrap_or(0);
    let Problem { tracks, model } = problem;
    drop(model);
    let (mut new_discs, left_out) = deal::deal(tracks, split.discs, last_number, &settings.medium);
    warnings.extend(settings.arrangement.finish(
        &mut new_discs,
        &discs,
        &left_out,
        &settings.medium,
    ));
    let replaced = discs
        .last()
        .filter(|_| settings.medium.is_refilled())
        .map(|disc| disc.tracks.iter().map(Track::song_id).collect());
    let mut repeats = keep.as_ref().is_some_and(|plan| plan.rules.repeats);
    if let (Some(waiting), Some(earlier), Some(kept)) = (waiting, &keep, &mut kept) {
        let stays =
            |disc: &Disc| new_discs.is_empty() || earlier.remarks.burned.contains(&disc.number);
        repeats |= waiting.retire(&mut discs, &new_discs, stays);
        kept.discs = discs.len();
    }
    let rules = Rules { repeats, ..settings.rules() }.widened_to_fit(&discs, &new_discs);
    let obstacle = left_out::obstacle(&left_out, &new_discs, settings);
    let lower_bound = discs.len() + split.lower_bound;
    discs.append(&mut new_discs);

    let mut request = settings.saved.clone().map(|saved| saved.anchored());
    if let Some(dropped @ [_, ..]) = keep.as_ref().map(Plan::dropped) {
        request.get_or_insert_default().dropped = dropped.to_vec();
    }
    Ok(Plan {
        algorithm: solver.algorithm.name().to_owned(),
        seed: solver.search.seed,
        medium: settings.medium.clone(),
        rules,
        lower_bound,
        optimal: lower_bound == discs.len(),
        bound_reason: split.reason,
        left_out: settings.discs.map(|_| left_out.len() + resting + not_considered.len()),
        kept,
        discs,
        skipped,
        warnings,
        convert: settings.convert(),
        title: settings.title.clone(),
        files: settings.files.clone(),
        request,
        name_digits,
        edited_from: None,
        file: None,
        remarks: Remarks {
            omitted,
            source_kind,
            with_fair_shares,
            obstacle,
            listed_and_left_out: [listed_names(&left_out), listed_names(&not_considered)].concat(),
            replaced,
            kept_file: keep.and_then(|plan| plan.file),
            burned: Default::default(),
        },
    })
}

/// Says so where a theme, an order or a preference has nothing to go by.
fn idle_settings(tracks: &[Track], settings: &Settings) -> Vec<Warning> {
    let mut causes = Vec::new();
    for (field, result) in [
        (settings.theme.map(Theme::field), "the discs have no themes"),
        (settings.order.field(), "the order is a shuffle"),
    ] {
        if let Some(field) = field
            && !tracks.is_empty()
            && !tracks.iter().any(|track| track.tags.has(field))
        {
            causes.push(format!("no track has a {}, so {result}", field.info().name));
        }
    }
    for query in settings
        .prefer
        .iter()
        .map(|query| query.among(tracks.iter()))
        .filter(|query| !tracks.iter().any(|track| query.matches(track)))
    {
        causes
            .push(format!("no track that could be chosen matches the preference {}", query.text()));
    }
    causes.into_iter().map(|cause| Warning::new(None, cause)).collect()
}

fn listed_names(tracks: &[Track]) -> Vec<String> {
    tracks.iter().filter(|track| track.measures.is_listed).map(Track::caption).collect()
}
