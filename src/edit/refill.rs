//! Fills the room on discs from the plan's sources, by its choices and rules.

use super::find;
use std::cmp::Reverse;

use foldhash::HashSet;

use super::editor::Editor;
use super::insert::Inserter;
use crate::library::Query;
use crate::model::{Side, are_of_one_album};
use crate::pack::history::rotation;
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::packing::fill::Filler;
use crate::util::random::Random;
use crate::util::text::Text;
use crate::{Amount, Disc, Error, Track};

/// Without other changes, every disc that may get a track is filled.
///
/// No match of `unwanted` is taken: a user who drops an artist wants no other song of theirs.
pub fn refill(editor: &mut Editor, unwanted: &[Query], past: &[Disc]) -> Result<(), Error> {
    if editor.plan.rules.in_order {
        return Err(Error::Impossible(
            "this plan keeps the order of its sources, which other songs would break; add the \
             song that you want"
                .into(),
        ));
    }
    let discs: Vec<usize> = if editor.changed.is_empty() {
        editor.open_discs()
    } else {
        editor.changed.iter().copied().collect()
    };
    let before = editor.changes.len();
    let mut candidates = editor.reader.candidates(editor.plan)?;
    editor.learn_covers(&candidates);
    let known = candidates.iter().chain(editor.plan.dropped());
    let unwanted: Vec<Query> = unwanted
        .iter()
        .filter(|query| find::numbers_in(query).is_none())
        .map(|query| query.among(known.clone()))
        .collect();
    let is_wanted = |track: &Track| !unwanted.iter().any(|query| query.matches(track));
    if editor.plan.rules.whole_albums {
        let albums = candidates.chunk_by(are_of_one_album);
        with_albums(
            editor,
            &discs,
            albums.filter(|album| album.iter().all(is_wanted)).collect(),
            past,
        )?;
    } else {
        candidates.retain(is_wanted);
        with_tracks(editor, &discs, candidates, past)?;
    }
    if editor.changes.len() == before {
        editor
            .notes
            .push("the sources have no other track that fits the free space and the limits".into());
    }
    Ok(())
}

fn with_tracks(
    editor: &mut Editor,
    discs: &[usize],
    mut tracks: Vec<Track>,
    past: &[Disc],
) -> Result<(), Error> {
    let plan = &*editor.plan;
    let medium = &plan.medium;
    let medium_sides = medium.side_names();
    let sides = medium_sides.len();
    let candidates = tracks.len();
    let mut slots = vec![Vec::new(); sides * discs.len()];
    for (index, &disc) in discs.iter().enumerate() {
        for mut track in plan.discs[disc].tracks.iter().cloned() {
            slots[sides * index + usize::from(track.side() == Some(Side::B))].push(tracks.len());
            track.set_room(track.room().max(medium.size(&track)));
            tracks.push(track);
        }
    }
    let prefer = plan.request.clone().unwrap_or_default().preferences()?;
    let mut problem = Problem::from_sized(tracks, &Request { prefer, ..Request::of_plan(plan) })?;
    rotation::prefer_oldest(&mut problem.model.ranks, &rotation::last_uses(past, &problem.tracks));
    let mut filler = Filler::new(&problem.model.instance, &slots, sides);
    let mut random = Random::new(plan.seed);
    problem.model.tiers(0..candidates).iter().for_each(|tier| filler.add(tier, &mut random));

    let (mut added, mut added_to) = (Vec::new(), Vec::new());
    for (slot, items) in filler.into_slots().into_iter().enumerate() {
        let disc = discs[slot / sides];
        let side = medium_sides[slot % sides];
        for item in items.into_iter().filter(|&item| item < candidates) {
            let mut track = problem.tracks[item].clone();
            track.set_side(side);
            added.push(track.clone());
            added_to.push(disc);
            let tracks = editor.tracks_to_change(disc)?;
            tracks.insert(place_for(&track, tracks), track);
        }
    }
    editor.note_as_added(&added, &added_to);
    Ok(())
}

/// Late on its side, away from its own artist, and leaving the disc's first and last in place.
fn place_for(track: &Track, tracks: &[Track]) -> usize {
    /// A longer search would make a stick of one artist slow to refill.
    const MAX_PLACES_TRIED: usize = 100;
    let start = tracks.partition_point(|other| other.side() < track.side());
    let end = tracks.partition_point(|other| other.side() <= track.side());
    let inner = start.max(1)..=end.min(tracks.len().saturating_sub(1));
    let apart = inner.clone().rev().take(MAX_PLACES_TRIED).find(|&at| {
        tracks[at - 1..=at]
            .iter()
            .all(|other| other.artist().is_none() || other.artist() != track.artist())
    });
    apart.or(inner.last()).unwrap_or(end)
}

fn with_albums(
    editor: &mut Editor,
    discs: &[usize],
    mut albums: Vec<&[Track]>,
    past: &[Disc],
) -> Result<(), Error> {
    let prefer = editor.plan.request.clone().unwrap_or_default().preferences()?;
    let begun: HashSet<Text> =
        editor.plan.tracks().filter_map(|track| track.group.clone()).collect();
    let limit = editor.plan.rules.asked_limit().number().get();
    albums.retain(|album| {
        album.len() <= limit && album[0].group().is_none_or(|group| !begun.contains(group))
    });
    let openers: Vec<Track> = albums.iter().map(|album| album[0].clone()).collect();
    let last_uses = rotation::last_uses(past, &openers);
    let mut albums: Vec<(usize, &[Track])> = last_uses.into_iter().zip(albums).collect();
    albums.sort_by_cached_key(|&(last_use, album)| {
        Reverse((
            Reverse(last_use),
            Query::ranks(&prefer, album).into_iter().max(),
            album.iter().filter_map(Track::room).sum::<Amount>(),
        ))
    });
    editor.add_up();
    let mut inserter = Inserter::new(editor.plan, &editor.covers);
    let (mut added, mut added_to) = (Vec::new(), Vec::new());
    for (_, album) in albums {
        let payload: Amount = album.iter().filter_map(|it| editor.plan.medium.payload(it)).sum();
        let takes_it = |&&disc: &&usize| {
            payload <= inserter.free(disc) && inserter.try_append(disc, album).is_ok()
        };
        if let Some(&disc) = discs.iter().find(takes_it) {
            added.extend_from_slice(album);
            added_to.resize(added.len(), disc);
        }
    }
    let insertions = inserter.finish();
    editor.put(insertions)?;
    editor.note_as_added(&added, &added_to);
    Ok(())
}
