//! The tables that `compare` prints.

use std::io;

use anyhow::Result;
use comfy_table::{CellAlignment, Table, presets};

use super::terminal::Terminal;
use crate::util::human::{count, number, on_or_in, percent};
use crate::{Comparison, Outcome, Study};

const BOUND_WIDTH: usize = 8;
const GREEN: &str = "\x1b[32m";
const RED: &str = "\x1b[31m";
const RESET: &str = "\x1b[0m";

pub fn print_table(comparison: &Comparison, terminal: &Terminal) -> Result<()> {
    let (disc, _) = comparison.nouns;
    let discs = format!("{disc}s");
    let has_artists = comparison.packed.iter().any(|track| track.artist().is_some());
    let header = ["algorithm", &discs, "", "ratio", "fill", "time", "at most", "guarantee"];
    let mut header = header.to_vec();
    header.splice(5..5, has_artists.then_some("crowding"));
    let rows = comparison.results.iter().map(|outcome| {
        let mut row = vec![
            outcome.algorithm.to_owned(),
            number(outcome.discs),
            bar(outcome, comparison.lower_bound),
            format!("{:.2}", outcome.ratio),
            percent(outcome.fill),
            format!("{:.1} ms", 1000.0 * outcome.seconds.unwrap_or(0.0)),
            outcome.at_most.map(number).unwrap_or_default(),
            outcome.guarantee.clone(),
        ];
        row.splice(5..5, has_artists.then(|| number(outcome.crowding)));
        row
    });
    let mut rows = table(&header, rows, &[0, 2, header.len() - 1]);
    if anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never {
        // Added last, since the table would count the escape codes as width.
        rows =
            rows.replace('█', &format!("{GREEN}█{RESET}")).replace('░', &format!("{RED}░{RESET}"));
    }
    let bound = count(comparison.lower_bound, disc);
    let proof = if comparison.proved { ", which is the optimum" } else { "" };
    let mut lines =
        vec![format!("{}; the lower bound is {bound}{proof}\n\n{rows}\n", comparison.heading())];
    lines.extend(
        comparison.results.iter().map(|it| format!("{:<9} {}", it.algorithm, it.description)),
    );
    lines.push(format!("\nratio: the {disc}s divided by the lower bound; ░ marks those above it."));
    lines.extend(has_artists.then(|| {
        format!(
            "crowding: how many tracks are {} a {disc} beyond an even spread of their artist.",
            on_or_in(disc)
        )
    }));
    lines
        .push(format!("at most: the guarantee as a number, with the fewest {disc}s found as OPT."));
    // On Windows, this also makes the console understand the colours.
    let _console = anstream::stdout();
    terminal.print(|out| writeln!(out, "{}", lines.join("\n")))
}

pub fn study_table(study: &Study) -> Vec<String> {
    let rows = study.summary.iter().map(|score| {
        let outcomes = study.instances.iter().filter_map(|instance| score.outcome_on(instance));
        vec![
            score.algorithm.to_owned(),
            format!("{:.4}", score.mean_ratio),
            format!("{:.4}", score.worst_ratio),
            format!("{} of {}", number(score.optimal), number(score.instances)),
            format!("{:.2} s", outcomes.filter_map(|outcome| outcome.seconds).sum::<f64>()),
            score.description.to_owned(),
        ]
    });
    let table = table(&["algorithm", "mean", "worst", "optimal", "time", ""], rows, &[0, 5]);
    let proved = study.instances.iter().filter(|instance| instance.comparison.proved).count();
    let left_out = match study.failed.len() {
        0 => String::new(),
        failed => format!("; {} left out", count(failed, "source")),
    };
    let instances = count(study.instances.len(), "instance");
    let mut lines = vec![
        format!("{instances}, {} with a proved optimum{left_out}", number(proved)),
        String::new(),
    ];
    lines.extend(table.lines().map(str::to_owned));
    lines.extend([
        String::new(),
        "mean, worst: the bins divided by the lower bound.".to_owned(),
        "optimal: on how many instances the lower bound was met.".to_owned(),
    ]);
    lines
}

/// The columns other than `text_columns` hold numbers, and are aligned to the right.
fn table(
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    text_columns: &[usize],
) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.set_header(header).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if !text_columns.contains(&index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// Solid for the discs that are needed, and shaded for the others. One algorithm that needs ten
/// times as many would flatten every other bar, so bars break off at twice the lower bound.
fn bar(outcome: &Outcome, lower_bound: usize) -> String {
    let shaded = (outcome.above_bound * BOUND_WIDTH).div_ceil(lower_bound);
    let broken_off = if shaded > BOUND_WIDTH { "»" } else { "" };
    "█".repeat(BOUND_WIDTH) + &"░".repeat(shaded.min(BOUND_WIDTH)) + broken_off
}
