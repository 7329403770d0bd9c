//! How items are packed where any may go into any bin.

use crate::pack::settings::Settings;
use crate::pack::solver::Solver;
use crate::packing::cassettes::Cassettes;
use crate::packing::fair_share::FairShare;
use crate::packing::{Instance, Packing};
use crate::plan::rules::AlbumLimit;

/// The items are tracks, or whole albums.
#[derive(Clone, Copy)]
pub struct Mixer<'a> {
    pub settings: &'a Settings,
    pub solver: Solver<'a>,
    /// How many sides a bin has.
    pub sides: usize,
    pub has_fair_shares: bool,
    /// Fill only this many bins.
    pub bins: Option<usize>,
}

impl<'a> Mixer<'a> {
    /// For tracks on the settings' medium.
    pub fn new(settings: &'a Settings, solver: Solver<'a>) -> Self {
        Self {
            settings,
            solver,
            sides: settings.medium.sides() as usize,
            has_fair_shares: settings.album_limit == AlbumLimit::FairShare,
            bins: settings.discs.map(usize::from),
        }
    }

    pub fn with_part_of_time(self, searches: u32) -> Self {
        Self { solver: self.solver.with_part_of_time(searches), ..self }
    }

    /// Packs every item with the algorithm, fitted to two sides and to fair shares.
    pub fn pack(&self, instance: &Instance) -> Packing {
        let cassettes = Cassettes(self.solver.algorithm);
        let for_medium = if self.sides == 2 { &cassettes } else { self.solver.algorithm };
        let fair = FairShare { packer: for_medium, has_two_sides: self.sides == 2 };
        let packer = if self.has_fair_shares { &fair } else { for_medium };
        packer.pack(instance, &self.solver.search)
    }
}
