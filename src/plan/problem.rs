//! Turns tracks into the integers that the algorithms work on.

use rayon::prelude::*;

use super::Request;
use crate::library::artist_key;
use crate::medium::{Kind, Unit};
use crate::packing::{self, Bound, Instance, Item, Limits, Packing};
use crate::units::gcd;
use crate::util::text::Numbering;
use crate::{Amount, Error, GroupBy, Medium, Skipped, Track};

/// A table whose sizes are all below this counts seats or hours, not bytes.
const SMALLEST_FILE: u64 = 2048;

/// The tracks that can be packed, each with its size, and the same as an instance.
pub struct Problem {
    pub tracks: Vec<Track>,
    pub instance: Instance,
    /// Where sizes had to be rounded up, the instance with sizes rounded down. Only its bounds hold.
    relaxed: Option<Instance>,
}

impl Problem {
    /// Tracks that lack the medium's measure, or fit no disc, go to `skipped`.
    pub fn new(
        mut tracks: Vec<Track>,
        request: &Request,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Self, Error> {
        let medium = &request.medium;
        take_sizes_as_bytes(&mut tracks, medium);
        // A file that cannot be timed is only skipped; a missing column needs advice.
        let lacks_column = |track: &Track| {
            medium.payload(track).is_none()
                && (medium.unit == Unit::Units || !track.origin.is_file())
        };
        if !tracks.is_empty() && tracks.iter().all(lacks_column) && request.keep.is_none() {
            return Err(Error::Impossible(what_would_work(&tracks, medium)));
        }
        tracks.par_iter_mut().for_each(|track| track.size = medium.size(track));
        let room = medium.room();
        let unusable = tracks.extract_if(.., |track| track.size.is_none_or(|size| size > room));
        skipped.extend(unusable.map(|track| {
            let reason = match medium.payload(&track) {
                Some(payload) => {
                    format!("{} does not fit {}", medium.describe(payload), medium.one_disc())
                }
                None => format!("its {} is unknown", measure_name(medium)),
            };
            track.skip(reason)
        }));
        Self::of_sized(tracks, request)
    }

    fn of_sized(tracks: Vec<Track>, request: &Request) -> Result<Self, Error> {
        let atoms = |track: &Track| track.size.unwrap_or_default().atoms();
        let common = tracks.iter().map(atoms).fold(0, gcd).max(1);
        let room = request.medium.room().atoms();
        let coarseness = (room / common).div_ceil(Limits::MAX_CAPACITY.into()).max(1);
        let unit = common * coarseness;

        let mut groups = Numbering::by(|group| Some(group.to_owned()));
        let mut artists = Numbering::by(artist_key);
        let labels: Vec<_> = tracks
            .iter()
            .map(|track| (groups.of(track.group()), artists.of(track.artist())))
            .collect();
        let most_tracks = request.rules(GroupBy::default()).most_tracks(&request.medium);
        let instance = |capacity: u128, round: fn(u128, u128) -> u128| {
            let capacity = capacity.clamp(1, Limits::MAX_CAPACITY.into());
            let items = tracks.iter().zip(&labels).map(|(track, &(group, family))| Item {
                size: round(atoms(track), unit).min(capacity) as u64,
                group,
                family,
            });
            let limits = Limits::new(capacity as u64).with_per_group(request.max_per_album.get());
            Instance::new(items, limits.with_items(most_tracks))
                .map_err(|error| Error::Impossible(error.to_string()))
        };
        let relaxed = (coarseness > 1)
            .then(|| instance(room / unit, |size, unit| size / unit))
            .transpose()?;
        Ok(Self { instance: instance(room / unit, u128::div_ceil)?, relaxed, tracks })
    }

    /// The same problem with only the `chosen` tracks, which are in rising order.
    pub fn restricted_to(mut self, chosen: &[usize]) -> Self {
        Self {
            tracks: chosen.iter().map(|&index| std::mem::take(&mut self.tracks[index])).collect(),
            instance: self.instance.restricted_to(chosen),
            relaxed: self.relaxed.map(|relaxed| relaxed.restricted_to(chosen)),
        }
    }

    /// The instance whose bounds hold for the real sizes.
    pub fn for_bounds(&self) -> &Instance {
        self.relaxed.as_ref().unwrap_or(&self.instance)
    }

    /// The best bound that is known once `packing` has been found.
    pub fn bound(&self, packing: &Packing) -> Bound {
        packing
            .bound
            .filter(|_| self.relaxed.is_none())
            .unwrap_or_else(|| packing::lower_bound(self.for_bounds()))
    }

    pub fn used(&self, bin: &[usize], medium: &Medium) -> Amount {
        medium.used(bin.iter().filter_map(|&item| self.tracks[item].size))
    }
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

fn take_sizes_as_bytes(tracks: &mut [Track], medium: &Medium) {
    let bare =
        || tracks.iter().filter(|track| track.bytes.is_none()).filter_map(|track| track.size);
    let could_be_bytes =
        medium.kind == Kind::Plain || bare().any(|size| size >= SMALLEST_FILE.into());
    if medium.unit == Unit::Bytes && could_be_bytes && bare().all(Amount::is_whole) {
        tracks
            .iter_mut()
            .for_each(|track| track.bytes = track.bytes.or(track.size.map(Amount::floor)));
    }
}

fn measure_name(medium: &Medium) -> &'static str {
    match medium.unit {
        Unit::Bytes => "size in bytes",
        Unit::Sectors | Unit::Milliseconds => "duration",
        Unit::Units => "size",
    }
}

fn what_would_work(tracks: &[Track], medium: &Medium) -> String {
    let column = match medium.unit {
        Unit::Bytes => "bytes",
        Unit::Sectors | Unit::Milliseconds => "seconds",
        Unit::Units => "size",
    };
    let any = |has: fn(&Track) -> bool| tracks.iter().any(has);
    let others = [
        (
            any(|track| track.millis.is_some()),
            ", or pack by time with --cd 80min or --capacity 45min",
        ),
        (
            any(|track| track.bytes.is_some()),
            ", or pack by bytes with --cd 700MB or --capacity 8GB",
        ),
        (
            any(|track| track.size.is_some()),
            ", or pack by the size column with a bare number, as in --capacity 100",
        ),
    ];
    let others: String =
        others.into_iter().filter(|(works, _)| *works).map(|(_, advice)| advice).collect();
    format!(
        "{} needs each track's {}, and no track has one (the first is {}); give a table with a \
         \"{column}\" column{others}",
        medium.one_disc(),
        measure_name(medium),
        tracks[0].mention(),
    )
}
