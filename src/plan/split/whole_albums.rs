//! Each album on one disc. An album, or a part of one, is packed as if it were one long track.
//!
//! On cassettes the bins are sides, which are paired at the end.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::draft::{Draft, Split};
use super::parts::{self, Part};
use super::{album_order, mixed};
use crate::model::Placement;
use crate::plan::NonZeroUsize;
use crate::plan::problem::Problem;
use crate::util::human::count;
use crate::util::text::Text;
use crate::{Amount, Error, Request, Track, packing};

pub fn split(problem: &Problem, request: &Request) -> Result<Split, Error> {
    let albums = parts::cut_albums(problem, &request.medium);

    let request = &Request {
        search: request.search.with_part_of_time(if request.discs.is_none() { 3 } else { 5 }),
        ..request.clone()
    };
    let packer = AlbumPacker { problem, request };
    let max_bins =
        request.discs.map_or(usize::MAX, |discs| discs.get().saturating_mul(packer.sides()));
    let total: Amount = albums.iter().flatten().map(|part| part.room).sum();
    if request.medium.room_for_one().times(max_bins as u64).is_none_or(|room| total <= room) {
        let split = packer.pack(&albums)?;
        if split.discs.len() <= max_bins / packer.sides() {
            return Ok(split);
        }
    }
    let (chosen, bins) = packer.choose(albums, max_bins)?;
    packer.finish(&chosen, bins, None)
}

struct AlbumPacker<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
}

/// Which parts of large albums may not share a bin.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Apart {
    OfOneAlbum,
    /// Then no two albums can need their discs in opposite orders.
    All,
}

impl AlbumPacker<'_> {
    fn sides(&self) -> usize {
        self.request.medium.sides() as usize
    }

    fn pack(&self, albums: &[Vec<Part>]) -> Result<Split, Error> {
        let mut apart = if self.sides() == 2 { Apart::All } else { Apart::OfOneAlbum };
        loop {
            let (mut packed, is_exact) = self.pack_parts(albums, apart, None)?;
            if album_order::sort(&mut packed.discs, albums, self.sides()) || apart == Apart::All {
                // The parts count as given, as kept discs do.
                let is_proof = is_exact && (apart == Apart::OfOneAlbum || self.sides() == 2);
                let bins = std::mem::take(&mut packed.discs);
                return self.finish(albums, bins, is_proof.then_some(packed));
            }
            apart = Apart::All;
        }
    }

    /// Also says whether the parts had their true sizes. They have not where a bin would get too
    /// many tracks, and each part must then count as at least its share of that limit.
    fn pack_parts(
        &self,
        albums: &[Vec<Part>],
        apart: Apart,
        bins: Option<usize>,
    ) -> Result<(Split, bool), Error> {
        let request =
            Request { discs: bins.and_then(NonZeroUsize::new), ..self.container_request() };
        let parts: Vec<&Part> = albums.iter().flatten().collect();
        let mut stand_ins = Vec::new();
        for album in albums {
            let group = match apart {
                _ if album.len() == 1 => None,
                Apart::OfOneAlbum => self.problem.tracks[album[0].tracks.start].group.clone(),
                Apart::All => Some("split".into()),
            };
            stand_ins.extend(album.iter().map(|part| self.stand_in(part, group.clone())));
        }
        let max_tracks = self.problem.instance.limits().items;
        let split = self.pack_stand_ins(stand_ins.clone(), &parts, &request)?;
        if split.bins().iter().all(|bin| {
            bin.iter().map(|&part| parts[part].tracks.len()).sum::<usize>() <= max_tracks
        }) {
            return Ok((split, true));
        }
        let capacity = request.medium.capacity();
        // At this size, one track more than the limit cannot fit.
        let per_track = Amount::from(capacity.floor() / (max_tracks as u64 + 1) + 1);
        for (track, part) in stand_ins.iter_mut().zip(&parts) {
            let share = per_track.times(part.tracks.len() as u64).unwrap_or(capacity).min(capacity);
            track.set_room(Some(part.room.max(share)));
        }
        Ok((self.pack_stand_ins(stand_ins, &parts, &request)?, false))
    }

    fn pack_stand_ins(
        &self,
        stand_ins: Vec<Track>,
        parts: &[&Part],
        request: &Request,
    ) -> Result<Split, Error> {
        let mut problem = Problem::from_sized(stand_ins, request, self.problem.group_by)?;
        if !self.problem.ranks.is_empty() {
            problem.ranks = parts.iter().map(|part| self.rank(part)).collect();
        }
        mixed::split(&problem, request)
    }

    fn container_request(&self) -> Request<'_> {
        Request {
            medium: self.request.medium.as_container(),
            max_per_album: NonZeroUsize::MIN,
            max_tracks: None,
            has_fair_shares: false,
            prefer: Vec::new(),
            discs: None,
            ..self.request.clone()
        }
    }

    /// It has the tags of its first track, which themes and orders go by.
    fn stand_in(&self, part: &Part, group: Option<Text>) -> Track {
        let placement = Placement::taking(Some(part.room));
        Track {
            tags: self.problem.tracks[part.tracks.start].tags.clone(),
            group,
            placement: Some(Box::new(placement)),
            ..Track::default()
        }
    }

    /// An album is preferred as much as its most preferred track.
    fn rank(&self, part: &Part) -> u64 {
        self.problem
            .ranks
            .get(part.tracks.clone())
            .and_then(|ranks| ranks.iter().max().copied())
            .unwrap_or(0)
    }

    /// Fills `max_bins` with some of the albums. One that needs several bins is taken with all its
    /// parts or not at all: first if it is preferred, and otherwise only where bins are left over.
    fn choose(
        &self,
        albums: Vec<Vec<Part>>,
        max_bins: usize,
    ) -> Result<(Vec<Vec<Part>>, Vec<Draft>), Error> {
        let (mut chosen, mut large): (Vec<_>, Vec<_>) =
            albums.into_iter().partition(|parts| parts.len() == 1);
        large.sort_by_key(|parts| Reverse(parts.iter().map(|part| self.rank(part)).max()));
        let best_small = chosen.iter().map(|parts| self.rank(&parts[0])).max().unwrap_or(0);
        let mut free = max_bins;
        let mut taken: Vec<Vec<Part>> = large
            .extract_if(.., |parts| {
                parts.iter().any(|part| self.rank(part) > 0 && self.rank(part) >= best_small)
                    && reserve(&mut free, parts.len())
            })
            .collect();
        let mut bins = if free > 0 && !chosen.is_empty() {
            self.pack_parts(&chosen, Apart::All, Some(free))?.0.discs
        } else {
            Vec::new()
        };
        free -= bins.len();
        taken.extend(large.extract_if(.., |parts| reserve(&mut free, parts.len())));
        if bins.is_empty() && taken.is_empty() {
            let medium = &self.request.medium;
            return Err(Error::Impossible(format!(
                "no album fits whole on {}",
                count(max_bins / self.sides(), medium.noun())
            )));
        }
        let first_part = chosen.len();
        bins.extend(
            (first_part..)
                .zip(taken.iter().flatten())
                .map(|(part, _)| Draft { sides: vec![vec![part]], theme: None }),
        );
        chosen.append(&mut taken);
        album_order::sort(&mut bins, &chosen, self.sides());
        Ok((chosen, bins))
    }

    /// Turns bins of parts into discs of tracks. `proof` has a bound on the bins, if one is known.
    fn finish(
        &self,
        albums: &[Vec<Part>],
        bins: Vec<Draft>,
        proof: Option<Split>,
    ) -> Result<Split, Error> {
        let parts: Vec<&Part> = albums.iter().flatten().collect();
        let discs = bins.chunks(self.sides()).map(|sides| Draft {
            sides: sides
                .iter()
                .map(|side| {
                    side.sides[0].iter().flat_map(|&part| parts[part].tracks.clone()).collect()
                })
                .collect(),
            theme: sides[0].theme.clone(),
        });
        let mut split = Split { discs: discs.collect(), lower_bound: 0, reason: None };
        split.check(&self.problem.instance)?;
        let packed: HashSet<usize> = split.tracks().collect();
        let albums: Vec<&[Part]> = albums
            .iter()
            .map(Vec::as_slice)
            .filter(|parts| packed.contains(&parts[0].tracks.start))
            .collect();
        let min_bins = match proof {
            Some(proof) => proof.lower_bound,
            None => self.min_bins(&albums, bins.len())?,
        };
        let by_count = packed.len().div_ceil(self.problem.instance.limits().items);
        // Two albums that each need both sides cannot share a cassette.
        let by_long_albums =
            albums.iter().filter(|parts| self.sides() == 2 && parts.len() == 2).count();
        split.lower_bound = min_bins
            .div_ceil(self.sides())
            .max(by_count)
            .max(by_long_albums)
            .min(split.discs.len());
        if split.lower_bound > 1 {
            let fewer = count(split.lower_bound - 1, self.request.medium.noun());
            let parts = if albums.iter().any(|parts| parts.len() > 1) {
                ", and the parts of those that are too large,"
            } else {
                ""
            };
            split.reason = Some(format!("the whole albums{parts} do not fit on {fewer}"));
        }
        Ok(split)
    }

    /// A bound that holds wherever the large albums are cut, since their tracks are packed loose.
    fn min_bins(&self, albums: &[&[Part]], bins_found: usize) -> Result<usize, Error> {
        let mut items = Vec::new();
        for parts in albums {
            match parts {
                [whole] => items.push(self.stand_in(whole, None)),
                _ => items.extend(
                    parts.iter().flat_map(|part| self.problem.tracks[part.tracks.clone()].to_vec()),
                ),
            }
        }
        let request =
            Request { max_per_album: self.request.max_per_album, ..self.container_request() };
        let loose = Problem::from_sized(items, &request, self.problem.group_by)?;
        let quick = packing::lower_bound(loose.for_bounds()).bins;
        if quick.div_ceil(self.sides()) >= bins_found.div_ceil(self.sides())
            || !request.algorithm.searches()
        {
            return Ok(quick);
        }
        Ok(loose.bound(&request.algorithm.pack(&loose.instance, &request.search)).bins)
    }
}

fn reserve(free: &mut usize, bins: usize) -> bool {
    free.checked_sub(bins).map(|left| *free = left).is_some()
}
