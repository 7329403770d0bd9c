//! Checks each answer of an algorithm, before anything adapts it to sides or shares.

use std::sync::OnceLock;

use crate::packing::paper::Step;
use crate::packing::{Instance, Packer, Packing, Search};

/// An algorithm whose first failure is noted. The callers go on with a packing that is valid and
/// useless, and must ask for the [`failure`](Self::failure) before they use their result.
pub(crate) struct Checked<'a> {
    packer: &'a dyn Packer,
    failure: OnceLock<String>,
}

impl<'a> Checked<'a> {
    pub fn new(packer: &'a dyn Packer) -> Self {
        Self { packer, failure: OnceLock::new() }
    }

    /// A sentence that names the algorithm and the cause.
    pub fn failure(&self) -> Option<String> {
        self.failure.get().map(|cause| format!("the algorithm {} has failed: {cause}", self.name()))
    }

    fn checked(&self, instance: &Instance, search: &Search) -> Result<Packing, String> {
        let packing = self.packer.try_pack(instance, search)?;
        let broken = |rule| format!("its packing breaks a rule: {rule}, counted from 0");
        packing.check(instance).map(|()| packing).map_err(broken)
    }
}

impl Packer for Checked<'_> {
    fn name(&self) -> &'static str {
        self.packer.name()
    }

    fn description(&self) -> &'static str {
        self.packer.description()
    }

    fn searches(&self) -> bool {
        self.packer.searches()
    }

    fn steps(&self, instance: &Instance) -> Vec<Step> {
        self.packer.steps(instance)
    }

    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        if self.failure.get().is_none() {
            match self.checked(instance, search) {
                Ok(packing) => return packing,
                Err(cause) => _ = self.failure.set(cause),
            }
        }
        Packing::new((0..instance.len()).map(|item| vec![item]).collect())
    }
}
