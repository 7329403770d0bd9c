//! Fills a fixed number of bins with a varied choice of items, and leaves the rest out.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::best::spread_families;
use super::fill::Filler;
use super::themes::Themes;
use super::{Instance, Packer, Search, cassettes, renumber};
use crate::util::random::Random;

/// A bin is offered at least this many items of a kind, and more until they would fill it twice.
const MIN_OFFERED: usize = 5_000;
/// A theme fills a bin well enough if less than this part of it is left for other themes.
const FULL_OF_THEME: u64 = 50;
const MIN_ITEMS_PER_MIX: usize = 6;

/// Chooses items that fill at most `bins` bins of one or two `sides`, and packs them.
pub fn select(
    instance: &Instance,
    bins: usize,
    sides: usize,
    themes: Option<&Themes>,
    packer: &dyn Packer,
    search: &Search,
) -> Vec<Vec<usize>> {
    let mut random = Random::new(search.seed);
    let bins = bins.min(instance.len());
    let filled = match themes {
        Some(themes) => fill_by_themes(instance, bins, sides, themes, &mut random),
        None => {
            let mut filler = Filler::new(instance, &vec![Vec::new(); bins * sides], sides);
            filler.add(&(0..instance.len()).collect::<Vec<_>>(), &mut random);
            filler.into_bins()
        }
    };
    // Spreading the families knows nothing of themes or sides.
    if packer.searches() && (themes.is_some() || sides > 1) {
        return filled;
    }
    let (chosen, filled) = renumber(&filled);
    let choice = instance.restricted_to(&chosen);
    let mut filled = if packer.searches() {
        spread_families(&choice, &filled, search.seed)
    } else {
        // Another algorithm packs the choice in its own way.
        packer.pack(&choice, search).bins
    };
    filled.iter_mut().flatten().for_each(|item| *item = chosen[*item]);
    if filled.len() > bins {
        instance.keep_fullest(&mut filled, bins);
    }
    if sides > 1 {
        cassettes::make_sides_fit(instance, &mut filled);
    }
    filled
}

/// Each bin takes all it can of one kind, and then of the kinds that are nearest to it.
fn fill_by_themes(
    instance: &Instance,
    bins: usize,
    sides: usize,
    themes: &Themes,
    random: &mut Random,
) -> Vec<Vec<usize>> {
    let capacity = instance.limits().capacity;
    let empty = Filler::new(instance, &vec![Vec::new(); sides], sides);
    let mut queues = vec![Vec::new(); themes.kinds.len()];
    for item in empty.varied_order(&(0..instance.len()).collect::<Vec<_>>(), random) {
        queues[themes.kind_of[item] as usize].push(item);
    }
    let mut uses = vec![0; queues.len()];
    let mut filled = Vec::new();
    for _ in 0..bins {
        let mut filler = empty.clone();
        for kind in kinds_for_a_bin(instance, themes, &queues, &mut uses, random) {
            filler.add(offered(instance, &queues[kind]), random);
            let taken: HashSet<usize> = filler.items().collect();
            queues[kind].retain(|item| !taken.contains(item));
            if filler.total_load() >= (capacity - capacity / FULL_OF_THEME).into() {
                break;
            }
        }
        filled.extend(filler.into_bins());
    }
    filled
}

fn offered<'a>(instance: &Instance, queue: &'a [usize]) -> &'a [usize] {
    let mut volume = 0;
    let enough = queue.iter().position(|&item| {
        volume += instance.size(item);
        volume > 2 * instance.limits().capacity
    });
    &queue[..enough.map_or(queue.len(), |count| count.max(MIN_OFFERED).min(queue.len()))]
}

/// A kind that can fill much of a bin and has had few, and then the others, nearest kin first.
fn kinds_for_a_bin(
    instance: &Instance,
    themes: &Themes,
    queues: &[Vec<usize>],
    uses: &mut [usize],
    random: &mut Random,
) -> Vec<usize> {
    let mut kinds: Vec<_> = (0..queues.len()).filter(|&kind| !queues[kind].is_empty()).collect();
    random.shuffle(&mut kinds);
    if let Some(first) = kinds.iter().copied().max_by_key(|&kind| {
        (themes.kinds[kind].theme.is_some(), supply(instance, &queues[kind]), Reverse(uses[kind]))
    }) {
        uses[first] += 1;
        kinds.sort_by_key(|&kind| {
            (kind != first, Reverse(themes.affinity(kind as u32, first as u32)))
        });
    }
    kinds
}

/// Whether a kind has enough items for a mix, and how much of a bin they fill.
fn supply(instance: &Instance, queue: &[usize]) -> (bool, u64) {
    let limits = instance.limits();
    let mut taken: HashMap<usize, usize> = HashMap::default();
    let allowed = queue.iter().take(MIN_OFFERED).filter(|&&item| {
        let count = taken.entry(instance.groups().of(item)).or_default();
        *count += 1;
        *count <= limits.per_group
    });
    let (mut load, mut count) = (0, 0);
    for &item in allowed.take(limits.items) {
        (load, count) = (load + instance.size(item), count + 1);
        if load >= limits.capacity {
            break;
        }
    }
    // Two or three outsize items fill a bin too, and make no mix.
    let is_a_mix = count >= limits.items.min(MIN_ITEMS_PER_MIX);
    (is_a_mix, if count == limits.items { limits.capacity } else { load.min(limits.capacity) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::packing::{ALGORITHMS, Item, Limits};

    #[test]
    fn a_cassette_gets_two_full_sides() {
        let items = [7, 7, 6, 10, 3].map(Item::new);
        let instance = Instance::new(items, Limits::new(20)).unwrap();
        let bins = select(&instance, 1, 2, None, ALGORITHMS[0], &Search::default());
        assert_eq!(cassettes::cut(&instance, &bins[0]).map(|side| instance.load(side)), [10, 10]);
    }
}
