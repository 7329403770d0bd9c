//! Who packs, and how much time is left for it.

use std::time::Instant;

use super::options::PackOptions;
use crate::packing::{Packer, Search};

#[derive(Clone, Copy)]
pub(crate) struct Solver<'a> {
    pub algorithm: &'a dyn Packer,
    pub search: Search<'a>,
    /// When the time limit began to run.
    pub started: Instant,
    /// Whether to work out what other rules would give, for a summary.
    pub wants_advice: bool,
}

impl<'a> Solver<'a> {
    /// The time limit runs from now.
    pub fn start(options: &PackOptions<'a>) -> Self {
        let &PackOptions { algorithm, search, wants_advice, .. } = options;
        Self { algorithm, search, started: Instant::now(), wants_advice }
    }

    /// With what is left of the time limit.
    pub fn with_rest_of_time(self) -> Self {
        Self {
            search: self.search.with_rest_of_time(self.started),
            started: Instant::now(),
            ..self
        }
    }

    /// For one of so many searches that share the time limit.
    pub fn with_part_of_time(self, searches: u32) -> Self {
        Self { search: self.search.with_part_of_time(searches), ..self }
    }
}
