//! `mixtape verify`

use crate::plan::burned::BurnRecord;
use crate::verify::invalid_plan;
use anyhow::{Result, bail};
use clap::Args;

use super::preflight;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::ui::shapes::{ProofState, Verdict};
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{next, summary};
use crate::util::human::{count, number, on_or_in};
use crate::{Fault, Plan, ProofCheck};

const MAX_FAULTS_NAMED: usize = 10;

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
                proof: state(&proof, &plan),
            })?;
        } else {
            let named = faults.iter().take(MAX_FAULTS_NAMED).map(Fault::to_string);
            let more = faults
                .len()
                .checked_sub(MAX_FAULTS_NAMED + 1)
                .map(|more| format!("and {} more; --json lists them all", number(more + 1)));
            terminal.print_lines(&named.chain(more).collect::<Vec<_>>())?;
        }
        if !problems.is_empty() {
            let burned = BurnRecord::numbers(&plan)?;
            let open: Vec<_> =
                plan.present_discs().iter().filter(|disc| !burned.contains(&disc.number)).collect();
            let place = format!(" in {}", self.plan.path().display());
            // The faults have been listed already.
            bail!(invalid_plan(&plan, &problems, &open, &place).with_details([]));
        }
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
}

fn state(proof: &ProofCheck, plan: &Plan) -> ProofState {
    match proof {
        ProofCheck::Holds(proved) if *proved < plan.lower_bound => ProofState::Partial,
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

        _ => None,
    }
}
