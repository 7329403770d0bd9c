//! `mixtape verify`

use anyhow::{Result, ensure};
use clap::Args;

use super::preflight;
use crate::Fault;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::ui::advice::FOR_INVALID_PLAN as ADVICE;
use crate::cli::ui::shapes::{ProofState, Verdict};
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{next, summary};
use crate::util::human::count;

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
        let faults = plan.check();
        let harmful = faults.iter().filter(|it| !it.is_harmless() || it.is_false_claim()).count();
        if self.json {
            let faults = faults.iter().map(Into::into).collect();
            terminal.print_json(&Verdict {
                valid: harmful == 0,
                faults,
                proof: ProofState::Absent,
            })?;
        } else {
            terminal.print_lines(&faults.iter().map(Fault::to_string).collect::<Vec<_>>())?;
        }
        ensure!(
            harmful == 0,
            "{} has {}; {ADVICE}",
            self.plan.path().display(),
            count(harmful, "fault")
        );
        if self.json {
            return Ok(());
        }
        let contents = format!(
            "{} on {}",
            count(plan.tracks().count(), plan.item_noun()),
            count(plan.discs.len(), plan.noun())
        );
        let file = self.plan.path().display();
        if let Some(missing) = summary::missing_files(&plan) {
            terminal.warning(&missing);
            return terminal
                .print_summary(&[format!("{file} keeps its rules, but lacks files: {contents}")]);
        }
        let verdict = format!("{file} is sound: {contents}");
        terminal.print_summary(
            &[verdict]
                .into_iter()
                .chain(next::after_verify(&plan, self.plan.path()))
                .collect::<Vec<_>>(),
        )
    }
}
