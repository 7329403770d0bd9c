//! The tracks of a disc, as `show` prints them.

use crate::util::human::{clock, count, percent};
use crate::{Disc, Plan, Track};

/// A heading and a line for each track that is `wanted`. Empty if none is.
pub fn lines(plan: &Plan, disc: &Disc, wanted: impl Fn(&Track) -> bool) -> Vec<String> {
    let width = disc.tracks.len().to_string().len().max(2);
    let mut lines = Vec::new();
    let mut side = None;
    for (track, position) in disc.tracks.iter().zip(1..).filter(|(track, _)| wanted(track)) {
        if lines.is_empty() {
            lines.push(heading(plan, disc));
        }
        if let Some(new_side) = track.side().filter(|&it| side.replace(it) != Some(it)) {
            let length = plan
                .medium
                .side_length(disc.tracks.iter().filter(|it| it.side() == Some(new_side)));
            lines.push(format!("  Side {}, {}", new_side.letter(), plan.medium.describe(length)));
        }
        lines.push(format!("  {position:>width$}  {}", describe(track)));
    }
    lines
}

/// `Summer: 21 tracks, 1:18:40, 99.9% full`
pub fn heading(plan: &Plan, disc: &Disc) -> String {
    let millis = disc.tracks.iter().try_fold(0u64, |sum, track| sum.checked_add(track.millis()?));
    let parts = [
        Some(count(disc.tracks.len(), plan.item_noun())),
        // An audio CD or a cassette plays its gaps too.
        if plan.medium.has_gaps() {
            Some(plan.medium.describe(disc.used))
        } else {
            millis.map(clock)
        },
        Some(format!("{} full", percent(plan.medium.share(disc.used)))),
    ];
    format!(
        "{}: {}",
        plan.label_of(disc),
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    )
}

fn describe(track: &Track) -> String {
    match (track.millis(), track.group()) {
        (Some(millis), _) => format!("{} ({})", track.caption(), clock(millis)),
        (None, Some(group)) if !track.is_music() => format!("{} ({group})", track.caption()),
        _ => track.caption(),
    }
}
