//! Finds room for tracks without touching the discs, so that thousands can go in at once.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::fit;
use super::fit::Covers;
use crate::model::{Side, are_of_one_album};
use crate::plan::disc::Slot;
use crate::util::human::count;
use crate::{Amount, Disc, FaultKind, Plan, Track};

/// For each disc by its index, tracks and the positions that they go before.
pub type Insertions = BTreeMap<usize, Vec<(usize, Track)>>;

pub struct Inserter<'a> {
    plan: &'a Plan,
    covers: &'a Covers,
    /// For each disc, what is used with the tracks that are waiting.
    used: Vec<Amount>,
    /// The albums that have their folder on a disc, by its index.
    folders: HashSet<(usize, Option<&'a str>)>,
    waiting: Insertions,
}

/// Why tracks do not fit on a disc.
pub enum Shortage {
    Space(Amount),
    Tracks {
        limit: usize,
    },
    /// They would fit a cassette only with an album on both of its sides.
    SplitsAlbum,
}

impl Shortage {
    /// As the end of a sentence about the disc.
    pub fn describe(&self, plan: &Plan) -> String {
        match *self {
            Self::Space(excess) => format!("would be too full by {}", plan.medium.describe(excess)),
            Self::Tracks { limit } => format!("may hold only {}", count(limit, plan.item_noun())),
            Self::SplitsAlbum => "would change sides in the middle of an album".to_owned(),
        }
    }
}

impl<'a> Inserter<'a> {
    /// Every disc of the plan must have been added up.
    pub fn new(plan: &'a Plan, covers: &'a Covers) -> Self {
        let in_folders = Slot::before_each(&plan.discs).filter(|(_, it)| it.on_album().is_some());
        Self {
            plan,
            covers,
            used: plan.discs.iter().map(|disc| disc.used).collect(),
            folders: in_folders.map(|(slot, track)| (slot.disc, track.group())).collect(),
            waiting: Insertions::new(),
        }
    }

    pub fn free(&self, disc: usize) -> Amount {
        self.plan.medium.capacity() - self.used[disc]
    }

    /// At the end of the disc, or at the end of side A if only that has room.
    pub fn try_append(&mut self, disc: usize, tracks: &'a [Track]) -> Result<(), Shortage> {
        let present = &self.plan.discs[disc].tracks;
        let end = Slot { disc, position: present.len(), side: None };
        if !self.plan.medium.has_two_sides() {
            return self.try_insert(end, tracks);
        }
        let turn = present.partition_point(|track| track.side() == Some(Side::A));
        self.try_insert(Slot { side: Some(Side::B), ..end }, tracks).or_else(|shortage| {
            self.try_insert(Slot { disc, position: turn, side: Some(Side::A) }, tracks)
                .or(Err(shortage))
        })
    }

    /// `tracks` are one track, or several of one album.
    pub fn try_insert(&mut self, slot: Slot, tracks: &'a [Track]) -> Result<(), Shortage> {
        let Plan { medium, rules, discs, .. } = self.plan;
        let waiting = self.waiting.get(&slot.disc).map_or(&[][..], Vec::as_slice);
        let limit = rules.max_tracks(medium);
        if discs[slot.disc].tracks.len() + waiting.len() + tracks.len() > limit {
            return Err(Shortage::Tracks { limit });
        }
        let arriving = tracks.iter().map(|track| {
            let mut track = track.clone();
            track.set_side(slot.side);
            (slot.position, track)
        });
        let used = if medium.has_two_sides() {
            let all = waiting.iter().cloned().chain(arriving.clone()).collect();
            self.try_on_cassette(&discs[slot.disc], all, tracks.len() > 1)?
        } else {
            self.used[slot.disc] + self.cost(slot.disc, tracks)
        };
        if used > medium.capacity() {
            return Err(Shortage::Space(used - medium.capacity()));
        }
        self.used[slot.disc] = used;
        self.folders.insert((slot.disc, tracks[0].group()));
        self.waiting.entry(slot.disc).or_default().extend(arriving);
        Ok(())
    }

    fn cost(&self, disc: usize, tracks: &[Track]) -> Amount {
        let medium = &self.plan.medium;
        let rooms = tracks.iter().map(|it| it.room().unwrap_or_default() - medium.folder_size(it));
        let album = tracks[0].group();
        let folder = if tracks[0].on_album().is_some() && !self.folders.contains(&(disc, album)) {
            medium.album_size(album.and_then(|album| self.covers.get(album)))
        } else {
            Amount::ZERO
        };
        rooms.sum::<Amount>() + folder
    }

    /// Where a cassette turns over depends on all its tracks. They are few, so a copy is tried.
    fn try_on_cassette(
        &self,
        disc: &Disc,
        arriving: Vec<(usize, Track)>,
        is_album: bool,
    ) -> Result<Amount, Shortage> {
        let mut trial = disc.clone();
        merge(&mut trial.tracks, arriving);
        let result =
            fit::recount(&mut trial, &self.plan.medium, self.plan.rules, self.covers, None);
        let turns_within = |pair: &[Track]| {
            pair[0].side() != pair[1].side() && are_of_one_album(&pair[0], &pair[1])
        };
        match result.map_err(|fault| fault.kind) {
            Err(FaultKind::Overfull { excess, .. }) => Err(Shortage::Space(excess)),
            _ if is_album && trial.tracks.windows(2).any(turns_within) => {
                Err(Shortage::SplitsAlbum)
            }
            _ => Ok(trial.used),
        }
    }

    pub fn finish(self) -> Insertions {
        self.waiting
    }
}

/// Puts each of the `arriving` tracks before the one that has its position now.
pub fn merge(tracks: &mut Vec<Track>, mut arriving: Vec<(usize, Track)>) {
    arriving.sort_by_key(|(position, track)| (*position, track.side()));
    let mut present = std::mem::take(tracks).into_iter();
    let mut taken = 0;
    for (position, track) in arriving {
        tracks.extend(present.by_ref().take(position - taken));
        taken = position;
        tracks.push(track);
    }
    tracks.extend(present);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_refer_to_the_disc_as_it_was() {
        let mut tracks = ["b", "d"].map(Track::new).to_vec();
        let arriving = [(2, "e"), (0, "a"), (2, "f"), (1, "c")];
        merge(&mut tracks, arriving.map(|(at, title)| (at, Track::new(title))).to_vec());
        assert_eq!(tracks.iter().filter_map(Track::title).collect::<String>(), "abcdef");
    }
}
