//! `best` on instances too large for brute force, whose optimum is known by construction.

use std::time::Duration;

use mixtape::packing::{Instance, Item, Limits, Reason, Search, algorithm, lower_bound};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{bins, grouped, pack, reference};

/// `bins` full bins, each cut into `parts` items of different groups.
fn planted(bins: usize, parts: u32, groups: u32, seed: u64) -> Instance {
    const CAPACITY: u64 = 1000;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut items = Vec::new();
    for _ in 0..bins {
        let mut cuts: Vec<_> = (1..parts).map(|_| random.next_u64() % CAPACITY).collect();
        cuts.extend([0, CAPACITY]);
        cuts.sort_unstable();
        let first_group = random.next_u32() % groups;
        let sizes = cuts.windows(2).map(|pair| pair[1] - pair[0]);
        items.extend(sizes.zip(first_group..).map(|(size, group)| (size, group % groups)));
    }
    items.sort_by_cached_key(|_| random.next_u32());
    grouped(CAPACITY, items)
}

/// Songs of two to eight minutes on discs of 80, twelve to an album and 60 to an artist.
fn songs(count: u32) -> Instance {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let song = |index| {
        Item::new(9_000 + random.next_u64() % 27_000).in_group(index / 12).in_family(index / 60)
    };
    Instance::new((0..count).map(song), Limits::new(360_000)).unwrap()
}

#[test]
fn it_fills_bins_to_the_last_unit_where_first_fit_cannot() {
    for (count, parts, groups) in [(20, 4, 12), (40, 6, 10), (60, 12, 14)] {
        let instance = planted(count, parts, groups, 1);
        assert_eq!(bins("best", &instance), count);
        assert!(bins("nffd", &instance) > count);
    }
}

#[test]
fn it_meets_the_volume_bound_on_thousands_of_bins() {
    let instance = songs(30_000);
    let volume: u64 = instance.items().iter().map(|item| item.size).sum();
    assert_eq!(bins("best", &instance) as u64, volume.div_ceil(360_000));
}

#[test]
fn it_meets_the_bound_with_few_distinct_sizes_and_almost_no_room_to_spare() {
    let mut items = songs(300).items().repeat(80);
    items.iter_mut().zip(0..).for_each(|(item, index)| *item = item.in_group(index / 12));
    let volume: u64 = items.iter().map(|item| item.size).sum();
    let count = (volume + 100).div_ceil(360_000);
    items.push(Item::new(count * 360_000 - volume - 100));
    assert_eq!(bins("best", &Instance::new(items, Limits::new(360_000)).unwrap()) as u64, count);
}

#[test]
fn it_uses_every_place_where_the_item_count_is_the_limit() {
    // The bins of the long items are filled last, when only a few groups of short ones are left.
    let long = (0..30).map(|_| Item::new(600_000));
    let short = (0..450).map(|index| Item::new(300).in_group(1000 + index % 3));
    let items = songs(3120).items().iter().copied().chain(long).chain(short).collect::<Vec<_>>();
    let instance = Instance::new(items, Limits::new(1_000_000).with_items(12)).unwrap();
    assert_eq!(bins("best", &instance), 300);
}

#[test]
fn it_keeps_the_rules_in_bins_of_thousands_of_items() {
    let item = |index: u32| {
        Item::new(1 + u64::from(index % 17)).in_group(index % 2000).in_family(index % 7)
    };
    let limits = Limits::new(36_000).with_per_group(2);
    assert_eq!(bins("best", &Instance::new((0..12_000).map(item), limits).unwrap()), 3);
}

#[test]
fn each_bound_is_named_by_its_reason() {
    let free = |sizes: &[u64]| sizes.iter().copied().map(Item::new).collect::<Vec<_>>();
    let group = |size, count| vec![Item::new(size).in_group(0); count];
    let cases = [
        (free(&[5; 5]), Limits::new(10), 3, Reason::Volume),
        (group(1, 5), Limits::new(10).with_per_group(2), 3, Reason::Group(0)),
        (free(&[1; 7]), Limits::new(10).with_items(2), 4, Reason::ItemCount),
        (free(&[4; 5]), Limits::new(10), 3, Reason::LargeItems),
        (free(&[17, 17, 2, 2, 2, 2, 2, 2]), Limits::new(20).with_items(3), 4, Reason::LargeItems),
        ([group(2, 3), free(&[9, 9])].concat(), Limits::new(10), 5, Reason::GroupAndLargeItems(0)),
    ];
    for (items, limits, bins, reason) in cases {
        let instance = Instance::new(items, limits).unwrap();
        let bound = lower_bound(&instance);
        assert_eq!((bound.bins, bound.reason), (bins, reason));
        assert_eq!(reference::optimum(&instance), bins);
    }
}

#[test]
fn patterns_know_of_conflicts() {
    // The two bins must be exactly full, and the items that would fill them are in conflict.
    let instance = grouped(10, [(7, 0), (3, 0), (6, 1), (4, 2)]);
    assert_eq!(lower_bound(&instance).bins, 2);
    let bound = pack("best", &instance).bound.unwrap();
    assert_eq!((bound.bins, bound.reason), (3, Reason::Patterns));
}

#[test]
fn a_complete_search_proves_what_no_bound_does() {
    // Fractions of patterns cover these with three bins, and whole ones cannot.
    let sizes = [4, 6, 6, 9, 16, 29, 32, 37, 40, 62];
    let instance = Instance::new(sizes.map(Item::new), Limits::new(81)).unwrap();
    let bound = pack("best", &instance).bound.unwrap();
    assert_eq!((bound.bins, bound.reason), (reference::optimum(&instance), Reason::Exhaustion));
}

/// Tight instances under all three limits, where a wrong cut in the search would show.
#[test]
fn every_proof_agrees_with_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut searched = 0;
    for round in 0..1500 {
        let capacity = [40, 1_000_003, 1 << 50][round % 3];
        let mut item = |_| {
            let size = capacity / 8 + random.next_u64() % (capacity / 2);
            Item::new(size).in_group(random.next_u32() % [4, 7, 99][round / 3 % 3])
        };
        let limits = Limits::new(capacity)
            .with_per_group(1 + round / 9 % 2)
            .with_items([3, usize::MAX][round / 18 % 2]);
        let instance = Instance::new((0..11).map(&mut item), limits).unwrap();
        let packing = pack("best", &instance);
        if packing.bins.len() > lower_bound(&instance).bins {
            let optimum = reference::optimum(&instance);
            assert_eq!((packing.bins.len(), packing.bound.unwrap().bins), (optimum, optimum));
            searched += 1;
        }
    }
    assert!(searched >= 50, "only {searched} instances needed a search");
}

#[test]
fn it_finds_the_one_of_each_group_that_fills_each_bin() {
    assert_eq!(bins("best", &planted(30, 4, 4, 1)), 30);
}

/// Among this many bins, the default budget does not find the exact fit.
#[test]
fn it_finds_a_planted_packing_of_many_bins_with_a_thousandth_to_spare() {
    let items = planted(150, 4, 4, 1).items().to_vec();
    assert_eq!(bins("best", &Instance::new(items, Limits::new(1001)).unwrap()), 150);
}

#[test]
fn it_comes_close_to_its_bound_on_many_items_of_a_quarter_to_half_a_bin() {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let item = |index: u32| Item::new(251 + random.next_u64() % 250).in_group(index / 10);
    let instance = Instance::new((0..12_000).map(item), Limits::new(1000)).unwrap();
    let packing = pack("best", &instance);
    let bound = packing.bound.unwrap();
    assert_eq!(bound.reason, Reason::Patterns);
    assert!(packing.bins.len() <= bound.bins + 1, "{} for {}", packing.bins.len(), bound.bins);
}

#[test]
fn it_levels_bins_that_one_large_group_forces() {
    let songs = songs(300);
    let box_set = (0..50).map(|_| Item::new(20_000).in_group(1000));
    let instance = Instance::new(box_set.chain(songs.items().to_vec()), songs.limits()).unwrap();
    let load = |bin: &Vec<usize>| bin.iter().map(|&item| instance.items()[item].size).sum();
    let mut loads: Vec<u64> = pack("best", &instance).bins.iter().map(load).collect();
    loads.sort_unstable();
    assert_eq!(loads.len(), 50);
    assert!(100 * loads[0] >= 95 * loads[49], "{loads:?}");
}

#[test]
fn it_spreads_families_at_no_cost_in_bins() {
    let instance = songs(1200);
    let packing = pack("best", &instance);
    assert_eq!(packing.bins.len(), lower_bound(&instance).bins);
    assert!(packing.crowding(&instance) <= 6, "{}", packing.crowding(&instance));
    assert!(pack("nff", &instance).crowding(&instance) > 600);
}

#[test]
fn a_seed_repeats_and_another_gives_another_mix() {
    let instance = songs(500);
    let with_seed = |seed| {
        let mut search = Search::default();
        search.seed = seed;
        algorithm("best").unwrap().pack(&instance, &search).bins
    };
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1), with_seed(2));
    assert_eq!(with_seed(1).len(), with_seed(2).len());
}

#[test]
fn with_no_time_at_all_it_is_still_valid_and_no_worse_than_the_paper() {
    let instance = planted(200, 3, 40, 2);
    let mut search = Search::default();
    search.time_limit = Some(Duration::ZERO);
    let packing = algorithm("best").unwrap().pack(&instance, &search);
    assert!(reference::is_valid(&instance, &packing.bins));
    assert!(packing.bins.len() <= bins("nffd", &instance));
    assert_eq!(packing.bound.unwrap().bins, 200);
}

/// Sizes of about a quarter to a half of a bin are where the quick bounds fall short.
#[test]
fn the_proof_by_patterns_agrees_with_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(9);
    let mut proofs = 0;
    for _ in 0..3000 {
        let items: Vec<_> = (0..11).map(|_| Item::new(18 + random.next_u64() % 45)).collect();
        let instance = Instance::new(items, Limits::new(100)).unwrap();
        let bound = pack("best", &instance).bound.unwrap();
        if bound.reason == Reason::Patterns {
            assert_eq!(bound.bins, reference::optimum(&instance));
            proofs += 1;
        }
    }
    assert!(proofs >= 10, "only {proofs} proofs were by patterns");
}

#[test]
fn it_ends_within_one_bin_of_its_bound_on_a_few_huge_groups_of_large_items() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let usual_sizes = [95_000, 110_000, 125_000, 140_000, 150_000];
    let episodes = (0..1000).map(|index| {
        let show = index % 5;
        (usual_sizes[show] * (850 + random.next_u64() % 300) / 1000, show as u32)
    });
    let instance = grouped(360_000, episodes);
    let packing = pack("best", &instance);
    let bound = packing.bound.unwrap().bins;
    assert!(bound > lower_bound(&instance).bins, "the quick bounds would do");
    assert!(packing.bins.len() <= bound + 1, "{} bins against {bound}", packing.bins.len());
}

#[test]
fn proofs_agree_with_brute_force_where_no_room_is_spare() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..500 {
        let mut sizes: Vec<u64> = (0..10).map(|_| 10 + random.next_u64() % 50).collect();
        sizes.push(100 - sizes.iter().sum::<u64>() % 100);
        let instance = Instance::new(sizes.into_iter().map(Item::new), Limits::new(100)).unwrap();
        let packing = pack("best", &instance);
        let optimum = reference::optimum(&instance);
        assert_eq!([packing.bins.len(), packing.bound.unwrap().bins], [optimum; 2]);
    }
}
