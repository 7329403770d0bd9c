//! Turns tracks into the integers that the algorithms work on.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::{Request, albums};
use crate::error::{Measure, Refusal};
use crate::library::{Query, artist_key};
use crate::medium::conversion::Treatment;
use crate::medium::{Unit, layout};
use crate::model::Measures;
use crate::model::units::gcd;
use crate::packing::{self, Bound, Instance, Item, Limits, Packing, Reason};
use crate::util::text::Interner;
use crate::{Amount, Error, GroupBy, Medium, Skipped, Track};

/// The tracks that can be packed, each with its size, and the same as an instance.
pub struct Problem {
    pub tracks: Vec<Track>,
    pub instance: Instance,
    /// Where sizes had to be rounded up, the instance with sizes rounded down. Only its bounds hold.
    relaxed: Option<Instance>,
    /// How many atoms of an [`Amount`] make one unit of the instance.
    unit: u128,
    pub group_by: GroupBy,
    /// For each track, how much it is preferred. Empty if none is.
    pub ranks: Vec<u64>,
}

impl Problem {
    /// Tracks that lack the medium's measure, or fit no disc, go to `skipped`.
    pub fn new(
        mut tracks: Vec<Track>,
        request: &Request,
        group_by: GroupBy,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Self, Error> {
        let medium = &request.medium;
        let needed = if request.convert.is_some() { Measure::Time } else { medium.measure() };
        tracks.par_iter_mut().for_each(|track| place(track, request));

        // A file that cannot be timed is only skipped; a missing column needs advice.
        if !tracks.is_empty()
            && tracks.iter().all(|track| {
                track.room().is_none()
                    && (medium.unit == Unit::Units || !track.measures.are_from_file)
            })
            && request.keep.is_none()
        {
            return Err(missing_measure(&tracks, medium, needed).into());
        }

        // The longer path in an album's folder takes room too.
        let for_folder =
            if request.has_whole_albums && medium.unit == Unit::Bytes && !medium.is_abstract() {
                medium.album_size(None) + 2048.into()
            } else {
                Amount::ZERO
            };
        let largest = medium.room_for_one() - for_folder;
        let unusable =
            tracks.extract_if(.., |track| track.room().is_none_or(|size| size > largest));
        skipped.extend(unusable.map(|track| {
            let reason = match track.room().and(medium.payload(&track)) {
                Some(payload) => {
                    let part = if medium.sides() == 2 { "a side of " } else { "" };
                    format!(
                        "{} does not fit {part}{}",
                        medium.describe(payload),
                        medium.indefinite_name()
                    )
                }
                None => format!("its {} is unknown", needed.noun()),
            };
            track.skip(reason)
        }));
        if request.has_whole_albums {
            albums::prepare(&mut tracks, medium);
        }
        Self::from_sized(tracks, request, group_by)
    }

    /// Each track has its room already.
    pub fn from_sized(
        tracks: Vec<Track>,
        request: &Request,
        group_by: GroupBy,
    ) -> Result<Self, Error> {
        let common = tracks.iter().map(atoms).fold(0, gcd).max(1);
        let room = request.medium.room().atoms();
        let coarseness = (room / common).div_ceil(Limits::MAX_CAPACITY.into()).max(1);
        let unit = common * coarseness;

        let mut groups = Interner::by(|group| Some(group.to_owned()));
        let mut artists = Interner::by(artist_key);
        let labels: Vec<_> = tracks
            .iter()
            .map(|track| (groups.of(track.group()), artists.of(track.artist())))
            .collect();
        let rules = request.rules(group_by);
        let max_tracks = rules.max_tracks(&request.medium);
        let instance = |capacity: u128, round: fn(u128, u128) -> u128| {
            let capacity = capacity.clamp(1, Limits::MAX_CAPACITY.into());
            let items = tracks.iter().zip(&labels).map(|(track, &(group, family))| Item {
                size: round(atoms(track), unit).min(capacity) as u64,
                group,
                family,
            });
            let limits = Limits::new(capacity as u64).with_per_group(rules.max_per_album.get());
            Instance::new(items, limits.with_items(max_tracks))
                .map_err(|error| Error::Impossible(error.to_string()))
        };
        let relaxed = (coarseness > 1)
            .then(|| instance(room / unit, |size, unit| size / unit))
            .transpose()?;
        Ok(Self {
            instance: instance(room / unit, u128::div_ceil)?,
            relaxed,
            unit,
            group_by,
            ranks: Query::ranks(&request.prefer, &tracks),
            tracks,
        })
    }

    /// The same problem with only the `chosen` tracks, which are in rising order.
    pub fn restricted_to(&self, chosen: &[usize]) -> Self {
        Self {
            tracks: chosen.iter().map(|&index| self.tracks[index].clone()).collect(),
            instance: self.instance.restricted_to(chosen),
            relaxed: self.relaxed.as_ref().map(|relaxed| relaxed.restricted_to(chosen)),
            unit: self.unit,
            group_by: self.group_by,
            ranks: Vec::new(),
        }
    }

    pub fn into_tracks(self) -> Vec<Track> {
        self.tracks
    }

    /// An amount in the units of the instance, rounded up.
    pub fn units_of(&self, amount: Amount) -> u64 {
        amount.atoms().div_ceil(self.unit).try_into().unwrap_or(u64::MAX)
    }

    /// These tracks by their ranks, the most preferred first.
    pub fn tiers(&self, items: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut items: Vec<usize> = items.collect();
        items.sort_by_key(|&item| Reverse(self.ranks.get(item)));
        items
            .chunk_by(|&a, &b| self.ranks.get(a) == self.ranks.get(b))
            .map(<[usize]>::to_vec)
            .collect()
    }

    /// The instance whose bounds hold for the real sizes.
    pub fn for_bounds(&self) -> &Instance {
        self.relaxed.as_ref().unwrap_or(&self.instance)
    }

    /// The best bound that is known once `packing` has been found.
    pub fn bound(&self, packing: &Packing) -> Bound {
        match (packing.bound, &self.relaxed) {
            (Some(bound), None) => bound,
            _ => packing::lower_bound(self.for_bounds()),
        }
    }

    pub fn is_bound_by_a_group(&self) -> bool {
        matches!(
            packing::lower_bound(&self.instance).reason,
            Reason::Group(_) | Reason::GroupAndLargeItems(_)
        )
    }
}

fn atoms(track: &Track) -> u128 {
    track.room().unwrap_or_default().atoms()
}

/// Works out how the track goes onto the medium. It gets no room if it lacks the measure for that.
fn place(track: &mut Track, request: &Request) {
    let treatment = request.convert.map_or(Treatment::Copy, |convert| convert.treat(track));
    let conversion = if let Treatment::Convert(conversion) = treatment {
        Some(Box::new(conversion))
    } else {
        None
    };
    track.placement.insert(Box::default()).conversion = conversion;
    let room =
        if matches!(treatment, Treatment::Impossible) { None } else { request.medium.size(track) };
    let has_plain_playlist = request.convert.is_some() && request.medium.has_file_system();
    let extra =
        if has_plain_playlist { layout::max_plain_entry_bytes(track).into() } else { Amount::ZERO };
    track.set_room(room.map(|room| room + extra));
}

/// Whether the track can go onto a disc at all.
pub fn fits(track: &Track, request: &Request) -> bool {
    let mut track = track.clone();
    place(&mut track, request);
    track.room().is_some_and(|room| room <= request.medium.room_for_one())
}

/// The error for a library of which nothing is left to pack.
pub fn nothing_usable(skipped: &[Skipped]) -> Error {
    let example =
        skipped.first().map(|first| format!(": {}", first.describe())).unwrap_or_default();
    let others = match skipped.len() {
        0 | 1 => String::new(),
        count => format!(" (and {} more)", crate::util::human::number(count - 1)),
    };
    Error::Impossible(format!("no track is usable{example}{others}"))
}

/// A table of names and sizes that is packed by bytes has its sizes in bytes, if they can be.
pub fn take_sizes_as_bytes(tracks: &mut [Track], medium: &Medium) {
    if medium.unit == Unit::Bytes && sizes_are_bytes(tracks, medium) {
        tracks.iter_mut().for_each(|track| track.measures.take_size_as_bytes());
    }
}

/// A container as small as 100B shows that small numbers are meant as bytes too.
fn sizes_are_bytes(tracks: &[Track], medium: &Medium) -> bool {
    (medium.is_abstract()
        && tracks.iter().all(|track| {
            track.bytes().is_none()
                && track.millis().is_none()
                && track.units().is_none_or(Amount::is_whole)
        }))
        || Measures::sizes_can_be_bytes(tracks.iter().map(|track| &track.measures))
}

fn missing_measure(tracks: &[Track], medium: &Medium, needed: Measure) -> Refusal {
    Refusal::MissingMeasure {
        medium: medium.indefinite_name(),
        bare_capacity: (medium.unit == Unit::Units).then(|| medium.name().to_owned()),
        needed,
        first: tracks[0].description(),
        known: [Measure::Time, Measure::Bytes, Measure::Size]
            .into_iter()
            .filter(|it| any_has(tracks, it))
            .collect(),
    }
}

fn any_has(tracks: &[Track], measure: &Measure) -> bool {
    tracks.iter().any(|track| match measure {
        Measure::Time => track.millis().is_some(),
        Measure::Bytes => track.bytes().is_some(),
        Measure::Size => track.units().is_some(),
    })
}
