//! `mixtape compare`

use std::io::{self};

use anyhow::Result;
use clap::Args;
use comfy_table::{CellAlignment, Table, presets};

use crate::cli::args::medium::MediumFlags;
use crate::cli::args::rules::RuleFlags;
use crate::cli::args::sources::SourceFlags;
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{advice, summary};
use crate::util::human::{count, number, percent};
use crate::{Comparison, Outcome};

const BOUND_WIDTH: usize = 8;
const GREEN: &str = "\x1b[32m";
const RED: &str = "\x1b[31m";
const RESET: &str = "\x1b[0m";

#[derive(Args)]
#[command(after_help = "Example:\n  mixtape compare ~/Music --cd 650MB")]
pub struct Compare {
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Add each algorithm's time to the JSON, which then differs from run to run
    #[arg(long, requires = "json")]
    timings: bool,
    #[command(flatten)]
    medium: MediumFlags,
    #[command(flatten)]
    sources: SourceFlags,
    #[command(flatten)]
    rules: RuleFlags,
}

impl Compare {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let mut options = self.rules.options(terminal);
        self.medium.apply_to(&mut options)?;
        let mut comparison = crate::compare(&self.sources.sources(), &options)?;
        summary::omitted(comparison.omitted)
            .iter()
            .for_each(|text| terminal.note(&format!("left out {text}")));
        advice::add_to(&mut comparison.warnings);
        terminal.warn(&comparison.skipped, &comparison.warnings, "--json");
        if self.json {
            if !self.timings {
                comparison.results.iter_mut().for_each(|outcome| outcome.seconds = None);
            }
            return terminal.print_json(&comparison);
        }
        let choice = anstream::AutoStream::choice(&io::stdout());
        let text = report(&comparison, choice != anstream::ColorChoice::Never);
        // On Windows, this also makes the console understand the colours.
        let _console = anstream::stdout();
        terminal.print(|out| out.write_all(text.as_bytes()))
    }
}

fn report(comparison: &Comparison, in_colour: bool) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.set_header([
        "algorithm",
        &format!("{}s", comparison.nouns.0),
        "",
        "above",
        "fill",
        "crowding",
        "time",
        "guarantee",
    ]);
    for outcome in &comparison.results {
        table.add_row([
            outcome.algorithm.to_owned(),
            number(outcome.discs),
            bar(outcome, comparison.lower_bound),
            format!("+{}", number(outcome.above_bound)),
            percent(outcome.fill),
            number(outcome.crowding),
            format!("{:.1} ms", 1000.0 * outcome.seconds.unwrap_or(0.0)),
            outcome.guarantee.clone(),
        ]);
    }
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if matches!(index, 1 | 3..=6) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    let mut rows = table.trim_fmt();
    if in_colour {
        // Added last, since the table would count the escape codes as width.
        rows =
            rows.replace('█', &format!("{GREEN}█{RESET}")).replace('░', &format!("{RED}░{RESET}"));
    }
    let (disc, track) = comparison.nouns;
    let names: String = comparison
        .results
        .iter()
        .map(|it| format!("{:<10}{}\n", it.algorithm, full_name(it.algorithm)))
        .collect();
    format!(
        "{} on {disc}s of {}; the lower bound is {}\n\n{rows}\n\n{names}\nabove: {disc}s over the \
         lower bound (░). OPT: the fewest {disc}s possible.\ncrowding: {track}s beyond an even \
         spread of their artist; 0 is the most variety.\n",
        count(comparison.tracks, track),
        comparison.medium.name(),
        count(comparison.lower_bound, disc)
    )
}

fn full_name(algorithm: &str) -> &'static str {
    match algorithm {
        "best" => "mixtape's own search",
        "nnf" => "naive next fit",
        "nff" => "naive first fit",
        "nffd" => "naive first fit decreasing",
        "gnf" => "graph colouring, then next fit",
        "gff" => "graph colouring, then first fit",
        "gffd" => "graph colouring, then first fit decreasing",
        "gff-half" => "gff, with the items over half a bin coloured first",
        "const" => "for constant sizes: from the largest group first",
        _ => "",
    }
}

/// Solid for the discs that are needed, and shaded for the others. One algorithm that needs ten
/// times as many would flatten every other bar, so bars break off at twice the lower bound.
fn bar(outcome: &Outcome, lower_bound: usize) -> String {
    let shaded = (outcome.above_bound * BOUND_WIDTH).div_ceil(lower_bound);
    let broken_off = if shaded > BOUND_WIDTH { "»" } else { "" };
    "█".repeat(BOUND_WIDTH) + &"░".repeat(shaded.min(BOUND_WIDTH)) + broken_off
}
