//! Each album on one disc. An album, or a part of one, is packed as if it were one long track.
//!
//! On cassettes the bins are sides, which are paired at the end.

use std::cmp::Reverse;
use std::num::NonZeroUsize;

use foldhash::HashSet;

use super::draft::{Draft, Split};
use super::parts::Part;
use super::selection::Mixer;
use super::{album_order, mixed, parts};
use crate::medium::scaled::{Bin, Piece, ScaledInstance};
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::packing::Search;
use crate::util::human::count;
use crate::{Amount, Error, Track, packing};

pub fn split(problem: &Problem, request: &Request, search: Search) -> Result<Split, Error> {
    let instance = &problem.model.instance;
    let is_limit_too_low = instance.groups().largest().len() > instance.limits().per_group;
    if is_limit_too_low
        && (request.medium.has_two_sides() || request.discs == Some(NonZeroUsize::MIN))
    {
        return Err(Error::conflict(
            "an album cannot stay whole here and also be limited to fewer tracks than it has",
            "drop --max-per-album or --whole-albums",
        ));
    }
    let albums = parts::cut_albums(problem, &request.medium);
    let search = search.with_part_of_time(if request.discs.is_none() { 4 } else { 6 });
    let packer = AlbumPacker { problem, request, search };
    let max_bins =
        request.discs.map_or(usize::MAX, |discs| discs.get().saturating_mul(packer.sides()));
    let total: Amount = albums.iter().flatten().map(|part| part.room).sum();
    if problem.room_for_one.times(max_bins as u64).is_none_or(|room| total <= room) {
        let mut split = packer.pack(&albums)?;
        if let Some(others) = parts::for_all(problem, &request.medium, &albums) {
            let other = packer.pack(&others)?;
            // The bound must hold for either way of cutting.
            let is_weaker = other.lower_bound < split.lower_bound;
            if other.discs.len() <= split.discs.len() {
                split = if is_weaker { other } else { Split { discs: other.discs, ..split } };
            }
        }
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
    search: Search<'a>,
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
                // The bound holds only for this way of cutting the albums.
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
        let parts: Vec<&Part> = albums.iter().flatten().collect();
        let mut pieces = Vec::new();
        for album in albums {
            let group = match apart {
                _ if album.len() == 1 => None,
                Apart::OfOneAlbum => self.first_track(&album[0]).group(),
                Apart::All => Some("split"),
            };
            pieces.extend(album.iter().map(|part| self.piece(part, group)));
        }
        let max_tracks = self.problem.model.instance.limits().items;
        let split = self.pack_pieces(&pieces, &parts, bins)?;
        let tracks_in =
            |bin: &Vec<usize>| bin.iter().map(|&it| parts[it].tracks.len()).sum::<usize>();
        if split.bins().iter().all(|bin| tracks_in(bin) <= max_tracks) {
            return Ok((split, true));
        }
        let room = self.problem.room_for_one;
        let per_track = size_that_fits_just(max_tracks as u64, room);
        for (piece, part) in pieces.iter_mut().zip(&parts) {
            let share = per_track.times(part.tracks.len() as u64).unwrap_or(room).min(room);
            piece.size = part.room.max(share);
        }
        Ok((self.pack_pieces(&pieces, &parts, bins)?, false))
    }

    fn pack_pieces(
        &self,
        pieces: &[Piece],
        parts: &[&Part],
        bins: Option<usize>,
    ) -> Result<Split, Error> {
        let mut model = ScaledInstance::new(pieces.iter().copied(), self.bin(1))?;
        if !self.problem.model.ranks.is_empty() {
            model.ranks = parts.iter().map(|part| self.rank(part)).collect();
            model.lowest_wanted_rank = self.problem.model.lowest_wanted_rank;
        }
        let tracks: Vec<&Track> = parts.iter().map(|part| self.first_track(part)).collect();
        let mixer = Mixer {
            sides: 1,
            has_fair_shares: false,
            bins,
            ..Mixer::new(self.request, self.search)
        };
        mixed::split(&model, &tracks, mixer)
    }

    /// A disc, or one side of a cassette.
    fn bin(&self, per_group: usize) -> Bin {
        Bin { room: self.problem.room_for_one, per_group, items: usize::MAX }
    }

    fn first_track(&self, part: &Part) -> &Track {
        &self.problem.tracks[part.tracks.start]
    }

    fn piece<'p>(&'p self, part: &Part, group: Option<&'p str>) -> Piece<'p> {
        Piece { size: part.room, group, artist: self.first_track(part).artist() }
    }

    /// An album is preferred as much as its most preferred track.
    fn rank(&self, part: &Part) -> u64 {
        self.problem
            .model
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
        let is_preferred = |part: &Part| self.rank(part) > 0 && self.rank(part) >= best_small;
        let mut taken = Vec::new();
        let mut waiting = Vec::new();
        for parts in large {
            if parts.iter().any(is_preferred) && parts.len() <= free {
                free -= parts.len();
                taken.push(parts);
            } else {
                waiting.push(parts);
            }
        }
        let mut bins = if free > 0 && !chosen.is_empty() {
            self.pack_parts(&chosen, Apart::All, Some(free))?.0.discs
        } else {
            Vec::new()
        };
        free -= bins.len();
        for parts in waiting {
            if parts.len() <= free {
                free -= parts.len();
                taken.push(parts);
            }
        }
        if bins.is_empty() && taken.is_empty() {
            return Err(Error::impossible("every album is too large to fit whole")
                .with_advice("use a larger medium or more --discs, or drop --whole-albums"));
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
        mut bins: Vec<Draft>,
        proof: Option<Split>,
    ) -> Result<Split, Error> {
        album_order::join_parts_across_bins(&mut bins, albums);
        let mut albums = albums.to_vec();
        parts::where_they_fit(self.problem, &self.request.medium, &mut albums, &bins);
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
        split.check(&self.problem.model.instance)?;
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
        let by_count = packed.len().div_ceil(self.problem.model.instance.limits().items);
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
            split.reason = Some(format!("the whole albums need more than {fewer}"));
        }
        Ok(split)
    }

    /// A bound that holds wherever the large albums are cut, since their tracks are packed loose.
    fn min_bins(&self, albums: &[&[Part]], bins_found: usize) -> Result<usize, Error> {
        let mut items = Vec::new();
        for parts in albums {
            match parts {
                [whole] => items.push(self.piece(whole, None)),
                _ => items.extend(
                    parts
                        .iter()
                        .flat_map(|part| &self.problem.tracks[part.tracks.clone()])
                        .map(Piece::from),
                ),
            }
        }
        let loose = ScaledInstance::new(
            items.into_iter(),
            self.bin(self.problem.model.instance.limits().per_group),
        )?;
        let quick = packing::lower_bound(loose.for_bounds()).bins;
        if quick.div_ceil(self.sides()) >= bins_found.div_ceil(self.sides())
            || !self.request.algorithm.searches()
        {
            return Ok(quick);
        }
        Ok(loose.bound(&self.request.algorithm.pack(&loose.instance, &self.search)).bins)
    }
}

/// A size with few digits, of which `count` fit into `room`, and one more does not.
fn size_that_fits_just(count: u64, room: Amount) -> Amount {
    let scales = (0..18).map(|decimals| 10u64.pow(decimals));
    let mut sizes = scales.filter_map(|scale| {
        Some(Amount::from(room.times(scale)?.floor() / (count + 1) + 1).over(scale))
    });
    sizes.find(|size| size.times(count).is_some_and(|all| all <= room)).unwrap_or(room.over(count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_track_limit_becomes_a_size_in_any_unit() {
        for (room, size) in [(1000, "112"), (1, "0.12")] {
            assert_eq!(size_that_fits_just(8, room.into()).to_string(), size);
        }
    }
}
