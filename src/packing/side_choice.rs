//! Makes a choice of items, which has filled whole cassettes, fill their two sides.

use std::collections::BTreeMap;

use super::fill::Filler;
use super::themes::Themes;
use super::{Instance, cassettes};
use crate::util::random::Random;

/// A cassette with few items can seldom be cut exactly in half, and must give one up. Items that
/// are on no cassette then fill the room, and with `themes` only those of the cassette's own kind.
pub(crate) fn fit_and_refill(
    instance: &Instance,
    bins: &mut [Vec<usize>],
    themes: Option<&Themes>,
    seed: u64,
) {
    let mut shortened_by_kind: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (index, bin) in bins.iter_mut().enumerate() {
        let kind = commonest_kind(bin, themes);
        if !cassettes::make_sides_fit(instance, std::slice::from_mut(bin)).is_empty() {
            shortened_by_kind.entry(kind).or_default().push(index);
        }
    }
    let spare_by_kind = spare_items(instance, bins, themes);
    let mut random = Random::new(seed);
    for (kind, shortened) in shortened_by_kind {
        let sides: Vec<Vec<usize>> =
            shortened.iter().flat_map(|&index| cassettes::split(instance, &bins[index])).collect();
        let mut filler = Filler::new(instance, &sides, 2);
        filler.add_or_swap(spare_by_kind.get(&kind).map_or(&[], Vec::as_slice), &mut random);
        for (index, sides) in shortened.into_iter().zip(filler.into_slots().chunks(2)) {
            bins[index] = sides.concat();
        }
    }
}

/// Without themes, all items are of one kind.
fn kind_of(item: usize, themes: Option<&Themes>) -> u32 {
    themes.map_or(0, |themes| themes.kind_of[item])
}

fn commonest_kind(bin: &[usize], themes: Option<&Themes>) -> u32 {
    let mut kinds: Vec<u32> = bin.iter().map(|&item| kind_of(item, themes)).collect();
    kinds.sort_unstable();
    kinds.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

fn spare_items(
    instance: &Instance,
    bins: &[Vec<usize>],
    themes: Option<&Themes>,
) -> BTreeMap<u32, Vec<usize>> {
    let mut is_packed = vec![false; instance.len()];
    bins.iter().flatten().for_each(|&item| is_packed[item] = true);
    let mut spare: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for item in (0..instance.len()).filter(|&item| !is_packed[item]) {
        spare.entry(kind_of(item, themes)).or_default().push(item);
    }
    spare
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{Item, Limits};

    #[test]
    fn a_full_cassette_that_cannot_be_halved_ends_with_two_full_sides() {
        let items = [7, 7, 6, 10, 3].map(Item::new);
        let instance = Instance::new(items, Limits::new(20)).unwrap();
        let mut bins = [vec![0, 1, 2]];
        fit_and_refill(&instance, &mut bins, None, 0);
        assert_eq!(cassettes::cut(&instance, &bins[0]).map(|side| instance.load(side)), [10, 10]);
    }
}
