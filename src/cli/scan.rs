//! `mixtape scan`

use anyhow::Result;
use clap::Args;

use super::options::Sources;
use super::terminal::Terminal;
use crate::Durations;
use crate::output::csv;

const EXAMPLES: &str = "\
Example:
  mixtape scan ~/Music > library.csv    then mend the group column in a spreadsheet, and
  mixtape pack library.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Scan {
    /// Print JSON in place of CSV
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sources: Sources,
}

impl Scan {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let library = self.sources.read(Durations::Checked, None, terminal)?;
        if library.tracks.is_empty() {
            return Err(crate::plan::nothing_usable(&library.skipped).into());
        }
        terminal.warn(&library.skipped, &library.warnings, "--json");
        if self.json {
            terminal.print_json(&library)
        } else {
            terminal.print(|out| csv::write_tracks(&library.tracks, out))
        }
    }
}
