//! `mixtape verify`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueHint};

use super::terminal::Terminal;
use crate::Plan;
use crate::util::human::count;

#[derive(Args)]
#[command(after_help = "Example:\n  mixtape verify mixtapes/plan.json")]
pub struct Verify {
    /// The plan.json that pack wrote
    #[arg(value_hint = ValueHint::FilePath)]
    plan: PathBuf,
}

impl Verify {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let plan = Plan::load(&self.plan)?;
        let faults = plan.faults();
        terminal.print_lines(&faults)?;
        ensure!(
            faults.is_empty(),
            "{} has {}; {ADVICE}",
            self.plan.display(),
            count(faults.len(), "fault")
        );
        let (tracks, discs) =
            (count(plan.tracks().count(), "track"), count(plan.discs.len(), "disc"));
        terminal.print_lines(&[format!("{} is sound: {tracks} on {discs}", self.plan.display())])
    }
}

pub const ADVICE: &str = "pack again, or if the music has only moved, pack with --keep to find it";
