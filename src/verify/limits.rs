//! The limits of a disc, with its sizes worked out afresh.

use crate::model::Side;
use crate::plan::fault::{Fault, FaultKind};
use crate::plan::rules::shares;
use crate::plan::{Disc, Rules};
use crate::{Amount, Medium, Track};

/// The limits that a disc breaks.
pub fn broken_limits(disc: &Disc, medium: &Medium, rules: Rules) -> Vec<Fault> {
    let mut kinds = if medium.has_two_sides() {
        side_faults(disc, medium)
    } else {
        overflow(disc, medium).into_iter().collect()
    };
    let limit = rules.max_tracks(medium);
    match disc.tracks.len() {
        0 => kinds.push(FaultKind::Empty),
        tracks if tracks > limit => kinds.push(FaultKind::TooManyTracks { tracks, limit }),
        _ => {}
    }
    kinds.extend(conflicts(disc, rules, |_| rules.max_per_album.get()));
    kinds.into_iter().map(|kind| Fault { noun: medium.noun(), ..disc.fault(None, kind) }).collect()
}

/// The groups of which a disc holds more than its fair share among `discs`.
pub fn unfair_shares(discs: &[Disc], rules: Rules) -> Vec<Fault> {
    let shares = shares(discs);
    let mut faults = Vec::new();
    for disc in discs {
        for kind in conflicts(disc, rules, |group| shares[group]) {
            // What is over the largest share is named as such already.
            if matches!(kind, FaultKind::Conflict { tracks, .. } if tracks <= rules.max_per_album.get())
            {
                faults.push(disc.fault(None, kind));
            }
        }
    }
    faults
}

fn conflicts(disc: &Disc, rules: Rules, limit_of: impl Fn(&str) -> usize) -> Vec<FaultKind> {
    let mut groups: Vec<&str> = disc.tracks.iter().filter_map(Track::group).collect();
    groups.sort_unstable();
    let crowded = groups.chunk_by(|a, b| a == b).filter(|same| same.len() > limit_of(same[0]));
    crowded
        .map(|same| FaultKind::Conflict {
            noun: rules.group_by.noun_for(&disc.tracks),
            group: same[0].to_owned(),
            tracks: same.len(),
            limit: limit_of(same[0]),
        })
        .collect()
}

fn overflow(disc: &Disc, medium: &Medium) -> Option<FaultKind> {
    let used = medium
        .used(disc.tracks.iter().filter_map(|track| medium.size(track).max(track.room())))
        .max(disc.used);
    over("it", used - medium.capacity(), medium)
}

fn side_faults(disc: &Disc, medium: &Medium) -> Vec<FaultKind> {
    let mut kinds = Vec::new();
    if disc.tracks.iter().any(|track| track.side().is_none())
        || !disc.tracks.is_sorted_by_key(Track::side)
    {
        kinds.push(FaultKind::BadSides);
    }
    for side in Side::BOTH {
        let tracks = disc.tracks.iter().filter(|track| track.side() == Some(side));
        let length = medium.side_length(tracks.clone()).max(tracks.filter_map(Track::room).sum());
        kinds.extend(over(
            &format!("side {}", side.letter()),
            length - medium.side_capacity(),
            medium,
        ));
    }
    kinds
}

fn over(subject: &str, excess: Amount, medium: &Medium) -> Option<FaultKind> {
    (excess > Amount::ZERO).then(|| {
        let shown = format!(
            "{subject} is over the capacity of {} by {}",
            medium.name(),
            medium.describe(excess)
        );
        FaultKind::Overfull { excess, shown }
    })
}
