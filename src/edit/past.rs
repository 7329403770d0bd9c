//! In a rotation, an edit means the present discs. The earlier ones are set aside meanwhile.

use crate::folder::manifest;
use crate::pack::history::rotation;
use crate::{Disc, Kept, Plan};

#[derive(Default)]
pub struct Past {
    pub discs: Vec<Disc>,
    kept: Option<Kept>,
}

impl Past {
    /// Sets nothing aside if `named` is the number of an earlier disc.
    pub fn set_aside(plan: &mut Plan, named: Option<usize>) -> Self {
        let present =
            if plan.medium.is_refilled() { plan.present_discs() } else { plan.new_discs() };
        let is_present_meant = present.iter().any(|disc| named.is_none_or(|it| it == disc.number));
        if !plan.rotates() || !is_present_meant {
            return Self::default();
        }
        let count = plan.discs.len() - present.len();
        Self { discs: plan.discs.drain(..count).collect(), kept: plan.kept.take() }
    }

    pub fn restore(self, plan: &mut Plan) {
        let Some(kept) = self.kept else {
            plan.discs.splice(..0, self.discs);
            return;
        };
        plan.rules.repeats |= plan.discs.iter().any(|disc| {
            rotation::last_uses(&self.discs, &disc.tracks).iter().any(|&last_use| last_use > 0)
        });
        plan.kept = Some(Kept { discs: self.discs.len(), ..kept });
        plan.discs.splice(..0, self.discs);
    }
}

/// A stick that was measured may have gained or lost room since.
pub fn measure_again(plan: &mut Plan) {
    let Some(folder) = plan.medium.mount_point() else { return };
    let Ok(now) = plan.medium.clone().measured_again(plan.files.name.as_deref()) else { return };
    // Without an export in it, the folder may be only the mount point of a stick that is unplugged.
    let is_plugged_in = folder.join(manifest::FILE_NAME).exists();
    if now.mismatch_with(&plan.medium).is_none()
        && (is_plugged_in || now.capacity() < plan.medium.capacity())
    {
        plan.medium = now;
    }
}
