//! `mixtape verify`

use anyhow::{Result, ensure};
use clap::Args;

use super::preflight;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::ui::shapes::{ProofState, Verdict};
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{next, summary};
use crate::util::human::{count, number, on_or_in};
use crate::{Fault, FaultKind, Plan, ProofCheck};

#[derive(Args)]
#[command(after_help = "Example:\n  mixtape verify mixtapes")]
pub struct Verify {
    #[command(flatten)]
    plan: PlanPath,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let plan = self.plan.load()?;
        preflight::warn_of_edited_playlists(&plan, terminal);
        let mut faults = plan.check();
        let proof = plan.check_proof();
        match &proof {
            ProofCheck::Faulty(fault) => faults.push(fault.clone()),
            ProofCheck::TooLarge => {
                terminal.warning("proof.json was not checked, since that would take too long")
            }
            ProofCheck::Holds(_) | ProofCheck::Absent => {}
        }
        let problems: Vec<&Fault> =
            faults.iter().filter(|it| !it.is_harmless() || it.is_false_claim()).collect();
        if self.json {
            let faults = faults.iter().map(Into::into).collect();
            terminal.print_json(&Verdict {
                valid: problems.is_empty(),
                faults,
                proof: state(&proof),
            })?;
        } else {
            terminal.print_lines(&faults.iter().map(Fault::to_string).collect::<Vec<_>>())?;
        }
        ensure!(problems.is_empty(), self.failure(&problems));
        if self.json {
            return Ok(());
        }
        let contents = format!(
            "{} {} {}",
            count(plan.tracks().count(), plan.item_noun()),
            on_or_in(plan.noun()),
            count(plan.discs.len(), plan.noun())
        );
        let file = self.plan.path().display();
        let missing = summary::missing_files(&plan).inspect(|missing| terminal.warning(missing));
        let lines = [
            Some(match missing {
                Some(_) => {
                    format!("{file} is within its limits, but some tracks have no file: {contents}")
                }
                None => format!("{file} is valid: {contents}"),
            }),
            about_the_bound(&plan, &proof),
            next::after_verify(&plan, self.plan.path()),
        ];
        terminal.print_summary(&lines.into_iter().flatten().collect::<Vec<_>>())
    }

    fn failure(&self, problems: &[&Fault]) -> String {
        let advice = match problems {
            [Fault { kind: FaultKind::BadProof { .. }, .. }] => {
                "delete proof.json, or pack again with --format proof"
            }
            _ => crate::error::advice::INVALID_PLAN,
        };
        format!("{} has {}; {advice}", self.plan.path().display(), count(problems.len(), "problem"))
    }
}

fn state(proof: &ProofCheck) -> ProofState {
    match proof {
        ProofCheck::Holds(_) | ProofCheck::Faulty(_) => ProofState::Checked,
        ProofCheck::Absent => ProofState::Absent,
        ProofCheck::TooLarge => ProofState::Unchecked,
    }
}

fn about_the_bound(plan: &Plan, proof: &ProofCheck) -> Option<String> {
    let bound = number(plan.lower_bound);
    match *proof {
        ProofCheck::Holds(proved) => {
            let needed =
                format!("The proof holds: no plan has fewer than {}", count(proved, plan.noun()));
            Some(if proved < plan.lower_bound {
                format!("{needed}. The plan's own bound of {bound} was not checked")
            } else {
                needed
            })
        }
        ProofCheck::Absent if plan.lower_bound > 1 => {
            Some(format!("The lower bound of {bound} was not checked, as there is no proof.json"))
        }
        _ => None,
    }
}
