//! Finds weights that prove a lower bound.

use super::bounds::weighing;
use super::{Instance, Limits, Weights, best};

/// The simplest weights that prove `wanted` bins, or else those that come closest.
/// A bin has one side, or two of half the capacity.
pub(crate) fn weights(instance: &Instance, sides: usize, wanted: usize) -> Weights {
    let limits = instance.limits();
    let side = (sides == 2)
        .then(|| instance.with_limits(Limits { capacity: limits.capacity / 2, ..limits }));
    let mut best = Weights { items: vec![0; instance.len()], bin: 1 };
    let mut is_proved_by = |weigh: &dyn Fn(&Instance, usize) -> Option<Weights>| {
        let of_sides = side.iter().filter_map(|side| weigh(side, 2 * wanted - 1));
        let doubled = of_sides.map(|weights| Weights { bin: 2 * weights.bin, ..weights });
        for weights in weigh(instance, wanted).into_iter().chain(doubled).map(Weights::below_limit)
        {
            if weights.bound() > best.bound() {
                best = weights;
            }
            if best.bound() >= wanted {
                return true;
            }
        }
        false
    };
    if !weighing::ALL.iter().any(|weigh| is_proved_by(&|instance, _| Some(weigh(instance)))) {
        is_proved_by(&best::pattern_prices);
    }
    best
}
