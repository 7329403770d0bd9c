//! The algorithms on plain integers, against the paper, plain versions of themselves and brute force.

mod best;
mod paper;
mod properties;
mod reference;

use mixtape::packing::{Instance, Item, Limits, Packing, Search, algorithm};

/// Packs, and checks the result with the library's check and with the tests' own.
fn pack(name: &str, instance: &Instance) -> Packing {
    let packing = algorithm(name).unwrap().pack(instance, &Search::default());
    assert_eq!(packing.check(instance), Ok(()), "{name}");
    assert!(reference::is_valid(instance, &packing.bins), "{name}");
    packing
}

fn bins(name: &str, instance: &Instance) -> usize {
    pack(name, instance).bins.len()
}

/// An instance from pairs of size and group.
fn grouped(capacity: u64, items: impl IntoIterator<Item = (u64, u32)>) -> Instance {
    let items = items.into_iter().map(|(size, group)| Item::new(size).in_group(group));
    Instance::new(items, Limits::new(capacity)).unwrap()
}
