//! `mixtape verify`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{Args, ValueHint};

use super::next;
use super::terminal::Terminal;
use crate::util::human::count;
use crate::{Disc, Fault, Plan};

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
        let faults = plan.check();
        terminal.print_lines(&Vec::from_iter(faults.iter().map(Fault::to_string)))?;
        let harmful = faults.iter().filter(|fault| !fault.is_harmless()).count();
        ensure!(harmful == 0, "{} has {}; {ADVICE}", self.plan.display(), count(harmful, "fault"));
        let (tracks, discs) =
            (count(plan.tracks().count(), "track"), count(plan.discs.len(), plan.medium.noun()));
        let verdict = format!("{} is sound: {tracks} on {discs}", self.plan.display());
        terminal.print_summary(&[verdict, next::after_verify(&plan, &self.plan)])
    }
}

const ADVICE: &str = "pack again, or if the music has only moved, pack with --keep to find it";

/// Checks the discs that are about to be exported or burned. Retagged files get one note.
pub fn require_sound(plan: &Plan, discs: &[&Disc], file: &Path, terminal: &Terminal) -> Result<()> {
    let (retagged, faults): (Vec<Fault>, Vec<Fault>) =
        plan.check_discs(discs).into_iter().partition(Fault::is_harmless);
    if !faults.is_empty() {
        for fault in faults.iter().chain(&retagged) {
            terminal.say(&fault.to_string());
        }
        let faults = count(faults.len(), "fault");
        anyhow::bail!("{} has {faults}, so nothing was written; {ADVICE}", file.display());
    }
    if let Some(first) = retagged.first().and_then(|fault| fault.track.as_ref()) {
        let files = match retagged.len() {
            1 => format!("{first} was"),
            files => format!("{}, such as {first}, were", count(files, "file")),
        };
        terminal.note(&format!("{files} retagged after packing; every disc still fits"));
    }
    Ok(())
}
