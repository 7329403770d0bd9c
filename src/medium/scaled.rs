//! Sizes and groups as the integers that the algorithms work on.

use crate::packing::{Bound, Instance, Item, Limits, Packing, Reason, Scale};
use std::cmp::Reverse;

use crate::library::artist_key;
use crate::model::units::gcd;
use crate::util::text::Interner;
use crate::{Amount, Error, Track, packing};

/// One thing to pack: a track, or an album that stays whole.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub size: Amount,
    pub group: Option<&'a str>,
    pub artist: Option<&'a str>,
}

impl<'a> From<&'a Track> for Piece<'a> {
    fn from(track: &'a Track) -> Self {
        Self {
            size: track.room().unwrap_or_default(),
            group: track.group(),
            artist: track.artist(),
        }
    }
}

/// What one bin holds.
#[derive(Clone, Copy)]
pub struct Bin {
    pub room: Amount,
    pub per_group: usize,
    pub items: usize,
}

pub struct ScaledInstance {
    pub instance: Instance,
    /// Where sizes had to be rounded up, the instance with sizes rounded down. Only its bounds hold.
    relaxed: Option<Instance>,
    /// How many atoms of an [`Amount`] make one unit of the instance.
    unit: u128,
    /// For each item, how much it is preferred. Empty if none is.
    pub ranks: Vec<u64>,
    /// Items below this rank are only taken for a bin that would otherwise not be full.
    pub lowest_wanted_rank: u64,
}

impl ScaledInstance {
    pub fn new<'a>(
        pieces: impl Iterator<Item = Piece<'a>> + Clone,
        bin: Bin,
    ) -> Result<Self, Error> {
        let common = pieces.clone().map(|piece| piece.size.atoms()).fold(0, gcd).max(1);
        let coarseness = (bin.room.atoms() / common).div_ceil(Limits::MAX_CAPACITY.into()).max(1);
        let unit = common * coarseness;
        let capacity = (bin.room.atoms() / unit).clamp(1, Limits::MAX_CAPACITY.into());
        let limits =
            Limits::new(capacity as u64).with_per_group(bin.per_group).with_items(bin.items);

        let mut groups = Interner::by(|group| Some(group.to_owned()));
        let mut artists = Interner::by(artist_key);
        let mut rounded_by = |round: fn(u128, u128) -> u128| {
            let items = pieces.clone().map(|piece| Item {
                size: round(piece.size.atoms(), unit).min(capacity) as u64,
                group: groups.of(piece.group),
                family: artists.of(piece.artist),
            });
            Instance::new(items, limits).map_err(|error| Error::Impossible(error.to_string()))
        };
        let relaxed = (coarseness > 1).then(|| rounded_by(|size, unit| size / unit)).transpose()?;
        let mut instance = rounded_by(u128::div_ceil)?;
        let own_unit = gcd(unit, Amount::from(1).atoms());
        let own = [unit, bin.room.atoms()].map(|atoms| u64::try_from(atoms / own_unit).ok());
        if let ([Some(factor), Some(capacity)], true) =
            (own, coarseness == 1 && unit <= bin.room.atoms())
        {
            instance.scale = Some(Scale { factor, capacity });
        }
        Ok(Self { instance, relaxed, unit, ranks: Vec::new(), lowest_wanted_rank: 0 })
    }

    /// An instance with only the `chosen` items, which are in rising order.
    pub fn restricted_to(&self, chosen: &[usize]) -> Self {
        Self {
            instance: self.instance.restricted_to(chosen),
            relaxed: self.relaxed.as_ref().map(|relaxed| relaxed.restricted_to(chosen)),
            unit: self.unit,
            ranks: Vec::new(),
            lowest_wanted_rank: 0,
        }
    }

    /// An amount in the units of the instance, rounded up.
    pub fn units_of(&self, amount: Amount) -> u64 {
        amount.atoms().div_ceil(self.unit).try_into().unwrap_or(u64::MAX)
    }

    /// These items by their ranks, the most preferred first.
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

#[cfg(test)]
mod tests {
    use super::*;

    fn model(sizes: &[&str], room: &str) -> ScaledInstance {
        let pieces = sizes.iter().map(|size| Piece {
            size: Amount::parse(size).unwrap(),
            group: None,
            artist: None,
        });
        ScaledInstance::new(
            pieces,
            Bin { room: Amount::parse(room).unwrap(), per_group: 1, items: 9 },
        )
        .unwrap()
    }

    #[test]
    fn decimals_become_exact_integers() {
        let model = model(&["0.1", "0.2"], "0.3");
        assert_eq!((model.instance.load(&[0, 1]), model.instance.limits().capacity), (3, 3));
    }

    #[test]
    fn sizes_that_are_too_fine_round_up_for_packing_and_down_for_bounds() {
        let model = model(&["1.000000000000000001", "2"], "1000");
        assert_eq!(model.instance.size(0), model.for_bounds().size(0) + 1);
    }
}
