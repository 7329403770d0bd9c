//! Takes over the discs of an earlier plan, and finds which tracks of a library are on them.

mod evidence;
mod pairing;
mod whole_files;

pub use self::evidence::is_same_file;
use self::whole_files::Fate;
use super::albums;
use super::settings::Settings;
use crate::plan::{Disc, Kept, Plan, Rules};
use crate::{Error, Medium, Track, library, verify};

/// What is left to do after an earlier plan.
pub struct Remainder {
    pub kept: Kept,
    /// The library's tracks that are on the kept discs already, counted from its start.
    pub is_taken: Vec<bool>,
}

/// Puts the paths of moved files right in the `earlier` plan.
pub fn take_over(
    earlier: &mut Plan,
    tracks: &[Track],
    settings: &Settings,
) -> Result<Remainder, Error> {
    let (medium, rules) = (&settings.medium, settings.rules());
    let used_up = settings.rotates.then(|| twins_of(used_up(earlier, settings), tracks));
    let dropped = twins_of(earlier.dropped().iter(), tracks);
    let discs = &mut earlier.discs;
    let disc_count = discs.len();
    let mut burned: Vec<&mut Track> = discs.iter_mut().flat_map(|disc| &mut disc.tracks).collect();
    // Tracks that look alike then pair up in the order of their paths.
    burned.sort_by(|a, b| a.location.cmp(&b.location));
    let repeats = if earlier.rules.repeats { take_repeats(&mut burned) } else { Vec::new() };
    let partners =
        pairing::pair_up(&burned.iter().map(|track| &**track).collect::<Vec<_>>(), tracks);

    let mut fates = vec![Fate::Gone; burned.len()];
    let mut is_taken = whole_files::find_parts(&mut burned, tracks, &mut fates);
    for (index, partner) in partners.into_iter().enumerate() {
        let Some(partner) = partner else { continue };
        let old = &mut *burned[partner as usize];
        let new = &tracks[index];
        is_taken[index] = true;
        let fate = &mut fates[partner as usize];
        if old.location != new.location && evidence::is_same_file(old, new) {
            log::debug!("{} has moved to {}", old.description(), new.description());
            old.location = new.location.clone();
            *fate = Fate::Moved;
        } else if *fate == Fate::Gone {
            *fate = Fate::Found;
        }
    }
    for (first, repeat) in repeats {
        repeat.location = burned[first].location.clone();
    }
    if let Some(used_up) = used_up {
        is_taken = used_up.iter().map(Option::is_some).collect();
    }
    burned.iter_mut().for_each(|track| albums::follow_extras(track, medium));
    is_taken
        .iter_mut()
        .zip(dropped)
        .for_each(|(is_taken, is_dropped)| *is_taken |= is_dropped.is_some());
    if earlier.rules.group_by != rules.group_by {
        library::regroup(&mut burned, rules.group_by);
    }
    // Under the limit that they were made by, the discs stand with whatever was added by hand.
    let is_same_limit = (earlier.rules.group_by, earlier.rules.asked_limit())
        == (rules.group_by, rules.asked_limit());
    let max_per_album = if is_same_limit {
        earlier.rules.max_per_album.max(rules.max_per_album)
    } else {
        rules.max_per_album
    };
    check_fits(&earlier.medium, discs, medium, Rules { max_per_album, ..rules })?;
    let kept = Kept {
        discs: disc_count,
        moved: fates.iter().filter(|&&fate| fate == Fate::Moved).count(),
        gone: fates.iter().filter(|&&fate| fate == Fate::Gone).count(),
    };
    Ok(Remainder { kept, is_taken })
}

/// The tracks of a kept plan that cannot be packed again. Under rotation, only burned ones are.
pub fn used_up<'a>(
    plan: &'a Plan,
    settings: &Settings,
) -> impl Iterator<Item = &'a Track> + use<'a> {
    let rotates = settings.rotates;
    let discs = plan
        .discs
        .iter()
        .filter(move |disc| !rotates || plan.remarks.burned.contains(&disc.number));
    discs.flat_map(|disc| &disc.tracks)
}

/// Leaves one mention of each file in `sorted`. Returns the others, each with the index of that one.
fn take_repeats<'a>(sorted: &mut Vec<&'a mut Track>) -> Vec<(usize, &'a mut Track)> {
    let mut repeats = Vec::new();
    for track in std::mem::take(sorted) {
        let is_same =
            |it: &&mut Track| it.location == track.location && it.title() == track.title();
        if track.location.is_some() && sorted.last().is_some_and(is_same) {
            repeats.push((sorted.len() - 1, track));
        } else {
            sorted.push(track);
        }
    }
    repeats
}

/// For each of a library's `tracks`, which of the `known` ones it is.
pub fn twins_of<'a>(known: impl Iterator<Item = &'a Track>, tracks: &[Track]) -> Vec<Option<u32>> {
    pairing::pair_up(&known.collect::<Vec<_>>(), tracks)
}

/// A plan has one medium and one set of rules, and the kept discs must obey them too.
fn check_fits(old: &Medium, discs: &[Disc], medium: &Medium, rules: Rules) -> Result<(), Error> {
    // A stick no longer holds its earlier selections, so it may have changed in every way.
    if medium.is_refilled() && old.is_refilled() {
        return Ok(());
    }
    let mut faults = discs.iter().flat_map(|disc| verify::broken_limits(disc, medium, rules));
    let problem = medium.mismatch_with(old).or_else(|| Some(faults.next()?.to_string()));
    let Some(problem) = problem else { return Ok(()) };
    Err(Error::impossible(format!("the discs to keep do not suit these settings: {problem}"))
        .with_advice("leave out the medium and rules to use that plan's own"))
}
