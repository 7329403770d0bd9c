//! Each of the paper's algorithms on a million items, against its own time for a tenth of them.

use std::hint::black_box;

use anyhow::Result;
use mixtape::packing::{ALGORITHMS, Instance, Item, Limits, Search};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::measure::{Bench, race_in_process};

const CAPACITY: u64 = 360_000;

/// An item, from its position, the number of items, and a random number.
type Shape = fn(u32, u32, u64) -> Item;

const SHAPES: [(&str, Shape); 3] = [
    ("albums of 12", |index, _, random| song(random).in_group(index / 12)),
    ("one group is a tenth", |index, _, random| {
        song(random).in_group(if index % 10 == 0 { 0 } else { 1 + index / 12 })
    }),
    // Every bin has room for the next item, and most already hold one of its group.
    ("room, but conflicts", |index, count, random| {
        Item::new(1 + random % 100).in_group(index / count.div_ceil(10))
    }),
];

fn song(random: u64) -> Item {
    Item::new(9_000 + random % 27_000)
}

pub fn run(bench: &mut Bench) -> Result<()> {
    for (name, shape) in SHAPES {
        let instance = |count: usize| {
            let mut random = ChaCha8Rng::seed_from_u64(0);
            let count = bench.scaled(count) as u32;
            Instance::new(
                (0..count).map(|index| shape(index, count, random.next_u64())),
                Limits::new(CAPACITY),
            )
        };
        let instances = [instance(1_000_000)?, instance(100_000)?];
        for algorithm in ALGORITHMS.iter().filter(|algorithm| algorithm.name() != "best") {
            let pack =
                |instance: &Instance| black_box(algorithm.pack(instance, &Search::default()));
            pack(&instances[0]).check(&instances[0])?;
            let [large, small] = race_in_process(&instances, |instance| drop(pack(instance)));
            bench.ratio(&format!("{}, {name}", algorithm.name()), large, small, 15.0);
        }
    }
    Ok(())
}
