//! What the paper's algorithms have in common, so that they can be named, judged and explained.

use super::colouring::Colouring;
use super::steps::{self, Fit, Step};
use crate::packing::{Guarantee, Instance, Packer, Packing, Search};

/// Stands for the guarantee where the conditions of its theorem are not met.
pub const DOES_NOT_APPLY: &str = "does not apply here";

/// One algorithm. The last three fields let its packing be retraced step by step.
pub struct Definition {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) pack: fn(&Instance) -> Packing,
    pub(super) guarantee: fn(&Instance) -> Guarantee,
    pub(super) colouring: Option<fn(&Instance) -> Colouring>,
    pub(super) is_largest_first: bool,
    pub(super) fit: Fit,
}

impl Packer for Definition {
    fn name(&self) -> &'static str {
        self.name
    }

    fn description(&self) -> &'static str {
        self.description
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        (self.pack)(instance)
    }

    fn guarantee(&self, instance: &Instance) -> Guarantee {
        (self.guarantee)(instance)
    }

    fn promise(&self, instance: &Instance, optimum: usize) -> (String, Option<usize>) {
        match self.guarantee(instance) {
            // Only next fit without colours has no bound on any instance.
            Guarantee::None if self.fit != Fit::Next || self.colouring.is_some() => {
                (DOES_NOT_APPLY.to_owned(), None)
            }
            // Theorem 10 overlooks the last bin, and holds only when it is rounded up.
            ratio @ Guarantee::Ratio(_) if self.fit == Fit::Places => {
                (format!("⌈{ratio}⌉"), ratio.most_bins(optimum))
            }
            guarantee @ Guarantee::Ratio(ratio) => {
                let tenths = (10.0 * ratio).round() as usize;
                (guarantee.to_string(), Some(tenths * optimum / 10))
            }
            guarantee => (guarantee.to_string(), guarantee.most_bins(optimum)),
        }
    }

    fn steps(&self, instance: &Instance) -> Vec<Step> {
        let colours = self.colouring.map(|colour| colour(instance).0);
        steps::retrace(
            instance,
            &(self.pack)(instance).bins,
            colours.as_deref(),
            self.is_largest_first,
            self.fit,
        )
    }
}
