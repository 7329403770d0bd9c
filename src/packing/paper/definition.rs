//! What the paper's algorithms have in common, so that they can be named, judged and explained.

use super::colouring::Colouring;
use super::{constant, gff, gff_half, gffd, gnf, nff, nffd, nnf};
use crate::packing::{Guarantee, Instance, Packer};

/// Which bins an item tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Only the newest of its colour.
    Next,
    /// All of its colour, from the first on.
    First,
    /// None: each place of a bin chooses its item.
    Places,
}

pub struct Definition {
    pub packer: &'static dyn Packer,
    pub full_name: &'static str,
    pub(super) colouring: Option<fn(&Instance) -> Colouring>,
    pub(super) is_largest_first: bool,
    pub(super) fit: Fit,
}

/// In the paper's order.
pub const DEFINITIONS: [Definition; 8] = [
    Definition::new(&nnf::NaiveNextFit, "naive next fit", Fit::Next),
    Definition::new(&nff::NaiveFirstFit, "naive first fit", Fit::First),
    Definition::new(&nffd::NaiveFirstFitDecreasing, "naive first fit decreasing", Fit::First)
        .decreasing(),
    Definition::new(&gnf::ColouredNextFit, "graph colouring, then next fit", Fit::Next)
        .coloured(Colouring::by_rank),
    Definition::new(&gff::ColouredFirstFit, "graph colouring, then first fit", Fit::First)
        .coloured(Colouring::by_rank),
    Definition::new(
        &gffd::ColouredFirstFitDecreasing,
        "graph colouring, then first fit decreasing",
        Fit::First,
    )
    .coloured(Colouring::by_rank)
    .decreasing(),
    Definition::new(
        &gff_half::LargeItemsColouredFirst,
        "gff, with the items over half a bin coloured first",
        Fit::First,
    )
    .coloured(gff_half::colour),
    Definition::new(
        &constant::ConstantSize,
        "assumes equal sizes, and takes from the largest group first",
        Fit::Places,
    ),
];

impl Definition {
    const fn new(packer: &'static dyn Packer, full_name: &'static str, fit: Fit) -> Self {
        Self { packer, full_name, colouring: None, is_largest_first: false, fit }
    }

    const fn coloured(self, colouring: fn(&Instance) -> Colouring) -> Self {
        Self { colouring: Some(colouring), ..self }
    }

    const fn decreasing(self) -> Self {
        Self { is_largest_first: true, ..self }
    }

    pub fn named(name: &str) -> Option<Self> {
        DEFINITIONS.into_iter().find(|definition| definition.packer.name() == name)
    }

    /// The guarantee as a formula, and the most bins that it allows for this `optimum`.
    pub fn promise(&self, instance: &Instance, optimum: usize) -> (String, Option<usize>) {
        match self.packer.guarantee(instance) {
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
}

/// Stands for the guarantee where the conditions of its theorem are not met.
pub const DOES_NOT_APPLY: &str = "does not apply here";
