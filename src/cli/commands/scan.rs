//! `mixtape scan`

use anyhow::Result;
use clap::Args;

use crate::cli::args::sources::SourceFlags;
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{advice, summary};
use crate::output::csv;

const EXAMPLES: &str = "\
Example:
  mixtape scan ~/Music > library.csv    then correct the group column in a spreadsheet, and
  mixtape pack library.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Scan {
    /// Print JSON in place of CSV
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sources: SourceFlags,
}

impl Scan {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let mut library = crate::scan(&self.sources.sources(), terminal)?;
        advice::add_to(&mut library.warnings);
        summary::omitted(library.unmatched, &library.omitted)
            .iter()
            .for_each(|text| terminal.note(&format!("left out {text}")));
        terminal.warn(&library.skipped, &library.warnings, "--json");
        if self.json {
            terminal.print_json(&library)
        } else {
            terminal.print(|out| csv::write_tracks(&library.tracks, out))
        }
    }
}
