//! The steps from a library to a plan.

use std::time::Instant;

use super::problem::{self, Problem};
use super::{
    Disc, Plan, Remarks, Request, Theme, albums, bitrate, bound_words, choice, deal, left_out,
    split,
};
use crate::{Error, Library, Track, Warning};

impl Plan {
    /// Packs a library. The packing is checked against every rule before it is returned.
    pub fn new(library: Library, request: &Request) -> Result<Self, Error> {
        let kept_discs = request.keep.map(|earlier| earlier.discs.clone()).unwrap_or_default();
        Self::build(library, request, kept_discs).map_err(Error::released)
    }

    /// The same with errors that carry their data. `discs` are those of `request.keep`, which a
    /// caller that owns that plan can hand over in place of a copy.
    pub(crate) fn build(
        mut library: Library,
        request: &Request,
        mut discs: Vec<Disc>,
    ) -> Result<Self, Error> {
        let started = request.started.unwrap_or_else(Instant::now);
        let (omitted, kept) = choice::choose_for(request, &mut library, &mut discs)?;
        let Library { tracks, mut skipped, mut warnings, group_by } = library;
        warnings.extend(idle_settings(&tracks, request));
        let request = &if request.chooses_bitrate {
            bitrate::highest_that_fits(&tracks, request, group_by, started)?
        } else {
            request.clone()
        };

        let problem = Problem::new(tracks, request, group_by, &mut skipped)?;
        if problem.tracks.is_empty() && discs.is_empty() {
            return Err(problem::nothing_usable(&skipped));
        }
        request.search.progress.begin("Packing", None);
        let with_fair_shares =
            if request.wants_advice && !request.has_whole_albums && !request.is_in_order {
                bound_words::with_fair_shares(&problem, request)
            } else {
                None
            };
        let search = request.search.with_rest_of_time(started);
        let split = split::split(&problem, &Request { search, ..request.clone() })?;

        let last_number = discs.iter().map(|disc| disc.number).max().unwrap_or(0);
        let (mut new_discs, left_out) =
            deal::deal(problem.into_tracks(), split.discs, last_number, &request.medium);
        if request.has_whole_albums {
            let covers = albums::covers(new_discs.iter().flat_map(|disc| &disc.tracks));
            new_discs
                .iter_mut()
                .for_each(|disc| albums::open_folders(disc, &covers, &request.medium));
            warnings.extend(split::split_albums(&new_discs, &request.medium));
        }
        let rules = request.rules(group_by).widened_to_fit(&discs, &new_discs);
        let obstacle = left_out::obstacle(&left_out, &new_discs, request);
        let lower_bound = discs.len() + split.lower_bound;
        discs.append(&mut new_discs);
        Ok(Self {
            algorithm: request.algorithm.name().to_owned(),
            seed: request.search.seed,
            medium: request
                .medium
                .holding_for(request.keep.map_or(&request.medium, |earlier| &earlier.medium)),
            rules,
            lower_bound,
            optimal: lower_bound == discs.len(),
            bound_reason: split.reason,
            left_out: request.discs.map(|_| left_out.len()),
            kept,
            discs,
            skipped,
            warnings,
            convert: request.convert,
            title: request.title.clone(),
            request: request.to_save(),
            remarks: Remarks {
                omitted,
                with_fair_shares,
                obstacle,
                listed_and_left_out: listed_names(&left_out),
            },
        })
    }
}

/// Says so where a theme, an order or a preference has nothing to go by.
fn idle_settings(tracks: &[Track], request: &Request) -> Vec<Warning> {
    let mut causes = Vec::new();
    for (field, result) in [
        (request.theme.map(Theme::field), "the discs have no themes"),
        (request.order.field(), "the order is a shuffle"),
    ] {
        if let Some(field) = field
            && !tracks.is_empty()
            && !tracks.iter().any(|track| track.tags.has(field))
        {
            causes.push(format!("no track has a {}, so {result}", field.info().name));
        }
    }
    for query in request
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
