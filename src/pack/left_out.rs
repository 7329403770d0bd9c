//! Why the tracks that were not chosen are on no disc.

use super::settings::Settings;
use crate::{Amount, Disc, Track};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Obstacle {
    #[default]
    Room,
    GroupLimit,
    TrackLimit,
}

/// A rule is to blame where a disc has room for a typical one of the tracks.
pub fn obstacle(left_out: &[Track], discs: &[Disc], settings: &Settings) -> Obstacle {
    let medium = &settings.medium;
    let mut rooms: Vec<Amount> = left_out.iter().filter_map(Track::room).collect();
    if rooms.is_empty() {
        return Obstacle::Room;
    }
    let middle = rooms.len() / 2;
    let typical = *rooms.select_nth_unstable(middle).1;
    let max_tracks = settings.rules().max_tracks(medium);
    let mut roomy = discs
        .iter()
        .filter(|disc| typical <= (medium.capacity() - disc.used).over(medium.sides()))
        .peekable();
    if roomy.peek().is_none() {
        Obstacle::Room
    } else if roomy.all(|disc| disc.tracks.len() >= max_tracks) {
        Obstacle::TrackLimit
    } else if discs.iter().all(|disc| disc.most_of_a_group() < settings.album_limit.number().get())
    {
        Obstacle::Room
    } else {
        Obstacle::GroupLimit
    }
}
