//! `proof.json`: weights from which anyone can work out a plan's lower bound.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::medium::scaled::{Bin, Piece, ScaledInstance};
use crate::model::Arrangement;
use crate::packing::Weights;
use crate::plan::{AlbumLimit, Plan, Rules};
use crate::{Amount, Error, Medium, Track, packing};

/// Claims that no disc within the plan's rules can weigh more than `disc_weight`. Every plan for
/// these tracks then needs their total weight divided by that, rounded up.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Proof {
    pub disc_weight: u64,
    /// For each track, in the plan's order.
    pub weights: Vec<u64>,
    /// By how many discs the plan's lower bound is above what these weights prove.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub unproved: usize,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl Proof {
    pub const FILE_NAME: &str = "proof.json";

    /// Weights know nothing of an order or of whole albums, nor of tracks that come back.
    pub fn is_possible(arrangement: Arrangement, rotates: bool) -> bool {
        arrangement == Arrangement::Mixed && !rotates
    }

    pub fn find(plan: &Plan) -> Result<Self, Error> {
        if !Self::is_possible(plan.rules.arrangement(), plan.rotates()) {
            return Err(Error::conflict(
                "weights cannot prove the bound of a plan that keeps an order or whole albums, or whose songs rotate",
                "choose a --format other than proof",
            ));
        }
        let medium = &plan.medium;
        let pieces = plan.discs.iter().flat_map(|disc| &disc.tracks).map(|track| Piece {
            size: size_of(track, medium),
            group: track.group(),
            artist: None,
        });
        let bin = Bin {
            room: medium.room(),
            per_group: group_limit(plan.rules),
            items: plan.rules.max_tracks(medium),
        };
        let model = ScaledInstance::new(pieces, bin)?;
        let sides = medium.sides() as usize;
        let weights = packing::proof::weights(model.for_bounds(), sides, plan.lower_bound.max(1));
        let unproved = plan.lower_bound.saturating_sub(weights.bound());
        let Weights { items, bin } = weights;
        Ok(Self { disc_weight: bin, weights: items, unproved })
    }

    /// Says so if the plan's bound rests on more than these weights.
    pub fn note(&self, plan: &Plan) -> Option<String> {
        let more = if plan.kept.is_some() { "the kept discs" } else { "a longer search" };
        (self.unproved > 0).then(|| {
            format!(
                "{} shows a lower bound of {}; the plan's bound of {} also rests on {more}",
                Self::FILE_NAME,
                plan.lower_bound - self.unproved,
                plan.lower_bound
            )
        })
    }
}

/// On a cassette, a plan gives the first track of each side no gap. Elsewhere it might need one.
pub(crate) fn size_of(track: &Track, medium: &Medium) -> Amount {
    if medium.has_two_sides() { medium.size(track) } else { track.room() }.unwrap_or_default()
}

/// Fair shares give way where they would cost a disc, so they cannot raise a bound.
pub(crate) fn group_limit(rules: Rules) -> usize {
    match rules.asked_limit() {
        AlbumLimit::AtMost(_) => rules.max_per_album.get(),
        AlbumLimit::FairShare | AlbumLimit::Unlimited => usize::MAX,
    }
}
