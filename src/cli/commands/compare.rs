//! `mixtape compare`

use crate::cli::args::algorithm::{Algorithm, AlgorithmParser};
use crate::util::human::count;
use crate::{Comparison, Error, ErrorKind, Study};
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use crate::cli::args::medium::MediumFlags;
use crate::cli::args::rules::RuleFlags;
use crate::cli::args::sources::SourceFlags;
use crate::cli::args::values;
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{advice, comparison, summary};
use crate::compare::{csv, page};
use crate::packing::{ALGORITHMS, Packer};

const EXAMPLES: &str = "\
Examples:
  mixtape compare ~/Music --cd 650MB
  mixtape compare guests.csv --capacity 8 --format html > bins.html
  mixtape compare --each instances/*.txt --algo gff,./mine.py,best --format csv";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Compare {
    /// These algorithms, or ./your-program, separated by commas [default: all]
    ///
    /// A word with a / is a program. On standard input it gets {"capacity": 100, "max_per_group": 1,
    /// "max_items": null, "items": [{"size": 50, "group": 0}, {"size": 30, "group": null}]}. It prints
    /// a list with each item's bin, counted from 0, such as [0, 0]. --time-limit stops it.
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = AlgorithmParser)]
    algo: Vec<Algorithm>,
    /// Treat each source as an instance of its own, and sum up the results
    #[arg(long)]
    each: bool,
    /// table (default), csv for a plot, or html for a page with pictures
    #[arg(long, value_name = "NAME", ignore_case = true, conflicts_with = "json")]
    #[arg(default_value = "table", hide_default_value = true, hide_possible_values = true)]
    format: Layout,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Add each algorithm's time to JSON or CSV, which then differ from run to run
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    medium: MediumFlags,
    #[command(flatten)]
    sources: SourceFlags,
    #[command(flatten)]
    rules: RuleFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Layout {
    Table,
    Csv,
    Html,
}

impl Compare {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        values::refuse_first(&[(
            self.timings && !self.json && self.format != Layout::Csv,
            "--timings works only with --json or --format csv",
        )])?;
        let mut options = self.rules.options(terminal);
        self.medium.apply_to(&mut options)?;
        let sources = self.sources.sources();
        if self.rules.seed.was_drawn {
            terminal.note(&format!("the seed is {}", options.search.seed));
        }
        if self.each {
            return self.print_study(
                crate::compare_each(&sources, &self.algorithms(), &options)?,
                terminal,
            );
        }
        let mut comparison = crate::compare(&sources, &self.algorithms(), &options)?;
        if sources.paths.len() > 1 {
            terminal.note("the sources were packed together; --each compares them one by one");
        }
        self.report_and_trim(&mut comparison, "", terminal);
        let names: Vec<_> = sources.paths.iter().map(|path| path.to_string_lossy()).collect();
        match self.format {
            _ if self.json => terminal.print_json(&comparison),
            Layout::Table => comparison::print_table(&comparison, terminal),
            Layout::Csv => {
                let source = PathBuf::from(names.join(" + "));
                terminal.print(|out| csv::write_csv(&[(&source, &comparison)], out))
            }
            Layout::Html => terminal.print(|out| page::write_comparison_page(&comparison, out)),
        }?;
        fail_with(comparison.failures)
    }

    /// In the order given, each once.
    fn algorithms(&self) -> Vec<&'static dyn Packer> {
        if self.algo.is_empty() {
            return ALGORITHMS.to_vec();
        }
        let mut seen = std::collections::HashSet::new();
        self.algo
            .iter()
            .filter(|&word| seen.insert(word))
            .map(|word| word.packer(self.rules.time_limit))
            .collect()
    }

    fn print_study(&self, mut study: Study, terminal: &Terminal) -> Result<()> {
        for failure in &study.failed {
            let cause = failure.error.sentence();
            terminal.warning(&match failure.error {
                Error::File { .. } | Error::Read { .. } => format!("{cause}; it was left out"),
                _ => format!("{}: {cause}; it was left out", failure.source.display()),
            });
        }
        for instance in &mut study.instances {
            let source = format!("{}: ", instance.source.display());
            self.report_and_trim(&mut instance.comparison, &source, terminal);
        }
        let rows = study.instances.iter().map(|it| (it.source.as_path(), &it.comparison));
        match self.format {
            _ if self.json => terminal.print_json(&study),
            Layout::Table => terminal.print_lines(&comparison::study_table(&study)),
            Layout::Csv => terminal.print(|out| csv::write_csv(&rows.collect::<Vec<_>>(), out)),
            Layout::Html => terminal.print(|out| page::write_study_page(&study, out)),
        }?;
        let failures = study.instances.iter().flat_map(|instance| {
            instance
                .comparison
                .failures
                .iter()
                .map(|failure| format!("{}: {failure}", instance.source.display()))
        });
        fail_with(failures.collect())
    }

    /// Prints the comparison's warnings, and takes out the times unless they are wanted.
    fn report_and_trim(&self, comparison: &mut Comparison, prefix: &str, terminal: &Terminal) {
        summary::omitted(comparison.unmatched, &comparison.omitted)
            .iter()
            .for_each(|text| terminal.note(&format!("{prefix}left out {text}")));
        advice::add_to(&mut comparison.warnings);
        if prefix.is_empty() {
            terminal.warn(&comparison.skipped, &comparison.warnings, "--json");
        } else {
            terminal.warn(&[], &comparison.warnings, "--json");
            let lines: Vec<String> = comparison
                .skipped
                .iter()
                .map(|it| format!("{prefix}skipped {}", it.describe()))
                .collect();
            terminal.warn_of_each(&lines, |more| format!("{prefix}skipped {more} more"));
        }
        if !self.timings && (self.json || self.format != Layout::Table) {
            comparison.results.iter_mut().for_each(|outcome| outcome.seconds = None);
        }
    }
}

/// The results have been printed, and the exit status must still tell of the algorithms that failed.
fn fail_with(failures: Vec<String>) -> Result<()> {
    let error = match &failures[..] {
        [] => return Ok(()),
        [only] => Error::new(ErrorKind::Algorithm, only),
        _ => Error::new(
            ErrorKind::Algorithm,
            format!("{} are missing", count(failures.len(), "result")),
        )
        .with_details(failures),
    };
    Err(error.into())
}
