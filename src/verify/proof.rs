//! Checks the `proof.json` that lies beside a plan.

use std::collections::BTreeMap;

use super::heaviest::{Answer, Knapsack, Load};
use super::weights::{Proof, group_limit, size_of};
use crate::model::units::gcd;
use crate::packing::Weights;
use crate::plan::fault::{Fault, FaultKind};
use crate::util::human::{count, number};
use crate::util::paths;
use crate::{Error, Plan, library};

/// What [`Plan::check_proof`] has found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofCheck {
    /// No `proof.json` lies beside the plan.
    Absent,
    /// The proof holds, and shows that this many discs are needed.
    Holds(usize),
    /// The proof is damaged or false, or belongs to another plan.
    Faulty(Fault),
    /// Checking the proof would take too long.
    TooLarge,
}

impl Plan {
    /// Checks the proof of the lower bound that `--format proof` has written beside the plan.
    pub fn check_proof(&self) -> ProofCheck {
        let file = self.folder().map(|folder| folder.join(Proof::FILE_NAME));
        let Some(file) = file.filter(|file| paths::exists(file)) else { return ProofCheck::Absent };
        let proof = library::read_text(&file).map_err(|error| match error {
            Error::File { problem, .. } => problem,
            other => other.to_string(),
        });
        let proof = proof.and_then(|(text, _)| {
            serde_json::from_str(&text).map_err(|error| format!("it is damaged ({error})"))
        });
        proof.and_then(|proof| self.judge(&proof)).unwrap_or_else(|problem| {
            ProofCheck::Faulty(Fault::of_plan(FaultKind::BadProof { problem }))
        })
    }

    fn judge(&self, proof: &Proof) -> Result<ProofCheck, String> {
        let tracks = self.tracks().count();
        if proof.weights.len() != tracks {
            return Err(format!(
                "it has {} for {}, so it belongs to another plan",
                count(proof.weights.len(), "weight"),
                count(tracks, self.item_noun())
            ));
        }
        let all = proof.weights.iter().chain([&proof.disc_weight]);
        if proof.disc_weight == 0 || all.max() >= Some(&Weights::LIMIT) {
            return Err("its weights must be below 2^53, and disc_weight above 0".to_owned());
        }
        let total: u128 = proof.weights.iter().copied().map(u128::from).sum();
        let proved = total.div_ceil(proof.disc_weight.into()).try_into().unwrap_or(usize::MAX);
        match self.weigh_discs(proof) {
            Answer::TooHeavy => Err(format!(
                "a {} within the rules can weigh more than {}",
                self.noun(),
                proof.disc_weight
            )),
            _ if proved.saturating_add(proof.unproved) < self.lower_bound => Err(format!(
                "it shows a lower bound of {}, and the plan claims {}",
                number(proved),
                number(self.lower_bound)
            )),
            Answer::Holds => Ok(ProofCheck::Holds(proved)),
            Answer::TooMuchWork => Ok(ProofCheck::TooLarge),
        }
    }

    fn weigh_discs(&self, proof: &Proof) -> Answer {
        let sizes = || self.tracks().map(|track| size_of(track, &self.medium).atoms());
        let room = self.medium.room().atoms();
        // Rounding sizes down only lets more into a disc, so a limit that holds then is true.
        let unit = sizes().fold(0, gcd).max(1);
        let unit = unit * (room / unit).div_ceil(1 << 62).max(1);
        let scaled = |atoms: u128| u64::try_from(atoms / unit).unwrap_or(u64::MAX);

        let loads =
            sizes().zip(&proof.weights).map(|(size, &weight)| Load { size: scaled(size), weight });
        let groups = self.by_group(loads);
        let disc = Knapsack {
            capacity: scaled(room),
            per_group: group_limit(self.rules),
            max_tracks: self.rules.max_tracks(&self.medium),
            max_weight: proof.disc_weight,
        };
        // A cassette is light enough if each side has at most half the weight.
        let side =
            Knapsack { capacity: disc.capacity / 2, max_weight: disc.max_weight / 2, ..disc };
        if self.medium.has_two_sides() && side.decide(groups.clone()) == Answer::Holds {
            return Answer::Holds;
        }
        disc.decide(groups)
    }

    /// Sorts `loads`, one for each track, into their groups. A track with no group is one by itself.
    fn by_group(&self, loads: impl Iterator<Item = Load>) -> Vec<Vec<Load>> {
        let mut singles = Vec::new();
        let mut groups: BTreeMap<&str, Vec<Load>> = BTreeMap::new();
        for (track, load) in self.tracks().zip(loads) {
            match track.group() {
                Some(group) => groups.entry(group).or_default().push(load),
                None => singles.push(vec![load]),
            }
        }
        groups.into_values().chain(singles).collect()
    }
}
