//! Bins that can be packed before any search, because there is almost no room to spare.
//!
//! Two items that fill a bin exactly can always share one. Three items a, b and c that do can share
//! one if every way to fill a's bin well enough uses an item the size of b or of c. Say it uses b:
//! the rest of that bin is then no larger than c, and can change places with it.

use std::collections::BTreeMap;

use super::budget::Budget;
use crate::packing::Instance;

/// The table of subset sums has a bit for each load.
const MAX_CAPACITY: u64 = 1 << 20;
/// With more than this part of one bin to spare, hardly any bin is forced.
const MAX_SPARE: u64 = 100;

/// The items of each size that are not packed yet.
type Stock = BTreeMap<u64, Vec<usize>>;

/// If the instance fits `bins` bins at all, it does so with these among them.
pub fn forced_bins(instance: &Instance, bins: usize, budget: &mut Budget) -> Vec<Vec<usize>> {
    let Some(spare) = spare_room(instance, bins) else { return Vec::new() };
    let capacity = instance.limits().capacity;
    let mut stock = Stock::new();
    for item in (0..instance.len()).filter(|&item| instance.size(item) > 0) {
        stock.entry(instance.size(item)).or_default().push(item);
    }

    let mut forced = Vec::new();
    loop {
        let before = forced.len();
        let sizes: Vec<u64> = stock.keys().rev().copied().collect();
        for size in sizes {
            while budget.spend(10 * stock.len() as u64)
                && let Some(sizes) = forced_bin(&stock, size, capacity, spare, budget)
            {
                forced.push(sizes.iter().filter_map(|size| stock.get_mut(size)?.pop()).collect());
                stock.retain(|_, items| !items.is_empty());
            }
        }
        if forced.len() == before {
            return forced;
        }
    }
}

/// Returns `None` where the argument does not hold, since a swap could break a rule, or cannot help.
fn spare_room(instance: &Instance, bins: usize) -> Option<u64> {
    let limits = instance.limits();
    let has_rules =
        instance.groups().largest().len() > limits.per_group || limits.items < instance.len();
    let spare = (bins as u128 * u128::from(limits.capacity)).checked_sub(instance.total_size())?;
    let is_tight = spare <= u128::from(limits.capacity / MAX_SPARE);
    (is_tight && !has_rules && limits.capacity <= MAX_CAPACITY).then_some(spare as u64)
}

/// The sizes in the bin of an item of `size`, if there is no need to try others.
fn forced_bin(
    stock: &Stock,
    size: u64,
    capacity: u64,
    spare: u64,
    budget: &mut Budget,
) -> Option<Vec<u64>> {
    let room = capacity - size;
    if has_all(stock, &[size, room]) {
        return Some(vec![size, room]);
    }
    let triples = stock.range(..=room / 2).map(|(&small, _)| [size, small, room - small]);
    let mut triples = triples.filter(|triple| has_all(stock, triple));
    let (Some(triple), None) = (triples.next(), triples.next()) else { return None };

    let others = stock.range(..=room).filter(|(other, _)| !triple[1..].contains(other));
    let others = others.flat_map(|(&other, items)| {
        std::iter::repeat_n(other, items.len() - usize::from(other == size))
    });
    (!can_fill(others, room, spare, budget)).then(|| triple.to_vec())
}

fn has_all(stock: &Stock, sizes: &[u64]) -> bool {
    sizes.iter().all(|size| {
        let wanted = sizes.iter().filter(|&other| other == size).count();
        stock.get(size).is_some_and(|items| items.len() >= wanted)
    })
}

/// Whether some of `sizes` fill `room`, leaving no more than `spare`.
fn can_fill(sizes: impl Iterator<Item = u64>, room: u64, spare: u64, budget: &mut Budget) -> bool {
    // Bit n is set if some sizes add up to n.
    let mut sums = vec![0u64; room as usize / 64 + 1];
    sums[0] = 1;
    for size in sizes {
        let (words, bits) = (size as usize / 64, size % 64);
        for word in (words..sums.len()).rev() {
            let below = if word > words { sums[word - words - 1] } else { 0 };
            let pair = u128::from(sums[word - words]) << 64 | u128::from(below);
            sums[word] |= (pair << bits >> 64) as u64;
        }
        budget.spend((sums.len() - words) as u64);
    }
    (room.saturating_sub(spare)..=room).any(|sum| sums[sum as usize / 64] >> (sum % 64) & 1 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{Item, Limits};

    fn forced(sizes: &[u64], bins: usize) -> Vec<Vec<u64>> {
        let items = sizes.iter().copied().map(Item::new);
        let instance = Instance::new(items, Limits::new(200)).unwrap();
        let forced = forced_bins(&instance, bins, &mut Budget::unlimited());
        forced.iter().map(|bin| bin.iter().map(|&item| sizes[item]).collect()).collect()
    }

    #[test]
    fn a_triple_is_forced_where_nothing_else_fills_its_bin() {
        assert_eq!(forced(&[130, 40, 30, 150, 50], 2), [vec![150, 50], vec![130, 30, 40]]);
    }

    #[test]
    fn a_triple_is_not_forced_where_other_items_would_do() {
        let bin_of_130 = |sizes: &[u64]| {
            let stock = sizes.iter().map(|&size| (size, vec![0])).collect();
            forced_bin(&stock, 130, 200, 0, &mut Budget::unlimited())
        };
        assert_eq!(bin_of_130(&[130, 40, 30, 21, 24, 26]), Some(vec![130, 30, 40]));
        // 21 + 24 + 25 fill the bin as well as 30 + 40 do.
        assert_eq!(bin_of_130(&[130, 40, 30, 21, 24, 25]), None);
    }

    #[test]
    fn nothing_is_forced_with_room_to_spare() {
        assert_eq!(forced(&[130, 40, 30, 150, 50], 3), Vec::<Vec<u64>>::new());
    }
}
